// Package report writes results as a table, CSV, JSON, Markdown, JUnit or HTML.
package report

import (
	"bytes"
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
)

// Format names a form of output.
type Format string

// The formats.
const (
	Table    Format = "table"
	CSV      Format = "csv"
	JSON     Format = "json"
	Markdown Format = "markdown"
	JUnit    Format = "junit"
	HTML     Format = "html"
)

// Formats are the keywords that --format takes.
var Formats = []Format{Table, CSV, JSON, Markdown, JUnit, HTML}

var extensions = map[string]Format{
	".txt": Table, ".csv": CSV, ".json": JSON, ".md": Markdown, ".markdown": Markdown,
	".xml": JUnit, ".junit": JUnit, ".html": HTML, ".htm": HTML,
}

// FormatOf is the format that a file's extension names.
func FormatOf(path string) (Format, error) {
	format, known := extensions[strings.ToLower(filepath.Ext(path))]
	if !known {
		return "", fmt.Errorf("the extension of %q names no format; use .txt, .csv, .json, .md, .xml or .html, or pass --format", path)
	}
	return format, nil
}

// Style is how a table is drawn.
type Style struct {
	// Width is the number of columns to fit, by leaving out lesser table columns.
	Width int
	// Shorten also allows long names to be cut. Logs keep them whole, to be searched.
	Shorten bool
	Colour  bool
}

// Report is one command's outcome, in the shapes that the formats start from.
type Report struct {
	// document serves the table, Markdown and HTML.
	document func() document
	// tree is the value that JSON writes.
	tree    func() ([]byte, error)
	records func() records
	suites  func() []suite
	// page replaces the plain HTML rendering of the document, if it is set.
	page func(*bytes.Buffer) error
}

// Render returns the whole report, so that a failure leaves nothing half written.
func (r *Report) Render(format Format, style Style) ([]byte, error) {
	var out bytes.Buffer
	var err error
	switch format {
	case Table:
		err = r.document().writeText(&out, style)
	case CSV:
		err = r.records().write(&out)
	case JSON:
		return r.tree()
	case Markdown:
		r.document().writeMarkdown(&out)
	case JUnit:
		err = writeJUnit(&out, r.suites())
	case HTML:
		if r.page != nil {
			err = r.page(&out)
		} else {
			err = r.document().writeHTML(&out)
		}
	}
	return out.Bytes(), err
}

// treeOf writes a value as indented JSON.
func treeOf[T any](value T) func() ([]byte, error) {
	return func() ([]byte, error) { return MarshalJSON(value) }
}

// MarshalJSON writes a value as indented JSON that is safe to show in a
// terminal: the encoder leaves some control characters as they are.
func MarshalJSON[T any](value T) ([]byte, error) {
	var compact bytes.Buffer
	encoder := json.NewEncoder(&compact)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return nil, err
	}
	text := compact.Bytes()
	if unsafe := func(r rune) bool { return r != '\n' && isControl(r) }; bytes.ContainsFunc(text, unsafe) {
		text = []byte(escapeIf(string(text), unsafe, `\u%04x`))
	}
	// Room for the indentation up front saves copying a large report many times.
	out := bytes.NewBuffer(make([]byte, 0, 2*len(text)))
	err := json.Indent(out, text, "", "  ")
	return out.Bytes(), err
}
