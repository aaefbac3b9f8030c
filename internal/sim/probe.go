package sim

import "canrta/internal/network"

// probe follows the victim through a replay. It settles against the victim what
// the protocol leaves open, and ends the replay with the victim's busy period.
type probe struct {
	victim    *message
	headStart Duration
	// response is the longest so far, of the release with that event.
	response, event Duration
	// arrivals are the first few times at which bridges queued a frame.
	arrivals []arrival
}

type arrival struct {
	message *message
	at      Duration
}

func (p *probe) responded(q *queue, event, end Duration) {
	if q.message == p.victim && end-event > p.response {
		p.response, p.event = end-event, event
	}
}

func (p *probe) arrived(q *queue) {
	const mostArrivals = 256
	if len(p.arrivals) < mostArrivals {
		p.arrivals = append(p.arrivals, arrival{q.message, q.inbox.latest})
	}
}

// review may give the bus to another queue than the rule did, or to none.
func (p *probe) review(b *bus, winner *queue, now Duration) *queue {
	if b.busModel == p.victim.bus && p.response >= 0 && p.over(b, now) {
		b.world.end = now
		return nil
	}
	if winner == nil || winner.home() != p.victim.home() {
		return winner
	}
	// A frame queued during the first bit may still join the arbitration.
	var held []int
	for b.agenda.next() < now+b.bit+p.headStart {
		if rank := b.agenda.take(); b.queues[rank].access == network.Shared && b.queues[rank].Priority() <= winner.Priority() {
			b.setReady(rank)
		} else {
			held = append(held, rank)
		}
	}
	for _, rank := range held {
		b.expect(&b.queues[rank])
	}
	if rival, _ := b.rule.grant(b, now); rival != winner {
		return rival
	}
	// So may one with the same identifier win.
	b.clearReady(winner.rank)
	twin, _ := b.rule.grant(b, now)
	b.setReady(winner.rank)
	if twin != nil && twin.role != background && twin.Priority() == winner.Priority() {
		return twin
	}
	return winner
}

// over reports that nothing of the victim's, and nothing that goes before it,
// is waiting.
func (p *probe) over(b *bus, now Duration) bool {
	victim := p.victim
	for m := victim; m != nil; m = m.previous {
		q := &b.world.buses[m.bus.index].queues[m.rank]
		if next := min(q.head.queued, q.inbox.head.queued); next <= now || m.role == relayed && next != never {
			return false
		}
	}
	if victim.access == network.Private || b.Protocol == network.MUST {
		return true
	}
	for q := b.contender(0, now); q != nil && q.role != background && q.Priority() <= victim.Priority(); q = b.contender(q.rank+1, now) {
		if q.access == victim.access {
			return false
		}
	}
	return true
}
