package commit

import (
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/engine/output"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// theoryAtoms writes the instances of one theory atom of the program.
func (d *directives) theoryAtoms(instances *Table) {
	atoms := make([]output.TheoryAtom, instances.Len())
	elements := make([][]string, instances.Len())
	for _, t := range d.options[instances.Pred] {
		for row := range t.Len() {
			args := t.At(row)
			instance, _ := instances.Find(args[:instances.Arity])
			a := &atoms[instance]
			a.Tuples = append(a.Tuples, args[instances.Arity])
			a.Conditions = append(a.Conditions, d.condition(t.Condition(row)))
			elements[instance] = d.appendElements(elements[instance], t, row)
		}
	}
	for row := range instances.Len() {
		a := atoms[row]
		a.Name = instances.At(row)[0]
		a.Guard = instances.At(row)[1]
		atom := d.theoryAtom(a, elements[row], instances.Pred.Role == core.TheoryDirective)
		switch condition := instances.Condition(row); instances.Pred.Role {
		case core.TheoryHead:
			d.out.Rule([]emit.Atom{atom}, support.Body{Conditions: d.open(condition)})
		case core.TheoryTest:
			d.out.WriteRule([]emit.Atom{condition.Atom()}, []emit.Literal{emit.Literal(atom)})
		}
	}
}

// appendElements spells a tuple with each of its conditions. The one literal
// that stands for those would not do, as each statement has its own.
func (d *directives) appendElements(elements []string, t *Table, row relation.Row) []string {
	condition := t.Condition(row)
	var bodies [][]relation.Condition
	if condition.IsNode() {
		bodies = d.out.BodiesOf(t.Pred, condition)
	}
	if bodies == nil {
		bodies = [][]relation.Condition{{condition}}
	}
	for _, body := range bodies {
		literals := make([]emit.Literal, len(body))
		for i := range body {
			literals[i] = d.condition(body[i])
		}
		slices.Sort(literals)
		elements = append(elements, fmt.Sprint(t.At(row)[t.Arity-1], slices.Compact(literals)))
	}
	return elements
}

// open returns a body of one condition, or of none if that is certain.
func (d *directives) open(condition relation.Condition) []relation.Condition {
	if d.out.IsFact(condition) {
		return nil
	}
	return []relation.Condition{condition}
}

// theoryAtom returns the number of an atom, and writes it if it is new. Equal
// theory atoms are one atom, in whatever rules they stand and whatever the order of their elements.
func (d *directives) theoryAtom(a output.TheoryAtom, elements []string, isDirective bool) emit.Atom {
	slices.Sort(elements)
	key := fmt.Sprint(a.Name, a.Guard, slices.Compact(elements))
	atom, known := d.theory[key]
	if known {
		return atom
	}
	if !isDirective {
		atom = d.out.NewAtom()
	}
	d.theory[key] = atom
	d.out.TheoryAtom(atom, a)
	return atom
}
