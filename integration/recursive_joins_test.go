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

// Long bodies over r/1 and t/2, which depend on each other, are what shrinking decomposes.

const recursionBase = `n(1..4). small(1..2). pair(f(1,2);f(2,4);f(3,3)).
#show r/1. #show t/2. #show e/2. #show c/1. #show z/0. #show o/1.
`

// A graph says what a recursion starts from. The solver has few choices, so that all answer sets can be listed.
type graph uint8

const (
	factsAlone graph = iota
	choicesAlone
	factsAndChoices
)

func (g graph) text(d dice) string {
	node := func() string { return d.of("1", "2", "3", "4") }
	edges := func(least, most int) string {
		return strings.Join(several(d, least, most, func() string { return node() + "," + node() }), ";")
	}
	switch g {
	case factsAlone:
		return fmt.Sprintf("e(%s). t(%s). r(%s). c(2..3).\n", edges(4, 8), edges(1, 3), node())
	case choicesAlone:
		return fmt.Sprintf("{ e(%s) }. t(X,Y) :- e(X,Y). { r(%s) }. { c(2) }.\n", edges(4, 5), node())
	}
	const mixed = "e(%s). { e(%s) }. t(%s). { t(%s) }. r(%s). c(3). { c(2) }.\n"
	return fmt.Sprintf(mixed, edges(3, 5), edges(2, 3), edges(1, 2), edges(1, 1), node())
}

// recursiveBody returns a forest of atoms, perhaps with a cycle, and some tests. With plain, it keeps facts facts.
func recursiveBody(d dice, plain bool) (body []string, variables []string) {
	variables = []string{"A", "B", "C", "D", "E", "F"}[:3+d.IntN(4)]
	v := func() string { return d.of(variables...) }
	link := func(x, y string) string {
		if d.chance(40) {
			x, y = y, x
		}
		return fmt.Sprintf(d.of("e(%s,%s)", "e(%s,%s)", "t(%s,%s)", "t(%s,%s)", "t(%s,%s)", "pair(f(%s,%s))"), x, y)
	}
	body = []string{d.of("r(A)", "r(A)", "t(A,A)", "t(A,_)")}
	for i, x := range variables[1:] {
		if d.chance(20) {
			body = append(body, d.of("n", "r", "r")+"("+x+")")
		} else {
			body = append(body, link(d.of(variables[:i+1]...), x))
		}
	}
	body = append(body, several(d, 0, 3, func() string {
		x := v()
		y := v()
		if !plain && d.chance(40) {
			return d.of(
				"not r("+x+")", "not t("+x+","+y+")", "not not r("+x+")", "not z", "1 { r(W) : e("+x+",W) }",
				"#sum { 1,W : r(W), W != "+x+"; -1 : z } != 1", "r(W) : e(W,"+x+")",
			)
		}
		return d.of(
			"n("+x+")", "r("+x+")", "c("+x+")", "not c("+x+")", "not e("+x+","+y+")", "z", "r(2)", link(x, y),
			x+"!="+y, x+"!="+y, x+"!="+y, x+"!="+y, x+"<="+y, x+"=1..3",
			"n("+x+"), t("+x+"-1,"+y+")", "n("+x+"), "+x+"*2>"+y,
			"4/("+x+"-2)>=0", "not c("+x+"+1)", "#count { W : e("+x+",W) } > 0", "member("+x+",[1,2,4])",
		)
	})...)
	d.Shuffle(len(body), func(i, j int) { body[i], body[j] = body[j], body[i] })
	return body, variables
}

// recursiveRules returns some rules with one body.
func recursiveRules(d dice, plain bool) string {
	body, variables := recursiveBody(d, plain)
	v := func() string { return d.of(variables...) }
	return strings.Join(several(d, 1, 2, func() string {
		head := d.of("r("+v()+")", "r("+v()+")", "t("+v()+","+v()+")", "t("+v()+","+v()+")", "z")
		if !plain && d.chance(15) {
			head = d.of("{ r("+v()+") }", "r("+v()+") ; z", "{ r(W) : e("+v()+",W), small(W) } 1")
		}
		return head + " :- " + strings.Join(body, "; ") + ".\n"
	}), "")
}

func randomRecursion(t *rapid.T) string {
	g := graph(rapid.IntRange(0, 2).Draw(t, "graph"))
	plain := rapid.Bool().Draw(t, "plain")
	rules := draws(t, "rules", 1, 4, func(d dice) string { return recursiveRules(d, plain) })
	// The last rules close the recursion, whatever the others are.
	return recursionBase + draws(t, "start", 1, 1, g.text)[0] + strings.Join(rules, "") +
		"r(Y) :- r(X), t(X,Y), small(X). t(X,Y) :- r(X), e(X,Y), not small(Y). r(4) :- z, c(2).\n"
}

// Clingo has no lists, so it gets their members as facts.
func forClingo(program string) string {
	return strings.ReplaceAll(program, "[1,2,4]", "list") + "member((1;2;4),list).\n"
}

const withLists = "#include <lists>.\n"

func TestRandomRecursionsKeepTheAnswerSets(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		program := randomRecursion(t) + rapid.SampledFrom([]string{
			"", "", ":- r(3), not z.\n", ":~ r(X). [X,X] :~ . [0]\n", "o(N) :- N = #count { X : t(X,_) }.\n",
		}).Draw(t, "reader")
		requireSame(t, program, requireSameAsNever(t, withLists+program), allAnswers(t, forClingo(program)))
	})
}

func TestRandomRecursionsKeepTheirDomains(t *testing.T) {
	t.Parallel()
	const domain = `#show possible/1. #show open/1.
#external possible(r(A)) : r(A). [true]  #external open(r(A)) : r(A), not r(A). [true]
#external possible(t(A,B)) : t(A,B). [true]  #external open(t(A,B)) : t(A,B), not t(A,B). [true]`
	rapid.Check(t, func(t *rapid.T) {
		requireSameAsNever(t, withLists+randomRecursion(t)+domain)
	})
}

func TestRandomRecursionsAnswerQueries(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		program := strings.Replace(randomRecursion(t), recursionBase, strings.Split(recursionBase, "\n")[0], 1)
		query := rapid.SampledFrom([]string{"r(X)", "r(3)", "t(1,X)"}).Draw(t, "query")
		want := distinct(allAnswers(t, forClingo(program)+fmt.Sprintf("#show. #show %s : %[1]s.", query)))
		always := way{format: "aspif", options: fp2ground.Options{Shrink: config.ShrinkAlways}}
		for _, w := range []way{always, loweredAuto(t)} {
			got := resultOf(t, withLists+program+query+"?", w).answers
			requireSame(t, fmt.Sprintf("%v of\n%s%s?", w, program, query), distinct(got), want)
		}
	})
}

// These are large enough for the default to change between the plain rules and their decompositions.
func TestLargeRecursionsIgnoreWorkers(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		program := withLists + largeRecursion(t)
		var outputs []string
		for _, options := range []fp2ground.Options{{Jobs: 1}, {Jobs: 3}, {Shrink: config.ShrinkNever}} {
			out, err := tryGround(program, "text", options)
			if err != nil {
				t.Fatalf("%v\nin:\n%s", err, program)
			}
			outputs = append(outputs, out)
		}
		if outputs[0] != outputs[1] {
			t.Fatalf("the output depends on the workers in:\n%s", program)
		}
		facts := func(out string) []string { return slices.Sorted(strings.Lines(out)) }
		requireSame(t, program, facts(outputs[0]), facts(outputs[2]))
	})
}

func largeRecursion(t *rapid.T) string {
	size := rapid.IntRange(6, 14).Draw(t, "size")
	rules := draws(t, "rules", 1, 3, func(d dice) string { return recursiveRules(d, true) })
	const start = `n(1..%d). e(X,(X*K+K*K)\%[1]d+1) :- n(X), K = 1..3. pair(f(X,Y)) :- e(X,Y). c(2..5). r(1). t(1,2).
r(Y) :- r(X), t(X,Y). t(X,Y) :- r(X), e(X,Y). r(4) :- z.
`
	return fmt.Sprintf(start, size) + strings.Join(rules, "")
}

func TestHelpersOfARecursionCountAgainstNoLimit(t *testing.T) {
	t.Parallel()
	// The 30 atoms of t/2 take helpers with several times as many rows.
	const program = `e(1,2;2,3;3,4;4,5;5,6;6,1). t(1,1;2,2;3,3;4,4;5,5;6,6).
t(A,F) :- t(A,B), e(B,C), e(C,D), e(D,E), t(E,E), e(E,G), e(G,F).`
	for limit, isEnough := range map[int64]bool{30: true, 29: false} {
		_, err := tryGround(program, "aspif", fp2ground.Options{Shrink: config.ShrinkAlways, MaxAtoms: limit})
		if (err == nil) != isEnough {
			t.Errorf("with at most %d atoms: %v", limit, err)
		}
	}
}

// Workers match a rule that has an aggregate, and its helpers get their atoms as the matches are committed.
func TestHelpersBesideAnAggregateIgnoreWorkers(t *testing.T) {
	t.Parallel()
	const program = `n(1..150). { e(X,(X*K*7+K*K*13)\150+1) } :- n(X), K = 1..12. { c(X) } :- n(X). r(1..75).
r(Z) :- r(X), e(X,Y), r(Y), e(Y,Z), #count { V : e(Z,V), c(V) } > 2.`
	var outputs []string
	for _, jobs := range []int{1, 3} {
		out, err := tryGround(program, "aspif", fp2ground.Options{Shrink: config.ShrinkAlways, Jobs: jobs})
		if err != nil {
			t.Fatal(err)
		}
		outputs = append(outputs, out)
	}
	if outputs[0] != outputs[1] {
		t.Error("the output depends on the workers")
	}
}
