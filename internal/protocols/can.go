package protocols

import (
	"canrta/internal/faults"
	"canrta/internal/frame"
	"canrta/internal/network"
	"canrta/internal/result"
	"canrta/internal/rta"
)

// arbitration is a bus under CAN arbitration as the mathematics sees it. Each
// node offers its most urgent queued frame at every arbitration, and messages
// may be released in any phase, so offsets are left out.
type arbitration struct {
	bus      *network.Bus
	messages []*result.Message
	tasks    []rta.Task
	blockers []blocker
	// levelEnd[i] is past the last message that can delay message i.
	levelEnd []int
	// faultCosts[i] is the most that one random fault delays message i.
	faultCosts []Duration
}

// newArbitration takes the messages in order of falling priority. Neighbours
// for which tied is true may each delay the other.
func newArbitration(bus *network.Bus, all []*result.Message, tied func(a, b *result.Message) bool) *arbitration {
	messages := counted(all)
	n := len(messages)
	arb := &arbitration{bus, messages, make([]rta.Task, n), make([]blocker, n), make([]int, n), make([]Duration, n)}
	longestUpTo := make([]Duration, n+1)
	for i, m := range messages {
		arb.tasks[i] = taskOf(bus, m)
		arb.tasks[i].Tied = i > 0 && tied(messages[i-1], m)
		longestUpTo[i+1] = max(longestUpTo[i], m.Tx)
	}
	below := backgroundOf(bus, all)
	passed, end := below, n
	for i := n - 1; i >= 0; i-- {
		arb.blockers[i], arb.levelEnd[i] = below, end
		arb.faultCosts[i] = faults.Cost(bus, longestUpTo[end])
		arb.tasks[i].Blocking = below.time
		arb.tasks[i].Faults = faults.Sporadic(bus, arb.faultCosts[i])
		if passed = passed.orLonger(messages[i]); !arb.tasks[i].Tied {
			below, end = passed, i
		}
	}
	return arb
}

func sameIdentifier(a, b *result.Message) bool { return a.Source.Priority() == b.Source.Priority() }

// boundCAN gives the exact bounds, and then an old method's figures if asked.
func boundCAN(a *analysis) {
	arb := newArbitration(a.bus, a.out.Messages, sameIdentifier)
	arb.boundExactly()
	if a.bus.Method == network.Broster2004 {
		arb = arb.withoutIntermission()
	}
	if a.bus.Method != network.Davis2007 {
		arb.showFirstInstances()
	}
}

func (arb *arbitration) boundExactly() {
	firstUntimed := len(arb.messages)
	for i, m := range arb.messages {
		if m.Source.Untimed() {
			firstUntimed = i
			break
		}
	}
	for i, level := range rta.Levels(arb.tasks, arb.bus.BitTime()) {
		m, bound := arb.messages[i], level.Worst()
		m.Blocking = arb.tasks[i].Blocking
		record(m, bound, result.Exact, firstUntimed < arb.levelEnd[i])
		if explainable(m) {
			m.Terms = func() []result.Term { return arb.terms(i, bound) }
		}
	}
}

// showFirstInstances puts the figures of tindell1995 or broster2004 in place of
// the exact bounds, which keep deciding every verdict.
func (arb *arbitration) showFirstInstances() {
	for i, level := range rta.Levels(arb.tasks, arb.bus.BitTime()) {
		m := arb.messages[i]
		if !m.WCRT.Set {
			continue
		}
		if bound := level.First(); bound.Kind == rta.Exact {
			m.SetFirstInstance(bound.Response)
			m.Terms = func() []result.Term { return arb.terms(i, bound) }
		}
	}
}

// withoutIntermission counts as Broster does: a frame ends before its
// intermission, and the first frame of a busy period waits for one.
func (arb *arbitration) withoutIntermission() *arbitration {
	pause := frame.Intermission(arb.bus)
	short := *arb
	short.tasks, short.faultCosts = make([]rta.Task, len(arb.tasks)), make([]Duration, len(arb.tasks))
	for i, task := range arb.tasks {
		short.faultCosts[i] = arb.faultCosts[i] - pause
		task.Tail = max(task.Frame-pause, 1)
		task.Blocking = max(task.Blocking, pause)
		task.Faults = faults.Sporadic(arb.bus, short.faultCosts[i])
		short.tasks[i] = task
	}
	return &short
}

// terms takes an exact bound apart.
func (arb *arbitration) terms(i int, bound rta.Bound) []result.Term {
	m, task := arb.messages[i], &arb.tasks[i]
	terms := ownTerms(m)
	terms.Add(result.TermBlocking, arb.blockers[i].name, 1, task.Blocking)
	for k := range arb.levelEnd[i] {
		if rival := &arb.tasks[k]; k != i {
			terms.Add(result.TermInterference, arb.messages[k].Name, rival.FramesIn(bound.Start+arb.bus.BitTime()), rival.Frame)
		}
	}
	terms.Add(result.TermFaults, "", task.Faults.Count(bound.Start+task.Tail), task.Faults.Cost)
	return endTerms(terms, m, task, bound.Instance)
}

// endTerms closes the terms of a bound with the message's own frames.
func endTerms(terms result.Terms, m *result.Message, task *rta.Task, worst rta.Instance) []result.Term {
	terms.Add(result.TermEarlier, m.Name, worst.Ahead, task.Frame)
	terms.Add(result.TermLateRelease, "", 1, -worst.Queued)
	terms.Add(result.TermOwnFrame, m.Name, 1, task.Tail)
	return terms
}
