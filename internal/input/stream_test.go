package input

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = w.Write([]byte(text)) // A buffer takes all.
	w.Close()
	return out.String()
}

func TestEveryFormatInEveryEncoding(t *testing.T) {
	samples := map[string]string{
		"x.YML": "# €\nmessages:\n  - {name: Tür, id: 1, bytes: 8, period: 500µs}\n",
		"x.Dbc": "VERSION \"€\"\nBO_ 1 Tür: 8 XXX\nBA_ \"GenMsgCycleTime\" BO_ 1 0.5;\n",
		"x.CSV": "Bus: € list\nname;id;dlc;period [µs]\nTür;1;8;500\n",
	}
	encoded := func(e encoding.Encoding) func(string) string {
		return func(text string) string {
			text, err := e.NewEncoder().String(text)
			if err != nil {
				t.Fatal(err)
			}
			return text
		}
	}
	savers := map[string]func(string) string{
		"UTF-8 with a mark": encoded(unicode.UTF8BOM),
		"UTF-16LE":          encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE":          encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"bare UTF-16LE":     encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"bare UTF-16BE":     encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-32":            encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"Windows-1252":      encoded(charmap.Windows1252),
		"DOS end mark":      func(text string) string { return text + "\x1a" },
		"gzip":              gzipped,
	}
	for file, sample := range samples {
		for name, save := range savers {
			for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
				for _, path := range []string{file, Stdin} {
					net, err := load(path, save(strings.ReplaceAll(sample, "\n", lineEnd)))
					if err != nil || describe(net) != "Tür 0x001 8 period=500us" {
						t.Errorf("%s as %s in %s with %q: misread, or error %v", file, path, name, lineEnd, err)
					}
				}
			}
		}
	}
}

func TestOtherFormatsAreNamed(t *testing.T) {
	testRefusals(t, Stdin, []refusal{
		{"ARXML", `<?xml version="1.0"?><AUTOSAR xmlns="">`, "AUTOSAR ARXML"},
		{"KCD", "\uFEFF<NetworkDefinition>", "KCD"},
		{"XML", "<html>", "XML or HTML"},
		{"SYM", "FormatVersion=6.0 // note", "PEAK SYM"},
		{"XLSX", "PK\x03\x04\x14\x00[Content_Types].xml", "workbook"},
		{"zip", "PK\x03\x04\x14\x00", "zip archive"},
		{"BLF", "LOGG\x90\x00\x00\x00", "BLF"},
		{"MF4", "MDF     4.10", "MF4"},
		{"binary", "\x7fELF\x02\x01\x01\x00\x00\x00\x01", "binary file"},
		{"zeros", strings.Repeat("\x00", 100), "binary file"},
		{"packed binary", gzipped("LOGG\x90\x00\x00\x00"), "BLF"},
		{"cut gzip", gzipped(oneMessage)[:20], "cannot read"},
		{"candump", "(1.000000) can0 123#11", `a candump log, not a network; measure it with "canrta trace"`},
		{"ASC", "date Mon\nbase hex timestamps absolute", "ASC log"},
		{"TRC", ";$FILEVERSION=2.1", "TRC log"},
	})
}

func TestFileSizeLimit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "big.yaml")
	if err := os.WriteFile(path, bytes.Repeat([]byte("# padding\n"), headBytes), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(path, MaxFileBytes+1); err != nil {
		t.Fatal(err)
	}
	if _, err := Open(path, nil); err == nil || !strings.Contains(err.Error(), "limit of 64 MiB") {
		t.Errorf("error %v, want the limit", err)
	}
	packed := strings.Repeat(gzipped(strings.Repeat("#", 1<<20)), MaxFileBytes>>20+1)
	if _, err := Open("-", strings.NewReader(packed)); err == nil || !strings.Contains(err.Error(), "limit of 64 MiB") {
		t.Errorf("error %v, want the limit once unpacked", err)
	}
}
