package report

import (
	"bytes"
	"strings"
	"testing"
)

func TestFiguresAreRoundedTheSafeWay(t *testing.T) {
	for _, c := range [][2]string{
		{millisUp(121_001), "0.122"}, {millisDown(121_999), "0.121"}, {millisDown(-1), "-0.001"}, {millisShort(2_500_000), "2.5"}, {millisShort(10e6), "10"},
		{scientific(1.5301e-5), "1.54e-05"}, {scientific(9.991e-3), "1.00e-02"}, {scientific(1), "1.00e+00"},
		{percent(0.999995), "99.999 %"}, {percent(1), "100.0 %"}, {percent(1.0002), "100.02 %"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestTableFitsItsWidth(t *testing.T) {
	d := document{sections: []section{{table: &table{
		columns: []heading{{title: "Name", left: true, name: true}, {title: "Spare", spare: 1}, {title: "Worst", unit: "ms"}},
		rows:    []row{{[]string{"a_rather_long_name_of_a_message_1", "x", "1.5"}, bad}, {[]string{"速度", "y", "12.5"}, neutral}},
	}}}}
	for want, style := range map[string]Style{
		"Name                               Spare  Worst\n                                             ms\na_rather_long_name_of_a_message_1      x    1.5\n速度                                   y   12.5\n": {Width: 80},
		"Name                               Worst\n                                      ms\na_rather_long_name_of_a_message_1    1.5\n速度                                12.5\n":                             {Width: 24},
		"Name               Worst\n                      ms\na_rather~essage_1    1.5\n速度                12.5\n":                                                                                             {Width: 24, Shorten: true},
	} {
		var out bytes.Buffer
		if err := d.writeText(&out, style); err != nil || out.String() != want {
			t.Errorf("%+v gives\n%s\nwant\n%s", style, &out, want)
		}
	}
	var out bytes.Buffer
	if err := d.writeText(&out, Style{Width: 80, Colour: true}); err != nil || !strings.Contains(out.String(), "\x1b[31ma_rather") {
		t.Errorf("no colour in %q", &out)
	}
}
