package prolog

import (
	"maps"
	"slices"
	"strings"
)

// An operator has a priority, and the greatest priorities that its operands may have.
type operator struct{ priority, left, right int }

// operators are those in force at a place in a file. Priority 0 takes one away.
type operators struct{ infix, prefix, postfix map[string]operator }

// standardOperators returns those of ISO Prolog, SWI-Prolog and s(CASP).
func standardOperators() *operators {
	ops := &operators{map[string]operator{}, map[string]operator{}, map[string]operator{}}
	for _, row := range []struct {
		priority    int
		form, names string
	}{
		{1200, "xfx", ":- -->"}, {1200, "fx", ":- ?- #"},
		{1150, "fx", "table dynamic discontiguous multifile initialization show pred abducible"},
		{1100, "xfy", "; |"}, {1050, "xfy", "-> *->"}, {1000, "xfy", ","}, {950, "xfx", "::"}, {900, "fy", `\+ not`},
		{700, "xfx", `= \= == \== @< @> @=< @>= =.. is =:= =\= < > =< >= as ` +
			`#= #\= #<> #< #> #=< #>= .=. .<>. .<. .>. .=<. .>=.`},
		{600, "xfy", ":"}, {500, "yfx", `+ - /\ \/ xor`}, {400, "yfx", "* / // mod rem div << >>"},
		{200, "xfx", "**"}, {200, "xfy", "^"}, {200, "fy", `- + \`},
	} {
		for name := range strings.FieldsSeq(row.names) {
			ops.define(row.priority, row.form, name)
		}
	}
	return ops
}

func (ops *operators) define(priority int, form, name string) {
	op := operator{priority, priority - 1, priority - 1}
	if form[0] == 'y' {
		op.left++
	}
	if strings.HasSuffix(form, "y") {
		op.right++
	}
	table := ops.infix
	if form[0] == 'f' {
		table = ops.prefix
	} else if len(form) == 2 {
		table = ops.postfix
	}
	table[name] = op
	if priority == 0 {
		delete(table, name)
	}
}

func (ops *operators) add(other *operators) {
	maps.Copy(ops.infix, other.infix)
	maps.Copy(ops.prefix, other.prefix)
	maps.Copy(ops.postfix, other.postfix)
}

// declare obeys op(Priority,Form,Names).
func (ops *operators) declare(n *node) {
	priority := n.args[0]
	form := n.args[1].name
	names, isList := n.args[2].items()
	if !isList {
		names = n.args[2:]
	}
	isBad := func(name *node) bool { return name.kind != callNode || len(name.args) > 0 || name.name == "," }
	if priority.kind != numberNode || priority.value < 0 || priority.value > clausePriority ||
		!slices.Contains(strings.Fields("xfx xfy yfx fy fx xf yf"), form) || slices.ContainsFunc(names, isBad) {
		refuse(n, "this is no declaration of an operator", "write op(Priority,Form,Name), such as op(700,xfx,likes)")
	}
	for _, name := range names {
		ops.define(int(priority.value), form, name.name)
	}
}
