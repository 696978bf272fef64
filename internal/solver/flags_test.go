package solver

import (
	"strings"
	"testing"
)

func TestArguments(t *testing.T) {
	t.Parallel()
	const refused = "refused"
	for _, c := range []struct {
		mode       Mode
		calls      Calls
		args, want string
	}{
		{Models, OneCall, "", ""},
		{Models, OneCall, "-q --outf 1 -t 2", "-t 2"},
		{Models, OneCall, "3", "--models=3 --opt-mode=optN"},
		{Models, OneCall, "--eq 3 --eq-dfs", "--eq=3 --eq-dfs"},
		{Models, ManyCalls, "--eq 3 --eq-dfs", "--quiet=0,0,0 --eq=0 --eq-dfs"},
		{Models, OneCall, "--time-limit 500", "--time-limit=500"},
		{Models, OneCall, "--time-limit=soon", refused},
		{Brave, OneCall, "-ebrave", "--enum-mode=brave --opt-mode=optN"},
		{Brave, OneCall, "-n 1", refused},
		{Cautious, OneCall, "--proj", refused},
		{Models, OneCall, "--enum=brave", refused},
		{Models, OneCall, "other.lp", refused},
	} {
		got := refused
		request := Request{Path: "clasp", Mode: c.mode, Args: strings.Fields(c.args), Calls: c.calls}
		if s, err := newSearch(request); err == nil {
			got = strings.Join(s.arguments()[1:], " ") // the first asks for JSON
		}
		if got != c.want {
			t.Errorf("%s %q: got %q, want %q", c.mode, c.args, got, c.want)
		}
	}
}
