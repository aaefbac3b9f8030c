package sim

import (
	"slices"

	"canrta/internal/network"
)

// plan fixes every choice that the network leaves open, for one replay.
type plan struct {
	// releases has each message's two streams. Of a relayed message only late
	// counts: its bridge then always takes its longest, not just at first.
	releases [][2]release
	// tokens has the phase of each backbone's token.
	tokens []Duration
	aim    aim
	// headStart is by how much a blocking frame began before all releases. It
	// stands for an instant, so a rival may be that much later and still join.
	headStart Duration
}

// release is a stream's first queuing, with all its jitter spent. The stream
// then goes on as fast as it may, each release at once or, if late, at its latest.
type release struct {
	at   Duration
	late bool
}

// opening is a way to start a busy period: blocker is queued a nanosecond before
// all other messages are, at that time in the cycle.
type opening struct {
	at      Duration
	blocker *message
}

// aim is which frames the sporadic faults strike.
type aim uint8

const (
	// atLongest strikes the longest frames that go before the victim, or its own.
	atLongest aim = iota
	atAny
	atVictim
	aims
)

func (p *plan) clone() *plan {
	return &plan{slices.Clone(p.releases), slices.Clone(p.tokens), p.aim, p.headStart}
}

// align starts a busy period on the bus at that time.
func (p *plan) align(b *busModel, at Duration, blocker *message) {
	for _, m := range b.messages {
		if m.role != relayed {
			p.releases[m.index] = [2]release{{at: at}, {at: at}}
		}
	}
	if blocker != nil && blocker.role != relayed {
		p.releases[blocker.index] = [2]release{{at: at - 1}, {at: at - 1}}
	}
}

func (p *plan) shift(messages []*message, by Duration) {
	for _, m := range messages {
		for i := range p.releases[m.index] {
			if r := &p.releases[m.index][i]; r.at != never {
				r.at += by
			}
		}
	}
}

func (p *plan) streams(m, victim *message) [2]stream {
	streams := [2]stream{silent, silent}
	for i, gap := range m.gaps() {
		r := p.releases[m.index][i]
		r.at = max(r.at, 0)
		s := stream{gap: gap, jitter: m.lateness(), timing: atOnce, event: r.at - m.lateness(), queued: r.at}
		if r.late {
			s.timing = atLatest
		}
		switch {
		case r.at == never || gap == 0 && (i == 1 || !m.Untimed()):
			continue
		case gap == 0 && m.bus.Protocol == network.MUST && m != victim.home():
			// The other bounds of a round robin hold however much this one sends.
			s.gap = m.time
		case gap == 0:
			s.spacing = once
		case m.inStep(i):
			s.event += ((m.Offset.Value-s.event)%gap + gap) % gap
			s.queue()
		}
		streams[i] = s
	}
	return streams
}

// world sets up the replay of the plan for the victim.
func (p *plan) world(m *model, victim *message, t *tally) *world {
	w := newWorld(m, t, never, func(msg *message) [2]stream { return p.streams(msg, victim) })
	w.probe = &probe{victim: victim, response: -1, headStart: p.headStart}
	for _, b := range w.buses {
		if b.Faults.Sporadic() {
			b.noise = aimedNoise(b.busModel, p.aim.on(b.busModel, victim))
		}
	}
	for i, bb := range w.backbones {
		if bb != nil {
			bb.token = p.tokens[i] % bb.idleRotation()
		}
	}
	w.software = func(msg *message, most Duration) Duration {
		q := &w.buses[msg.bus.index].queues[msg.rank]
		if p.releases[msg.index][0].late || msg.home() == victim.home() || q.inbox.latest == 0 {
			return most
		}
		return 0
	}
	return w
}

func (a aim) on(b *busModel, victim *message) func(*queue) bool {
	for victim != nil && victim.bus != b {
		victim = victim.previous
	}
	level := b.messages
	if victim != nil && b.Protocol != network.MUST {
		end := victim.rank + 1
		for end < len(level) && level[end].role != background && level[end].Priority() == victim.Priority() {
			end++
		}
		level = level[:end]
	}
	var longest Duration
	for _, m := range level {
		longest = max(longest, m.time)
	}
	return func(q *queue) bool {
		return q.rank < len(level) && (a == atAny || a == atLongest && q.time == longest || q.message == victim && a == atVictim)
	}
}
