package source

import "testing"

func TestRepair(t *testing.T) {
	for _, c := range []struct {
		text, want string
		first      int
	}{
		{"K\xf6ln", "Köln", 1},
		{"Köln\nT\xf6lz", "Köln\nTölz", 7},
		{"Köln, Tölz and Li\xe8ge", "Köln, Tölz and Liège", 19},
		{"\x84gro\xdf\x93", "„groß“", 0}, // its last two bytes are a character of UTF-8
	} {
		if got, first := repair(c.text); got != c.want || first != c.first {
			t.Errorf("%q gives %q, changed from %d on", c.text, got, first)
		}
	}
}
