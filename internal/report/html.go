package report

import (
	"bytes"
	"strings"
)

// htmlPage is what the templates in page/ render. They escape markup; users'
// text has been through Plain by the time it gets here.
type htmlPage struct {
	Title   string
	Verdict htmlVerdict
	// Alarms are responses above a bound that the verdict does not know of.
	Alarms   []htmlLine
	Tiles    []pageTile
	Warnings []htmlLine
	Cards    []htmlCard
}

// htmlVerdict sets a verdict's first word, such as PASS, apart from the rest.
type htmlVerdict struct{ Word, Text, Tone string }

type htmlLine struct{ Text, Tone string }

// htmlCard is a part of the page with an entry in its contents.
type htmlCard struct {
	Heading, Subheading string
	Blocks              []htmlBlock
}

// htmlBlock is a section, and the drawings that only this format has.
type htmlBlock struct {
	Heading string
	Intro   []htmlLine
	Chart   *boundChart
	Slots   *slotChart
	Paths   *pathChart
	Curves  *riskChart
	Cases   *worstCases
	Table   *htmlTable
	Figure  string
	Notes   []htmlLine
}

type htmlTable struct {
	Columns []htmlColumn
	Rows    []htmlRow
}

type htmlColumn struct{ Title, Unit, Class string }

type htmlRow struct {
	Tone  string
	Cells []htmlCell
}

type htmlCell struct {
	Text, Class string
	// Case is the number of the worst case that the cell leads to, or 0.
	Case  int
	Meter *deadlineMeter
}

// toneClasses are the style sheet's names for the tones.
var toneClasses = [...]string{good: "good", doubtful: "doubtful", bad: "bad"}

func (d document) writeHTML(out *bytes.Buffer) error {
	page := d.htmlHead()
	page.Cards = htmlCards(d.sections)
	return page.write(out)
}

// htmlHead is the page without the document's sections.
func (d document) htmlHead() *htmlPage {
	page := &htmlPage{Title: Plain(d.title), Verdict: htmlVerdict{Text: Plain(d.verdict.text), Tone: toneClasses[d.verdict.tone]}}
	if word, rest, found := strings.Cut(page.Verdict.Text, ": "); found && strings.Trim(word, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == "" {
		page.Verdict.Word, page.Verdict.Text = word, rest
	}
	for _, warning := range d.warnings {
		page.Warnings = append(page.Warnings, htmlLine{Text: Plain(warning)})
	}
	return page
}

// htmlCards starts a card at each heading.
func htmlCards(sections []section) []htmlCard {
	var cards []htmlCard
	for _, s := range sections {
		if s.heading != "" || cards == nil {
			cards = append(cards, htmlCard{Heading: Plain(s.heading)})
		}
		s.heading = ""
		card := &cards[len(cards)-1]
		card.Blocks = append(card.Blocks, s.html())
	}
	return cards
}

func (s section) html() htmlBlock {
	block := htmlBlock{Heading: Plain(s.heading), Intro: htmlLines(s.intro), Notes: htmlLines(s.notes)}
	if s.table != nil && len(s.table.rows) > 0 {
		block.Table = s.table.html()
	}
	if s.figure != nil {
		for _, text := range s.figure(figureWidth) {
			block.Figure += Plain(text) + "\n"
		}
	}
	return block
}

func htmlLines(lines []line) []htmlLine {
	var shown []htmlLine
	for _, l := range lines {
		shown = append(shown, htmlLine{Plain(l.text), toneClasses[l.tone]})
	}
	return shown
}

func (t *table) html() *htmlTable {
	shown := &htmlTable{Rows: make([]htmlRow, len(t.rows))}
	for _, c := range t.columns {
		shown.Columns = append(shown.Columns, htmlColumn{Plain(c.title), Plain(c.unit), c.class()})
	}
	for i, r := range t.rows {
		shown.Rows[i].Tone = toneClasses[r.tone]
		for c, text := range r.cells {
			shown.Rows[i].Cells = append(shown.Rows[i].Cells, htmlCell{Text: Plain(text), Class: shown.Columns[c].Class})
		}
	}
	return shown
}

// class is the style sheet's name for the kind of column. Numbers have none.
func (h heading) class() string {
	switch {
	case h.name:
		return "name"
	case h.left:
		return "text"
	default:
		return ""
	}
}
