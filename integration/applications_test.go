package integration

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/config"
)

func TestBuiltInFunctions(t *testing.T) {
	t.Parallel()
	for call, want := range map[string]string{
		`@concat(a,"-",3,f("x"))`:      `"a-3f(\"x\")"`,
		`@format("{1}{{{}}}",a,b)`:     `"b{a}"`,
		`@format("{2}",a)`:             "",
		`@str([a,1])`:                  `"[a,1]"`,
		`@length("Köln")`:              "4",
		`@substr("Köln",1,9)`:          `"öln"`,
		`@substr("a",-1,1)`:            "",
		`(@upper(ab),@lower("ÄB"))`:    `("AB","äb")`,
		`@split("a,,b",",")`:           `list("a","","b")`,
		`@chars(12)`:                   `list("1","2")`,
		`@int(("-7";"x";"1e3"))`:       "-7",
		`@symbol(("ab";"Ab";"a b"))`:   "ab",
		`(@name(-f(1)),@args((a,b)))`:  `("-f",list(a,b))`,
		`@make(@name(-f(1)),[2,3])`:    "-f(2,3)",
		`(@min(a,3,2),@max(a,3))`:      "(2,a)",
		`(@gcd(-12,18),@sqrt(17..17))`: "(6,4)",
		`@int(@concat(@sqrt(16),1))+1`: "42",
	} {
		if want != "" {
			want = "p(" + want + ")"
		}
		requireSame(t, call, answers(t, "p("+call+").", "aspif", fp2ground.Options{}), []string{want})
	}
}

func TestGoFunctionsRunOnceAndOnlyFailWhereTheyMatter(t *testing.T) {
	t.Parallel()
	calls := map[int32]int{}
	share := func(args []config.Term) ([]config.Term, error) {
		n := args[0].Number
		calls[n]++
		if n == 0 {
			return nil, errors.New("nobody to share with")
		}
		left := config.Term{Kind: config.Compound, Text: "left", Args: []config.Term{{Number: 12 % n}}}
		return []config.Term{{Number: 12 / n}, left}, nil
	}
	options := fp2ground.Options{Functions: map[string]config.Function{"gcd": share}, Jobs: 3}
	const program = "n(0;5). some(5). p(Y) :- n(X), Y = @gcd(X), some(X*1), Y != x. " +
		"q(X,@gcd(X)) :- X > 0. p(Y)? q(5,2)?"
	requireSame(t, program, answers(t, program, "aspif", options), []string{"p(2) p(left(2)) q(5,2)"})
	if calls[5] != 1 {
		t.Errorf("calls: %v", calls)
	}
	_, err := tryGround("p(@gcd(0)).", "aspif", options)
	requireWords(t, fmt.Sprint(err), "in.lp:1:3", "@gcd(0)", "nobody to share with")
}

func TestPythonAgreesWithClingo(t *testing.T) {
	t.Parallel()
	const program = `#script (python)
import clingo
def describe(t):
    return clingo.String(str(t) + str(t.type == clingo.SymbolType.Function and list(map(str, t.arguments))))
def ordered(*terms): return clingo.Function("", sorted(terms))
def parsed(s): return clingo.parse_term(s.string)
def divisors(n): return [clingo.Number(d) for d in range(1, n.number + 1) if n.number % d == 0]
#end.
#const top = @parsed("700").
t(1; "a\"b"; -f(a,(1,),()); #sup; c). d(@describe(T)) :- t(T).
o(@ordered(f(1),"s",c,-3,#inf)). p(@parsed("-g((1,2),\"x\",(a))")).
n(1..top). prime(N) :- n(N), 2 = #count { D : D = @divisors(N) }. #show prime/1. #show d/1. #show o/1. #show p/1.`
	requireSame(t, program, answers(t, program, "aspif", fp2ground.Options{Scripts: true}), solve(t, program))
	requireSameBytes(t, program, fp2ground.Options{Scripts: true})
}

// steppedRule reads the step and those before it, and defines only atoms of the step.
func steppedRule(d dice) string {
	earlier := func() string {
		return d.of("p", "q") + "(" + d.of("t", "t", "t-1", "t-1", "_", "0") + "," + d.of("X", "X", "1", "_") + ")"
	}
	literal := func() string {
		return d.of(earlier(), earlier(), "not "+earlier(), "b(X)", "t > X",
			"#count { T,Y : q(T,Y), T < t } >= X", "p(t-1,Y) : n(Y), Y != X;  n(X)")
	}
	head := d.of("p(t,X)", "q(t,X)", "{ q(t,X) }", "p(t,X) | q(t,X)", "1 { p(t,Y) : n(Y) } 1", "")
	return head + " :- n(X); " + strings.Join(several(d, 1, 2, literal), "; ") + "."
}

func TestStepsAgreeWithClingo(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		goals := []string{"not p(t,2)", "not q(t-1,1)", "#count { T : q(T,_) } < 2", "t < 2"}
		goal := rapid.SampledFrom(goals).Draw(t, "goal")
		rules := strings.Join(draws(t, "rules", 1, 4, steppedRule), "\n")
		parts := "n(1..2). { b(1) }. p(0,1). late :- q(1,1).\n#program step(t).\n" + rules +
			"\n#program check(t).\n:- query(t), " + goal + ".\n#show p/2. #show q/2. #show late/0."
		program := "#include <incmode>.\n#const imax = 3.\n" + parts

		result := run(t, program, fastBinary, "--solve", "--json", "--", "-n", "0")
		var solution struct{ Answers [][]string }
		if err := json.Unmarshal([]byte(result.out), &solution); err != nil {
			t.Fatalf("%s\nin:\n%s", result.err, program)
		}
		var got []string
		for _, atoms := range solution.Answers {
			got = append(got, model(strings.Join(atoms, " ")))
		}
		requireSame(t, program, distinct(got), distinct(solve(t, program)))
	})
}

func TestPartsAreTheirInstances(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		rules := strings.Join(draws(t, "rules", 1, 4, steppedRule), "\n") + "\nr(f(t),k).\n"
		const base = "#const k = 7. n(1..2). { b(1) }. p(0,1).\n"
		parameter := regexp.MustCompile(`\bt\b`)
		spelled := base + parameter.ReplaceAllString(rules, "1") + parameter.ReplaceAllString(rules, "2")
		options := fp2ground.Options{Parts: []string{"step(1..2)"}, Shrink: config.ShrinkAlways}
		got := answers(t, base+"#program step(t).\n"+rules+"#program other. :- n(1).", "aspif", options)
		requireSame(t, spelled, got, answers(t, spelled, "aspif", fp2ground.Options{}))
	})
}

const theory = `#theory t { term { - : 2, unary; * : 1, binary, right; + : 0, binary, left };
  &sum/0 : term, {<=,=}, term, any; &at/1 : term, head; &say/0 : term, directive }.
`

// With no propagator, a theory atom in a body is free, and equal ones are one atom.
func TestTheoryAtomsAgreeWithClingo(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		rules := draws(t, "rules", 1, 4, func(d dice) string {
			atom := d.of("&sum { X } <= 1", "&sum { 1 } <= 1",
				"&sum { -X*2*Y+1, a : c(Y) } = (X,[X])", "&sum { f(X) : not c(X) }")
			body := d.of("", ", c(X)", ", not p(X)", ", p(X-1)", ", 1 { c(Y) : Y != X }")
			return d.of(
				"p(X) :- n(X), "+d.of("", "not ")+atom+body+".", "{ q(X) } :- n(X), "+atom+body+".",
				"&at(X+1) { X : p(X) } :- n(X)"+body+".", "&say { Y : c(Y); {a} }.",
			)
		})
		program := theory + "n(1..2). { c(1..2) }.\n" + strings.Join(rules, "\n")
		want := distinct(solve(t, program))
		for _, format := range []string{"aspif", "text"} {
			got := answers(t, program, format, fp2ground.Options{Shrink: config.ShrinkAlways})
			requireSame(t, program, distinct(got), want)
		}
	})
}

func TestTheoryTermsAreGrouped(t *testing.T) {
	t.Parallel()
	out := groundText(t, theory+"#const k = 3. v(-1). &say { a+b+ -c*k*X : v(X) }.", fp2ground.Options{})
	requireWords(t, out, "&say { ((a + b) + ((- c) * (3 * (- 1)))) }.")
	for _, format := range []string{"lparse", "dlv"} {
		_, err := tryGround(theory+"&say { a }.", format, fp2ground.Options{})
		requireWords(t, fmt.Sprint(err), format, "theory atoms")
	}
}

// meta gives the answer sets of a reified program without disjunctions.
const meta = `in(A) :- rule(disjunction(H),B), atom_tuple(H,A), met(B).
{ in(A) : atom_tuple(H,A) } :- rule(choice(H),B), met(B).
:- rule(disjunction(H),B), met(B), not atom_tuple(H,_).
met(normal(B)) :- literal_tuple(B), in(L) : literal_tuple(B,L), L > 0; not in(-L) : literal_tuple(B,L), L < 0.
met(sum(B,K)) :- rule(_,sum(B,K)), #sum { W,L : weighted_literal_tuple(B,L,W), L > 0, in(L);
  W,L : weighted_literal_tuple(B,L,W), L < 0, not in(-L) } >= K.
#show. #show T : output(T,B), met(normal(B)).`

func TestReifiedProgramsMeanTheSame(t *testing.T) {
	t.Parallel()
	for _, program := range []string{
		"{ a; b; c }. d :- #sum { 1,x : a; 1,y : a; 2 : not b; -1 : c } >= 3. e.",
		"1 { p(1..3) } 2. q(X) :- p(X), not p(X+1). :- q(1). #show q/1. #show f(X) : p(X).",
	} {
		requireSame(t, program, solve(t, ground(t, program, "reify", fp2ground.Options{})+meta), solve(t, program))
	}
}

// Package table has the tests of layouts. These are about finding and decoding a file, and about its facts.
func TestImport(t *testing.T) {
	t.Parallel()
	const named, numbered = `name:symbol, "Years old":integer, city`, "1:symbol, 2:integer, 3"
	utf16 := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder()
	wide, _ := utf16.String("city\tNAME\tyearsold\r\nParis, TX\tann\t41\r\nKöln\tbob\t-7\r\n")
	for _, c := range []struct{ file, columns, content string }{
		{"a.csv", named, "\ufeffStaff,,\n\nName,Years Old,City\r\nann,41,\"Paris, TX\"\r\n,,\r\nbob, -7, Köln"},
		{"a.csv", named, "name;years old;city\nann;41;Paris, TX\nbob;-7;K\xf6ln\n"},
		{"a.txt", named, wide},
		{"a.csv", numbered, "sep=;\nann;41;Paris, TX\nbob;-7;Köln\n"},
		{"a.json", named, `[{"name":"ann","years old":41,"city":"Paris, TX"},
			{"city":"K\u00f6ln","name":"bob","Years old":"-7"}]`},
		{"a.jsonl", numbered, "[\"ann\",41,\"Paris, TX\"]\n\n[\"bob\",-7,\"Köln\"]\n"},
	} {
		folder := t.TempDir()
		if err := os.WriteFile(filepath.Join(folder, c.file), []byte(c.content), 0o600); err != nil {
			t.Fatal(err)
		}
		program := fmt.Sprintf("#import s(%s) %q.", c.columns, c.file)
		got := answers(t, program, "aspif", fp2ground.Options{IncludePath: []string{folder}})
		requireSame(t, c.content, got, []string{`s(ann,41,"Paris, TX") s(bob,-7,"Köln")`})
	}
}

// The twin builds each list by a chain over the tuples, which clingo can ground.
func TestListsAgreeWithTheirChains(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		facts := strings.Join(draws(t, "atoms", 0, 5, func(d dice) string {
			form := d.of("%s.", "{ %s }.", "{ %s }.", "%s :- not e(1,1).")
			return fmt.Sprintf(form, fmt.Sprintf("e(%d,%d)", 1+d.IntN(2), 2+d.IntN(2)))
		}), " ") + " { e(1,1) }. #show l/1. #show short/0.\n"
		twin := facts + `from(6,nil). from(I,L) :- from(I+1,L), I >= 0, not e(I/3+1,I\3+1).
from(I,c(I/3+1,L)) :- from(I+1,L), I >= 0, e(I/3+1,I\3+1). l(L) :- from(0,L). short :- not l(c(1,c(2,nil))).`
		program := facts + `cells([],nil). cells([X|T],c(X,C)) :- cells(T,C).
l(C) :- L = #list { X,Y : e(X,Y) }, cells(L,C). short :- not [1,2] = #list { X,Y : e(X,Y) }.`
		got := answers(t, program, "aspif", fp2ground.Options{Shrink: config.ShrinkAlways})
		requireSame(t, program, got, solve(t, twin))
		requireSameBytes(t, program, fp2ground.Options{})
	})
}
