package rta

// Kind says how a bound was reached.
type Kind uint8

const (
	// Exact is the solution of the equations.
	Exact Kind = iota
	// ClosedForm is a safe bound that may be above that solution.
	ClosedForm
	// Unbounded is overload, or a bound past Longest.
	Unbounded
)

// Bound is a task's worst response, and the instance that has it.
type Bound struct {
	Kind     Kind
	Response Duration
	// Instance and Start hold for an exact bound. Start is when the instance's
	// last frame begins, counted from the start of the busy period.
	Instance
	Start Duration
}

// Instance is a release that is queued with its whole jitter at some time
// within the busy period.
type Instance struct {
	Queued Duration
	// Ahead counts the task's own frames that go before the release's last one.
	Ahead int64
}

// Worst is the worst response of any instance in the busy period.
func (l *Level) Worst() Bound {
	if l.endless {
		return Bound{Kind: Unbounded}
	}
	var worst Bound
	busy := busyPeriod{level: l, known: 1}
	for stream := range l.own {
		bound := l.worstOf(stream, &busy)
		if bound.Kind == Unbounded {
			return bound
		}
		if bound.Response > worst.Response {
			worst = bound
		}
	}
	return worst
}

// First is the response of the instance at the critical instant, which the
// early methods took for the worst.
func (l *Level) First() Bound {
	if l.endless {
		return Bound{Kind: Unbounded}
	}
	var worst Bound
	for stream := range l.own {
		bound, ok := l.respond(l.Instance(stream, 0), 0)
		if !ok {
			return l.Worst()
		}
		if bound.Response > worst.Response {
			worst = bound
		}
	}
	return worst
}

// worstOf goes through the instances of one of the task's streams.
func (l *Level) worstOf(stream int, busy *busyPeriod) Bound {
	var worst, last Bound
	for queued := Duration(0); ; queued = l.NextInstance(stream, queued) {
		inside, ok := busy.covers(queued)
		if ok && !inside {
			return worst
		}
		rest, bounded := l.closedForm(stream, queued)
		if bounded && rest <= worst.Response {
			return worst
		}
		if ok {
			last, ok = l.respond(l.Instance(stream, queued), last.Start)
		}
		switch {
		case !ok && bounded:
			return Bound{Kind: ClosedForm, Response: rest}
		case !ok || last.Response > Longest:
			return Bound{Kind: Unbounded}
		case last.Response > worst.Response:
			worst = last
		}
	}
}

// Instance is the stream's release that is queued at that time behind as much
// as can be: its own stream's earlier releases, and all that the other stream
// can have queued by then.
func (l *Level) Instance(stream int, queued Duration) Instance {
	var releases int64
	for i, s := range l.own {
		releases += int64((queued+l.lead(i, stream))/s.Period) + 1
	}
	return Instance{queued, releases*l.Task.Frames - 1}
}

// NextInstance is the next time at which more stands ahead of the stream's
// release. Between two such times its response only falls.
func (l *Level) NextInstance(stream int, queued Duration) Duration {
	next := 2 * Once
	for i, s := range l.own {
		next = min(next, queued+s.Period-(queued+l.lead(i, stream))%s.Period)
	}
	return next
}

// lead is how far stream i's releases can overtake those of the stream at hand.
func (l *Level) lead(i, stream int) Duration {
	if i == stream {
		return 0
	}
	return l.Task.Jitter
}

func (l *Level) respond(instance Instance, from Duration) (Bound, bool) {
	start, ok := l.Start(l.Task.Frame.Times(instance.Ahead), from)
	response := l.Task.Jitter + start - instance.Queued + l.Task.Tail
	return Bound{Response: response, Instance: instance, Start: start}, ok
}

// Start is when a frame of the task begins if it has that much work ahead of
// it, besides blocking, interference and sporadic faults: the least w with
//
//	w = B + ahead + Σ ⌈(w + J + τ)/T⌉ C + E(w + Tail).
//
// The search begins at from, which must not be past the answer. It fails when
// the level has used up its steps.
func (l *Level) Start(ahead, from Duration) (Duration, bool) {
	t := l.Task
	for start := from; !l.endless; {
		faults := t.Faults.Demand(start + t.Tail)
		// Counting from one bit later turns the equation into that of a busy period.
		end, ok := l.higher.clears(t.Blocking+ahead+faults+l.bit, start+l.bit)
		if !ok {
			break
		}
		if start = end - l.bit; t.Faults.Demand(start+t.Tail) == faults {
			return start, true
		}
	}
	return 0, false
}

// closedForm bounds the response of the stream's instances from that time on.
// It replaces every ceiling by a line above it; with at most full load, the
// resulting response does not rise with the time of queuing.
func (l *Level) closedForm(stream int, queued Duration) (Duration, bool) {
	t := l.Task
	work := t.Blocking + l.bit + t.Faults.Cost.Times(t.Faults.Burst) - t.Frame
	for i, s := range l.own {
		work += s.Work + ceilShare(queued+l.lead(i, stream), s)
	}
	rivals := l.higher.envelope
	for _, s := range t.Faults.Streams() {
		s.Jitter = t.Tail
		rivals = rivals.plus(envelopeOf(s))
	}
	end, ok := rivals.clears(work)
	response := t.Jitter + end - l.bit - queued + t.Tail
	return response, ok && response <= Longest
}

// busyPeriod solves t = B + Σ_hep ⌈(t + J)/T⌉ C + E(t) only as far as asked,
// since near full load its end is much further away than the worst instance.
type busyPeriod struct {
	level *Level
	known Duration
	ended bool
}

// covers reports whether the busy period lasts beyond t.
func (b *busyPeriod) covers(t Duration) (inside, ok bool) {
	for b.known <= t && !b.ended {
		work := b.ownDemand()
		if b.known, ok = b.level.higher.clears(work, b.known); !ok {
			return false, false
		}
		b.ended = b.ownDemand() == work
	}
	return t < b.known, true
}

func (b *busyPeriod) ownDemand() Duration {
	work := b.level.Task.Blocking + b.level.Task.Faults.Demand(b.known)
	for _, s := range b.level.own {
		work += s.Demand(b.known)
	}
	return work
}
