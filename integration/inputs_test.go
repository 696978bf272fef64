package integration

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/fp2ground/fp2ground"
)

func TestFilesAsPeopleSaveThem(t *testing.T) {
	t.Parallel()
	const clean = "% Städte\nm(X,[X|_]).\nm(X,[_|L]) :- m(X,L).\nc(C) :- m(C,[\"Zürich\",\"Oslo\"]).\nc(C)?\n"
	variants := map[string]string{
		"crlf":            strings.ReplaceAll(clean, "\n", "\r\n"),
		"cr":              strings.ReplaceAll(clean, "\n", "\r"),
		"no last newline": strings.TrimSpace(clean),
		"no-break spaces": strings.ReplaceAll(clean, " :- ", "\u00a0:-\u202f"),
		"shebang":         "#!/usr/bin/env fp2ground\n" + clean,
		"joined files":    "\ufeff% one\n\ufeff" + clean + "\x1a",
	}
	for name, e := range map[string]encoding.Encoding{
		"utf-8 with a mark": unicode.UTF8BOM,
		"utf-16le":          unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"utf-16be":          unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"utf-16, no mark":   unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"utf-32":            utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"windows-1252":      charmap.Windows1252,
	} {
		variants[name], _ = e.NewEncoder().String(clean)
	}
	for name, program := range variants {
		requireSame(t, name, answers(t, program, "aspif", fp2ground.Options{}), []string{`c("Oslo") c("Zürich")`})
	}
}

func repeat(count int, format string) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i, i+1, (i+1)%count)
	}
	return text.String()
}

func nested(depth int, opener, inner, closer string) string {
	return strings.Repeat(opener, depth) + inner + strings.Repeat(closer, depth)
}

// The built command runs these: they are too slow under the race detector.
func TestLargeInput(t *testing.T) {
	t.Parallel()
	const deep = 100_000
	wide := repeat(40, "X%[1]d,")
	numeral := func(inner string) string { return nested(deep, "s(", inner, ")") }
	million := strings.Repeat("a,", 1_000_000)
	chain := repeat(deep, "p%[2]d(X) :- p%[1]d(X). ")
	growingCycle := repeat(2000, "p%[1]d(f(X),Y) :- p%[3]d(X,g(Y)). ")
	countingCycle := repeat(2000, "p%[3]d(X+1) :- p%[1]d(X), X < 5000. ")
	wideRules := "w(" + wide + "z). w(" + wide + "f(Y)) :- w(" + wide + "Y). "
	path := repeat(2000, "e(X%[1]d,X%[2]d), ")
	for name, program := range map[string]string{
		"long list":              "l([X],X). l([_|R],X) :- l(R,X). ok :- l([" + million + "z],z).",
		"long list, open end":    "t([z]). l([" + strings.Repeat("a,", deep) + "a|T]) :- t(T). ok :- l(_).",
		"deep term":              "n(0). n(s(X)) :- n(X). ok :- n(" + numeral("0") + ").",
		"deep pattern":           "p(" + numeral("0") + "). ok :- p(" + numeral("X") + ").",
		"deep recursive pattern": "p(z,_). p(" + numeral("X") + ",Y) :- p(X,Y). ok :- p(" + numeral("z") + ",1).",
		"deep constant":          "#const k=1. p(" + numeral("k") + "). ok :- p(X), X > " + numeral("0") + ".",
		"long sum":               "n(1). ok :- n(X), " + strings.Repeat("X+", deep) + "0 = 100000.",
		"long solved sum":        "n(100001). ok :- n(X" + strings.Repeat("+1", deep) + "), X < 2.",
		"chain on demand":        "p0(X). " + chain + "ok :- p100000(a).",
		"finite chain":           "{ p0(a) }. :- not p0(a). " + chain + "ok :- p100000(a).",
		"ground rules":           "p(0). " + repeat(deep, "p(%[2]d) :- p(%[1]d). ") + "ok :- p(100000).",
		"ground cycle":           "p(0). " + repeat(deep, "p(%[3]d) :- p(%[1]d). ") + "ok :- p(99999).",
		"cycle on demand":        "p0(z,Y). " + growingCycle + "ok :- p1999(f(z),a).",
		"level cycle on demand":  "p0(X). " + repeat(2000, "p%[1]d(X) :- p%[3]d(X). ") + "ok :- p1(a).",
		"finite cycle":           "p0(0). " + countingCycle + "ok :- p1000(5000).",
		"arity 41":               wideRules + "ok :- w(" + strings.Repeat("a,", 40) + "f(z)).",
		"long body":              "e(1,1). ok :- " + path + "#true.",
		"long recursive body":    "e(1,1). e(X0,X2000) :- " + path + "#true. ok :- e(1,1).",
		"long body of calls":     "e(X,X). ok :- X0 = 1, " + path + "#true.",
		"long body of equations": "ok :- " + repeat(2000, "X%[1]d = X%[2]d+1, ") + "X2000 = 0.",
		"long pool":              "p(" + repeat(deep, "%[1]d;") + "z). ok :- p(z).",
		"long choice":            "{ " + repeat(deep, "p(%[1]d); ") + "q } = 1. :- not q. ok.",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			result := run(t, program+" ok?", fastBinary, "--strict", "--output=aspif")
			if result.status != 0 {
				t.Fatalf("status %d: %s", result.status, result.err)
			}
			requireSame(t, name, solve(t, result.out, "--mode=clasp"), []string{"ok"})
		})
	}
}

func TestDepthIsNotTakenForLackOfMemory(t *testing.T) {
	t.Parallel()
	const forTheMemory, forAnyMemory = "too deep for a limit of", "nested more than 1000000 deep"
	for _, c := range []struct {
		program, flags string
		status         int
		words          string
	}{
		{"p(" + nested(200_000, "f(", "X", ")") + ") :- q(X).", "--max-memory=200M", 3, forTheMemory},
		{"p([" + strings.Repeat("X,", 200_000) + "X]) :- q(X).", "--max-memory=200M", 3, forTheMemory},
		{"p(" + nested(900_000, "f(", "a", ")") + ").", "--max-memory=100M", 3, forTheMemory},
		{"p(" + nested(200_000, "f(", "a", ")") + ").", "--max-memory=200M --dialect=prolog", 3, forTheMemory},
		{"p(X" + strings.Repeat("+1", 2_000_000) + ").", "--max-memory=200M", 1, forAnyMemory},
		{"n(z). n(s(X)) :- n(X).", "--max-memory=100M", 3, "a term deeper than"},
	} {
		result := run(t, c.program, fastBinary, strings.Fields("--output=aspif "+c.flags)...)
		if result.status != c.status || !strings.Contains(result.err, c.words) {
			t.Errorf("%.40s: status %d, %.500s", c.program, result.status, result.err)
		}
		requireWords(t, result.err, "<stdin>:1:")
	}
}

func TestDeepTermsArePrinted(t *testing.T) {
	t.Parallel()
	longList := "[" + strings.Repeat("a,", 1_000_000) + "z]"
	for _, term := range []string{nested(900_000, "s(", "0", ")"), nested(900_000, "[", "a", "]"), longList} {
		result := run(t, "p("+term+").", fastBinary, "-t", "--lists=brackets")
		if !strings.Contains(result.out, "\np("+term+").\n") {
			t.Errorf("got %.100q, %s", result.out, result.err)
		}
	}
}

func TestTooLarge(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		program string
		status  int
		words   string
	}{
		{"p(" + nested(2_000_000, "f(", "a", ")") + ").", 1, "nested"},
		{"p(" + strings.Repeat("-", 2_000_000) + "1).", 1, "nested"},
		{"p(X" + strings.Repeat("+1", 2_000_000) + ").", 1, "nested"},
		{"p(0,a). p(N+1,f(X,X)) :- p(N,X), N < 99. #show. #show X : p(99,X).", 3, "longer than"},
	} {
		result := run(t, c.program, fastBinary, "--output=aspif")
		if result.status != c.status || !strings.Contains(result.err, c.words) || len(result.err) > 2000 {
			t.Errorf("%.40s: status %d, %.500s", c.program, result.status, result.err)
		}
	}
}

// Large files are parsed in parts, which may start inside a comment.
func TestPartsOfAFile(t *testing.T) {
	t.Parallel()
	program := repeat(40_000, "p(%[1]d).\n") +
		"%*\n" + repeat(80_000, "q(%[1]d).\n") + "*% :~ p(1).\n[1]\n" +
		repeat(40_000, "p(-%[2]d).\n") +
		"n(P,Q) :- P = { p(_) }, Q = { q(_) }. #defined q/1. #show n/2."
	requireSame(t, "the counts", answers(t, program, "aspif", fp2ground.Options{}), []string{"n(80000,0) | 1"})
}

// These are large enough for rules to be divided among workers.
func TestDividedRulesGiveTheSameBytes(t *testing.T) {
	t.Parallel()
	for _, program := range []string{
		`n(1..60). { q(X,Y) : n(Y) } = 1 :- n(X). :- q(X,A), q(Y,B), X < Y, A+B = X+Y, A\7 = 0.`,
		`e(X,(X*K+1)\300) :- X = 0..299, K = 2..3. { off(X) } :- X = 1..5. p(X,Y) :- e(X,Y), not off(X). ` +
			`p(X,Z) :- p(X,Y), e(Y,Z), not q(Z,X). q(X,Y) :- p(X,Y), X < 3.`,
		`n(1..20000). { a(X) } :- n(X). b(X) :- n(X), #sum { Y : a(Y), Y = X..X+2 } > X. #minimize { X : b(X) }.`,
		lists + `{ in(X) }. a :- numlist(1,300,L), member(X,L), in(X). ` +
			`b :- numlist(9,400,L), member(X,L), not in(X). a? b?`,
		`{ a(1..9000) }. { b(1..9000) }. c(X) :- a(X), not d(X). d(X) :- b(X), not c(X). ` +
			`e(X) :- a(X), b(X+1). :- e(X), c(X).`,
		lists + `{ in(X) }. n(1..400). some(N) :- n(N), numlist(N\50,60,L), member(X,L), in(X). #show some/1.`,
	} {
		requireSameBytes(t, program, fp2ground.Options{})
	}
}

// The written order of a body must not matter: in the worst order, these would run for hours.
func TestJoinOrder(t *testing.T) {
	t.Parallel()
	for _, rule := range []string{
		"ok :- n(A), n(B), n(C), n(D), next(A,B), next(B,C), next(C,D), D > 99999.",
		"ok :- n(A), n(B), n(C), A+B = C, B = 7, C = 100000.",
		"ok :- not far. far :- n(A), n(B), A < B, B < A+3, B-A > 2.",
		"ok :- not far. far :- pair(f(A,B)), pair(f(B,C)), C-A != 2.",
		"ok :- not far. far :- next(A,B), next(C,D), A*3+B = C+D*3+1, (A,B) < (C,D).",
		"ok :- two(1,3). two(A,C) :- n(A), n(C), #count { B : next(A,B), next(B,C) } > 0.",
		"ok :- far(1,4). far(A,C) :- n(A), n(C), C-A < 9, 1 { next(A,C); far(A,B) : next(B,C), A < 5 }.",
		"p(A) :- n(A), n(B), n(C), B != C. ok :- p(5).",
	} {
		const base = "n(1..100000). next(X,X+1) :- n(X). pair(f(X,Y)) :- next(X,Y). #show ok/0. "
		result := run(t, base+rule, fastBinary, "-t", "--timeout=60s")
		requireWords(t, result.out+result.err, "ok.\n")
	}
}
