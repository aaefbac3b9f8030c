package input

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"canrta/internal/network"
)

var yamlForms = []form{
	{"letter case", "Protocol: CAN\nMESSAGES:\n- {Name: a, ID: 0X1A0, Bytes: 8, Period: 2.5MS, FD: True, BRS: No}", "a 0x1A0 8 fd nobrs period=2.5ms", ""},
	{"values as written", "messages: [{name: 1e3, id: 100h, bytes: '8', min_gap: 500 µs, node: no}]", "1e3 0x100 8 gap=500us node=no", ""},
	{"derived", "messages: [{id: 0x800, bytes: 12}, {id: 1, remote: true}]", "0x00000800 0x00000800 12 fd\n0x001 0x001 0 remote", ""},
	{"anchors", "messages:\n- {name: a, id: 1, bytes: 8, period: &fast 5ms}\n- {name: b, id: 2, bytes: 1, min_gap: *fast}", "a 0x001 8 period=5ms\nb 0x002 1 gap=5ms", ""},
	{"own keys win over merged", "x-base: &base {bytes: 8, Period: 10ms}\nmessages: [{period: 5ms, <<: *base, name: a, id: 1}]", "a 0x001 8 period=5ms", ""},
	{"the first merge wins", "x-a: &a {bytes: 1}\nx-b: &b {bytes: 2, period: 1s}\nx-c: &c {<<: [*a, *b]}\nmessages: [{<<: *c, name: a, id: 1}]", "a 0x001 1 period=1s", ""},
	{"shared list", "buses:\n- {name: x, messages: &all [{name: a, id: 1, bytes: 1}]}\n- {name: y, messages: *all}", "a 0x001 1 bus=x\na 0x001 1 bus=y", ""},
	{"document marks", "%YAML 1.1\n---\nmessages: [{name: a, id: 1, bytes: 1}]\n...\n---\n", "a 0x001 1", ""},
	{"no-break spaces", "messages:\u00a0[{name:\u00a0a, id: 1, bytes: 1}]", "a 0x001 1", ""},
	{"JSON", `{"messages": [{"name": "a", "id": 16, "bytes": 1, "period": "1s"}]}`, "a 0x010 1 period=1s", ""},
}

func TestYAMLForms(t *testing.T) { testForms(t, "x.yaml", yamlForms) }

// mergeBomb doubles its size with each of its lines.
func mergeBomb() string {
	text := "x-0: &m0 {bytes: 1}\n"
	for i := range MaxMergeDepth - 1 {
		text += fmt.Sprintf("x-%d: &m%[1]d {<<: [*m%d, *m%[2]d]}\n", i+1, i)
	}
	return text + fmt.Sprintf("messages: [{<<: *m%d}]", MaxMergeDepth-1)
}

func TestYAMLRefusals(t *testing.T) {
	message := func(keys string) string { return "messages:\n- {" + keys + "}" }
	testRefusals(t, "x.yaml", []refusal{
		{"empty", "# nothing\n", "x.yaml:1:1: the file is empty"},
		{"list at the top", "- a", "takes a set of keys, not a list"},
		{"two documents", "name: a\n---\nname: b", "x.yaml:3:1: a second YAML document"},
		{"tabs", "messages:\n\t- {id: 1}", "x.yaml:2:2: not valid YAML"},
		{"unknown anchor", "bitrate: *rate", "unknown anchor"},
		{"unknown key", message("id: 1, bytes: 1, perod: 1s"), `x.yaml:2:21: unknown key "perod"; did you mean "period"?`},
		{"another tool's key", message("id: 1, dlc: 1"), `did you mean "bytes"?`},
		{"key twice", message("id: 1, bytes: 1, period: 1s, PERIOD: 2s"), `the key "PERIOD" is given twice`},
		{"no space", message("id: 1, bytes:1"), "put a space after the colon"},
		{"decimal comma", message("id: 1, bytes: 1, period: 2,5ms"), "write decimals with a point"},
		{"no value", message("id: 1, bytes: 1, jitter: "), "jitter has no value"},
		{"no unit", message("id: 1, bytes: 1, period: 10"), "x.yaml:2:29: period: \"10\" has no unit"},
		{"leading zero", message("id: 010, bytes: 1"), "ambiguous"},
		{"no identifier", message("bytes: 1"), "has no identifier"},
		{"no size", message("id: 1"), "has no size"},
		{"two sizes", message("id: 1, bytes: 1, tx_time: 1ms"), "keep one of them"},
		{"tag", "messages: !include more.yaml", "the tag !include"},
		{"merged scalar", message("<<: 3, id: 1"), "a merge key takes a set of keys"},
		{"merge of itself", "messages: [&m {<<: *m}]", "nested more than 32 deep"},
		{"list within itself", "messages: &m [*m]", "a message takes a set of keys"},
		{"bus key at the top", "bitrate: 1M\nbuses: [{}]", "bitrate belongs to a bus"},
		{"later version", "version: 2", "upgrade canrta"},
		{"nesting", "messages: " + strings.Repeat("[", MaxYAMLDepth+1), "nested more than 10000 deep"},
		{"aliases", mergeBomb(), "more than 5000000 values"},
		{"too many", "x-m: &m {}\nmessages: [" + strings.Repeat("*m,", network.MaxMessages+1) + "]", "more than 100000 messages"},
		{"too many errors", "messages: [" + strings.Repeat("{},", 2*maxErrors) + "]", tooManyErrors},
	})
}

func TestScooterExample(t *testing.T) {
	source, err := Open("../../examples/scooter.yaml", nil)
	if err != nil {
		t.Fatal(err)
	}
	net, problems := source.Read()
	const want = `BrakeLever 0x010 1 gap=20ms deadline=2ms node=Dash
Throttle 0x080 2 period=10ms deadline=5ms jitter=1ms node=Dash
MotorState 0x100 8 period=10ms node=Motor
BatteryFault 0x120 2 gap=100ms deadline=10ms node=Battery
BatteryState 0x200 8 period=100ms node=Battery
Lights 0x300 1 period=500ms gap=50ms node=Dash
Odometer 0x18FF0100 4 period=1s node=Motor
Alarm 0x400 2 gap=1s node=Dash`
	if got := describe(net); got != want || len(problems)+len(net.Warnings) > 0 || net.Buses[0].Bitrate != 250_000 {
		t.Errorf("got\n%s\nwith %v and %v", got, problems, net.Warnings)
	}
}

func TestDatabaseKeyTakesOnlyADBC(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{"self.yaml": "dbc: self.yaml", "list.csv": "id,bytes\n1,1", "car.DBC": oneMessage} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for text, want := range map[string]string{
		"dbc: self.yaml": "is a network file, not a DBC",
		"dbc: list.csv":  "is a CSV message list, not a DBC",
		`dbc: "-"`:       "cannot read",
		"dbc: car.DBC\nmessages: [{name: N, period: 1s}]": `did you mean "M"?`,
	} {
		if _, problems := (&Source{Path: "x.yaml", Dir: dir, Text: text}).Read(); !strings.Contains(problems.Error(), want) {
			t.Errorf("%q gave %q, want %q", text, problems, want)
		}
	}
}
