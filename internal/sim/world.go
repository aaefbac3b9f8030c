package sim

import "canrta/internal/network"

// world is one run of a network.
type world struct {
	*model
	buses     []*bus
	backbones []*backbone
	// inbound and outbound follow the frames in each bridge port.
	inbound, outbound []gauge
	tally             *tally
	// now is the time of the latest decision; none is made from end on.
	now, end Duration
	// within says that the run has kept to the bounds' assumptions so far.
	within bool
	// software is a bridge unit's delay for a frame of the message.
	software func(m *message, most Duration) Duration
	// probe steers a replay, and witness is told of every frame. Both may be nil.
	probe   *probe
	witness witness
}

// witness follows what happens on the buses.
type witness interface {
	sent(b *bus, q *queue, start, end Duration)
	destroyed(b *bus, q *queue, start, end Duration)
	signalled(b *bus, start, end Duration, overload bool)
}

// newWorld sets up a run. streams gives the releases of each message that has
// its own.
func newWorld(m *model, t *tally, end Duration, streams func(*message) [2]stream) *world {
	w := &world{model: m, tally: t, end: end, within: true, backbones: make([]*backbone, len(m.bridges))}
	for _, bm := range m.buses {
		n := len(bm.messages)
		b := &bus{
			busModel: bm, world: w, rule: protocols[bm.Protocol].newRule(bm), traffic: &t.traffic[bm.index], next: never,
			queues: make([]queue, n), ready: make([]uint64, n/64+1), agenda: make(agenda, 0, n),
		}
		for rank, msg := range bm.messages {
			q := &b.queues[rank]
			q.message, q.stats, q.head, q.inbox = msg, &t.stats[msg.index], noItem, &q.source
			if msg.access == network.Synchronous {
				q.inbox = &source{head: noItem}
			}
			if msg.role == listed || msg.role == background && msg.access == network.Shared {
				q.inbox.generate(streams(msg), msg.frames)
			}
			b.expect(q)
			b.next = min(b.next, q.inbox.head.queued)
		}
		w.buses = append(w.buses, b)
	}
	for i, bridge := range m.bridges {
		if bridge.Kind == network.ARCNET {
			w.backbones[i] = newBackbone(w, bridge)
		}
	}
	for port := range m.ports {
		w.inbound = append(w.inbound, gauge{world: w, most: &t.buffers[port].Inbound})
		w.outbound = append(w.outbound, gauge{world: w, most: &t.buffers[port].Outbound})
	}
	return w
}

// run makes up to so many decisions, in order of time, and returns how many. It
// makes fewer only when the run is over.
func (w *world) run(steps int) int {
	for made := range steps {
		var carrier *backbone
		b := w.buses[0]
		for _, other := range w.buses[1:] {
			if other.next < b.next {
				b = other
			}
		}
		next := b.next
		for _, bb := range w.backbones {
			if bb != nil && bb.next < next {
				carrier, next = bb, bb.next
			}
		}
		if next >= w.end {
			return made
		}
		if w.now = next; carrier != nil {
			carrier.step()
		} else {
			b.step()
		}
	}
	return steps
}

// leave notes that the bounds no longer apply to this run.
func (w *world) leave(reason Departure) {
	w.within = false
	w.tally.departures |= reason
}

func (w *world) respond(q *queue, event, end Duration) {
	q.stats.add(end-event, q.deadline, w.tally.sketch)
	if w.within {
		q.stats.Checked = max(q.stats.Checked, end-event)
	}
	if w.probe != nil {
		w.probe.responded(q, event, end)
	}
}

// eachCopy visits the message and its copies on every bus beyond.
func (m *message) eachCopy(visit func(*message)) {
	visit(m)
	for _, way := range m.exits {
		for _, next := range way.copies {
			next.eachCopy(visit)
		}
	}
}

// lose counts a release that will never be delivered.
func (w *world) lose(m *message) {
	m.eachCopy(func(m *message) { w.tally.stats[m.index].Undelivered++ })
}

// finish ends the run at that time. Releases that still wait are held to their
// deadlines and bounds by their age.
func (w *world) finish(end Duration) {
	w.tally.time += end
	for _, b := range w.buses {
		for rank := range b.queues {
			q := &b.queues[rank]
			q.stats.Waited = q.stats.Waited || q.inbox.head.queued < end
			overdue := func(event, gap Duration, count int64) { w.overdue(q.message, end-event, gap, count) }
			if q.waiting(end, overdue); q.inbox != &q.source {
				q.inbox.waiting(end, overdue)
			}
		}
	}
	for _, bb := range w.backbones {
		if bb != nil {
			bb.finish(end)
		}
	}
	for port := range w.ports {
		w.inbound[port].settle(end)
		w.outbound[port].settle(end)
	}
}

// overdue counts releases that wait, gap apart, the oldest of that age.
func (w *world) overdue(m *message, age, gap Duration, count int64) {
	m.eachCopy(func(m *message) {
		stats := &w.tally.stats[m.index]
		if age >= m.deadline {
			stats.Undelivered += min(count, int64((age-m.deadline)/gap)+1)
			stats.Waited = true
		}
		if w.within {
			stats.Checked = max(stats.Checked, age)
		}
	})
}
