package protocols

import (
	"cmp"

	"canrta/internal/faults"
	"canrta/internal/frame"
)

// warnOfConfinement says when the faults are so many that an error count is
// likely to reach 128, where the figures stop holding.
func (a *analysis) warnOfConfinement() {
	if (a.bus.Faults.Sporadic() || a.bus.FaultRate() > 0) && (a.senderAtRisk() || a.receiverAtRisk()) {
		a.warnf("at this many faults a node may become error-passive or go bus-off, which the figures do not cover; simulate shows the error counters")
	}
}

// senderAtRisk rests on a sender's count rising by 8 and falling by 1.
func (a *analysis) senderAtRisk() bool {
	const faultsToPassive, framesToRecover, mostStruck = 16, 9, 0.05
	var longest Duration
	for _, m := range a.out.Messages {
		longest = max(longest, m.Tx)
	}
	f := &a.bus.Faults
	return f.Burst+1 >= faultsToPassive || f.MinGap > 0 && f.MinGap < longest.Times(framesToRecover) || faults.Struck(a.bus.FaultRate(), longest) > mostStruck
}

// receiverAtRisk rests on a receiver's count falling only with others' frames.
// The node that sends most may get too few of those to make up for the faults.
func (a *analysis) receiverAtRisk() bool {
	const margin = 1.25
	faultRate := float64(a.bus.FaultRate())
	if gap := a.bus.Faults.MinGap; gap > 0 {
		faultRate += 1 / gap.Seconds()
	}
	sent := make(map[string]float64)
	var all, most float64
	for _, m := range a.bus.Messages {
		node := cmp.Or(m.Node, "("+m.Name+")")
		if m.Period > 0 || m.MinGap > 0 {
			// Events need not come, so a period is the better guess where there is one.
			rate := float64(frame.PerRelease(a.bus, m)) / cmp.Or(m.Period, m.MinGap).Seconds()
			all, sent[node] = all+rate, sent[node]+rate
			most = max(most, sent[node])
		}
	}
	return all-most < margin*faultRate
}
