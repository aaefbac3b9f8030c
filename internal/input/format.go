package input

import (
	"bytes"
	"path/filepath"
	"strings"
)

// Format is a kind of input, named as a sentence would.
type Format string

// The formats that are read.
const (
	YAML    Format = "a network file"
	DBC     Format = "a DBC"
	CSV     Format = "a CSV message list"
	Candump Format = "a candump log"
	ASC     Format = "a Vector ASC log"
	TRC     Format = "a PEAK TRC log"
)

// IsLog reports that the format records frames as they were sent.
func (f Format) IsLog() bool { return f == Candump || f == ASC || f == TRC }

func withoutGzip(path string) string {
	if ext := filepath.Ext(path); strings.EqualFold(ext, ".gz") {
		return strings.TrimSuffix(path, ext)
	}
	return path
}

func extension(path string) string { return strings.ToLower(filepath.Ext(withoutGzip(path))) }

// formatOf trusts the extension of a network, and else looks at the text: logs
// go by many names.
func formatOf(path, head string) Format {
	var fallback Format
	switch extension(path) {
	case ".yaml", ".yml":
		return YAML
	case ".dbc":
		return DBC
	case ".csv", ".tsv":
		return CSV
	case ".log":
		fallback = Candump
	case ".asc":
		fallback = ASC
	case ".trc":
		fallback = TRC
	default:
		fallback = YAML
	}
	for line := range strings.Lines(head) {
		if format := formatOfLine(line); format != "" {
			return format
		}
	}
	if _, found := findHeader(head); found {
		return CSV
	}
	return fallback
}

// formatOfLine is the format that only such a line could belong to, if any.
func formatOfLine(line string) Format {
	words := strings.Fields(strings.ToLower(line))
	if len(words) == 0 {
		return ""
	}
	first, count := words[0], len(words)
	words = append(words, "", "", "")
	switch {
	case first == "bo_", first == "ns_", first == "ns_:", first == "bu_:", first == "bs_:", first == "version" && strings.HasPrefix(words[1], `"`):
		return DBC
	case first == "messages:", first == "buses:", first == "bitrate:" && count == 2, first == "dbc:":
		return YAML
	case strings.HasPrefix(first, ";$fileversion"), count > 3 && strings.HasSuffix(first, ")") && isDecimal(first[:len(first)-1]) && isDecimal(words[1]):
		return TRC
	case first == "base" && (words[1] == "hex" || words[1] == "dec"), first == "begin" && words[1] == "triggerblock",
		isDecimal(first) && (words[1] == "canfd" || isDecimal(words[1]) && (words[3] == "rx" || words[3] == "tx" || words[2] == "errorframe")):
		return ASC
	case len(first) > 1 && first[0] == '(' && isDigit(first[1]) && count > 2, strings.Contains(first, "can") && strings.HasPrefix(words[2], "[") && isDecimal(strings.Trim(words[2], "[]")):
		return Candump
	}
	return ""
}

func isDecimal(word string) bool {
	return word != "" && isDigit(word[0]) && strings.Trim(word, "0123456789.,") == ""
}

const (
	toDBC  = ", which canrta does not read; export or convert it to a DBC"
	toCSV  = ", which canrta does not read; save the message list as CSV"
	toLog  = ", which canrta does not read; convert it to an ASC, TRC or candump log"
	toGzip = ", which canrta does not read; unpack it, or pack it with gzip"
)

// foreignFormat names what cannot be read and says what to do, or is empty.
func foreignFormat(path string, head []byte) string {
	start := bytes.TrimLeft(head, "\uFEFF \t\r\n")
	start = start[:min(len(start), 1024)]
	starts := func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) }
	has := func(mark string) bool { return bytes.Contains(start, []byte(mark)) }
	ext, markup := extension(path), starts("<") && !starts("<<")
	switch {
	case starts("PK\x03\x04") && (has("[Content_Types]") || has("xl/") || has("spreadsheet")), starts("\xd0\xcf\x11\xe0"),
		ext == ".xlsx", ext == ".xlsm", ext == ".xls", ext == ".ods":
		return "a spreadsheet workbook" + toCSV
	case starts("PK\x03\x04"):
		return "a zip archive" + toGzip
	case starts("\xfd7zXZ"), starts("\x28\xb5\x2f\xfd"), starts("BZh") && has("1AY&SY"), starts("7z\xbc\xaf"):
		return "a compressed file" + toGzip
	case starts("LOGG") && has("\x00"), ext == ".blf":
		return "a Vector BLF log" + toLog
	case starts("MDF     "), starts("UnFinMF "), ext == ".mf4", ext == ".mdf":
		return "an ASAM MDF (MF4) log" + toLog
	case starts("\xd4\xc3\xb2\xa1"), starts("\x4d\x3c\xb2\xa1"), bytes.HasPrefix(head, []byte("\n\r\r\n")) && isBinary(start):
		return "a pcap capture" + toLog
	case markup && has("<AUTOSAR"), ext == ".arxml":
		return "an AUTOSAR ARXML file" + toDBC
	case markup && has("<NetworkDefinition"), ext == ".kcd":
		return "a Kayak KCD file" + toDBC
	case markup && has("FIBEX"):
		return "a FIBEX file" + toDBC
	case starts("FormatVersion="), ext == ".sym":
		return "a PEAK SYM file" + toDBC
	case has("LIN_description_file"), ext == ".ldf":
		return "a LIN description file; canrta analyzes CAN"
	case starts("%PDF-"):
		return "a PDF document; canrta reads YAML, DBC, CSV and logs"
	case markup:
		return "an XML or HTML file; canrta reads YAML, DBC, CSV and logs"
	case starts("version https://git-lfs"):
		return "a Git LFS pointer; fetch the file itself with \"git lfs pull\""
	case isBinary(head):
		return "a binary file; canrta reads YAML, DBC, CSV and logs, all of them text"
	}
	return ""
}
