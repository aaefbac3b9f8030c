package protocols

import (
	"canrta/internal/frame"
	"canrta/internal/network"
	"canrta/internal/result"
	"canrta/internal/rta"
)

// taskOf is the message's own demand. An untimed message is released once,
// which is the least that it can do.
func taskOf(bus *network.Bus, m *result.Message) rta.Task {
	s := m.Source
	periods := [2]Duration{s.Period, s.MinGap}
	switch {
	case s.Untimed():
		periods[0] = rta.Once
	case s.Period == 0:
		periods = [2]Duration{s.MinGap}
	}
	return rta.Task{Periods: periods, Jitter: s.Jitter + s.FillWait(), Frame: m.Tx, Tail: m.Tx, Frames: frame.PerRelease(bus, s)}
}

// loadOf is the load of the messages whose rate is known.
func loadOf(bus *network.Bus, messages []*result.Message) *rta.Load {
	var load rta.Load
	for _, m := range messages {
		if !m.Source.Untimed() {
			task := taskOf(bus, m)
			load.Add(task.Streams()...)
		}
	}
	return &load
}

// counted leaves out the messages that are ignored.
func counted(messages []*result.Message) []*result.Message {
	kept := make([]*result.Message, 0, len(messages))
	for _, m := range messages {
		if !m.Ignored {
			kept = append(kept, m)
		}
	}
	return kept
}

// blocker is a frame that may hold the bus when a more urgent one is queued.
type blocker struct {
	name string
	time Duration
}

func (b blocker) orLonger(m *result.Message) blocker {
	if m.Tx > b.time {
		return blocker{m.Name, m.Tx}
	}
	return b
}

// backgroundOf is the longest frame that can block any of the messages: an
// unlisted one, or one of them that is ignored.
func backgroundOf(bus *network.Bus, messages []*result.Message) blocker {
	var longest blocker
	if f, present := frame.Background(bus); present {
		longest = blocker{"background", frame.TimeOf(bus, f)}
	}
	for _, m := range messages {
		if m.Ignored {
			longest = longest.orLonger(m)
		}
	}
	return longest
}

// ownTerms starts the terms of a bound with the waits before queuing.
func ownTerms(m *result.Message) result.Terms {
	var terms result.Terms
	terms.Add(result.TermJitter, "", 1, m.Source.Jitter)
	terms.Add(result.TermFillWait, "", 1, m.Source.FillWait())
	return terms
}

// closedFormTerms explains a bound that has no parts to show.
func closedFormTerms(m *result.Message, bound Duration) []result.Term {
	terms := ownTerms(m)
	terms.Add(result.TermClosedForm, "", 1, bound-m.Tx-terms.Sum())
	terms.Add(result.TermOwnFrame, m.Name, 1, m.Tx)
	return terms
}

// record gives the message the outcome of its analysis. With unlimited rivals
// the bound took each of them once, so it is only a lower limit.
func record(m *result.Message, bound rta.Bound, kind result.BoundKind, unlimited bool) {
	switch {
	case bound.Kind == rta.Unbounded:
		m.Verdict = result.Unbounded
	case unlimited:
		m.SetUnknown(result.Time{Value: bound.Response, Set: bound.Kind == rta.Exact && kind == result.Exact})
	case bound.Kind == rta.ClosedForm:
		m.SetBound(bound.Response, result.ClosedForm)
	default:
		m.SetBound(bound.Response, kind)
	}
	if bound.Kind == rta.ClosedForm && m.WCRT.Set {
		m.Terms = func() []result.Term { return closedFormTerms(m, bound.Response) }
	}
}

// explainable reports that the message has a figure, and no terms for it yet.
func explainable(m *result.Message) bool { return m.Terms == nil && (m.WCRT.Set || m.AtLeast.Set) }
