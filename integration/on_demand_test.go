package integration

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/fp2ground/fp2ground"
)

// A twin is a program with every variable confined to a universe, so that clingo alone can ground it.
type twin struct {
	rules, queries []string
	finite         string
	universe       string
}

var variablePattern = regexp.MustCompile(`\b[A-Z]\b`)

func (w twin) program() string {
	return w.finite + "\n" + strings.Join(w.rules, "\n") + "\n" + strings.Join(w.queries, "? ") + "?\n"
}

func (w twin) bounded() string {
	text := w.finite + w.universe + "\n#show.\n"
	for _, rule := range w.rules {
		text += strings.TrimSuffix(rule, ".")
		for _, v := range distinct(variablePattern.FindAllString(rule, -1)) {
			text += ", u(" + v + ")"
		}
		text += ".\n"
	}
	for _, query := range w.queries {
		text += fmt.Sprintf("#show %s : %[1]s. #project %[1]s.\n", query)
	}
	return text
}

// agree compares the answers, unless the program is refused, and reports whether it did.
func (w twin) agree(t *rapid.T, options fp2ground.Options) bool {
	out, err := tryGround(w.program(), "aspif", options)
	if errors.Is(err, fp2ground.ErrRefused) {
		return false
	}
	if err != nil {
		t.Fatalf("proved, but: %v\nin:\n%s", err, w.program())
	}
	got := distinct(solve(t, out, "--mode=clasp", "--project"))
	requireSame(t, w.program(), got, distinct(solve(t, w.bounded(), "--project")))
	return true
}

// loopingRule never makes a term larger, so its calls run in loops. Whether a
// call is negated follows from the predicates' names, which keeps all cycles even.
func loopingRule(d dice) string {
	names := []string{"p", "q", "r", "s"}
	head := d.IntN(len(names))
	first := d.of("X", "X", "X", "f(X)", "a", "b")
	known := []string{"a", "b", "Y"}
	if strings.Contains(first, "X") {
		known = append(known, "X", "X", "X")
	}
	body := []string{"#true"}
	for range d.IntN(3) {
		callee := d.IntN(len(names))
		switch sign := strings.Repeat("not ", (head+callee)%2); {
		case sign == "" && d.chance(30):
			body = append(body, fmt.Sprintf("%s(%s,Z), link(Z,Y)", names[callee], d.of(known...)))
		case d.chance(30):
			body = append(body, fmt.Sprintf("link(Y,Z), %s%s(%s,Z)", sign, names[callee], d.of(known...)))
		default:
			body = append(body, fmt.Sprintf("%s%s(%s,%s)", sign, names[callee], d.of(known...), d.of("Y", "Y", "a")))
		}
	}
	if d.chance(40) {
		body = append(body, d.of("", "not ")+"on("+d.of(known...)+")")
	}
	forms := []string{"%s", "%s", "%s", "{ %s }"}
	// The other head has the same parity, so it adds no odd cycle. Only one parity may have disjunctions.
	if head%2 == 0 {
		other := fmt.Sprintf("%s(%s,%s)", names[(head+2*d.IntN(2))%len(names)], first, d.of("Y", "a"))
		forms = append(forms, "%s | "+other, "%s | "+other)
	}
	atom := fmt.Sprintf("%s(%s,Y)", names[head], first)
	return fmt.Sprintf(d.of(forms...)+" :- %s, node(Y).", atom, strings.Join(body, ", "))
}

func loopingProgram(t *rapid.T) twin {
	return twin{
		finite: "node(a;b). link(a,b). link(b,a). { on(a) }. on(f(a)).", universe: "u(a;b;f(a);f(b);f(f(a))).",
		rules: draws(t, "rules", 2, 8, loopingRule),
		queries: draws(t, "queries", 1, 4, func(d dice) string {
			return d.of("p", "q", "r", "s") + "(" +
				d.of("a", "b", "f(a)", "f(b)", "f(f(a))") + "," + d.of("a", "b", "V") + ")"
		}),
	}
}

// requireShare fails if too few of the programs of a property were accepted for it to mean much.
func requireShare(t *testing.T, accepted, tried, percent int) {
	t.Helper()
	t.Logf("%d of %d programs were accepted", accepted, tried)
	if 100*accepted < percent*tried {
		t.Errorf("fewer than %d%% of the programs were accepted", percent)
	}
}

func TestLoopsAgreeWithBoundedTwin(t *testing.T) {
	t.Parallel()
	accepted, tried := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		w := loopingProgram(t)
		tried++
		if w.agree(t, fp2ground.Options{Strict: true}) {
			accepted++
		}
	})
	requireShare(t, accepted, tried, 90)
}

func TestSupportsAgreeWithTabledForm(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		w := loopingProgram(t)
		w.rules = w.rules[:min(len(w.rules), 5)] // the supports are exponential
		tabled := answers(t, w.program(), "aspif", fp2ground.Options{}, "--project")
		got := answers(t, w.program(), "aspif", fp2ground.Options{Supports: true}, "--project")
		requireSame(t, w.program(), distinct(got), distinct(tabled))
	})
}

func TestSupportsHaveNoPositiveOnDemandAtoms(t *testing.T) {
	t.Parallel()
	const program = `top(X) :- mid(X), not off(X).  mid(X) :- top(X).  mid(X) :- not on(X).
		off(X) :- not on(X).  on(X) :- not off(X).  top(k)?`
	lines := strings.Split(strings.TrimSpace(groundText(t, program, fp2ground.Options{Supports: true})), "\n")
	slices.Sort(lines)
	requireSame(t, "the rules", lines, []string{
		"#show top(k) : top(k).", "#show.",
		"off(k) :- not on(k).", "on(k) :- not off(k).", "top(k) :- not off(k), not on(k).",
	})
}

// Many queries enter the same loops at different places, on different workers.
func TestLoopsGiveTheSameBytesForAnyWorkers(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		w := loopingProgram(t)
		program := w.finite + strings.Join(w.rules, "\n") + `
			wait(1..2000).  ask(I,K,V) :- wait(W), W*W < I, entry(I,K,V).
			entry(I,K,V) :- I\4 = 0, p(K,V).  entry(I,K,V) :- I\4 = 1, q(K,V).
			entry(I,K,V) :- I\4 = 2, r(K,V).  entry(I,K,V) :- I\4 = 3, s(K,V).`
		for i := range 24 {
			program += fmt.Sprintf("ask(%d,%sc%d%s,V)?\n",
				i+2, strings.Repeat("f(", i%3), i/8, strings.Repeat(")", i%3))
		}
		requireSameBytes(t, program, fp2ground.Options{})
	})
}

// wildRule may or may not end: it builds and takes apart terms, and counts up and down.
func wildRule(d dice) string {
	known := []string{"X", "X", "Y"}
	term := func() string {
		v := d.of(known...)
		return d.of(v, v, v, "s("+v+")", v+"+1", v+"-1", v+"/2", "0", "2", "z")
	}
	atom := func() string { return d.of("p", "p", "q") + "(" + term() + "," + term() + ")" }
	head := d.of("p", "p", "q") + "(" +
		d.of("X", "X", "s(X)", "X+1", "0", "z") + "," +
		d.of("Y", "Y", "s(Y)", "Y+1", "X", "z") + ")"
	var body []string
	if d.chance(30) {
		body = append(body, d.of("base(Z)", "next(X,Z)", "q(X,Z)", "p(X,Z)", "less(Z,X)"))
		known = append(known, "Z", "Z")
	}
	for range d.IntN(3) {
		body = append(body, d.of("", "", "", "not ")+atom())
	}
	for range d.IntN(3) {
		v := d.of(known...)
		body = append(body, d.of(v+">0", v+"<3", v+">=0", v+"<"+d.of(known...),
			"base("+v+")", v+"<z", v+"!=2", "not limit("+v+")", "limit(L), "+v+"<L"))
	}
	return head + " :- " + strings.Join(append(body, "#true"), ", ") + "."
}

func wildProgram(t *rapid.T) twin {
	w := twin{
		finite: "base(0..2;z). next(0,1). next(1,2). next(z,s(z)). limit(" +
			rapid.SampledFrom([]string{"3", "z"}).Draw(t, "limit") + "). p(0,0). q(z,1).",
		rules: append(draws(t, "rules", 1, 4, wildRule), "less(X,s(X)) :- #true.", "less(X,s(Y)) :- less(X,Y)."),
	}
	w.queries = draws(t, "queries", 1, 2, func(d dice) string {
		return d.of("p", "q") + "(" +
			d.of("0", "2", "3", "s(z)", "s(s(0))", "V") + "," +
			d.of("1", "z", "s(1)", "W", "W") + ")"
	})
	return w
}

// Whatever is proved must end, which the limits here check, and must agree with clingo.
func TestProofsAreSound(t *testing.T) {
	t.Parallel()
	options := fp2ground.Options{Strict: true, MaxAtoms: 20_000, MaxDepth: 100, Jobs: 1}
	accepted, tried := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		w := wildProgram(t)
		if _, err := tryGround(w.program(), "aspif", options); errors.Is(err, fp2ground.ErrRefused) {
			tried++
			return
		}
		// The twin is an oracle once a larger universe no longer changes its answers.
		var results [2][]string
		for i := range results {
			const universe = "n(-%d..%[1]d,0). n(z,0). n(s(X),D+1) :- n(X,D), D < %d. u(X) :- n(X,_)."
			w.universe = fmt.Sprintf(universe, 6+3*i, 4+i)
			results[i] = distinct(solve(t, w.bounded(), "--project"))
		}
		tried++
		if !slices.Equal(results[0], results[1]) {
			ground(t, w.program(), "aspif", options)
		} else if w.agree(t, options) {
			accepted++
		}
	})
	requireShare(t, accepted, tried, 15)
}

// stagedRule moves values along days, or back to the first, by atoms and by aggregates.
func stagedRule(d dice) string {
	name := func() string { return d.of("p", "q", "r") }
	day := func() string { return d.of("D", "D", "D-1", "D-1", "D+1", "1", "_") }
	head := name() + "(" + d.of("D", "D", "D", "1") + "," + d.of("V", "V", "V+1", "V+5", "0", `V\3`, "s(V)") + ")"
	source := name() + "(" + day() + ",V)"
	switch {
	case d.chance(35):
		condition := d.of(
			name()+"("+day()+",W)", name()+"(E,W), E < D", name()+"(E,W), next(E,D)", name()+"(E,W), next(D,E)",
		)
		source = "V = " + d.of("#max", "#min", "#count", "#sum") + " { " +
			d.of("W", "W", "W+1", "1") + " : " + condition + " }"
	case d.chance(20):
		source = name() + "(E,V), " + d.of("next(E,D)", "next(D,E)", "E < D", "E <= D")
	case d.chance(15):
		source += ", #count { W : " + name() + "(_,W) } > 0"
	}
	return head + " :- day(D), " + source + "."
}

// requireEnd runs a program if it is proved, and reports whether it is.
// Its limits are far above what a finite one needs.
func requireEnd(t *rapid.T, program string) bool {
	_, err := tryGround(program, "aspif", fp2ground.Options{Strict: true, MaxAtoms: 200_000, MaxDepth: 100, Jobs: 1})
	if err != nil && !errors.Is(err, fp2ground.ErrRefused) {
		t.Fatalf("proved, but: %v\nin:\n%s", err, program)
	}
	return err == nil
}

func TestProvedRecursionThroughAggregatesEnds(t *testing.T) {
	t.Parallel()
	accepted, tried := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		for range 10 {
			tried++
			const facts = "day(1..3). next(1,2). next(2,3). p(1,1). q(1,0).\n"
			if requireEnd(t, facts+strings.Join(draws(t, "rules", 2, 4, stagedRule), "\n")) {
				accepted++
			}
		}
	})
	requireShare(t, accepted, tried, 50)
}

// searchingRule keeps a list of nodes, looks ranks up, or joins two operands, rightly or nearly so.
func searchingRule(d dice) string {
	node := func() string { return d.of("X", "Y", "Y") }
	visited := d.of("V", "V", "V", "[X|V]", "[]")
	test := d.of("not member", "not member", "not in", "not some", "out", "member") + "(" + node() + "," + visited + ")"
	longer := d.of("["+node()+"|V]", "["+node()+"|V]", "["+node()+",X|V]", "[f(V)|V]", "V")
	edge := d.of("e(X,Y)", "e(X,Y)", "e(Y,X)", "next(X,Y)", "e(X,_), Y = f(X)")
	return d.of(
		fmt.Sprintf("t(Y,%s) :- t(X,V), %s, %s.", longer, edge, test),
		fmt.Sprintf("w(X,V,N+1) :- %s, %s, w(%s,%s,N).", edge, test, node(), longer),
		fmt.Sprintf("t(Y,%s) :- t(X,V), %s(X,I), %[2]s(Y,%s).",
			longer, d.of("rank", "ranks"), d.of("I+1", "I-1", "I", "J")),
		fmt.Sprintf("t(Y,(V,W)) :- t(X,V), t(Z,W), %s, %s.", edge, d.of("next(Z,Y)", "next(Y,Z)", "e(Z,Y)")),
		fmt.Sprintf("w([(X,I)|V],W,N+1) :- %s, w(%s,W,N).",
			d.of("I > 0", "I < 3", "I != 0"), d.of("[(X,I-1)|V]", "[(X,I+1)|V]", "[(X,I-1),(X,I)|V]", "V")),
	)
}

func TestProvedSearchesEnd(t *testing.T) {
	t.Parallel()
	const data = `#include <lists>. e(a,b). e(b,a). e(b,b). next(a,b). next(b,c). rank(a,1;b,2;c,3). ranks(a,1;b,2;a,3).
in(X,[X|_]). in(X,[Y|L]) :- X != Y, in(X,L). some(X,[X|_]). out(_,[]). out(X,[Y|L]) :- X != Y, out(X,L).
t(a,[a]). t(b,[]). w(_,_,0). t(X,V)? w(a,[],N)? w([(a,2)],[],N)?
`
	accepted := 0
	tried := 0
	rapid.Check(t, func(t *rapid.T) {
		for range 5 {
			tried++
			if requireEnd(t, data+strings.Join(draws(t, "rules", 1, 2, searchingRule), "\n")) {
				accepted++
			}
		}
	})
	requireShare(t, accepted, tried, 12)
}
