package integration

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/solve/explanation"
)

type explained struct {
	Result   string
	Why      *explanation.Claim
	Step     int
	Conflict []explanation.Item
	Minimal  bool
}

func explain(t tester, program string, flags ...string) (e explained) {
	t.Helper()
	result := run(t, program, fastBinary, append(flags, "--json")...)
	if err := json.Unmarshal([]byte(result.out), &e); err != nil {
		t.Fatalf("%v: %s\nin:\n%s", flags, result.err, program)
	}
	return e
}

// isMismatched reports whether a false atom comes without a minimal conflict, or a true one with a conflict.
func (e explained) isMismatched() bool {
	return e.Why.Holds == e.Minimal || e.Why.Holds != (e.Conflict == nil)
}

// requireMinimal asks an oracle whether some instances leave no answer set, and whether all but any one leave one.
func requireMinimal(t tester, program string, instances []string, hasAnswer func([]string) bool) {
	t.Helper()
	if hasAnswer(instances) {
		t.Fatalf("%q is no conflict of:\n%s", instances, program)
	}
	for i := range instances {
		if !hasAnswer(slices.Concat(instances[:i], instances[i+1:])) {
			t.Fatalf("%s is spare in %q of:\n%s", instances[i], instances, program)
		}
	}
}

// isAboutAnAtom reports whether a claim says what an atom is in the answer set.
func isAboutAnAtom(c *explanation.Claim) bool {
	others := []explanation.Reason{
		explanation.Blocked, explanation.NotChosen, explanation.Declared, explanation.NoStep,
		explanation.Later, explanation.NoMatch, explanation.Aggregate,
	}
	return !slices.Contains(others, c.Reason)
}

// blamesWhatHolds reports whether a claim says that a literal fails, and then shows that it does not.
func blamesWhatHolds(c *explanation.Claim) bool {
	if c.Reason != explanation.Blocked || len(c.Below) == 0 {
		return false
	}
	negations, isThatLiteral := strings.CutSuffix(c.Detail, c.Below[0].Subject)
	isThatLiteral = isThatLiteral && strings.ReplaceAll(negations, "not ", "") == ""
	return isThatLiteral && c.Below[0].Holds == (negations != "not ")
}

// flaw returns what is wrong with an explained, or "". Truth holds what it has said of each atom.
func flaw(s *explanation.Claim, above []string, truth map[string]bool) string {
	isAtom := isAboutAnAtom(s)
	if said, known := truth[s.Subject]; isAtom && known && said != s.Holds {
		return s.Subject + " is both true and false"
	}
	isConditional := s.Reason == explanation.Aggregate && s.Detail == ""
	switch {
	case isAtom && s.Holds && slices.Contains(above, s.Subject):
		return s.Subject + " rests on itself"
	case s.Reason == explanation.Cut:
		return s.Subject + " is cut"
	case s.Reason == explanation.Blocked && s.Detail == "" || blamesWhatHolds(s):
		return s.Subject + " fails at no false literal"
	case isConditional && !s.Holds && (len(s.Below) == 0 || s.Below[0].Reason != explanation.Blocked):
		return s.Subject + " has no case that breaks it"
	case s.Reason == explanation.Chosen && s.Detail == "":
		return s.Subject + " has no rule"
	case s.Reason == explanation.NotChosen && !strings.ContainsAny(s.Subject, "{;|:,#"):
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
		s.statements = slices.DeleteFunc(s.statements, func(s statement) bool {
			return strings.HasPrefix(s.text, "?-") || strings.HasSuffix(s.text, "?")
		})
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
		isWrong := e.Why.Holds != isBrave && !strings.Contains(program, "#show "+atom)
		if found := flaw(e.Why, nil, map[string]bool{}); found != "" || isWrong || e.isMismatched() {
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
		if found := flaw(e.Why, nil, map[string]bool{}); found != "" || e.Why.Holds != isBrave || e.isMismatched() {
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
		isSatisfiable := e.Result == "satisfiable"
		if hasAnswer(instances) != isSatisfiable || hasAnswer(constraints) != isSatisfiable {
			t.Fatalf("%s, with the conflict %q of %q", e.Result, instances, constraints)
		}
		for i := range instances {
			if !hasAnswer(slices.Concat(instances[:i], instances[i+1:])) {
				t.Fatalf("%s is spare in %q", instances[i], instances)
			}
		}
	})
}

// The rule for at/2 with "not away" is one of inertia, which lies on odd loops but removes no answer set.
const walker = `n(1..3). time(0..1). at(1,0). { go(X,T) } :- n(X), time(T). { p(X) } :- n(X).
at(X,T+1) :- go(X,T). away(X,T) :- at(Y,T), n(X), X != Y.
at(X,T+1) :- at(X,T), time(T), not away(X,T+1). #show p/1.
`

func TestConflictsWithAtomsAreMinimal(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		atomOf := func(d dice, x string) string {
			return fmt.Sprintf(d.of("p(%s)", "go(%s,0)", "go(%s,1)", "at(%s,1)", "at(%s,2)", "near(%s)"), x)
		}
		statements := draws(t, "statements", 2, 9, func(d dice) string {
			literal := func() string { return d.of("", "not ") + atomOf(d, d.of("1", "2", "X")) }
			body := "n(X), " + literal() + ", " + literal()
			return d.of(":- "+body+".", ":- "+body+".", "odd(X) :- "+body+", not odd(X).")
		})
		atom := draws(t, "atom", 1, 1, func(d dice) string { return atomOf(d, d.of("1", "2", "3")) })[0]
		// near/1 is unsafe, and so on demand. The oracle gets a safe form.
		program := walker + "near(X) :- not away(X,2).\n" + strings.Join(statements, "\n")
		rules := walker + "near(X) :- n(X), not away(X,2).\n"

		e := explain(t, program, "--why="+atom)
		if e.Why == nil {
			e = explain(t, program, "--why-unsat")
		} else {
			rules += ":- not " + atom + ".\n"
		}
		hasAnswer := func(some []string) bool { return len(solve(t, rules+strings.Join(some, "\n"))) > 0 }
		if e.Minimal == hasAnswer(statements) {
			t.Fatalf("%+v for %s in:\n%s", e, atom, program)
		}
		var instances []string
		for _, item := range e.Conflict {
			if !slices.Contains(statements, item.Source) {
				t.Fatalf("%s is blamed for %s in:\n%s", item.Instance, atom, program)
			}
			instances = append(instances, item.Instance)
		}
		if e.Minimal {
			requireMinimal(t, program, instances, hasAnswer)
		}
	})
}

func TestSummariesCountEachInstance(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		size := rapid.IntRange(1, 25).Draw(t, "size")
		program := fmt.Sprintf("{ p(1..%d) }.\n:- p(X).\nsome :- p(_).", size)
		text := run(t, program, fastBinary, "--why=some").out
		isListed := strings.Count(text, "with X = ") == size
		isSummedUp := strings.Contains(text, fmt.Sprintf(" %d instances\n        X takes 1..%[1]d\n", size))
		if isListed == isSummedUp || len(explain(t, program, "--why=some").Conflict) != size {
			t.Fatalf("%s\nfor:\n%s", text, program)
		}
	})
}

func TestEachBrokenCaseIsNamed(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		signs := rapid.SampledFrom([]string{"", "not ", "not not "})
		outer := signs.Draw(t, "sign of the conclusion")
		inner := signs.Draw(t, "sign of the condition")
		literal := outer + "p(X) : n(X), " + inner + "q(X)"
		program := "n(1..3). { p(X); q(X) } :- n(X).\nh :- " + literal + ".\n"
		// meets settles an atom by a constraint, and reports whether it then holds under a sign.
		meets := func(sign, atom string) bool {
			holds := rapid.Bool().Draw(t, atom)
			program += map[bool]string{true: ":- not ", false: ":- "}[holds] + atom + ".\n"
			return holds == (sign != "not ")
		}
		var want []string
		for x := 1; x <= 3; x++ {
			p := fmt.Sprintf("p(%d)", x)
			if isConcluded := meets(outer, p); meets(inner, fmt.Sprintf("q(%d)", x)) && !isConcluded {
				want = append(want, p)
			}
		}

		root := explain(t, program, "--why=h").Why
		claim := root.Below[0]
		var got []string
		if !root.Holds {
			claim = claim.Below[0]
			for _, broken := range claim.Below {
				got = append(got, broken.Below[0].Subject)
			}
		}
		found := flaw(root, nil, map[string]bool{})
		if found != "" || claim.Subject != literal || claim.Holds != (want == nil) || !slices.Equal(got, want) {
			t.Fatalf("%s (broken: %v)\n%s\nin:\n%s", found, want, root.Text(), program)
		}
	})
}

// lastStep returns clingo's answer sets of the step at which an incremental program ends. It must show query/1.
func lastStep(t tester, program string, most int) (step int, models [][]string) {
	all := solve(t, program)
	for step = range most {
		for _, m := range all {
			if atoms := strings.Fields(m); slices.Contains(atoms, fmt.Sprintf("query(%d)", step)) {
				models = append(models, atoms)
			}
		}
		if models != nil {
			break
		}
	}
	return step, models
}

func TestStepsAreExplained(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		rules := draws(t, "rules", 1, 4, steppedRule)
		// These would differ if all steps were grounded together.
		const ahead = "late :- not q(1,1). #program step(t). z(t) :- not p(t+1,_), #count { T : q(T,_) } < 2.\n"
		goal := rapid.SampledFrom([]string{"not p(t,2)", "not z(t-1)", "t < 2"}).Draw(t, "goal")
		program := "#include <incmode>. #const imax = 3. n(1..2). { b(1) }. p(0,1).\n" + ahead +
			strings.Join(rules, "\n") + "\n#program check(t). :- query(t), " + goal + "."
		atom := rapid.SampledFrom([]string{"late", "z(1)", "z(2)", "p(1,1)", "p(2,2)", "q(2,1)"}).Draw(t, "atom")

		step, models := lastStep(t, program, 3)
		e := explain(t, program, "--why="+atom)
		if (e.Why == nil) != (models == nil) {
			t.Fatalf("%s, but clingo has %d answer sets of:\n%s", e.Result, len(models), program)
		}
		if models == nil {
			return
		}
		if e.isMismatched() {
			t.Fatalf("%+v for %s in:\n%s", e, atom, program)
		}
		truth := map[string]bool{}
		found := flaw(e.Why, nil, truth)
		isBrave := slices.ContainsFunc(models, func(m []string) bool { return slices.Contains(m, atom) })
		isExplained := func(m []string) bool {
			for atom, holds := range truth {
				if slices.Contains(m, atom) != holds {
					return false
				}
			}
			return true
		}
		if found != "" || e.Step != step || e.Why.Holds != isBrave || !slices.ContainsFunc(models, isExplained) {
			t.Fatalf("%s (step %d, brave: %v)\n%s\nin:\n%s", found, step, isBrave, e.Why.Text(), program)
		}
	})
}

func TestConflictsOfStepsAreMinimal(t *testing.T) {
	t.Parallel()
	const rules = `#include <incmode>. #const imax = 3. n(1..2). p(0,1).
		#program step(t). { p(t,X) } :- n(X). q(t,X) :- p(t-1,X), not p(t,X).
		#program check(t).
		`
	rapid.Check(t, func(t *rapid.T) {
		constraints := draws(t, "constraints", 3, 8, func(d dice) string {
			atom := func(x string) string {
				return d.of("", "not ") + d.of("p", "q") + "(" + d.of("t", "t", "t-1", "t+1", "1") + "," + x + ")"
			}
			second := d.of(atom("X"), atom("1"), atom("_"), atom("Y")+" : n(Y)", "#count { T : p(T,X) } != 1")
			return ":- n(X), " + d.of("query(t), ", "query(t), ", "t > 0, ") + atom("X") + ", " + second + "."
		})
		program := rules + strings.Join(constraints, "\n")
		e := explain(t, program, "--why-unsat")
		step, models := lastStep(t, program, 3)
		if (e.Result == "satisfiable") != (models != nil) || models != nil && e.Step != step {
			t.Fatalf("%s at step %d of:\n%s", e.Result, e.Step, program)
		}
		goal := ""
		if models != nil {
			atom := rapid.SampledFrom([]string{"p(1,1)", "p(1,2)", "q(1,1)", "q(2,2)"}).Draw(t, "atom")
			if e = explain(t, program, "--why="+atom); e.Why.Holds {
				return
			}
			goal = ":- query(t), not " + atom + ".\n"
		}

		// Each instance goes back to its own step, and earlier steps are made to fail.
		var instances []string
		for _, item := range e.Conflict {
			instances = append(instances, ":- t = "+item.Values["t"]+","+strings.TrimPrefix(item.Instance, ":-"))
		}
		if !e.Minimal {
			t.Fatalf("%q is not minimal at step %d of:\n%s", instances, e.Step, program)
		}
		requireMinimal(t, program+goal, instances, func(statements []string) bool {
			onlyLast := fmt.Sprintf(":- query(t), t != %d.\n", e.Step)
			return len(solve(t, rules+onlyLast+goal+strings.Join(statements, "\n"))) > 0
		})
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
