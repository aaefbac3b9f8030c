package report

import (
	"cmp"
	"slices"

	"canrta/internal/result"
)

// pageTile is one headline figure under the verdict.
type pageTile struct{ Label, Value, Detail string }

func pageTiles(net *result.Network) []pageTile {
	if len(net.Buses) == 0 {
		return nil
	}
	var all, onBusiest tally
	var messages []message
	for _, bus := range net.Buses {
		all.add(bus)
		messages = append(messages, bus.Messages...)
	}
	busiest := slices.MaxFunc(net.Buses, func(a, b *result.Bus) int { return cmp.Compare(a.Utilization, b.Utilization) })
	load := pageTile{"Bus load", percent(busiest.Utilization), Plain(busiest.Name) + " at " + rateText(busiest.Bitrate)}
	count := pageTile{"Messages", whole(len(messages)), all.counts()}
	if all.late > 0 {
		count.Detail += "; " + whole(all.late) + " of the unknown can already miss"
	}
	if len(net.Buses) > 1 {
		count.Label, load.Label = "Messages on "+whole(len(net.Buses))+" buses", "Highest bus load"
	}
	if onBusiest.add(busiest); onBusiest.untimed > 0 {
		load.Detail = "without the " + whole(onBusiest.untimed) + " of unknown rate"
	}
	tiles := []pageTile{count, load}
	if m := (&result.Bus{Messages: messages}).Tightest(); m != nil {
		tile := pageTile{"Most of a deadline used", deadlineShare(m.Safe.Value, m.Deadline.Value), Plain(m.Name)}
		if all.unbounded+all.unknown > 0 {
			tile.Detail += ", of those with a bound"
		}
		tiles = append(tiles, tile)
	}
	return tiles
}
