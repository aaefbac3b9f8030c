package report

import (
	"fmt"
	"slices"
)

// document is a report for people, before any format. Its text is raw: each
// format escapes it in its own way.
type document struct {
	title    string
	sections []section
	// warnings are left to standard error by the table, and kept by the formats
	// that are read away from the command.
	warnings []string
	verdict  line
}

// section is a heading and whichever of the other parts it has, in this order.
type section struct {
	heading string
	intro   []line
	table   *table
	// figure is drawn in fixed-width characters, to at most the width given.
	figure func(width int) []string
	notes  []line
}

// tone is how much attention something asks for.
type tone uint8

const (
	neutral tone = iota
	good
	doubtful
	bad
)

type line struct {
	text string
	tone tone
}

func linef(t tone, format string, args ...any) line { return line{fmt.Sprintf(format, args...), t} }

type table struct {
	columns []heading
	rows    []row
}

type row struct {
	cells []string
	tone  tone
}

// heading describes one column.
type heading struct {
	title, unit string
	// left aligns text; numbers go right.
	left bool
	// name marks the column that may be shortened.
	name bool
	// spare above 0 lets a narrow terminal leave the column out, the highest first.
	spare int
}

func (h heading) label() string {
	if h.unit == "" {
		return h.title
	}
	return h.title + " (" + h.unit + ")"
}

// column is a heading and how to fill it for a T.
type column[T any] struct {
	heading
	cell func(T) string
}

// absent stands for a figure that does not exist.
const absent = "-"

// tabulate makes one row an item. A column with nothing to say is left out, if
// it is spare or has only empty cells. toneOf may be nil.
func tabulate[T any](items []T, toneOf func(T) tone, columns ...column[T]) *table {
	t := &table{rows: make([]row, len(items))}
	for _, c := range columns {
		says := func(item T) bool {
			cell := c.cell(item)
			return cell != "" && (cell != absent || c.spare == 0)
		}
		if !slices.ContainsFunc(items, says) {
			continue
		}
		t.columns = append(t.columns, c.heading)
		for i, item := range items {
			if t.rows[i].cells == nil {
				t.rows[i].cells = make([]string, 0, len(columns))
			}
			t.rows[i].cells = append(t.rows[i].cells, c.cell(item))
		}
	}
	for i, item := range items {
		if toneOf != nil {
			t.rows[i].tone = toneOf(item)
		}
	}
	return t
}
