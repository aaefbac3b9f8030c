package trace

import "canrta/internal/network"

// Kind is how an identifier seems to be sent.
type Kind string

// The kinds. A Rare identifier has too few frames to tell.
const (
	Periodic Kind = "periodic"
	Event    Kind = "event"
	Mixed    Kind = "mixed"
	Rare     Kind = "rare"
)

// timing is what was measured of an identifier. A time of 0 is none.
type timing struct {
	kind           Kind
	period, jitter Duration
	burst          int
	// safe allows all that the log shows.
	safe rate
}

// rate is the timing of a message, as a model states it.
type rate struct {
	period, minGap, jitter Duration
	burst                  int
}

func (s *stream) timing(stamps stampQuality) timing {
	if s.sample != nil {
		s.settle()
	}
	uncertainty := stamps.uncertainty()
	if s.gaps < 2 {
		return timing{kind: Rare, burst: 1}
	}
	if s.beat == nil {
		return timing{kind: Event, burst: 1, safe: s.eventRate(uncertainty)}
	}
	p, periodic := s.beat.kept(s.frames, uncertainty)
	if !periodic {
		period := roundest(s.beat.period, s.beat.doubt, s.beat.doubt)
		return timing{kind: Mixed, period: period, burst: s.beat.burst, safe: s.mixedRate(s.beat.paces[0].period, uncertainty)}
	}
	period, doubt := s.beat.measured(s.frames)
	return timing{
		kind: Periodic, period: roundest(period, doubt, doubt), jitter: max(p.jitter, uncertainty), burst: s.beat.burst,
		safe: rate{period: p.period, jitter: roundUp(max(p.jitter+stamps.step, uncertainty)), burst: s.beat.burst},
	}
}

// calmGap is a least gap that a bus can carry without it being read as a burst.
const calmGap = 5 * network.Millisecond

// eventRate allows one frame every least gap. Where frames come back to back that
// would fill the bus, so it takes the smallest burst that gives a fair rate: any
// b+1 frames span spans[b-1], so bursts of b at that gap allow them all.
func (s *stream) eventRate(uncertainty Duration) rate {
	perFrame := func(burst int) Duration { return (s.spans[burst-1] - uncertainty) / Duration(burst) }
	// A span that was seen only once is no evidence of a least one.
	most := min(len(s.spans), int(min(s.gaps/2, longestBurst)))
	var best Duration
	for burst := 1; burst <= most; burst++ {
		best = max(best, perFrame(burst))
	}
	for burst := 1; burst <= most && best > 0; burst++ {
		if perFrame(burst) >= min(calmGap, (best+1)/2) {
			return rate{minGap: roundDown(min(s.spans[burst-1]-uncertainty, network.MaxDuration)), burst: burst}
		}
	}
	return rate{}
}

// mixedRate lets events alone allow every frame, except that the periodic stream
// explains one of each pair: with it, half of a pair's span is a safe gap.
func (s *stream) mixedRate(period, uncertainty Duration) rate {
	r := s.eventRate(uncertainty)
	if r.burst == 0 || r.burst > 2 || s.beat.burst > 1 || s.longestGap > period+period/2 {
		return r
	}
	return rate{period: period, minGap: roundDown(max(r.minGap/Duration(r.burst), 1)), jitter: roundUp(max(s.longestGap-period, 0) + uncertainty), burst: 1}
}

// apply gives a message the rate. A burst that it has already, as a transport
// protocol's, is among the frames that were measured.
func (r rate) apply(m *network.Message) {
	m.Period, m.MinGap, m.Measured = r.period, r.minGap, true
	m.Jitter, m.Burst = max(m.Jitter, r.jitter), max(m.Burst, r.burst)
}
