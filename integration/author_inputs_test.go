package integration

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/dev/stable"
)

// The statements here define what the others only read. Which externals and theory atoms there are depends
// on the domain, which the definitions know nothing of. So theirs is fixed, and domains_test.go varies it.

func choose(r *reference, name string) {
	r.Add(stable.Or(r.Atom(name), stable.Not(r.Atom(name))), stable.True)
}

// someInputs defines x/1, by externals or by rules. Its atom for 1 is free, and that for 2 is true.
func someInputs(d dice) statement {
	const externals = "#external x(1). [free] #external x(X) : e(X,X). [true] #external x(a)."
	if d.chance(40) {
		return statement{"#defined x/1.", func(*reference) {}}
	}
	return statement{d.of(externals, "{ x(1) }. x(2)."), func(r *reference) {
		choose(r, "x(1)")
		r.Add(r.Atom("x(2)"), stable.True)
	}}
}

// With no propagator, a theory atom in a body is free.
var someTheory = statement{
	"#theory free { any {}; &t/0 : any, body }. on :- &t { 1 }.",
	func(r *reference) { choose(r, "on") },
}

var theoryAtom = formula("&t { 1 }", func(s scope) stable.Formula { return s.Atom("on") })

// list compares a #list with a list. It reads x/1, as a #list must not be recursive.
func (a author) list() literal {
	wanted := pick(a.dice, []value{}, []value{1}, []value{2}, []value{1, 2}, []value{2, 2})
	l := variable("L")
	first := pick(a.dice, l, l, a.valueFrom(a.variables))
	condition := []literal{atom("d", l), signed(a.of("", "", "not "), atom("x", l))}
	e := element{locals: "L", tuple: []term{first, l}, condition: condition}
	text := "[" + joinTexts(wanted, ",", value.String) + "] = #list { " + e.text() + " }"
	return formula(text, func(s scope) stable.Formula {
		// The universe ascends, so the tuples come in their order.
		firsts, conditions := aggregate{function: "#list", elements: []element{e}}.tuples(s)
		return stable.Aggregate(conditions, func(holding []bool) bool {
			var listed []value
			for i, holds := range holding {
				if holds {
					listed = append(listed, firsts[i])
				}
			}
			return slices.Equal(listed, wanted)
		})
	})
}
