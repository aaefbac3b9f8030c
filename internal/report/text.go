package report

import (
	"bytes"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"
	"github.com/olekukonko/tablewriter"
)

const (
	columnGap = "  "
	// shortestName is how far a name is cut before the table is left to wrap.
	shortestName = 16
)

var ansiColours = [...]string{good: "\x1b[32m", doubtful: "\x1b[33m", bad: "\x1b[31m"}

const ansiBold, ansiReset = "\x1b[1m", "\x1b[0m"

func (s Style) paint(text, code string) string {
	if !s.Colour || code == "" {
		return text
	}
	return code + text + ansiReset
}

func (d document) writeText(out *bytes.Buffer, style Style) error {
	paragraph := func(text, code string) {
		out.WriteString(style.paint(Wrap(Plain(text), style.Width, "  "), code) + "\n")
	}
	lines := func(lines []line) {
		for _, l := range lines {
			paragraph(l.text, ansiColours[l.tone])
		}
	}
	gap := func() {
		if out.Len() > 0 && !bytes.HasSuffix(out.Bytes(), []byte("\n\n")) {
			out.WriteByte('\n')
		}
	}
	for _, s := range d.sections {
		gap()
		if s.heading != "" {
			paragraph(s.heading, ansiBold)
		}
		lines(s.intro)
		if s.table != nil && len(s.table.rows) > 0 {
			gap()
			s.table.writeText(out, style)
			gap()
		}
		if s.figure != nil {
			gap()
			for _, text := range s.figure(style.Width) {
				out.WriteString(Plain(text) + "\n")
			}
			gap()
		}
		lines(s.notes)
	}
	if d.verdict.text != "" {
		gap()
		lines([]line{d.verdict})
	}
	out.Truncate(len(bytes.TrimRight(out.Bytes(), "\n")))
	return out.WriteByte('\n')
}

func (t *table) writeText(out *bytes.Buffer, style Style) {
	head := [][]string{nil, nil}
	for _, c := range t.columns {
		head[0], head[1] = append(head[0], Plain(c.title)), append(head[1], c.unit)
	}
	if strings.Join(head[1], "") == "" {
		head = head[:1]
	}
	cells := slices.Clone(head)
	for _, r := range t.rows {
		plain := make([]string, len(r.cells))
		for i, cell := range r.cells {
			plain[i] = Plain(cell)
		}
		cells = append(cells, plain)
	}
	shown, widths := t.fit(cells, style)

	drawn := t.draw(cells, shown, widths)
	for i, text := range strings.Split(strings.TrimSuffix(drawn, "\n"), "\n") {
		code := ansiBold
		if i >= len(head) {
			code = ansiColours[t.rows[i-len(head)].tone]
		}
		out.WriteString(style.paint(strings.TrimRight(text, " "), code) + "\n")
	}
}

// draw sets the shown columns side by side, without any rules.
func (t *table) draw(cells [][]string, shown, widths []int) string {
	var drawn strings.Builder
	writer := tablewriter.NewWriter(&drawn)
	writer.SetAutoWrapText(false)
	writer.SetBorder(false)
	writer.SetNoWhiteSpace(true)
	writer.SetTablePadding(columnGap)
	alignments := make([]int, len(shown))
	for i, c := range shown {
		if alignments[i] = tablewriter.ALIGN_RIGHT; t.columns[c].left {
			alignments[i] = tablewriter.ALIGN_LEFT
		}
	}
	writer.SetColumnAlignment(alignments)
	for _, all := range cells {
		kept := make([]string, len(shown))
		for i, c := range shown {
			kept[i] = shorten(all[c], widths[c])
		}
		writer.Append(kept)
	}
	writer.Render()
	return drawn.String()
}

// fit chooses the columns to show and the width of each.
func (t *table) fit(cells [][]string, style Style) (shown, widths []int) {
	widths = make([]int, len(t.columns))
	excess := -style.Width - len(columnGap)
	for c := range t.columns {
		for _, r := range cells {
			widths[c] = max(widths[c], displayWidth(r[c]))
		}
		shown = append(shown, c)
		excess += widths[c] + len(columnGap)
	}
	for excess > 0 {
		least := slices.MaxFunc(shown, func(a, b int) int { return t.columns[a].spare - t.columns[b].spare })
		if t.columns[least].spare == 0 {
			break
		}
		shown = slices.DeleteFunc(shown, func(c int) bool { return c == least })
		excess -= widths[least] + len(columnGap)
	}
	if c := slices.IndexFunc(t.columns, func(h heading) bool { return h.name }); c >= 0 && excess > 0 && style.Shorten {
		widths[c] = min(widths[c], max(widths[c]-excess, shortestName))
	}
	return shown, widths
}

func displayWidth(text string) int {
	for i := range len(text) {
		if text[i] >= 0x80 {
			return runewidth.StringWidth(text)
		}
	}
	return len(text)
}

// shorten cuts the middle out of a name, since names tend to differ at their ends.
func shorten(text string, width int) string {
	whole := displayWidth(text)
	if whole <= width {
		return text
	}
	tail := (width - 1) / 2
	return runewidth.Truncate(text, width-1-tail, "") + "~" + runewidth.TruncateLeft(text, whole-tail, "")
}
