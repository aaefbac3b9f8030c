package report

import (
	"canrta/internal/network"
	"canrta/internal/result"
)

func classSections(bus *result.Bus) []section {
	if len(bus.Classes) == 0 {
		return nil
	}
	type classColumn = column[result.Class]
	toneOf := func(c result.Class) tone {
		if c.Schedulable {
			return neutral
		}
		return bad
	}
	return []section{{heading: "Classes of " + bus.Name, table: tabulate(bus.Classes, toneOf,
		classColumn{heading{title: "Class"}, func(c result.Class) string { return whole(c.Class) }},
		classColumn{heading{title: "Messages"}, func(c result.Class) string { return whole(c.Messages) }},
		classColumn{heading{title: "Load"}, func(c result.Class) string { return percent(c.Utilization) }},
		classColumn{heading{title: "Worst", unit: "ms"}, func(c result.Class) string { return orAbsent(c.WCRT, millisUp) }},
		classColumn{heading{title: "Deadlines", left: true}, func(c result.Class) string {
			if c.Schedulable {
				return "all hold"
			}
			return "not all proven"
		}},
	)}}
}

func cellSections(bus *result.Bus) []section {
	if bus.Protocol != network.ATM {
		return nil
	}
	return []section{{
		heading: "Cells of " + bus.Name,
		table: tabulate(bus.Messages, nil, nameColumn,
			messageColumn{heading{title: "Units"}, func(m message) string { return whole(m.Units) }},
			messageColumn{heading{title: "Cells"}, func(m message) string { return whole(m.Cells) }},
			messageColumn{heading{title: "Fill wait", unit: "ms"}, func(m message) string { return millisUp(m.FillWait) }},
			messageColumn{heading{title: "Payload", unit: "in cells"}, func(m message) string { return percent(m.Efficiency) }},
			messageColumn{heading{title: "Payload", unit: "on CAN"}, func(m message) string { return percent(m.CANEfficiency) }},
		),
		notes: []line{{text: "Payload is the share of the bits sent. On CAN, the same data goes in 29-bit frames of up to 8 bytes."}},
	}}
}
