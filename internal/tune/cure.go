package tune

import (
	"fmt"
	"slices"

	"canrta/internal/network"
	"canrta/internal/protocols"
	"canrta/internal/result"
)

// place is a message on a bus.
type place struct{ bus, message string }

// doctor looks for single changes that make one message meet its deadlines.
type doctor struct {
	net    *network.Network
	limits protocols.Limits
	before *result.Network
	// home is where the message is defined, and patients are the rows to cure.
	home     place
	patients []place
	found    []result.Cure
}

// sound lists the rows that meet their deadlines and the limits on messages.
func sound(bounds *result.Network) map[place]bool {
	rows := make(map[place]bool)
	for _, bus := range bounds.Buses {
		for _, m := range bus.Messages {
			if m.Holds() {
				rows[place{bus.Name, m.Name}] = true
			}
		}
		for b := range breaches(bus) {
			delete(rows, place{bus.Name, b.message})
		}
	}
	return rows
}

// healthy reports that the patients are sound, and that nothing else that was
// sound has suffered.
func (d *doctor) healthy(bounds *result.Network) bool {
	now := sound(bounds)
	for row := range sound(d.before) {
		if !now[row] {
			return false
		}
	}
	for i, bus := range bounds.Buses {
		known := breaches(d.before.Buses[i])
		for b := range breaches(bus) {
			if b.message == "" && !known[b] {
				return false
			}
		}
	}
	return !slices.ContainsFunc(d.patients, func(p place) bool { return !now[p] })
}

// try analyzes a changed copy of the network, and returns the result if the
// change is a cure.
func (d *doctor) try(change func(*network.Network)) *result.Network {
	net := d.net.Clone()
	if change(net); net.Validate() != nil {
		return nil
	}
	bounds, err := protocols.Analyze(net, d.limits)
	if err != nil || !d.healthy(bounds) {
		return nil
	}
	return bounds
}

// prescribe records the change if it is a cure.
func (d *doctor) prescribe(cure result.Cure, change func(*network.Network)) bool {
	bounds := d.try(change)
	if bounds == nil {
		return false
	}
	for _, p := range d.patients {
		cure.WCRT = max(cure.WCRT, bounds.Bus(p.bus).Message(p.message).Safe.Value)
	}
	d.found = append(d.found, cure)
	return true
}

// adjustment is one key that can take a range of values, as steps.
type adjustment struct {
	key, subject     string
	easiest, present int64
	apply            func(net *network.Network, step int64)
	value            func(step int64) string
}

// adjust prescribes the step nearest to the present one that is a cure. Steps
// are tried at doubling distances, since a large change may harm other messages.
func (d *doctor) adjust(a adjustment, verb string) {
	cures := func(step int64) bool { return d.try(func(net *network.Network) { a.apply(net, step) }) != nil }
	for distance, tried := int64(1), a.present; tried != a.easiest; distance *= 2 {
		next := min(a.present+distance, a.easiest)
		if a.easiest < a.present {
			next = max(a.present-distance, a.easiest)
		}
		if cures(next) {
			step, _ := edge(next, next, tried, cures)
			text := fmt.Sprintf("%s the %s of %s to %s", verb, a.key, a.subject, a.value(step))
			d.prescribe(result.Cure{Key: a.key, Subject: a.subject, Value: a.value(step), Text: text}, func(net *network.Network) { a.apply(net, step) })
			return
		}
		tried = next
	}
}

func (p place) in(net *network.Network) *network.Message { return net.Bus(p.bus).Message(p.message) }

// timeOf is an adjustment of one of a message's durations.
func timeOf(at place, key string, present, easiest int64, field func(*network.Message) *Duration) adjustment {
	return adjustment{
		key: key, subject: at.message, present: present, easiest: easiest,
		apply: func(net *network.Network, step int64) { *field(at.in(net)) = timeAt(step) },
		value: func(step int64) string { return timeAt(step).String() },
	}
}

func (d *doctor) lengthen(at place, key string, field func(*network.Message) *Duration, present Duration) {
	if from := stepBelow(present); present > 0 {
		d.adjust(timeOf(at, key, from, min(from+3*stepsPerDecade, longestStep), field), "raise")
	}
}

func (d *doctor) steady(at place) {
	if jitter := at.in(d.net).Jitter; jitter > 0 {
		d.adjust(timeOf(at, "jitter", stepBelow(jitter-1)+1, 0, func(m *network.Message) *Duration { return &m.Jitter }), "cut")
	}
}

func (d *doctor) slow(at place) {
	m := at.in(d.net)
	d.lengthen(at, "period", func(m *network.Message) *Duration { return &m.Period }, m.Period)
	d.lengthen(at, "min_gap", func(m *network.Message) *Duration { return &m.MinGap }, m.MinGap)
}

func (d *doctor) shrink(at place) {
	count := func(key string, least int64, field func(*network.Message) *int) {
		d.adjust(adjustment{
			key: key, subject: at.message, present: int64(*field(at.in(d.net))), easiest: least,
			apply: func(net *network.Network, step int64) { *field(at.in(net)) = int(step) },
			value: func(step int64) string { return fmt.Sprint(step) },
		}, "cut")
	}
	if m := at.in(d.net); m.TxTime == 0 && m.Bytes > 1 {
		count("bytes", 1, func(m *network.Message) *int { return &m.Bytes })
	}
	count("burst", 1, func(m *network.Message) *int { return &m.Burst })
}
