package trace

// beat holds all frames of an identifier to the rhythm of its first ones.
type beat struct {
	rhythm
	// paces try the period, and shorter ones in case the sender's clock is fast.
	paces [4]pace
	// recent has the latest time of each frame of a burst; seen counts those of this run.
	recent    []Duration
	seen, run int

	// The gaps that are about one period: their sum and number, how many runs of
	// them there are, and the longest.
	sum, longest Duration
	count, runs  int64
	inRun        bool
}

// pace finds the jitter with which frames keep to a period: the most by which
// any of them comes sooner after an earlier one than whole periods allow.
type pace struct {
	period, jitter Duration
	// due is the earliest time at which each frame of a burst needs no jitter.
	due []Duration
}

func newBeat(r rhythm) *beat {
	b := &beat{rhythm: r, recent: make([]Duration, r.burst), run: -1}
	// Rounding down is safe, so it may go further than the doubt.
	doubt := min(r.doubt, r.period/50)
	period := roundest(r.period, max(doubt, r.period/200), doubt)
	for i, perMille := range [...]Duration{0, 1, 10, 50} {
		b.paces[i] = pace{period: period, due: make([]Duration, r.burst)}
		if perMille > 0 {
			b.paces[i].period = roundDown(period - period/1000*perMille)
		}
	}
	return b
}

func (b *beat) add(seen sighting) {
	if seen.run != b.run {
		b.run, b.seen, b.inRun = seen.run, 0, false
	}
	place, first := 0, b.seen < b.burst
	if b.burst > 1 {
		place = b.seen % b.burst
	}
	for i := range b.paces {
		p := &b.paces[i]
		due := seen.at
		if !first {
			due = max(due, min(p.due[place], latest))
		}
		p.jitter, p.due[place] = max(p.jitter, due-seen.at), due+p.period
	}
	if !first && place == 0 {
		b.addGap(seen.at - b.recent[place])
	}
	b.recent[place], b.seen = seen.at, b.seen+1
}

func (b *beat) addGap(gap Duration) {
	reach := max(b.period/2, b.band+b.band/2)
	if b.mixed {
		reach = b.period / 20
	}
	regular := b.period-reach <= gap && gap <= b.period+reach
	if regular {
		b.sum, b.count, b.longest = b.sum+gap, b.count+1, max(b.longest, gap)
		if !b.inRun {
			b.runs++
		}
	}
	b.inRun = regular
}

// measured is the period over all frames, and how far it may be off. Where
// extra frames cut gaps short, the sample's cluster is the better guide.
func (b *beat) measured(frames int64) (period, doubt Duration) {
	if frames <= sampleFrames || b.count == 0 {
		return b.period, min(b.doubt, b.period/50)
	}
	period = b.sum / Duration(b.count)
	return period, min(doubtOf(max(b.band, b.longest-period), b.runs, b.count), period/50)
}

// kept is the longest period that the frames keep to with a jitter that a
// periodic sender could have. One extra frame takes a whole period of jitter.
func (b *beat) kept(frames int64, uncertainty Duration) (pace, bool) {
	period, doubt := b.measured(frames)
	for _, p := range b.paces {
		limit := max(p.period-p.period/10, 2*b.band+uncertainty)
		if !b.mixed && p.period <= period+doubt && p.jitter <= limit {
			p.jitter = max(p.jitter, b.longest-p.period)
			return p, true
		}
	}
	return pace{}, false
}
