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
	task := rta.Task{Periods: periods, Jitter: s.Jitter + s.FillWait(), Frame: m.Tx, Tail: m.Tx, Frames: frame.PerRelease(bus, s)}
	if s.Inherited != nil {
		task.Delay = s.Inherited.Earliest
		task.Jitter -= task.Delay
	}
	return task
}

// anyOrder ties all messages, so that each may delay every other.
func anyOrder(_, _ *result.Message) bool { return true }

// unlimited reports that nothing known limits how many of the message's frames
// are queued within some time.
func unlimited(m *network.Message) bool {
	return m.Untimed() || m.Inherited != nil && m.Inherited.Unknown
}

func forwarded(m *network.Message) bool { return m.Inherited != nil }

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

// backgroundName stands for the unlisted frames.
const backgroundName = "background"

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
		longest = blocker{backgroundName, frame.TimeOf(bus, f)}
	}
	for _, m := range messages {
		if m.Ignored {
			longest = longest.orLonger(m)
		}
	}
	return longest
}
