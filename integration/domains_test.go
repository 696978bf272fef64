package integration

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/config"
)

// Some things depend on which atoms are possible and which are facts, and not on which are true.
// No definition says how much a grounder must simplify, so here the judge is --shrink=never.

const observersTheory = "#theory seen { any {}; &seen/0 : any, body }.\n"

// observer returns a statement that shows whether a body is possible. The terms tell its instances apart.
func observer(d dice, body string, terms ...string) string {
	name := fmt.Sprint("o", d.Uint32())
	tuple := strings.Join(append(terms, name), ",")
	switch d.IntN(7) {
	case 0, 1, 2:
		return fmt.Sprintf("#external %s((%s)) : %s. [true] #show %[1]s/1.", name, tuple, body)
	case 3, 4:
		return fmt.Sprintf(":~ %s. [1@%d,%s]", body, 2+d.IntN(1000), tuple)
	case 5:
		return fmt.Sprintf(":- %s; &seen { %s }; not &seen { %[2]s }.", body, name)
	}
	return fmt.Sprintf("%s(W/0) :- %s; W = %s.", name, body, d.of(append(terms, "1")...))
}

// A result is all that a user can tell of a run, apart from its size.
type result struct{ answers, notes []string }

func resultOf(t *rapid.T, program string, w way) result {
	var r result
	// Only the places count: a place has one note, for whichever instance fails first.
	w.options.Warn = func(d fp2ground.Diagnostic) {
		if strings.Contains(d.Message, "is undefined") || strings.Contains(d.Message, "is ignored") {
			r.notes = append(r.notes, fmt.Sprint(d.Line, ":", d.Column))
		}
	}
	out, err := w.ground(program)
	if err != nil {
		t.Fatalf("%v: %v\nin:\n%s", w, err, program)
	}
	return result{allAnswers(t, out, "--mode=clasp"), distinct(r.notes)}
}

// requireSameAsNever returns the answer sets of a program.
func requireSameAsNever(t *rapid.T, program string) (answers []string) {
	always := way{format: "aspif", options: fp2ground.Options{Shrink: config.ShrinkAlways}}
	for _, w := range []way{always, loweredAuto(t)} {
		// The thresholds stay, as an index on a computed value can add a note that a scan would not give.
		never := w
		never.options.Shrink = config.ShrinkNever
		got, want := resultOf(t, program, w), resultOf(t, program, never)
		requireSame(t, fmt.Sprintf("%v of\n%s", w, program), got.answers, want.answers)
		requireSame(t, fmt.Sprintf("the notes in %v of\n%s", w, program), got.notes, want.notes)
		answers = want.answers
	}
	return answers
}

func TestRandomProgramsKeepTheirDomains(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		s := randomSample(t)
		// Under a query, lowered thresholds change which components are on demand, and so what is reached.
		s.statements = slices.DeleteFunc(s.statements, func(s statement) bool { return strings.Contains(s.text, "?") })
		s.hasQuery = false
		if _, settled := s.answers(); !settled {
			return // there are too many to list
		}
		observers := draws(t, "observers", 1, 3, func(d dice) string {
			a, body := author{dice: d}.withBody()
			return observer(d, bodyText(body), strings.Split(a.variables, "")...)
		})
		program := s.text(true) + observersTheory + strings.Join(observers, "\n")
		if _, err := tryGround(program, "aspif", fp2ground.Options{}); !errors.Is(err, fp2ground.ErrRefused) {
			requireSameAsNever(t, program)
		}
	})
}

const joinsBase = `n(1..3). { p(1..2); s(1;a) }. p(3) :- s(1). e(1,2). { e(2,3); e(3,1) }. r(1). :~ . [0]
total(S) :- S = #sum { 2*X : p(X) }.  load(X,S+X) :- n(X), S = #count { Y : e(X,Y); Y,X : p(Y), Y < X }.
#show p/1. #show g/1. #show h/0. #show e/2. #show s/1. #show r/1.
`

// joiningBody has what shrinking rewrites: long paths, copies of one predicate, comparisons and sums.
// It reads the predicates in more too.
func joiningBody(d dice, more ...string) (text string, variables []string) {
	// Beside a sum, a short body is likelier to be possible.
	hasSum := d.chance(40)
	variables = []string{"A", "B", "C", "D"}[:2+d.IntN(3)]
	mostTests := 3
	if hasSum && d.chance(60) {
		variables = variables[:1]
		mostTests = 0
	}
	v := func() string { return d.of(variables...) }
	relation := func() string { return d.of("<", "<", "<=", "!=", "!=", "=", ">") }
	var body []string
	for _, bound := range variables {
		unary := d.of(append([]string{"p", "p", "n", "s"}, more...)...) + "(" + bound + ")"
		body = append(body, d.of(unary, unary, unary, "e("+bound+","+v()+")"))
	}
	body = append(body, several(d, 0, mostTests, func() string {
		return d.of(
			v()+relation()+v(), v()+relation()+v(), v()+"+1"+relation()+v(), "|"+v()+"-"+v()+"|"+relation()+"1",
			"not e("+v()+","+v()+")", "not "+d.of(append(more, "p")...)+"("+v()+")",
		)
	})...)
	if hasSum {
		body = append(body, d.of("total(S)", "load("+v()+",S)", "S = #sum { 3*X : p(X), X != "+v()+" }"))
		body = append(body, several(d, 0, 2, func() string {
			window := v() + "-1 < S, S < " + v() + "+1"
			return d.of("S"+relation()+v()+"+2", "S"+relation()+d.of("0", "3", "5"), "|S-4|"+relation()+v(), window)
		})...)
	}
	return strings.Join(body, ", "), variables
}

func joiningRule(d dice) string {
	if d.chance(15) {
		body, variables := joiningBody(d, "r")
		weight := "1"
		if strings.Contains(body, "S") {
			weight = d.of("1", "S", "2*S+1")
		}
		return ":~ " + body + ". [" + weight + "," + d.of(variables...) + "]"
	}
	head := d.of("", "h", "g(%s)", "g(%s)", "{ g(%s) }", "r(%s)", "r(%s)", "hidden(%s)")
	body, variables := joiningBody(d, d.of("r", "r", "p", "hidden"))
	return strings.Replace(head, "%s", d.of(variables...), 1) + " :- " + body + "."
}

func TestRandomJoinsKeepTheAnswerSets(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		program := joinsBase + strings.Join(draws(t, "rules", 1, 4, joiningRule), "\n")
		requireSame(t, program, requireSameAsNever(t, program), allAnswers(t, program))
	})
}

const wholeDomain = `#show possible/1. #show open/1.
#external possible(g(A)) : g(A). [true]  #external open(g(A)) : g(A), not g(A). [true]
#external possible(h) : h. [true]  #external open(h) : h, not h. [true]`

func TestRandomJoinsKeepTheirDomains(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		observers := draws(t, "observers", 1, 3, func(d dice) string {
			if d.chance(40) {
				body, variables := joiningBody(d, "g", "hidden")
				return observer(d, body, d.of(variables...))
			}
			return observer(d, "n(A), "+d.of("", "not ")+d.of("g(A)", "r(A)", "hidden(A)", "h"), "A")
		})
		rules := draws(t, "rules", 3, 6, joiningRule)
		// Whether such an atom is an external depends on the rules for it that the solver keeps.
		if rapid.IntRange(0, 4).Draw(t, "external head") == 4 {
			observers = append(observers, "#external g(1..3). [true] #external h. [true]")
		}
		// One observer seldom meets the one atom that differs, so most programs show the whole domain.
		if rapid.IntRange(0, 3).Draw(t, "whole") < 3 {
			observers = append(observers, wholeDomain)
		}
		requireSameAsNever(t, joinsBase+observersTheory+strings.Join(slices.Concat(rules, observers), "\n"))
	})
}

func TestEqualTheoryAtomsAreOne(t *testing.T) {
	t.Parallel()
	for _, rules := range []string{
		"x :- &seen { 1 : a, b }. y :- &seen { 1 : a, b }.",
		"x :- &seen { 1 : a; 1 : b }. y :- &seen { 1 : b; 1 : a }.",
		"x :- &seen { 1 : a, b }. y :- &seen { 1 : a; 1 : b }.",
		"c(X) :- a, X = 1..2. x :- &seen { 1 : a }. y :- &seen { 1 : c(1) }. #show x/0. #show y/0.",
	} {
		program := observersTheory + "{ a; b }. " + rules
		got := answers(t, program, "aspif", fp2ground.Options{Shrink: config.ShrinkAlways})
		requireSame(t, program, got, solve(t, program))
	}
}
