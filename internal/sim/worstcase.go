package sim

import (
	"context"

	"canrta/internal/network"
)

// WorstCase looks for each message's longest response. Where the protocol has a
// critical instant it replays that; elsewhere it starts from likely phasings and
// searches. A message's statistics are those of its worst replay. Frames have
// their modelled length, nodes stay error-active, and no random fault strikes.
func WorstCase(ctx context.Context, net *network.Network, o Options) *Outcome {
	m := newModel(net)
	victims := m.victims()
	worst := make([]Stats, len(m.messages))
	total := spread(ctx, m, len(victims), func(job int, t *tally) {
		t.sketch = true
		s := newSearch(ctx, m, victims[job], t, o)
		s.run()
		own := newTally(m)
		s.replay(s.best, own, nil)
		worst[s.victim.index] = own.stats[s.victim.index]
		if o.Progress != nil {
			o.Progress(ProgressPerJob)
		}
	})
	for _, victim := range victims {
		// Another message's search may have hurt this one more than its own did.
		seen, own := &total.stats[victim.index], &worst[victim.index]
		if seen.Max > own.Max {
			own.add(seen.Max, victim.deadline, false)
			own.Frames += victim.frames
		}
		own.Checked = seen.Checked
	}
	total.stats = worst
	return total.outcome(m, ctx.Err() != nil)
}

// Victims is the number of jobs that WorstCase has for the network.
func Victims(net *network.Network) int { return len(newModel(net).victims()) }

func (m *model) victims() []*message {
	var victims []*message
	for _, msg := range m.messages {
		if msg.role == listed || msg.role == relayed {
			victims = append(victims, msg)
		}
	}
	return victims
}
