package prolog

import (
	"slices"
	"strings"
)

// An operator has a priority, and the greatest priorities that its operands may have.
type operator struct {
	priority, left, right int
	// yields marks a prefix operator of s(CASP), which gives way wherever Prolog can read the text without it.
	yields bool
}

// operators are those in force at a place in a file. Priority 0 takes one away.
type operators struct{ infix, prefix, postfix map[string]operator }

// An operatorRow declares some operators, whose names have spaces between them.
type operatorRow struct {
	priority    int
	form, names string
}

// swiOperators are those that current_op/3 gives in SWI-Prolog 9.0.4, but for the dot of dicts.
var swiOperators = []operatorRow{
	{1200, "xfx", ":- --> =>"},
	{1200, "fx", ":- ?-"},
	{1150, "fx", "discontiguous dynamic initialization meta_predicate module_transparent multifile public table " +
		"thread_initialization thread_local volatile"},
	{1105, "xfy", "|"},
	{1100, "xfy", ";"},
	{1050, "xfy", "-> *->"},
	{1000, "xfy", ","},
	{900, "fy", `\+`},
	{800, "xfx", ":="},
	{700, "xfx", `= \= == \== @< @> @=< @>= =.. is =:= =\= < > =< >= as =@= \=@= :< >:<`},
	{600, "xfy", ":"},
	{500, "yfx", `+ - /\ \/`},
	{400, "yfx", "* / // mod rem div rdiv xor << >>"},
	{200, "xfx", "**"},
	{200, "xfy", "^"},
	{200, "fy", `- + \`},
	{1, "fx", "$"},
}

// scaspOperators are in force in every file, since only its clauses tell whether it is s(CASP).
var scaspOperators = []operatorRow{
	{1200, "fx", "#"},
	{1150, "fx", "show pred abducible"},
	{950, "xfx", "::"},
	{900, "fy", "not"},
	{700, "xfx", `#= #\= #<> #< #> #=< #>= .=. .<>. .<. .>. .=<. .>=.`},
}

var clpfdOperators = []operatorRow{
	{760, "yfx", "#<==>"},
	{750, "xfy", "#==>"},
	{750, "yfx", "#<=="},
	{740, "yfx", `#\/`},
	{730, "yfx", `#\`},
	{720, "yfx", `#/\`},
	{710, "fy", `#\`},
	{700, "xfx", `#= #\= #< #> #=< #>= in ins in_set`},
	{450, "xfx", ".."},
}

var clpbOperators = []operatorRow{{500, "yfx", "#"}, {300, "fy", "~"}}

// standardOperators returns those of SWI-Prolog and s(CASP).
func standardOperators() *operators {
	ops := &operators{map[string]operator{}, map[string]operator{}, map[string]operator{}}
	ops.defineRows(scaspOperators)
	for name, op := range ops.prefix {
		op.yields = true
		ops.prefix[name] = op
	}
	ops.defineRows(swiOperators)
	return ops
}

func (ops *operators) defineRows(rows []operatorRow) {
	for _, d := range declarationsIn(rows) {
		ops.define(d)
	}
}

// A declaration is what op/3 says of one name.
type declaration struct {
	priority   int
	form, name string
}

func declarationsIn(rows []operatorRow) (all []declaration) {
	for _, row := range rows {
		for name := range strings.FieldsSeq(row.names) {
			all = append(all, declaration{row.priority, row.form, name})
		}
	}
	return all
}

func (d declaration) operator() operator {
	op := operator{priority: d.priority, left: d.priority - 1, right: d.priority - 1}
	if d.form[0] == 'y' {
		op.left++
	}
	if strings.HasSuffix(d.form, "y") {
		op.right++
	}
	return op
}

func (ops *operators) tableFor(d declaration) map[string]operator {
	switch {
	case d.form[0] == 'f':
		return ops.prefix
	case len(d.form) == len("xf"):
		return ops.postfix
	}
	return ops.infix
}

func (ops *operators) define(d declaration) {
	if d.priority == 0 {
		delete(ops.tableFor(d), d.name)
	} else {
		ops.tableFor(d)[d.name] = d.operator()
	}
}

// isChangedBy reports whether a declaration gives one of these operators another priority or form.
func (ops *operators) isChangedBy(d declaration) bool {
	old, found := ops.tableFor(d)[d.name]
	return found && !old.yields && old != d.operator()
}

// declarationsOf returns what op(Priority,Form,Names) declares.
func declarationsOf(n *node) (all []declaration) {
	priority := n.args[0]
	form := n.args[1].name
	names, isList := unqualified(n.args[2]).items()
	if !isList {
		names = n.args[2:]
	}
	isSound := priority.kind == numberNode && priority.value >= 0 && priority.value <= clausePriority &&
		isPlainAtom(n.args[1]) && slices.Contains(strings.Fields("xfx xfy yfx fy fx xf yf"), form)
	for _, name := range names {
		name = unqualified(name)
		isSound = isSound && isPlainAtom(name) && name.name != ","
		all = append(all, declaration{int(priority.value), form, name.name})
	}
	if !isSound {
		refuse(n, "this is no declaration of an operator", "write op(Priority,Form,Name), such as op(700,xfx,likes)")
	}
	return all
}

// unqualified returns a name without the module user before it.
func unqualified(n *node) *node {
	if n.is(":", 2) && n.args[0].is("user", 0) {
		return n.args[1]
	}
	return n
}

func isPlainAtom(n *node) bool { return n.kind == callNode && len(n.args) == 0 }
