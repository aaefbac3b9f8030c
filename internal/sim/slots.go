package sim

import "canrta/internal/network"

// senseBits is how long a private slot stays idle before it counts as unused.
const senseBits = 2

// slots follows the cycle of SCoCAN, TTCAN or FTT-CAN.
type slots struct {
	*cycle
	// The current slot is slots[index] of the cycle that began at base.
	index   int
	base    Duration
	started bool
	// due is the owner that sends at the start of the current slot. used says
	// that it had a frame, so the slot is not reclaimed.
	due  *queue
	used bool
	// announced says that the slot's release frame has been tried, and released
	// that it got through.
	announced, released bool
}

func newSlots(b *busModel) rule { return &slots{cycle: b.cycle} }

func (s *slots) grant(b *bus, now Duration) (*queue, Duration) {
	s.catchUp(b, now)
	current := &s.slots[s.index]
	end := s.base + current.end
	switch {
	case s.due != nil:
		return s.due, end
	case current.kind == network.Shared || current.kind == network.Synchronous:
		return s.fitting(b, now, current.kind, true), end
	case current.kind == network.Free || s.used || !s.reclaim:
		return nil, end
	}
	if sensed := s.base + current.start + senseBits*b.bit; now < sensed {
		return nil, min(sensed, end)
	}
	if s.release != nil && !s.announced && now+s.release.time <= end {
		// Its identifier wins against every shared message.
		q := &b.queues[s.release.rank]
		q.head = item{event: now, queued: now, last: true}
		return q, end
	}
	return s.fitting(b, now, network.Shared, s.released), end
}

// catchUp opens every slot that has begun by now.
func (s *slots) catchUp(b *bus, now Duration) {
	if !s.started {
		s.started, s.base = true, now-now%s.length
		s.open(b, now)
	}
	for now >= s.base+s.slots[s.index].end {
		if s.index++; s.index == len(s.slots) {
			s.index, s.base = 0, s.base+s.length
		}
		s.open(b, now)
	}
}

// open gives a private slot to its owner if it has a frame queued. If an error
// frame covers the slot's start, or the node is off the bus, that frame is lost.
func (s *slots) open(b *bus, now Duration) {
	current := &s.slots[s.index]
	start := s.base + current.start
	s.due, s.used, s.announced, s.released = nil, false, false, false
	if s.index == 0 {
		s.schedule(b, start)
	}
	if current.kind != network.Private {
		return
	}
	owner := &b.queues[current.owner.rank]
	switch s.used = owner.head.queued <= start; {
	case !s.used:
	case now == start && !b.counters.silences(owner.node, now):
		s.due = owner
	default:
		b.lose(owner, start)
	}
}

// fitting arbitrates among the frames that will end within the current slot.
func (s *slots) fitting(b *bus, now Duration, kind network.SlotKind, typeBToo bool) *queue {
	room := s.base + s.slots[s.index].end - now
	q := b.contender(0, now)
	for q != nil && (q.access != kind || q.time > room || !typeBToo && s.typeB[q.node]) {
		q = b.contender(q.rank+1, now)
	}
	return q
}

func (s *slots) ended(b *bus, q *queue, good bool) bool {
	s.due = nil
	switch {
	case q.role == signal:
		s.announced, s.released = true, good
	case q.access == network.Shared && s.slots[s.index].kind == network.Private && good:
		b.traffic.Reclaimed++
	}
	return q.access == network.Shared
}

// schedule is the FTT-CAN master: it takes the frames queued by the start of the
// cycle, in the order of its policy, until one does not fit the window.
func (s *slots) schedule(b *bus, start Duration) {
	for room := b.FTTCAN.SyncWindow; ; {
		var next *queue
		for _, m := range s.synchronous {
			if q := &b.queues[m.rank]; q.inbox.head.queued <= start && (next == nil || goesBefore(b, q, next)) {
				next = q
			}
		}
		if next == nil || next.time > room {
			return
		}
		room -= next.time
		frame := next.inbox.head
		frame.queued = start
		next.inbox.pop()
		b.push(next, &next.source, frame)
	}
}

// goesBefore decides between q and a more urgent identifier. In a replay the
// victim loses every tie.
func goesBefore(b *bus, q, other *queue) bool {
	key := func(q *queue) Duration { return Duration(q.Priority()) }
	if b.FTTCAN.Policy == network.EarliestDeadline {
		key = func(q *queue) Duration { return q.inbox.head.event + q.deadline }
	}
	return key(q) < key(other) || key(q) == key(other) && b.world.probe != nil && b.world.probe.victim == other.message
}
