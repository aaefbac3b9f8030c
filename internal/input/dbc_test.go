package input

import (
	"fmt"
	"strings"
	"testing"

	"canrta/internal/network"
)

const (
	oneMessage  = "BO_ 256 M: 8 Vector__XXX\n"
	twoMessages = oneMessage + "BO_ 257 N: 2 Vector__XXX\n"
)

// set gives message 256 attributes, each written as "Name value".
func set(attributes ...string) string {
	var text string
	for _, a := range attributes {
		name, value, _ := strings.Cut(a, " ")
		text += fmt.Sprintf("BA_ %q BO_ 256 %s;\n", name, value)
	}
	return text
}

const (
	cycle10      = "GenMsgCycleTime 10"
	cycle100     = "GenMsgCycleTime 100"
	delay20      = "GenMsgDelayTime 20"
	fast5        = "GenMsgCycleTimeFast 5"
	defaultCycle = "BA_DEF_DEF_ \"GenMsgCycleTime\" 100;\n"
)

func typed(label string, attributes ...string) string {
	return oneMessage + set(append(attributes, fmt.Sprintf("GenMsgSendType %q", label))...)
}

var dbcTimingForms = []form{
	{"default cycle", twoMessages + defaultCycle + set("GenMsgCycleTime 0"), "M 0x100 8\nN 0x101 2 period=100ms", ""},
	{"default cycle of an event", typed("Event") + defaultCycle, "M 0x100 8", ""},
	{"default send type", oneMessage + `BA_DEF_DEF_ "GenMsgSendType" "Event";` + set(delay20), "M 0x100 8 gap=20ms", ""},
	{"no send type", oneMessage + set(cycle10), "M 0x100 8 period=10ms", ""},
	{"NoMsgSendType", typed("NoMsgSendType", cycle10), "M 0x100 8 period=10ms", ""},
	{"delay alone limits nothing", typed("NoMsgSendType", delay20), "M 0x100 8", ""},
	{"cyclic with no cycle", typed("Cyclic"), "M 0x100 8", ""},
	{"event with a cycle", typed("Event", cycle100), "M 0x100 8 gap=100ms", "cycle time is assumed as their least gap"},
	{"event with a cycle below its delay", typed("Event", cycle10, delay20), "M 0x100 8 gap=10ms", ""},
	{"mixed with no delay", typed("EventPeriodic", cycle100), "M 0x100 8 period=100ms gap=100ms", "cycle time is assumed"},
	{"index, event first", oneMessage + `BA_DEF_ BO_ "GenMsgSendType" ENUM "Event","Cyclic";` + set("GenMsgSendType 0", cycle100, delay20), "M 0x100 8 gap=20ms", ""},
	{"index, cyclic first", oneMessage + "BA_DEF_ BO_ \"GenMsgSendType\" ENUM \"Cyclic\",\n \"Event\";" + set("GenMsgSendType 0", cycle100, delay20), "M 0x100 8 period=100ms", ""},
	{"index before a misspelt type", oneMessage + set("GenMsgSendType 1", delay20) + `BA_DEF_ BO_ "GenMsgSendType" ENUN "Cyclic","Event";`, "M 0x100 8 gap=20ms", ""},
	{"STRING type", typed("Event", delay20) + `BA_DEF_ BO_ "GenMsgSendType" STRING;`, "M 0x100 8 gap=20ms", ""},
	{"INT type 0", oneMessage + `BA_DEF_ BO_ "GenMsgSendType" INT 0 9;` + set("GenMsgSendType 0", cycle10), "M 0x100 8 period=10ms", "send type 0 has no label"},
	{"INT type 3", oneMessage + set("GenMsgSendType 3", cycle100, delay20), "M 0x100 8 period=100ms gap=20ms", `M ("3")`},
	{"index out of range", oneMessage + `BA_DEF_ BO_ "GenMsgSendType" ENUM "Cyclic";` + set("GenMsgSendType 4", cycle100, delay20), "M 0x100 8 period=100ms gap=20ms", `M ("index 4")`},
	{"unknown label", typed("Sometimes", delay20) + defaultCycle, "M 0x100 8", `an unknown send type`},
	{"fast, unused", typed("Cyclic", cycle100, fast5), "M 0x100 8 period=100ms", ""},
	{"fast, if active", typed("cyclicIfActiveFast", cycle100, fast5), "M 0x100 8 period=5ms", ""},
	{"fast alone", typed("IfActive", fast5), "M 0x100 8 period=5ms", ""},
	{"fast, no repetitions", typed("Event", delay20, fast5), "M 0x100 8 gap=20ms", ""},
	{"repetitions", typed("Event", delay20, fast5, "GenMsgNrOfRepetition 3"), "M 0x100 8 gap=5ms", ""},
	{"repetitions, mixed", typed("EventPeriodic", cycle100, delay20, fast5, "GenMsgNrOfRepetitions 3"), "M 0x100 8 period=100ms gap=5ms", ""},
	{"repetitions of unlimited events", typed("Event", fast5, "GenMsgNrOfRepetition 3"), "M 0x100 8", ""},
	{"signal on change", typed("Cyclic", cycle100, delay20) + `BA_ "GenSigSendType" SG_ 256 S "OnChange";`, "M 0x100 8 period=100ms gap=20ms", "signals that are sent on a change"},
	{"signal on change, fixed", typed("FixedPeriodic", cycle100, delay20) + `BA_ "GenSigSendType" SG_ 256 S "OnChange";`, "M 0x100 8 period=100ms", ""},
	{"signal if active", typed("Cyclic", cycle100, fast5) + `BA_ "GenSigSendType" SG_ 256 S "IfActive";`, "M 0x100 8 period=5ms", ""},
	{"start delay", oneMessage + set(cycle10, "GenMsgStartDelayTime 3"), "M 0x100 8 period=10ms offset=3ms", ""},
	{"decimals", oneMessage + set("GenMsgCycleTime 1000.0"), "M 0x100 8 period=1s", ""},
	{"exponent", oneMessage + set("GenMsgCycleTime 2.5E+000"), "M 0x100 8 period=2.5ms", ""},
	{"quoted time", oneMessage + set(`GenMsgCycleTime "20"`), "M 0x100 8 period=20ms", ""},
	{"assigned twice", oneMessage + set(cycle100, cycle10), "M 0x100 8 period=10ms", ""},
	{"assigned twice, slower", oneMessage + set(cycle10, cycle100), "M 0x100 8 period=100ms", "an earlier one is shorter"},
	{"unreadable cycle", oneMessage + defaultCycle + set(`GenMsgCycleTime "fast"`), "M 0x100 8", `leaves its message untimed: M ("fast")`},
	{"decimal comma", oneMessage + set("GenMsgCycleTime 2,5"), "M 0x100 8", "leaves its message untimed"},
	{"negative delay", typed("EventPeriodic", cycle100, "GenMsgDelayTime -1"), "M 0x100 8", "leaves its message untimed"},
	{"cycle of no message", oneMessage + `BA_ "GenMsgCycleTime" BO_ 300 10;`, "M 0x100 8", "does not have: line 2"},
	{"cycle without bit 31", "BO_ 2147487744 M: 8 XXX\nBA_ \"GenMsgCycleTime\" BO_ 4096 10;", "M 0x00001000 8 period=10ms", ""},
}

func TestDBCTiming(t *testing.T) { testForms(t, "x.dbc", dbcTimingForms) }

func TestDBCSendTypeLabels(t *testing.T) {
	for want, labels := range map[string][]string{
		"period=100ms":          {"Cyclic", "Cyclic ", "cyclicX", "FixedPeriodic", "EnabledPeriodic", "IfActive", "cyclicIfActiveX"},
		"gap=20ms":              {"Event", "OnEvent", "spontanX", "spontanWithDelay", "NonCyclic", "aperiodic"},
		"period=100ms gap=20ms": {"EventPeriodic", "cyclicAndSpontanX", "cyclicAndSpontanWithDelay", "cyclicIfActiveAndSpontanWithDelay"},
	} {
		for _, label := range labels {
			testForms(t, "x.dbc", []form{{label, typed(label, cycle100, delay20), "M 0x100 8 " + want, ""}})
		}
	}
}

const (
	formatsAt2  = `BA_DEF_ BO_ "VFrameFormat" ENUM "StandardCAN","ExtendedCAN","StandardCAN_FD","ExtendedCAN_FD";` + "\n"
	j1939Frame  = "BO_ 2566844926 DM1: 20 Engine\n"
	j1939Result = "DM1 0x18FEF1FE 8 burst=4 node=Engine"
)

var dbcFrameForms = []form{
	{"FD at 2", oneMessage + formatsAt2 + set("VFrameFormat 2"), "M 0x100 8 fd", ""},
	{"FD at 14", oneMessage + `BA_DEF_ BO_ "VFrameFormat" ENUM "StandardCAN","ExtendedCAN",` + strings.Repeat(`"reserved",`, 12) + `"StandardCAN_FD";` + set("VFrameFormat 14"), "M 0x100 8 fd", ""},
	{"FD as INT", twoMessages + `BA_DEF_ BO_ "VFrameFormat" INT 0 15; BA_DEF_DEF_ "VFrameFormat" 0;` + set("VFrameFormat 14"), "M 0x100 8 fd\nN 0x101 2", ""},
	{"bit 31 against the default", oneMessage + formatsAt2 + `BA_DEF_DEF_ "VFrameFormat" "ExtendedCAN_FD";`, "M 0x100 8 fd", ""},
	{"bit 31 on a low identifier", "BO_ 2147483904 M: 8 XXX", "M 0x00000100 8", ""},
	{"unknown format", oneMessage + formatsAt2 + set("VFrameFormat 9"), "M 0x100 8 fd nobrs", "unknown VFrameFormat"},
	{"BRS off by default", "BO_ 256 M: 64 XXX\n" + `BA_DEF_ BO_ "CANFD_BRS" ENUM "0","1"; BA_DEF_DEF_ "CANFD_BRS" "0";`, "M 0x100 64 fd nobrs", ""},
	{"BRS by index", "BO_ 256 M: 64 XXX\n" + `BA_DEF_ BO_ "CANFD_BRS" ENUM "1","0";` + set("CANFD_BRS 1"), "M 0x100 64 fd nobrs", ""},
	{"BRS unknown", "BO_ 256 M: 64 XXX\n" + set(`CANFD_BRS "maybe"`), "M 0x100 64 fd nobrs", "unknown CANFD_BRS"},
	{"long, and no legal size", "BO_ 256 M: 13 XXX", "M 0x100 16 fd", ""},
	{"long but classic", "BO_ 256 M: 12 XXX\n" + formatsAt2 + set("VFrameFormat 0"), "M 0x100 12 fd", "taken as CAN FD"},
	{"FD bus with no format", oneMessage + `BA_ "BusType" "CAN FD";`, "M 0x100 8", "taken as a classic frame"},
	{"another bus type", oneMessage + `BA_ "BusType" "LIN";`, "M 0x100 8", "BusType is another: LIN"},
	{"empty frame", "BO_ 256 M: 0 XXX", "M 0x100 0", ""},
	{"J1939 by protocol", j1939Frame + `BA_ "ProtocolType" "J1939";`, j1939Result, "transport protocol"},
	{"J1939 by format", j1939Frame + `BA_DEF_DEF_ "VFrameFormat" "J1939PG";`, j1939Result, "transport protocol"},
	{"J1939 by size", "BO_ 2566844926 DM1: 1785 XXX", "DM1 0x18FEF1FE 8 burst=256", "transport protocol"},
	{"no bit 31", "BO_ 4096 M: 8 XXX\nBO_ 4097 N: 8 XXX", "M 0x00001000 8\nN 0x00001001 8", "lowest 29 bits: M, N"},
	{"stray bit 30", "BO_ 1073741825 M: 8 XXX", "M 0x00000001 8", "lowest 29 bits"},
	{"stray bit 29", "BO_ 2684354561 M: 8 XXX", "M 0x00000001 8", "lowest 29 bits"},
	{"orphan signals", oneMessage + "BO_ 3221225472 VECTOR__INDEPENDENT_SIG_MSG: 0 Vector__XXX\nBO_ 1073741824 VECTOR__INDEPENDENT_SIG_MSG: 8 Vector__XXX", "M 0x100 8", ""},
	{"one identifier twice", oneMessage + "BO_ 256 N: 2 XXX\n" + set(cycle10, cycle100), "M 0x100 8 period=10ms shared\nN 0x100 2 period=10ms shared", "share an identifier"},
	{"one name twice", oneMessage + "BO_ 257 M: 2 XXX", "M 0x100 8\nM_0x101 0x101 2", "already taken"},
	{"long names", "BO_ 256 M: 8 E\n" + set(`SystemMessageLongSymbol "Motor"`) + `BA_ "SystemNodeLongSymbol" BU_ E "Engine";`, "Motor 0x100 8 node=Engine", ""},
	{"no sender", "BO_ 256 M: 8", "M 0x100 8", ""},
	{"sender from the list", oneMessage + "BO_TX_BU_ 256 : A;", "M 0x100 8 node=A", ""},
	{"several senders", "BO_ 256 M: 8 B\nBO_TX_BU_ 256 : A,B;", "M 0x100 8 node=B", "several senders"},
}

func TestDBCFrames(t *testing.T) { testForms(t, "x.dbc", dbcFrameForms) }

// between puts text where it could hide a message or an attribute.
func between(name, text string) form {
	return form{name, oneMessage + text + "\nBO_ 257 N: 2 XXX\n" + set(cycle10) + `BA_ "BusType" "CAN";`, "M 0x100 8 period=10ms\nN 0x101 2", ""}
}

var dbcSyntaxForms = []form{
	between("keyword list", "NS_ :\n\tCM_\n\tBA_DEF_\n\tBA_\n\tBO_TX_BU_\n\nBS_:\nBU_: A\n B"),
	between("slashes", "// BO_ 9 Fake: 8 A \""),
	between("line breaks", "CM_ \"one;\ntwo\";"),
	between("message in a comment", "CM_ BO_ 256 \"was:\nBO_ 9 Fake: 8 A\n\";"),
	between("message ends a comment", "CM_ BO_ 256 \"was:\nBO_ 9 Fake: 8 A\";"),
	between("escaped quotes", "CM_ \"say \\\"so\\\";\nBO_ 9 Fake: 8 A\nend\";"),
	between("escaped attribute", "CM_ \"was\nBA_ \\\"GenMsgCycleTime\\\" BO_ 257 1;\n\";"),
	between("bare quote", `CM_ "a 5" screen";`),
	between("closing backslash", `CM_ "C:\dbc\";`),
	between("empty comment", `CM_ "";`),
	between("comment without semicolon", `CM_ SG_ 256 S "text"`),
	between("comment broken before its text", "CM_ BO_ 256\n\"text\";"),
	between("values without semicolon", `VAL_ 256 S 0 "off" 1 "on"`),
	between("values with an odd quote", `VAL_ 256 S 0 "5"" 1 "on";`),
	between("unit with an odd quote", ` SG_ S : 0|8@1+ (1,0) [0|1] """ A`),
	between("other attributes", "BA_DEF_ BO_ \"My-Own Name\" STRING;\nBA_ \"My-Own Name\" BO_ 256 \"a;b\";"),
	{"loose spelling", "  bo_ 256 4WD :8 2ndECU // note\nba_ \"Gen-Msg cycle time\"\n BO_ 256 10", "4WD 0x100 8 period=10ms node=2ndECU", ""},
	{"stray text", oneMessage + "B0_ 9 Typo: 8 A", "M 0x100 8", "no DBC statement is passed over: line 2"},
}

func TestDBCSyntax(t *testing.T) { testForms(t, "x.dbc", dbcSyntaxForms) }

func TestDBCRefusals(t *testing.T) {
	testRefusals(t, "x.dbc", []refusal{
		{"empty", "", "x.dbc:1:1: the DBC has no messages"},
		{"only orphans", "BO_ 3221225472 VECTOR__INDEPENDENT_SIG_MSG: 0 Vector__XXX", "no messages"},
		{"cut off", oneMessage + "  BO_ 257 N", "x.dbc:2:3: the message cannot be read"},
		{"joined lines", "BO_ 256 M: 8 A BO_ 257 N: 8 A", "on a line of its own"},
		{"identifier", "BO_ 1A0 M: 8 A", `"1A0" is not an identifier`},
		{"length", "BO_ 1 M: eight A", `"eight" is not a length`},
		{"too long", "BO_ 1 M: 100 A", "100 bytes do not fit a frame"},
		{"attribute", oneMessage + `BA_ "GenMsgCycleTime" BO_ M 10;`, "x.dbc:2:1: the attribute"},
		{"comment left open", oneMessage + "CM_ \"text;\n" + set(cycle10), "x.dbc:2:1: the comment is not closed"},
		{"comment never closed", oneMessage + "CM_ \"text\nBO_ 257 N: 8 A", "x.dbc:2:1: the comment is never closed"},
		{"too many", repeated(network.MaxMessages+1, "BO_ %d M: 8 A\n"), "more than 100000 messages"},
	})
}

func TestDBCRates(t *testing.T) {
	source := Source{Path: "x.dbc", Text: "BO_ 1 M: 64 A\n" +
		`BA_DEF_DEF_ "Baudrate" 125000; BA_DEF_DEF_ "BaudrateCANFD" 2000000; BA_ "Baudrate" 250000;`}
	net, _ := source.Read()
	if b := net.Buses[0]; b.Bitrate != 250_000 || b.DataBitrate != 2_000_000 {
		t.Errorf("rates %s and %s, want 250k and 2M", b.Bitrate, b.DataBitrate)
	}
	source.Text += `BA_ "Baudrate" 500;`
	if net, _ = source.Read(); net.Buses[0].Bitrate != 0 || len(net.Warnings) != 1 {
		t.Errorf("a rate of 500 gave %s and warnings %v", net.Buses[0].Bitrate, net.Warnings)
	}
}

func TestNamesStayUnique(t *testing.T) {
	names, seen := NewNameSet([]string{"M", "M_0x001_2"}), map[string]bool{"M": true, "M_0x001_2": true}
	for range 5 {
		name := names.Claim("M", network.Frame{ID: 1})
		if seen[name] {
			t.Fatalf("%s was given twice", name)
		}
		seen[name] = true
	}
}
