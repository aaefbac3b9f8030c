package report

import (
	"slices"

	"canrta/internal/network"
	"canrta/internal/result"
)

func riskSections(bus *result.Bus) []section {
	rows := slices.DeleteFunc(slices.Clone(bus.Messages), func(m message) bool { return m.Risk == nil })
	if len(rows) == 0 {
		return nil
	}
	most := bus.Source.Faults.MaxMissProbability
	toneOf := func(m message) tone {
		if most.Set && m.SafeProbability > most.Value {
			return bad
		}
		return neutral
	}
	other := messageColumn{heading{title: "Broster's", unit: "figure", spare: 2}, func(m message) string { return probability(m.FirstInstanceProbability) }}
	notes := []line{{text: "The probability is that of any one instance, in any phasing. Broster's figure is for the critical instant, with no fault before it."}}
	if bus.Method != network.Davis2007 {
		other = messageColumn{heading{title: "Any", unit: "instance", spare: 2}, func(m message) string { return probability(m.SafeProbability) }}
		notes = []line{{text: "The probability is for the critical instant, with no fault before it. Limits are held to that of any instance."}}
	} else if bus.Cycle != nil {
		notes = []line{{text: "Nothing is sent again, so one fault loses the instance. Broster's figure leaves out faults whose error frame covers the slot's start."}}
	}
	if slices.ContainsFunc(rows, func(m message) bool { return m.Loose }) {
		notes = append(notes, line{text: "< marks an upper bound that is not computed to three digits."})
	}
	return []section{{
		heading: "Misses on " + bus.Name + " with random faults at " + bus.FaultRate.Value.String(),
		table: tabulate(rows, toneOf, nameColumn,
			messageColumn{heading{title: "Miss", unit: "probability"}, func(m message) string { return looseMark(m) + probability(m.MissProbability.Value) }},
			other,
			messageColumn{heading{title: "Misses", unit: "per hour", spare: 1}, func(m message) string { return looseMark(m) + scientific(m.MissesPerHour) }},
			messageColumn{heading{title: "Observed", unit: "rate"}, observedRate(func(m message) string { return probability(m.MissRate.Value) })},
			messageColumn{heading{title: "95 % confidence", unit: "interval"}, observedRate(func(m message) string {
				return probability(m.MissRateLow.Value) + ".." + probability(m.MissRateHigh.Value)
			})},
		),
		notes: notes,
	}}
}

func looseMark(m message) string {
	if m.Loose && m.MissProbability.Value < 1 {
		return "<"
	}
	return ""
}

// observedRate leaves the cell empty unless random runs saw the message.
func observedRate(cell func(message) string) func(message) string {
	return func(m message) string {
		if m.Observed == nil || !m.MissRate.Set {
			return ""
		}
		return cell(m)
	}
}
