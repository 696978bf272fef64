package solver

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/dev/solvers"
)

// These reports are as clingo-dl 1.5 and clingcon 5.2 write them. Package solve runs the real ones where it can.
func TestWhatATheoryAddsToAReport(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		theory          Theory
		args, witnesses string
		status          exitStatus
		want            string
	}{
		{DifferenceLogic, "", `["dl(f(1,\"a,b\"),-5)", "0"]`, satisfiable, `[a] [{f(1,"a,b") -5}] [] false`},
		{DifferenceLogic, "--rdl", `["dl(x,\"2.500000\")"]`, satisfiable, "[] [{x 2.5}] [] false"},
		{DifferenceLogic, "--minimize-variable=x,9", `["dl(x,7)"] ["dl(x,4)"]`, unsatisfiable, "[] [{x 4}] [4] true"},
		{
			Constraints, "", `["__csp(x,7)","__csp_cost(\"7\")"] ["__csp(x,1)","__csp_cost(\"-1\")","0"]`, exhausted,
			"[a] [{x 1}] [-1] true",
		},
	} {
		witnesses := `{"Value":` + strings.ReplaceAll(c.witnesses, "] [", `]},{"Value":[`) + "}"
		report := `{"Call": [{"Witnesses": [` + witnesses + `]}], "Models": {"Number": 1}}`
		path := solvers.Script(t, fmt.Sprintf("cat > /dev/null; printf '%%s' '%s'; exit %d", report, c.status))
		s := started(t.Context(), t, Request{Path: path, Theory: c.theory, Mode: Models, Args: strings.Fields(c.args)})
		must(t, s.ShowTerm([]byte("a"), emit.Always))
		got := ""
		result, err := s.Solve(nil, func(a Answer) { got += fmt.Sprint(a.Atoms, a.Values, a.Costs) })
		must(t, err)
		if got = fmt.Sprint(got, " ", result.Optimal); got != c.want {
			t.Errorf("%s\ngot  %s\nwant %s", report, got, c.want)
		}
	}
}
