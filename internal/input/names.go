package input

import (
	"strconv"

	"canrta/internal/network"
)

// nameSet gives each message of a bus a name of its own. It counts how often
// each was asked for.
type nameSet map[string]int

// claim returns the name, with the frame's identifier added if it is taken.
func (s nameSet) claim(name string, f network.Frame) string {
	if s[name] > 0 {
		name += "_" + f.Hex()
	}
	for s[name]++; s[name] > 1; s[name]++ {
		name += "_" + strconv.Itoa(s[name])
	}
	return name
}
