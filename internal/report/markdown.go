package report

import (
	"bytes"
	"fmt"
	"strings"
)

// markdownEscapes keeps text from becoming markup, a link or a mention. The
// comment splits what would be linked even when it is escaped.
var markdownEscapes = []string{
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "|", `\|`, "~", `\~`, "$", `\$`,
	"&", "&amp;", "<", "&lt;", ">", "&gt;", "#", `\#<!-- -->`, "@", "@<!-- -->", "://", ":<!-- -->//", "www.", "www<!-- -->.",
}

// figureWidth is the width of a figure in a format that has no terminal.
const figureWidth = 100

func (d document) writeMarkdown(out *bytes.Buffer) {
	replacer := strings.NewReplacer(markdownEscapes...)
	escape := func(text string) string { return replacer.Replace(Plain(text)) }
	list := func(lines []line) {
		for _, l := range lines {
			fmt.Fprintf(out, "- %s\n", emphasize(escape(l.text), l.tone))
		}
		if len(lines) > 0 {
			out.WriteByte('\n')
		}
	}
	fmt.Fprintf(out, "## %s\n\n", escape(d.title))
	if d.verdict.text != "" {
		fmt.Fprintf(out, "**%s**\n\n", escape(d.verdict.text))
	}
	for _, s := range d.sections {
		if s.heading != "" {
			fmt.Fprintf(out, "### %s\n\n", escape(s.heading))
		}
		list(s.intro)
		if s.table != nil && len(s.table.rows) > 0 {
			s.table.writeMarkdown(out, escape)
		}
		if s.figure != nil {
			writeMarkdownFigure(out, s.figure(figureWidth))
		}
		list(s.notes)
	}
	if len(d.warnings) > 0 {
		out.WriteString("### Warnings\n\n")
		for _, warning := range d.warnings {
			fmt.Fprintf(out, "- %s\n", escape(warning))
		}
	}
	out.Truncate(len(bytes.TrimRight(out.Bytes(), "\n")))
	out.WriteByte('\n')
}

func emphasize(text string, t tone) string {
	if t != bad || text == "" {
		return text
	}
	return "**" + text + "**"
}

func (t *table) writeMarkdown(out *bytes.Buffer, escape func(string) string) {
	rule := ""
	for _, c := range t.columns {
		fmt.Fprintf(out, "| %s ", escape(c.label()))
		if c.left {
			rule += "|:--"
		} else {
			rule += "|--:"
		}
	}
	fmt.Fprintf(out, "|\n%s|\n", rule)
	for _, r := range t.rows {
		for _, cell := range r.cells {
			fmt.Fprintf(out, "| %s ", emphasize(escape(cell), r.tone))
		}
		out.WriteString("|\n")
	}
	out.WriteByte('\n')
}

// writeMarkdownFigure uses a fence longer than any run of backticks in a name.
func writeMarkdownFigure(out *bytes.Buffer, lines []string) {
	for i, text := range lines {
		lines[i] = Plain(text)
	}
	figure, fence := strings.Join(lines, "\n"), "```"
	for strings.Contains(figure, fence) {
		fence += fence
	}
	fmt.Fprintf(out, "%stext\n%s\n%[1]s\n\n", fence, figure)
}
