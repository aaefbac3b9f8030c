package report

import (
	"slices"
	"strconv"

	"canrta/internal/result"
)

type (
	message       = *result.Message
	messageColumn = column[message]
)

// The columns that several tables of messages share.
var (
	idColumn       = messageColumn{heading{title: "ID", left: true}, func(m message) string { return m.ID.Hex(m.Extended) }}
	nameColumn     = messageColumn{heading{title: "Message", left: true, name: true}, nameCell}
	deadlineColumn = messageColumn{heading{title: "Deadline", unit: "ms"}, func(m message) string { return orAbsent(m.Deadline, millisShort) }}
	worstColumn    = messageColumn{heading{title: "Worst", unit: "ms"}, worstCell}
	verdictColumn  = messageColumn{heading{title: "Verdict", left: true}, verdictCell}
)

func boundsTable(bus *result.Bus) *table {
	return tabulate(bus.Messages, messageTone,
		idColumn, nameColumn,
		messageColumn{heading{title: "Node", left: true, spare: 6}, nodeCell},
		messageColumn{heading{title: "Bytes", spare: 3}, bytesCell},
		messageColumn{heading{title: "Every", unit: "ms"}, everyCell},
		messageColumn{heading{title: "Jitter", unit: "ms", spare: 4}, jitterCell},
		messageColumn{heading{title: "Frame", unit: "ms", spare: 5}, func(m message) string { return millisUp(m.Tx) }},
		deadlineColumn, worstColumn,
		messageColumn{heading{title: "Slack", unit: "ms", spare: 2}, func(m message) string { return orAbsent(m.Slack, millisDown) }},
		verdictColumn,
	)
}

func messageTone(m message) tone {
	if m.Holds() {
		return neutral
	}
	return verdictTone(m.Verdict)
}

func nameCell(m message) string {
	if m.Forwarded != nil {
		return "> " + m.Name
	}
	return m.Name
}

func nodeCell(m message) string {
	return m.Node.Or(absent)
}

func jitterCell(m message) string {
	if m.Jitter.Value == 0 {
		return absent
	}
	return orAbsent(m.Jitter, millisUp)
}

// bytesCell reads "32x8" for a burst, "64 fd" for CAN FD and "rtr" for a remote frame.
func bytesCell(m message) string {
	text := orAbsent(m.Bytes, strconv.Itoa)
	switch {
	case m.Remote:
		text = "rtr"
	case m.FD:
		text += " fd"
	}
	if m.Burst > 1 {
		return strconv.Itoa(m.Burst) + "x" + text
	}
	return text
}

// everyCell reads "10" for a period, "e50" for a least gap and "10+e50" for both.
func everyCell(m message) string {
	switch gap := "e" + millisShort(m.MinGap.Value); {
	case m.Period.Set && m.MinGap.Set:
		return millisShort(m.Period.Value) + "+" + gap
	case m.MinGap.Set:
		return gap
	case m.Period.Set:
		return millisShort(m.Period.Value)
	default:
		return "?"
	}
}

func worstCell(m message) string {
	switch {
	case m.Kind.Value == result.ClosedForm:
		return "<=" + millisUp(m.WCRT.Value)
	case m.AtLeast.Set:
		return ">=" + millisDown(m.AtLeast.Value)
	default:
		return orAbsent(m.WCRT, millisUp)
	}
}

func verdictCell(m message) string {
	switch {
	case m.Ignored:
		return "ignored"
	case m.AlreadyLate():
		return string(m.Verdict) + "!"
	default:
		return string(m.Verdict)
	}
}

// legend explains the marks that the bus's table uses.
func legend(bus *result.Bus) []line {
	marks := []struct {
		used func(message) bool
		text string
	}{
		{func(m message) bool { return m.MinGap.Set }, "e marks the least gap between events."},
		{func(m message) bool { return m.AtLeast.Set }, ">= is the least that the worst case can be: each message of unknown rate (?) counted once."},
		{func(m message) bool { return m.WCRT != m.Safe }, "Worst and slack are the old method's, which can be too low; the verdicts are davis2007's."},
		{message.AlreadyLate, "! can miss its deadline whatever the unknown rates are."},
		{func(m message) bool { return m.Kind.Value == result.ClosedForm }, "<= is a safe closed-form bound: the exact search would take too long."},
		{func(m message) bool { return m.Forwarded != nil }, "> marks a forwarded message; its times count from the event on its home bus."},
	}
	var lines []line
	for _, mark := range marks {
		if slices.ContainsFunc(bus.Messages, mark.used) {
			lines = append(lines, line{text: mark.text})
		}
	}
	return lines
}
