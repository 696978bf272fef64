package integration

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/config"
)

// Over facts, aggregates stop early, read sorted tuples and end the loops around them. Lowered thresholds make
// small programs do so. Their answers must be clingo's, with the notes of the usual thresholds.

// orderedFacts returns e/1, f/1, s/2 with one row for each first argument, g/2 with several, and a chosen c/1.
func orderedFacts(d dice) string {
	values := []string{"-2", "0", "1", "2", "3", "5", "6", "9"}
	if d.chance(25) {
		values = append(values, "a", "f(1)", `"s"`, "#inf", "#sup")
	}
	facts := []string{"{ c(2;5) }. c(0). f(X) :- e(X), X != 3.", "inner(X,Y) :- f(X), f(Y), e(Z), X < Z, Z < Y."}
	for i := range 3 + d.IntN(6) {
		value := func() string { return d.of(values...) }
		facts = append(facts, fmt.Sprintf("e(%s). s(%d,%s). g(%d,%s).", value(), i, value(), d.IntN(3), value()))
	}
	return strings.Join(facts, " ") + "\n"
}

func anOrder(d dice) string { return d.of("<", "<", ">", ">", "<=", ">=") }

func anyComparison(d dice) string { return d.of(anOrder(d), anOrder(d), "=", "!=") }

// orderedCondition binds Z, and maybe K, and compares them with the global variables I and X, and with one more.
func orderedCondition(d dice, more string) (condition string, tuples []string) {
	atom := d.of("e(Z)", "e(Z)", "f(Z)", "g(I,Z)", "g(K,Z)", "s(K,Z)", "s(K,Z)", "s(K,Z), e(K)", d.of("c(Z)", "g(_,Z)"))
	tuples = []string{"Z", "Z", "1,Z", "Z,X", "1", "Z-X,Z", "X-Z,Z", "2*Z"}
	tests := []string{"Z != X", "not f(Z)", "not g(I,Z)", "Z > 0", `Z\2 = 0`, "6/Z > 1", "Z-X < 4", "Z = X+1.." + more}
	limit := func(bound string) string {
		return d.of("Z", "Z", "Z", "Z", "Z", "Z+1", "-Z") + anOrder(d) + bound + d.of("", "", "", "", "", "-1")
	}
	body := []string{atom, limit("X")}
	if strings.Contains(atom, "K") {
		tuples = append(tuples, "K", "K", "K", "K,Z", "Z,K", "Z,K", "(Z,K)")
		tests = append(tests, "K != I", "K != I", "K < I")
		body[1] = d.of(body[1], body[1], "(Z,K)"+anOrder(d)+"(X,I)", "Z = X, K < I", "g(I,W), Z"+anOrder(d)+"W")
	}
	if more != "X" && d.chance(85) || d.chance(15) {
		body = append(body, limit(more))
	}
	if d.chance(35) {
		body = append(body, d.of(tests...))
	}
	return strings.Join(body, ", "), tuples
}

func orderedAggregate(d dice, more string) string {
	var elements []string
	for range 1 + d.IntN(5)/3 {
		condition, tuples := orderedCondition(d, more)
		elements = append(elements, d.of(tuples...)+" : "+condition)
	}
	return d.of("#count", "#count", "#sum", "#sum+", "#min", "#max") + " { " + strings.Join(elements, "; ") + " }"
}

// orderedTest returns an aggregate or a conditional literal that only tests.
func orderedTest(d dice, more string) string {
	bound := func() string { return d.of("0", "1", "2", "3", "X", more, more, d.of("a", "#sup", "#inf")) }
	condition, _ := orderedCondition(d, more)
	switch d.IntN(8) {
	case 0, 1:
		test := more + anyComparison(d) + "Z"
		return d.of("#false", "#false", test, test, "not f(Z)", "f(Z)", "c(Z)", "f(Z+1)") + " : " + condition
	case 2:
		return d.of("", "not ") + "{ f(Z) : " + condition + " } " + d.of("0", "1")
	case 3:
		return d.of("", "not ") + bound() + anyComparison(d) + orderedAggregate(d, more) + anyComparison(d) + bound()
	}
	return d.of("", "", "not ", "not not ") + orderedAggregate(d, d.of(more, more, "X")) + anyComparison(d) + bound()
}

// negatedBetween returns a hidden predicate for "something lies between", and a rule that mostly negates it.
func negatedBetween(d dice, first string) string {
	ends := d.of("e(X), e(Y)", "f(X), e(Y)", "s(_,X), s(_,Y)", "g(K,X), g(K,Y)")
	witness := d.of("e(Z)", "e(Z)", "g(_,Z)", "c(Z)", "e(Z), not f(Z)", "e(Z), not inner(X,Z)")
	pairs := d.of("e(X)", first) + ", " + d.of("e(Y)", "f(Y)", "c(Y)", "s(_,Y)", "g(_,Y)") + d.of(", X < Y", "")
	test := d.of("not b@(X,Y)", "not b@(Y,X)", "not b@(X,Y), not b@(Y,X)", "not b@(X,Y), 6/X > 1", "b@(X,Y)")
	return fmt.Sprintf("b@(X,Y) :- %s, %s, X < Z, Z %s Y. @((X,Y)) :- %s, %s.", ends, witness, anOrder(d), pairs, test)
}

// orderedRule returns statements that define and show one predicate.
func orderedRule(d dice) string {
	name := fmt.Sprint("h", d.Uint32())
	first := d.of("s(I,X)", "s(I,X)", "g(I,X)", "e(X), I = 1", "e(X), I = 1", "c(X), I = 0")
	second := d.of("e(Y)", "e(Y)", "f(Y)", "g(I,Y)", "s(_,Y)", "c(Y)") + d.of(", X < Y", ", X < Y", ", X > Y", "")
	var rule string
	switch d.IntN(10) {
	case 0, 1, 2:
		rule = "@((I,X,V)) :- " + first + "; V = " + orderedAggregate(d, "X") + "."
	case 3:
		rule = d.of("@((I,X))", "@((I,X))", "@(I)") + " :- " + first + "; " + orderedTest(d, "X") + "."
	case 4:
		rule = "@(0). @(Y) :- @(X), I = 1, " + second + "; " + orderedTest(d, "Y") + "."
	case 5:
		rule = negatedBetween(d, first)
	case 6:
		between := "s(K,Z), (X,I) " + anOrder(d) + " (Z,K), (Z,K) " + anOrder(d) + " (Y,J)" + d.of("", "", ", K != J")
		rule = d.of(
			"@((I,J)) :- s(I,X), s(J,Y), (X,I) < (Y,J); #count { K : "+between+" } "+anyComparison(d)+" 1.",
			"@((X,Y)) :- "+first+", "+second+", Y = "+d.of("#min", "#max")+" { Z : e(Z), Z"+anOrder(d)+"X }.",
			"@((I,V)) :- "+first+", V = #count { K : "+d.of("s", "g")+"(K,Z), Z > X; K : s(K,X), K < I }.",
		)
	default:
		rule = d.of("@((X,Y))", "@((X,Y))", "@(Y)") + " :- " + first + ", " + second + "; " + orderedTest(d, "Y") + "."
	}
	return strings.ReplaceAll(rule+" #show @/1.", "@", name)
}

func TestRandomOrderedFacts(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		rules := draws(t, "rules", 4, 12, orderedRule)
		program := draws(t, "facts", 1, 1, orderedFacts)[0] + "#show c/1.\n" + strings.Join(rules, "\n")
		want := allAnswers(t, program)
		plain := resultOf(t, program, way{format: "aspif", options: fp2ground.Options{Shrink: config.ShrinkNever}})
		for _, shrink := range []config.Shrink{config.ShrinkNever, config.ShrinkAuto, config.ShrinkAlways} {
			w := way{format: "aspif", eager: true, options: fp2ground.Options{Shrink: shrink, Jobs: 3}}
			got := resultOf(t, program, w)
			requireSame(t, fmt.Sprintf("%v of\n%s", w, program), got.answers, want)
			// An index can add a note that a scan would not give, but none may be lost.
			notes := distinct(slices.Concat(got.notes, plain.notes))
			requireSame(t, fmt.Sprintf("the notes in %v of\n%s", w, program), got.notes, notes)
		}
	})
}

// Under a query the rules run on demand, with other variables known.
func TestRandomOrderedFactsUnderQueries(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		program := draws(t, "facts", 1, 1, orderedFacts)[0]
		var queries, shows string
		for _, rule := range draws(t, "rules", 4, 12, orderedRule) {
			rule, shown, _ := strings.Cut(rule, " #show ")
			arguments := rapid.SampledFrom([]string{"((1,B))", "((A,2))", "(A)"}).Draw(t, "arguments")
			atom := strings.TrimSuffix(shown, "/1.") + arguments
			program += rule + "\n"
			queries += atom + "?\n"
			shows += "#show " + atom + " : " + atom + ".\n"
		}
		want := distinct(allAnswers(t, program+"#show.\n"+shows))
		one, many := way{format: "aspif", eager: true}, way{format: "aspif", eager: true}
		one.options.Jobs = 1
		many.options.Jobs = 3
		requireSame(t, program+queries, distinct(resultOf(t, program+queries, many).answers), want)
		first, _ := one.ground(program + queries)
		if second, _ := many.ground(program + queries); first != second {
			t.Fatalf("the workers show in the output of:\n%s", program+queries)
		}
	})
}

// Each step adds facts to what the aggregates read.
func TestOrderedFactsInSteps(t *testing.T) {
	t.Parallel()
	const program = `#include <incmode>.
e(10*I) :- I = 1..100.
#program step(t).
e(10*t+5).
rank(t,R) :- e(X), X = 100, R = #count { Y : e(Y), Y < X }.
ranks(t,X,R) :- e(X), R = #count { Y : e(Y), Y < X }.
succ(t,X,Y) :- e(X), e(Y), X < Y, #false : e(Z), X < Z, Z < Y.
#program check(t).
#external query(t).
:- query(t), t < 3.
#show rank/2. #show ranks/3. #show succ/3.`
	got := run(t, program, fastBinary, "--solve")
	requireWords(t, got.out, "rank(1,10)", "rank(3,12)", "ranks(2,30,4)", "ranks(3,40,6)")
	requireWords(t, got.out, "succ(1,20,30)", "succ(2,20,25)")
	if strings.Contains(got.out, "succ(2,20,30)") {
		t.Fatalf("a step reads the tuples of an earlier one:\n%.3000s", got.out)
	}
}
