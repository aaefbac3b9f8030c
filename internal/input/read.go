// Package input reads network files, DBC databases and CSV message lists into
// a network, and reports every fault with its place.
package input

import (
	"io"
	"os"
	"path/filepath"
	"strings"

	"canrta/internal/network"
)

// Source is an input's decoded text.
type Source struct {
	// Path is what messages call the input.
	Path string
	// Dir is the folder that paths within the input start from.
	Dir  string
	Text string
}

// BusName is the name of a bus that its input does not name.
func (s *Source) BusName() string {
	return strings.Trim(strings.TrimSuffix(filepath.Base(s.Path), filepath.Ext(s.Path)), "<>")
}

// Open reads the file at path, or stdin for "-".
func Open(path string, stdin io.Reader) (*Source, error) {
	if path == "-" {
		data, err := io.ReadAll(stdin)
		return &Source{Path: "<stdin>", Dir: ".", Text: string(data)}, err
	}
	data, err := os.ReadFile(path)
	return &Source{Path: path, Dir: filepath.Dir(path), Text: string(data)}, err
}

// Read parses the source. The network is nil if nothing could be made of it;
// otherwise it is yet to be prepared, which also reports the problems.
func (s *Source) Read() (*network.Network, network.Problems) {
	return readYAML(s)
}

// readDatabase reads the DBC that a network file's dbc key names.
func readDatabase(path string) (*network.Network, network.Problems, error) {
	source, err := Open(path, nil)
	if err != nil {
		return nil, nil, err
	}
	net, problems := source.Read()
	return net, problems, nil
}
