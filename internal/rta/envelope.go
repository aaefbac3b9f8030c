package rta

import "math/bits"

// envelope is a straight line above the demand of some streams:
// Σ ⌈(t + J)/T⌉ W ≤ offset + slope·t. It gives bounds without any search.
type envelope struct {
	offset Duration
	slope  share
}

func envelopeOf(s Stream) envelope {
	return envelope{s.Work + ceilShare(s.Jitter, s), shareOf(s).plus(share{fraction: 1})}
}

func (e envelope) plus(other envelope) envelope {
	return envelope{e.offset + other.offset, e.slope.plus(other.slope)}
}

func (e envelope) minus(other envelope) envelope {
	return envelope{e.offset - other.offset, e.slope.minus(other.slope)}
}

// clears is a time by which work and all the streams' demand have been served.
func (e envelope) clears(work Duration) (Duration, bool) {
	total, free := uint64(work+e.offset), -e.slope.fraction
	switch {
	case e.slope.whole > 0 || free != 0 && total >= free:
		return 0, false
	case free == 0:
		return Duration(total), Duration(total) <= Longest
	}
	t, _ := bits.Div64(total, 0, free)
	return Duration(t) + 1, t < uint64(Longest)
}

// ceilShare is ⌈t·Work/Period⌉ for a stream that takes at most the whole bus.
func ceilShare(t Duration, s Stream) Duration {
	high, low := bits.Mul64(uint64(t), uint64(s.Work))
	quotient, rest := bits.Div64(high, low, uint64(s.Period))
	return Duration(quotient + min(rest, 1))
}
