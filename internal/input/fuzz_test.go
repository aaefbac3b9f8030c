package input

import (
	"slices"
	"strings"
	"testing"

	"canrta/internal/network"
)

// fuzzReader asks of any text that it be refused with a reason, or else give a
// network that its own file reads back as.
func fuzzReader(f *testing.F, file string, seeds []form) {
	for _, seed := range seeds {
		f.Add(seed.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if file == "x.yaml" && strings.Contains(strings.ToLower(text), "dbc") {
			t.Skip("it would open any file")
		}
		net, err := load(file, text)
		if err != nil {
			if err.Error() == "" {
				t.Fatal("refused without a reason")
			}
			return
		}
		if net == nil {
			t.Fatal("neither a network nor an error")
		}
		if len(net.Bridges) > 0 || slices.ContainsFunc(net.Buses, func(b *bus) bool { return b.Protocol != network.CAN && b.Protocol != network.ATM }) {
			return
		}
		written := Draft{Network: net, Preface: net.Warnings.Lines()}.YAML()
		again, err := load("again.yaml", string(written))
		if err != nil {
			t.Fatalf("%v in\n%s", err, written)
		}
		for _, b := range net.Buses {
			b.Messages = b.ByPriority()
		}
		if describe(again) != describe(net) {
			t.Fatalf("read %q, but back as %q", describe(net), describe(again))
		}
	})
}

func FuzzDBC(f *testing.F) {
	fuzzReader(f, "x.dbc", slices.Concat(dbcTimingForms, dbcFrameForms, dbcSyntaxForms))
}

func FuzzCSV(f *testing.F) { fuzzReader(f, "x.csv", csvForms) }

func FuzzYAML(f *testing.F) {
	fuzzReader(f, "x.yaml", append([]form{
		{text: "protocol: atm\nfaults: {rate: 3/s}\nlength: 9m\nmessages: [{id: 1, units: 3, unit_gap: 1ms, period: 1s}]"},
		{text: "protocol: scocan\nscocan: {slot: 1ms, table: [a, shared]}\nmessages: [{name: a, id: 0, bytes: 0, period: 2ms}]"},
		{text: "protocol: ttcan\nttcan: {columns: [1ms], matrix: [[a]]}\nmessages: [{name: a, id: 0, bytes: 0, period: 1ms}]"},
		{text: "buses: [{name: a, messages: [{name: m, id: 1, bytes: 1}]}, {name: b}]\nbridges: [{buses: [a, b], forward: [{name: m, id: 2}]}]"},
	}, yamlForms...))
}
