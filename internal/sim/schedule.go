package sim

import (
	"context"
	"slices"

	"canrta/internal/network"
)

// Schedule is the traffic that leads to one message's longest response.
type Schedule struct {
	// Response runs from the event, which is time 0 here.
	Response      Duration
	Transmissions []Transmission
	// Cut says that there were too many transmissions, and the first are left out.
	Cut bool
}

// Transmission is a stretch of time in which one bus is taken.
type Transmission struct {
	Bus string
	// Message is empty for an error or overload frame.
	Message    string
	Start, End Duration
	Destroyed  bool
	// Own marks a frame of the release that has the response, on any bus.
	Own bool

	event Duration
	home  *message
}

// Replayer finds worst-case schedules in one network.
type Replayer struct{ model *model }

// NewReplayer takes a network that the analysis accepts.
func NewReplayer(net *network.Network) *Replayer { return &Replayer{newModel(net)} }

// Schedule searches as WorstCase does, for one message on one bus. It is nil if
// the message is ignored or was never delivered.
func (r *Replayer) Schedule(ctx context.Context, bus, name string, o Options) *Schedule {
	const mostTransmissions = 5000
	victims := r.model.victims()
	i := slices.IndexFunc(victims, func(m *message) bool { return m.bus.Name == bus && m.Name == name })
	if i < 0 {
		return nil
	}
	t := newTally(r.model)
	t.sketch = true
	s := newSearch(ctx, r.model, victims[i], t, o)
	if s.run(); s.found.response < 0 {
		return nil
	}
	rec := &recorder{until: s.found.event + s.found.response, most: mostTransmissions}
	s.replay(s.best, t, rec)
	rec.trim(mostTransmissions)
	for i := range rec.list {
		sent := &rec.list[i]
		sent.Own = sent.home == s.victim.home() && sent.event == s.found.event
		sent.Start, sent.End = sent.Start-s.found.event, sent.End-s.found.event
	}
	return &Schedule{s.found.response, relevant(rec.list, s.victim), rec.cut}
}

// relevant keeps the buses of the victim's path, and on each what ends after the
// event, or leads up to that without a pause.
func relevant(all []Transmission, victim *message) []Transmission {
	var kept []Transmission
	for m := victim; m != nil; m = m.previous {
		var onBus []Transmission
		var from Duration
		for _, t := range slices.Backward(all) {
			if t.Bus == m.bus.Name && t.End+m.bus.pause >= from {
				onBus, from = append(onBus, t), min(from, t.Start)
			}
		}
		slices.Reverse(onBus)
		kept = append(onBus, kept...)
	}
	return kept
}

// recorder keeps the last transmissions that start before some time.
type recorder struct {
	until Duration
	most  int
	list  []Transmission
	cut   bool
}

func (r *recorder) add(t Transmission) {
	if t.Start < r.until {
		r.list = append(r.list, t)
		r.trim(2 * r.most)
	}
}

func (r *recorder) trim(above int) {
	if len(r.list) > above {
		r.list, r.cut = slices.Delete(r.list, 0, len(r.list)-r.most), true
	}
}

func (r *recorder) sent(b *bus, q *queue, start, end Duration) {
	r.add(Transmission{Bus: b.Name, Message: q.Name, Start: start, End: end, event: q.head.event, home: q.home()})
}

func (r *recorder) destroyed(b *bus, q *queue, start, end Duration) {
	r.add(Transmission{Bus: b.Name, Message: q.Name, Start: start, End: end, Destroyed: true})
}

func (r *recorder) signalled(b *bus, start, end Duration, _ bool) {
	r.add(Transmission{Bus: b.Name, Start: start, End: end})
}
