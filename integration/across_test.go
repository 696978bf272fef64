package integration

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// These programs have what shrinking rewrites across rules: named joins, bounds, sums of sums and extremes.
// In their atoms, $ stands for the step as a last argument, or for nothing.

// choiceOfValues gives each of three keys some values, under a bound that may or may not make them exclusive.
func choiceOfValues(d dice) string {
	const atMostOne = "{ v(K,V$) : d(V) } 1 :- n(K)"
	const twoCopies = "{ v(K,V$) : d(V), V != K } :- n(K). :- v(K,V$), v(K,W$), "
	return d.of(
		"1 "+atMostOne+".", "1 "+atMostOne+".", atMostOne+".", "1 "+atMostOne+", p(K\\2+1$).",
		"{ v(K,V$) : d(V) } = 1 :- n(K). :- d(V), 2 { v(K,V$) }.",
		"{ v(K,V$) : d(V), V != K } K :- n(K).",
		"{ v(K,V$) : d(V), V != K } != 2 :- n(K).",
		"{ v(K,V$) : d(V), V != K } :- n(K). :- n(K), 2 { v(K,V$) }, p(1$).",
		"{ v(K,V$) : d(V), V != K } :- n(K). :- n(K), #count { V\\2 : v(K,V$) } > 1.",
		"1 "+atMostOne+". v(1,2$) :- not p(1$).",
		twoCopies+"V != W.", twoCopies+"V < W, n(K).", twoCopies+"V < W, p(K$).", twoCopies+"V+1 < W.",
	)
}

// derivedValues defines values from the chosen ones. They may be exclusive if those are.
func derivedValues(d dice) string {
	return d.of("u(K,V\\2$) :- v(K,V$).", "u(K,X$) :- v(K,V$), w(V,X).", "u(K,V$) :- v(K,V$), p(K$).",
		"u(K,V$) :- v(K,V$). u(1,5$) :- p(2$).", "u(K,V+1$) :- v(K,V$). u(K,0$) :- n(K), not v(K,_$).")
}

func comparison(d dice) string { return d.of("<", "<=", ">", ">", ">=", "=", "!=") }

func smallNumber(d dice) string { return fmt.Sprint(d.IntN(8) - 1) }

// namedRule defines a hidden predicate from the choices, or from those that come before it.
func namedRule(d dice) string {
	return d.of(
		"pair(A,B$) :- v(A,X$), v(B,Y$), "+d.of("A < B, X = Y", "A != B, X < Y", "X+1 < Y", "not p(A$), X = Y")+".",
		"pair(A,B$) :- "+d.of("n(A), n(B), A < B", "p(A$), n(B)", "p(A$), s(B)", "n(A), n(C), B = A+C")+".",
		"pair(A,A$) :- v(A,X$), p(X$).", "pair(A,B+1$) :- p(A$), s(B).", "pair(1,B$) :- v(B,X$), d(X), X > 0.",
		"fault(two(A,B),X$) :- v(A,X$), v(B,X$), A < B.",
		"fault("+d.of("two(A,B),1", "one(A),B", "A,B", "two(A,A+B),B", "two(A,3),6/B")+"$) :- pair(A,B$), p(A$).",
		"path(A,B$) :- pair(A,B$). path(A,C$) :- "+
			d.of("path(A,B$), pair(B,C$)", "pair(A,B$), path(B,C$)", "path(A,B$), path(B,C$)")+".",
		"path(A,B$) :- v(A,B$), not path(B,A$), n(B).",
	)
}

func readerOfNames(d dice) string {
	return d.of(
		"fault(_,_$)", "fault(two(_,_),_$)", "fault(two(A,_),_$), p(A$)", "fault(one(_),A$)", "fault(F,A$), F != 1",
		"n(A), not fault(two(A,_),_$)", "fault(two(A,B),C$), not p(C$), A+1 < B", "fault(two(A,A),_$)",
		"pair(A,_$)", "pair(A,B$), p(B$)", "pair(A,A$)", "pair(2,A$)", "w(A,B), not pair(A,B$)", "w(A,B), pair(B,A$)",
		"v(A,X$), v(B,Y$), pair(X,Y$), A < B", "pair(A,2/(A-1)$)",
		"n(A), pair(A+1,_$)", "s(A), not pair(A-1,A$)",
		"n(A), #count { B : w(A,B), pair(A,B$) } > 0", "n(A), #count { B : pair(B,_$) } > A",
		"n(A), pair(A,B$) : w(A,B)", "1 { fault(F,B$) }", "n(A), #count { B : pair(A,B$) } = 0",
		"path(1,A$)", "path(A,3$)", "n(A), not path(2,A$)", "path(A,_$)", "w(A,B), path(A,B$)",
	)
}

const assignments = `load(K,S$) :- n(K), K < 3, S = #sum { V,J : v(J,V$), J != K; 2 : p(K$) }.
hours(S$) :- S = #sum { 2*V+K,K : v(K,V$) }.
`

// assigningRule defines an aggregate over the sums, or over the choices.
func assigningRule(name string) func(dice) string {
	return func(d dice) string {
		switch name {
		case "total":
			return "total(M$) :- M = #sum { " + addedSums(d) + " }."
		case "gap":
			return "gap(X-Y$) :- " + d.of("high(X$), low(Y$)", "X = "+extreme(d)+", Y = "+extreme(d)) + "."
		}
		return name + "(M$) :- " + d.of("", "", "", "p(1$), ") + "M = " + extreme(d) + "."
	}
}

func extreme(d dice) string {
	return d.of("#min", "#max") + " { " + d.of("S : load(_,S$)", "S : load(_,S$)", "S,K : load(K,S$), p(K$)",
		"V : v(_,V$)", "V+K : v(K,V$); 3 : p(1$)", "V : v(1,V$); 1",
		"V : s(V), p(1$); 0 : p(2$)", "#inf : p(1$); 1 : p(2$)",
	) + " }"
}

func addedSums(d dice) string {
	return d.of("S,K : load(K,S$)", "S,K : load(K,S$)", "S : load(_,S$)", "2*S-K,K : load(K,S$), p(K$)",
		"S,K : load(K,S$); 1,K : p(K$)", "S,K : load(K,S$); -S,a,b : hours(S$)", "K : load(K,S$), S > 2")
}

func readerOfValues(d dice) string {
	n := smallNumber(d)
	// The join order decides whether an equation is solved for #inf or tried on it, and so whether there is a note.
	test := d.of("X-Y", "X-Y", "X+Y", "2*X+A") + d.of("<", "<=", ">", ">=", "!=") + n
	if d.chance(35) {
		test = d.of("|X-Y|", "X") + comparison(d) + n
	}
	return "n(A), " + d.of(
		"high(X$), low(Y$), "+test, "high(X$), low(Y$), "+test, "high(X$), low(Y$), X"+comparison(d)+"Y",
		"high(X$), low(Y$), D = X-Y, D > A, D < 4", "high(X$), X"+comparison(d)+"A+"+n, "low(X$), X"+comparison(d)+n,
		"X = "+extreme(d)+", Y = "+extreme(d)+", "+test, "gap(X$), X"+comparison(d)+n,
		d.of("", "not ", "0 < ")+extreme(d)+comparison(d)+d.of("A", n),
		"#sum { "+addedSums(d)+" } "+comparison(d)+" A+"+n, "total(X$), X"+comparison(d)+"A+"+n,
		"X = #sum { V,K : u(K,V$) }, not d(X)",
		"hours(X$), not d(X-7)", "hours(X$), X\\3 = A", "X = #sum { V*A,K : v(K,V$), p(K$) }, X*X"+comparison(d)+n,
	)
}

func linearTest(d dice) string {
	values := d.of(
		"v(1,X$), v(2,Y$), v(3,Z$), n(A)", "v(A,X$), v(2,Y$), v(3,Z$)", "v(1,X$), p(X$), v(2,Y$), v(3,Z$), n(A)",
		"v(1,U$), w(U,X), v(2,Y$), v(3,Z$), n(A)", "v(K,X$), v(2,Y$), v(3,Z$), Y > 0, p(A$)",
		"p(X$), v(2,Y$), v(3,Z$), n(A)", "u(1,X$), u(2,Y$), v(3,Z$), n(A)",
	)
	sum := d.of("X+Y+Z", "X+Y-Z", "3*X+2*Y-Z+A", "X*X+Y+Z", "X*Y+Z", "X*A+Y+Z")
	n := smallNumber(d)
	return values + ", " + d.of(sum+comparison(d)+n, sum+comparison(d)+n, "S = "+sum+", S > A, S <= "+n,
		"|"+sum+"-3|"+comparison(d)+"1", sum+" > "+n+", X < Y", "w(A,"+sum+")", sum+" > 2, 4/(A-1) > 1")
}

// fallibleJoin has an operation or a function that may have no value, inside an aggregate or outside.
func fallibleJoin(d dice) string {
	join := "v(B,X$), v(C,Y$), " + d.of("v(D,Z$)", "s(Z)", "p(Z$)") + ", X " + d.of("<", "<=", "!=") + " Y, Y < Z" +
		d.of("", ", 7/(Z-X) != 9", ", 4/(Y-X) > B", ", 2/X < C",
			", X > 0, 2\\X < Y", ", X+1 < Z-1", ", p(2/Y$)", ", @max(X,1) > 1")
	if d.chance(40) {
		guard := comparison(d) + d.of("A", "0", "1")
		return "n(A), " + d.of("#count", "#sum") + " { B : " + join + d.of("", ", C != A") + " } " + guard
	}
	return strings.ReplaceAll(join, "B", "A")
}

func acrossBody(d dice) string {
	bodies := []func(dice) string{
		readerOfNames, readerOfNames, readerOfValues, readerOfValues, linearTest, fallibleJoin,
	}
	return bodies[d.IntN(len(bodies))](d)
}

func acrossRule(d dice) string {
	body := acrossBody(d)
	a := "1"
	if strings.Contains(body, "A") {
		a = "A"
	}
	switch d.IntN(12) {
	case 0:
		return fmt.Sprintf(":~ %s. [1,%s$]", body, a)
	case 1:
		return d.of(":~ total(S$). [S@1$]", ":~ hours(S$). [S@2]", "#show hours(S$) : hours(S$).")
	}
	head := d.of("", "", "g(%s$)", "g(%s$)", "g(%s$)", "h(0$)", "{ c(0$) }", "fault(%s,0$)", "g(%s$)")
	return strings.Replace(head, "%s", a, 1) + " :- " + body + "."
}

// Over facts alone a loop may end at its first row, and so the note on s(a) would depend on the order of the rows.
const acrossFacts = "n(1..3). d(0..2). s(1..3). { s(a) }. w(1,2). w(2,3). w(2,2).\n"

func acrossRules(t *rapid.T) string {
	return strings.Join(slices.Concat(
		[]string{"{ p(1..2$) }.", assignments},
		draws(t, "values", 1, 1, choiceOfValues),
		draws(t, "derived", 1, 1, derivedValues),
		draws(t, "names", 2, 5, namedRule),
		draws(t, "high", 1, 1, assigningRule("high")),
		draws(t, "low", 1, 1, assigningRule("low")),
		draws(t, "total", 1, 1, assigningRule("total")),
		draws(t, "gap", 0, 1, assigningRule("gap")),
		draws(t, "rules", 1, 4, acrossRule),
	), "\n")
}

func showing(t *rapid.T, extra int) (directives string) {
	arities := map[string]int{"v": 2, "p": 1, "g": 1, "h": 1, "c": 1, "hours": 1, "total": 1, "load": 2, "pair": 2}
	arities["u"] = 2
	shown := rapid.SampledFrom([]string{"", "", "", "hours", "total", "load", "pair", "u", "u"}).Draw(t, "shown")
	for _, name := range strings.Fields("v p g h c " + shown) {
		directives += fmt.Sprintf("\n#show %s/%d.", name, arities[name]+extra)
	}
	return directives
}

func TestRandomNamesKeepTheAnswerSets(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		program := strings.ReplaceAll(acrossFacts+":~ . [0]\n"+acrossRules(t), "$", "") + showing(t, 0)
		answers := requireSameAsNever(t, program)
		if !strings.Contains(program, "@max") {
			requireSame(t, program, answers, allAnswers(t, program))
		}
	})
}

func TestRandomNamesKeepTheirDomains(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		observers := draws(t, "observers", 1, 2, func(d dice) string {
			if d.chance(30) {
				return d.of("g(2)?", "path(1,X)?", "?- w(A,B), not pair(A,B).", "fault(F,1)?")
			}
			return observer(d, d.of(acrossBody(d), "hours(X), X > 14", "total(X), X > 9", "g(2)", "not h(0)"))
		})
		program := acrossFacts + observersTheory + acrossRules(t) + "\n" + strings.Join(observers, "\n")
		program = strings.ReplaceAll(program, "$", "") + showing(t, 0)
		requireSameAsNever(t, program)
	})
}

func TestRandomNamesInSteps(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		late := draws(t, "late", 0, 1, func(d dice) string {
			return "g(7,t) :- " + strings.NewReplacer("$", d.of(",t-1", ",t-1", ",1")).Replace(acrossBody(d)) + "."
		})
		// The first step has no choice left, or there would be too many answer sets.
		const pinned = `
:- t = 1, v(K,V,t), V != (K+1)\3. :- t = 1, n(K), not v(K,_,t). :- t = 1, X = 1..2, not p(X,t). :- t = 1, c(_,t).
`
		program := "#include <incmode>. #const imin = 3. #const imax = 3.\n" + acrossFacts + "#program step(t).\n" +
			strings.ReplaceAll(acrossRules(t), "$", ",t") + pinned + strings.Join(late, "") + showing(t, 1)
		solveWith := func(shrink string) (models []string) {
			flags := []string{"--shrink=" + shrink, "--solve", "--json", "--", "-n", "0", "--opt-mode=optN"}
			result := run(t, program, fastBinary, flags...)
			var solution struct {
				Answers [][]string
				Costs   []int
			}
			if err := json.Unmarshal([]byte(result.out), &solution); err != nil || result.status != 0 {
				t.Fatalf("%s\nin:\n%s", result.err, program)
			}
			for _, atoms := range solution.Answers {
				models = append(models, fmt.Sprint(model(strings.Join(atoms, " ")), solution.Costs))
			}
			return distinct(models)
		}
		requireSame(t, program, solveWith("always"), solveWith("never"))
	})
}
