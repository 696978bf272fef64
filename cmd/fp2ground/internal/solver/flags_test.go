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
		calls      calls
		args, want string
	}{
		{Models, oneCall, "", ""},
		{Models, oneCall, "-q --outf 1 -t 2", "-t 2"},
		{Models, oneCall, "3", "--models=3 --opt-mode=optN"},
		{Models, oneCall, "--eq 3 --eq-dfs", "--eq=3 --eq-dfs"},
		{Models, manyCalls, "--eq 3 --eq-dfs", "--quiet=0,0,0 --eq=0 --eq-dfs"},
		{Brave, oneCall, "-ebrave", "--enum-mode=brave --opt-mode=optN"},
		{Brave, oneCall, "-n 1", refused},
		{Cautious, oneCall, "--proj", refused},
		{Models, oneCall, "--enum=brave", refused},
		{Models, oneCall, "other.lp", refused},
	} {
		got := refused
		request := Request{Path: "clasp", Mode: c.mode, Args: strings.Fields(c.args)}
		if s, err := newSearch(request, c.calls); err == nil {
			got = strings.Join(s.arguments()[1:], " ") // the first asks for JSON
		}
		if got != c.want {
			t.Errorf("%s %q: got %q, want %q", c.mode, c.args, got, c.want)
		}
	}
}
