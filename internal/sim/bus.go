package sim

import (
	"math/bits"

	"canrta/internal/frame"
	"canrta/internal/network"
)

// queue is one message in one run.
type queue struct {
	source
	*message
	stats *Stats
	// inbox is where its frames first wait: the queue's own source, unless a
	// master moves them there.
	inbox *source
	// spoiled says that the release at hand has lost a frame.
	spoiled bool
}

// bus is one bus in one run.
type bus struct {
	*busModel
	world  *world
	rule   rule
	queues []queue
	// ready has a bit for each queue whose head has been queued; agenda has the
	// others that have a head.
	ready  []uint64
	agenda agenda
	// next is the time of the next decision, and free the end of the latest
	// frame or error frame.
	next, free Duration
	// afterFrame says that free is the end of a good frame.
	afterFrame bool
	noise      *noise
	counters   *confinement
	traffic    *Traffic
	// payloads draws real frames. Without it, frames take their modelled time.
	payloads *dice
	payload  [network.MaxFDBytes]byte
}

// step makes the bus's next decision.
func (b *bus) step() {
	now := b.next
	if b.noise != nil && b.noise.next() <= now {
		b.disturbBetweenFrames()
		return
	}
	b.admit(now)
	q, retry := b.rule.grant(b, now)
	if b.world.probe != nil {
		q = b.world.probe.review(b, q, now)
	}
	if q != nil {
		b.send(q, now)
		return
	}
	b.next = min(retry, b.agenda.next())
	if b.noise != nil {
		b.next = min(b.next, b.noise.next(), b.counters.nextReturn(now))
	}
}

func (b *bus) admit(now Duration) {
	for b.agenda.next() <= now {
		b.setReady(b.agenda.take())
	}
}

func (b *bus) setReady(rank int)   { b.ready[rank/64] |= 1 << (rank % 64) }
func (b *bus) clearReady(rank int) { b.ready[rank/64] &^= 1 << (rank % 64) }

// contender is the most urgent queue from that rank on that has a frame to
// offer now, or nil.
func (b *bus) contender(from int, now Duration) *queue {
	mask := ^uint64(0) << (from % 64)
	for word := from / 64; word < len(b.ready); word, mask = word+1, ^uint64(0) {
		for set := b.ready[word] & mask; set != 0; set &= set - 1 {
			if q := &b.queues[word*64+bits.TrailingZeros64(set)]; !b.counters.silences(q.node, now) {
				return q
			}
		}
	}
	return nil
}

// send puts the queue's head on the bus.
func (b *bus) send(q *queue, now Duration) {
	end := now + q.time
	if b.payloads != nil {
		end = now + b.drawFrame(q)
	}
	if b.noise != nil && b.strike(q, now, end) {
		return
	}
	b.free, b.next, b.afterFrame = end, end, true
	b.traffic.Frames++
	b.traffic.Busy += min(end, b.world.end) - now
	b.rule.ended(b, q, true)
	if b.world.witness != nil {
		b.world.witness.sent(b, q, now, end)
	}
	q.stats.Frames++
	sent := b.take(q, end)
	if sent.last && !sent.spoiled {
		b.world.respond(q, sent.event, end)
	}
	if q.exits != nil {
		b.world.forward(q.message, sent, max(end-b.pause, now))
	}
}

// take removes the head, which leaves the queue at that time.
func (b *bus) take(q *queue, at Duration) item {
	taken := q.head
	taken.spoiled = taken.spoiled || q.spoiled
	q.spoiled = taken.spoiled && !taken.last
	if q.pop(); q.head.queued > taken.queued {
		b.clearReady(q.rank)
		b.expect(q)
	}
	if q.role == relayed {
		b.world.outbound[q.port].change(at, -1)
	}
	return taken
}

// lose gives up the head, and with it its release, here and on every far bus.
func (b *bus) lose(q *queue, at Duration) {
	if !q.head.spoiled && !q.spoiled {
		b.world.lose(q.message)
	}
	q.spoiled = true
	b.take(q, at)
}

// expect notes when the queue's head is due, if it has one.
func (b *bus) expect(q *queue) {
	if q.head.queued != never {
		b.agenda.add(q.head.queued, q.rank)
	}
}

// push adds a frame to one of the queue's sources, and wakes the bus for it.
func (b *bus) push(q *queue, into *source, frame item) bool {
	wasEmpty := q.head.queued == never
	if !into.push(frame) {
		return false
	}
	if wasEmpty {
		b.expect(q)
	}
	b.next = min(b.next, max(into.latest, b.free))
	return true
}

// drawFrame fills the payload at random, and returns the real frame's time.
func (b *bus) drawFrame(q *queue) Duration {
	if q.TxTime > 0 || b.Protocol == network.ATM {
		return q.time
	}
	payload := b.payload[:frame.FDBytes(q.Bytes)]
	var random uint64
	for i := range payload {
		if i%8 == 0 {
			random = b.payloads.Uint64()
		}
		payload[i], random = byte(random), random>>8
	}
	if q.Remote {
		payload = nil
	}
	return frame.Exact(q.Frame, payload).Time(b.Bitrate, b.DataRate())
}
