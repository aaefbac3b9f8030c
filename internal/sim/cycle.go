package sim

import (
	"cmp"
	"slices"

	"canrta/internal/network"
)

// cycle is the static table of a slotted bus.
type cycle struct {
	length Duration
	// slots have adjacent shared ones joined, within a basic cycle.
	slots []slot
	// reclaim opens an idle private slot to shared messages. Nodes of type B
	// wait for the release frame.
	reclaim bool
	typeB   []bool
	release *message
	// synchronous are the messages that an FTT-CAN master schedules.
	synchronous []*message
}

type slot struct {
	start, end Duration
	kind       network.SlotKind
	owner      *message
}

func (b *busModel) named() map[string]*message {
	byName := make(map[string]*message, len(b.messages))
	for _, m := range b.messages {
		if m.reported() {
			byName[m.Name] = m
		}
	}
	return byName
}

// addRow appends one basic cycle.
func (c *cycle) addRow(byName map[string]*message, entries []network.Reference, width func(column int) Duration) {
	for column, entry := range entries {
		kind := entry.SlotKind()
		if last := len(c.slots) - 1; kind == network.Shared && column > 0 && c.slots[last].kind == kind {
			c.length += width(column)
			c.slots[last].end = c.length
			continue
		}
		c.add(kind, byName[entry.Name], width(column))
	}
}

func (c *cycle) add(kind network.SlotKind, owner *message, length Duration) {
	if kind == network.Private {
		owner.access = kind
	}
	if length > 0 {
		c.slots = append(c.slots, slot{c.length, c.length + length, kind, owner})
		c.length += length
	}
}

func layOutSCoCAN(b *busModel) *cycle {
	settings := &b.SCoCAN
	c := &cycle{reclaim: settings.Reclaim}
	c.addRow(b.named(), settings.Table, func(int) Duration { return settings.Slot })
	for _, node := range b.nodes {
		c.typeB = append(c.typeB, slices.ContainsFunc(settings.TypeB, func(r network.Reference) bool { return r.Name == node }))
	}
	if last := b.messages[len(b.messages)-1]; last.role == signal {
		c.release, last.access = last, network.Free
	}
	return c
}

func layOutTTCAN(b *busModel) *cycle {
	c, byName := &cycle{}, b.named()
	for _, row := range b.TTCAN.Matrix {
		c.addRow(byName, row, func(column int) Duration { return b.TTCAN.Columns[column] })
	}
	return c
}

func layOutFTTCAN(b *busModel) *cycle {
	settings, byName := &b.FTTCAN, b.named()
	c, trigger := &cycle{}, byName[settings.Trigger.Name]
	c.add(network.Private, trigger, cmp.Or(settings.TriggerSlot, trigger.time))
	c.add(network.Shared, nil, settings.Cycle-settings.SyncWindow-c.length)
	c.add(network.Synchronous, nil, settings.SyncWindow)
	for _, ref := range settings.Synchronous {
		byName[ref.Name].access = network.Synchronous
	}
	for _, m := range b.messages {
		if m.access == network.Synchronous {
			c.synchronous = append(c.synchronous, m)
		}
	}
	return c
}

// missedSlots queues everything just too late: after one of the victim's own
// slots or the master's choice, or for the end of a window. A victim in step
// with the cycle has no such freedom, and gets each of its phases.
func missedSlots(victim *message) []opening {
	const mostPhases = 512
	c := victim.bus.cycle
	var openings []opening
	if victim.inStep(0) {
		first := victim.Offset.Value + victim.lateness()
		for n := range int64(mostPhases) {
			if n > 0 && victim.Period.Times(n)%c.length == 0 {
				break
			}
			openings = append(openings, opening{first + victim.Period.Times(n), longestBelow(victim, never)})
		}
		if victim.MinGap == 0 {
			return openings
		}
	}
	for i, s := range c.slots {
		switch {
		case victim.access == network.Synchronous && i == 0, victim.access == network.Private && s.owner == victim:
			openings = append(openings, opening{at: s.start + 1})
		case victim.access == network.Shared && s.kind == network.Shared:
			openings = append(openings, windowEnds(victim, s)...)
		}
	}
	return openings
}

func windowEnds(victim *message, window slot) []opening {
	var longest Duration
	for _, m := range victim.bus.messages[:victim.rank+1] {
		if m.access == network.Shared {
			longest = max(longest, m.time)
		}
	}
	var openings []opening
	blocker := longestBelow(victim, window.end-window.start)
	for _, room := range []Duration{victim.time, longest} {
		openings = append(openings, opening{at: max(window.end-room+1, window.start)})
		if blocker != nil {
			openings = append(openings, opening{max(window.end-room-blocker.time+1, window.start) + 1, blocker})
		}
	}
	return openings
}
