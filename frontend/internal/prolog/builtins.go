package prolog

import (
	_ "embed"
	"strconv"
	"strings"
	"sync"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

type builtIn func(*translator, *node) syntax.Literal

var builtIns = map[signature]builtIn{
	{"=", 2}:   compare(term.Equal, (*translator).data),
	{"==", 2}:  compare(term.Equal, (*translator).data),
	{`\==`, 2}: compare(term.NotEqual, (*translator).data),
	{"dif", 2}: compare(term.NotEqual, (*translator).data),
	{"@<", 2}:  compare(term.Less, (*translator).data),
	{"@=<", 2}: compare(term.LessEqual, (*translator).data),
	{"@>", 2}:  compare(term.Greater, (*translator).data),
	{"@>=", 2}: compare(term.GreaterEqual, (*translator).data),
	{"=:=", 2}: compare(term.Equal, (*translator).integer),
	{`=\=`, 2}: compare(term.NotEqual, (*translator).integer),
	{"<", 2}:   compare(term.Less, (*translator).integer),
	{"=<", 2}:  compare(term.LessEqual, (*translator).integer),
	{">", 2}:   compare(term.Greater, (*translator).integer),
	{">=", 2}:  compare(term.GreaterEqual, (*translator).integer),

	{"atomic", 1}:   typeTest(term.Integer, term.Constant, term.String),
	{"atom", 1}:     typeTest(term.Constant),
	{"integer", 1}:  typeTest(term.Integer),
	{"number", 1}:   typeTest(term.Integer),
	{"string", 1}:   typeTest(term.String),
	{"compound", 1}: typeTest(term.Compound),
	{"callable", 1}: typeTest(term.Constant, term.Compound),
	{"ground", 1}:   typeTest(term.Integer, term.Constant, term.String, term.Compound),
	{"nonvar", 1}:   typeTest(term.Integer, term.Constant, term.String, term.Compound),

	{"fail", 0}:  func(_ *translator, n *node) syntax.Literal { return syntax.Truth(false, n.span) },
	{"false", 0}: func(_ *translator, n *node) syntax.Literal { return syntax.Truth(false, n.span) },
	{"is", 2}: func(t *translator, n *node) syntax.Literal {
		return compared(n, t.data(n.args[0]), term.Equal, t.integer(n.args[1]))
	},
	{"between", 3}: func(t *translator, n *node) syntax.Literal {
		ends := []core.Expr{t.integer(n.args[0]), t.integer(n.args[1])}
		return compared(n, t.data(n.args[2]), term.Equal, core.Expr{Kind: core.Interval, Args: ends, Span: n.span})
	},
}

func compared(n *node, left core.Expr, comparison term.Comparison, right core.Expr) syntax.Literal {
	return syntax.Literal{
		Kind:        syntax.Chain,
		Terms:       []core.Expr{left, right},
		Comparisons: []term.Comparison{comparison},
		Span:        n.span,
	}
}

func compare(comparison term.Comparison, operand func(*translator, *node) core.Expr) builtIn {
	return func(t *translator, n *node) syntax.Literal {
		return compared(n, operand(t, n.args[0]), comparison, operand(t, n.args[1]))
	}
}

func typeTest(kinds ...term.Kind) builtIn {
	return func(t *translator, n *node) syntax.Literal {
		return syntax.Literal{
			Kind:  syntax.TypeTest,
			Class: term.ClassOf(kinds...),
			Terms: []core.Expr{t.data(n.args[0])},
			Span:  n.span,
		}
	}
}

type refusal struct{ what, hint string }

// refused holds the built-ins that have no meaning as rules.
var refused = func() map[signature]refusal {
	table := map[signature]refusal{}
	for names, why := range map[string]refusal{
		"!/0 *->/2": {
			"a cut inside another construct depends on the order of clauses",
			"write an if-then-else, or move the cut to a clause of its own",
		},
		"assert/1 asserta/1 assertz/1 retract/1 retractall/1 abolish/1 nb_setval/2 nb_getval/2 b_setval/2 b_getval/2": {
			"assert and its kin change the program", "pass the state as an argument",
		},
		"write/1 write/2 writeln/1 writeq/1 print/1 nl/0 nl/1 tab/1 format/1 format/2 format/3 " +
			"read/1 read_term/2 get_char/1 put_char/1 " +
			"open/3 open/4 close/1 see/1 seen/0 tell/1 told/0 halt/0 halt/1 consult/1": {
			"it is I/O", "ask for results with a query",
		},
		"catch/3 throw/1": {"there are no exceptions", "let the goal fail"},

		`#=/2 #\=/2 #<>/2 #</2 #>/2 #=</2 #>=/2 .=./2 .<>./2 .<./2 .>./2 .=<./2 .>=./2 float/1`: {
			"there are no constraint domains and no floats",
			"use is and comparisons on integers",
		},
	} {
		for _, s := range signaturesIn(names) {
			table[s] = why
		}
	}
	return table
}()

//go:embed standard.txt
var standardNames string

// isStandard reports whether Prolog systems have a predicate. Left undefined, it must not pass for an empty one.
func isStandard(s signature) bool { return standard()[s.String()] }

var standard = sync.OnceValue(func() map[string]bool {
	names := map[string]bool{}
	_, list, _ := strings.Cut(standardNames, "\n") // the first line says what the file holds
	for name := range strings.FieldsSeq(list) {
		names[name] = true
	}
	return names
})

// refusalOf says why a standard predicate cannot be used, unless the program or the library defines it.
func refusalOf(s signature) (refusal, bool) {
	if why, found := refused[s]; found {
		return why, true
	}
	return refusal{"fp2ground's library does not have it", "define it in the program"}, isStandard(s)
}

// signaturesIn reads words such as "member/2".
func signaturesIn(words string) (signatures []signature) {
	for word := range strings.FieldsSeq(words) {
		slash := strings.LastIndexByte(word, '/')
		arity, _ := strconv.Atoi(word[slash+1:])
		signatures = append(signatures, signature{word[:slash], arity})
	}
	return signatures
}
