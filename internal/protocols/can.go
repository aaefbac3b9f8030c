package protocols

import (
	"iter"
	"slices"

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
	// grace is how late a rival may be queued and still win an arbitration.
	grace Duration
}

// newArbitration takes the messages in order of falling priority. Neighbours
// for which tied is true may each delay the other.
func newArbitration(bus *network.Bus, all []*result.Message, tied func(a, b *result.Message) bool) *arbitration {
	messages := counted(all)
	n := len(messages)
	arb := &arbitration{bus, messages, make([]rta.Task, n), make([]blocker, n), make([]int, n), make([]Duration, n), bus.BitTime()}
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
	exact := newArbitration(a.bus, a.out.Messages, sameIdentifier)
	exact.bound()
	shown := exact
	if a.bus.Method == network.Broster2004 {
		shown = exact.withoutIntermission()
	}
	if a.bus.Method != network.Davis2007 {
		shown.showFirstInstances()
	}
	a.risk = func() { exact.addRisk(shown) }
}

func (arb *arbitration) levels() iter.Seq2[int, *rta.Level] { return rta.Levels(arb.tasks, arb.grace) }

// first is the index of the most urgent such message, or past them all.
func (arb *arbitration) first(is func(*network.Message) bool) int {
	if i := slices.IndexFunc(arb.messages, func(m *result.Message) bool { return is(m.Source) }); i >= 0 {
		return i
	}
	return len(arb.messages)
}

func (arb *arbitration) bound() {
	firstUnlimited, firstForwarded := arb.first(unlimited), arb.first(forwarded)
	for i, level := range arb.levels() {
		bound := level.Worst()
		f := finding{Bound: bound, kind: result.Exact, unknown: firstUnlimited < arb.levelEnd[i]}
		if firstForwarded < arb.levelEnd[i] {
			// The jitters that several messages inherit need not all come true at once.
			f.kind = result.Upper
		}
		f.terms = func() []result.Term { return arb.terms(i, bound) }
		arb.messages[i].Blocking = level.Task.Blocking
		record(arb.messages[i], level.Task, f)
	}
}

// showFirstInstances puts the figures of tindell1995 or broster2004 in place of
// the exact bounds, which keep deciding every verdict.
func (arb *arbitration) showFirstInstances() {
	for i, level := range arb.levels() {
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
	terms := openTerms(m)
	terms.Add(result.TermBlocking, arb.blockers[i].name, 1, task.Blocking)
	arb.addInterference(&terms, i, bound.Start+arb.grace)
	terms.Add(result.TermFaults, "", task.Faults.Count(bound.Start+task.Tail), task.Faults.Cost)
	return closeTerms(terms, m, task, bound.Instance)
}

// addInterference adds what each rival of message i queues within a window.
func (arb *arbitration) addInterference(terms *result.Terms, i int, window Duration) {
	for k := range arb.levelEnd[i] {
		if rival := &arb.tasks[k]; k != i {
			terms.Add(result.TermInterference, arb.messages[k].Name, rival.FramesIn(window), rival.Frame)
		}
	}
}
