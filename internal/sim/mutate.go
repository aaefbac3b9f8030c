package sim

// marks are times in a replay at which a release might make a difference.
type marks []Duration

func (m *marks) add(times ...Duration) {
	const mostMarks = 512
	if len(*m) < mostMarks {
		*m = append(*m, times...)
	}
}

func (m *marks) sent(_ *bus, _ *queue, start, end Duration)    { m.add(start, end) }
func (m *marks) destroyed(_ *bus, _ *queue, start, _ Duration) { m.add(start) }
func (m *marks) signalled(_ *bus, _, end Duration, _ bool)     { m.add(end) }

// mutated is the best plan with one to three changes.
func (s *search) mutated() *plan {
	p := s.best.clone()
	for range 1 + s.dice.choose(3) {
		s.mutate(p)
	}
	return p
}

func (s *search) mutate(p *plan) {
	d := &s.dice
	m := s.messages[d.choose(len(s.messages))]
	if d.oneIn(5) {
		m = s.victim.home()
	}
	r := &p.releases[m.index][d.choose(2)]
	if m.MinGap == 0 {
		r = &p.releases[m.index][0]
	} else if m.Period == 0 {
		r = &p.releases[m.index][1]
	}
	switch d.choose(14) {
	case 0, 1, 2, 3:
		r.at = s.instant(m)
	case 4:
		// Its next release then comes at that instant, behind an earlier one.
		r.at = s.instant(m) + m.lateness() - max(m.Period, m.MinGap)
	case 5, 6:
		p.shift([]*message{m}, s.nudge())
	case 7:
		r.late = !r.late
	case 8:
		if m != s.victim.home() {
			r.at = never
		}
	case 9:
		p.align(m.bus, s.instant(m), longestBelow(m, never))
	case 10:
		p.shift(m.bus.messages, s.nudge())
	case 11:
		p.shift(s.messages, s.nudge())
	case 12:
		p.shift(m.bus.messages[:m.rank+1], s.nudge())
	default:
		p.aim = aim(d.choose(int(aims)))
		for i := range p.tokens {
			p.tokens[i] = d.below(s.scale)
		}
	}
}

// nudge is a shift either way, of any size up to the scale.
func (s *search) nudge() Duration {
	size := s.scale >> s.dice.choose(8)
	return s.dice.below(2*size+1) - size
}

// instant is a time just around something that happened in the best replay.
func (s *search) instant(m *message) Duration {
	d := &s.dice
	at := s.ended
	switch arrivals := s.found.arrivals; {
	case len(arrivals) > 0 && d.oneIn(2):
		at = arrivals[d.choose(len(arrivals))].at
	case d.oneIn(4):
		at = s.found.event + s.victim.home().lateness()
	case len(s.marks) > 0:
		at = s.marks[d.choose(len(s.marks))]
	}
	if c := m.bus.cycle; c != nil && d.oneIn(3) {
		// Just too late for the end of a slot, alone or behind one other frame.
		end := at - at%c.length + c.slots[d.choose(len(c.slots))].end
		other := m.bus.messages[d.choose(len(m.bus.messages))]
		at = end - m.time*Duration(d.choose(2)) - other.time*Duration(d.choose(2))
	}
	offsets := [...]Duration{-1, 0, 0, 1, 1, m.bus.Bitrate.Time(extensionBits) - 1, -m.time + 1}
	return at + offsets[d.choose(len(offsets))]
}
