package integration

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/internal/why"
)

type explanation struct {
	Result   string
	Why      *why.Claim
	Conflict []why.Item
	Minimal  bool
}

func explain(t tester, program string, flags ...string) (e explanation) {
	t.Helper()
	result := run(t, program, fastBinary, append(flags, "--json")...)
	if err := json.Unmarshal([]byte(result.out), &e); err != nil {
		t.Fatalf("%v: %s\nin:\n%s", flags, result.err, program)
	}
	return e
}

// flaw returns what is wrong with an explanation, or "". Truth holds what it has said of each atom.
func flaw(s *why.Claim, above []string, truth map[string]bool) string {
	isAtom := s.Reason != why.Blocked && s.Reason != why.NotChosen && s.Reason != why.Cut && s.Reason != why.NoMatch && s.Reason != why.Aggregate
	if said, known := truth[s.Subject]; isAtom && known && said != s.Holds {
		return s.Subject + " is both true and false"
	}
	switch {
	case isAtom && s.Holds && slices.Contains(above, s.Subject):
		return s.Subject + " rests on itself"
	case s.Reason == why.Chosen && s.Detail == "":
		return s.Subject + " has no rule"
	case s.Reason == why.NotChosen && !strings.ContainsAny(s.Subject, "{;|:,"):
		return s.Subject + " is no choice"
	case isAtom:
		truth[s.Subject] = s.Holds
	}
	// Only a chain of true atoms in bodies must have no cycle.
	above = append(slices.Clip(above), s.Subject)
	if !isAtom || !s.Holds || strings.Contains(s.Detail, "not ") {
		above = nil
	}
	for _, below := range s.Below {
		if found := flaw(below, above, truth); found != "" {
			return found
		}
	}
	return ""
}

func TestRandomProgramsAreExplained(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		s := randomSample(t)
		s.hasQuery = false
		s.statements = slices.DeleteFunc(s.statements, func(s statement) bool { return strings.HasPrefix(s.text, "?-") || strings.HasSuffix(s.text, "?") })
		models, settled := s.answers()
		program := s.text(true)
		if !settled {
			return
		}
		if len(models) == 0 {
			if e := explain(t, program, "--why-unsat"); !e.Minimal || len(e.Conflict) == 0 {
				t.Fatalf("%+v in:\n%s", e, program)
			}
			return
		}
		atom := rapid.SampledFrom([]string{"a", "b", "c", "p(1)", "q(2)", "r(1,1)", "-p(2)"}).Draw(t, "atom")
		e := explain(t, program, "--why="+atom)
		isBrave := slices.ContainsFunc(models, func(m string) bool { return slices.Contains(strings.Fields(m), atom) })
		if found := flaw(e.Why, nil, map[string]bool{}); found != "" || e.Why.Holds != isBrave && !strings.Contains(program, "#show "+atom) {
			t.Fatalf("%s (brave: %v)\n%s\nin:\n%s", found, isBrave, e.Why.Text(), program)
		}
	})
}

func TestCallsAreExplained(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		w := loopingProgram(t)
		atom := strings.ReplaceAll(w.queries[0], "V", "a")
		w.queries = []string{atom}
		out, err := tryGround(w.program(), "aspif", fp2ground.Options{})
		if err != nil {
			return
		}
		e := explain(t, w.program(), "--why="+atom)
		isBrave := slices.Contains(solve(t, out, "--mode=clasp", "--project"), atom)
		if found := flaw(e.Why, nil, map[string]bool{}); found != "" || e.Why.Holds != isBrave {
			t.Fatalf("%s (brave: %v)\n%s\nin:\n%s", found, isBrave, e.Why.Text(), w.program())
		}
	})
}

func TestConflictsAreMinimal(t *testing.T) {
	t.Parallel()
	const base = "n(1..2). { p(X); q(X) } :- n(X). r(X) :- p(X), not q(X).\n"
	rapid.Check(t, func(t *rapid.T) {
		constraints := draws(t, "constraints", 6, 12, func(d dice) string {
			literal := func() string { return d.of("", "not ") + d.of("p", "q", "r") + "(" + d.of("1", "2", "X") + ")" }
			return d.of(":- n(X), "+literal()+", "+literal()+".", ":- n(X), #count { Y : p(Y) } = X, "+literal()+".")
		})
		e := explain(t, base+strings.Join(constraints, "\n"), "--why-unsat")
		var instances []string
		for _, item := range e.Conflict {
			instances = append(instances, item.Instance)
		}
		hasAnswer := func(statements []string) bool { return len(solve(t, base+strings.Join(statements, "\n"))) > 0 }
		if hasAnswer(instances) != (e.Result == "satisfiable") || hasAnswer(constraints) != (e.Result == "satisfiable") {
			t.Fatalf("%s, with the conflict %q of %q", e.Result, instances, constraints)
		}
		for i := range instances {
			if !hasAnswer(slices.Concat(instances[:i], instances[i+1:])) {
				t.Fatalf("%s is spare in %q", instances[i], instances)
			}
		}
	})
}

func TestHabitsGetHints(t *testing.T) {
	t.Parallel()
	for program, hint := range map[string]string{
		"// guests\na.":           "comment",
		"a. # guests":             "comment",
		"a v b.":                  "a | b",
		"{ a }. :~ a. [1:2]":      "[weight@level]",
		"#maxint = 9.":            "X = 0..9",
		"n(X) :- #int(X).":        "intervals",
		"#hide.":                  "#show",
		"1 [a=1,b=2] 2.":          "#sum {",
		"#minimize [a=1].":        "#minimize {",
		"1 {a,b} 1.":              "separated by ;",
		"a :- 1 =< 2.":            "write <=",
		`a :- 1 \= 2.`:            "write !=",
		"p(X) <- q(X).":           "",
		"a :- p(X), X .>. 1.":     "constraint",
		"a :- 0.5 < X, p(X).":     "decimal",
		"#const half = 0.5.":      "decimal",
		"p(#count { X : q(X) }).": "assign it first",
		"city(Lisbon).":           "small letter",
		"city('Lisbon').":         "single quotes",
		"q(1). a :- not q(X).":    "anonymous",
		"q(1). a :- X > 1, #count { 1 : q(X) } > 0.": "global",
		"p(1). a :- p(X), p(Y), Z < X+Y.":            "hint: bind Z in the body\n",
	} {
		_, err := tryGround(program, "aspif", fp2ground.Options{})
		requireWords(t, fmt.Sprintln(err), "error", hint)
	}
	for program, hint := range map[string]string{
		"a <- b.":                    "head :- body",
		"a :- member(1,[1]).":        "#include <lists>",
		"edge(1). a :- egde(1).":     "did you mean edge/1",
		"n(1..3). :- n(X), X*X > 5.": ":- n(3), 3*3 > 5.",
		"p(1). -p(1).":               ":- p(1), -p(1).",
		"#program later. a.":         "--part",
		"a(\"日本\") :- b(\"日本\"), c.": "\n      |                         ^\n",
	} {
		requireWords(t, run(t, program, binary, "--output=aspif").err, hint)
	}
}
