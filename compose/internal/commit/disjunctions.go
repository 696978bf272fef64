package commit

import (
	"slices"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// An option is one alternative of a head: atoms that are true together, if a condition allows.
type option struct {
	condition relation.Condition
	atoms     []emit.Atom // less those that are facts
}

// disjunctions writes the rules whose heads have conditions.
func (d *directives) disjunctions(instances *Table) {
	options := make([][]*option, instances.Len())
	type optionKey struct {
		instance relation.Row
		key      term.Term
	}
	byKey := map[optionKey]*option{}
	for _, t := range d.options[instances.Pred] {
		for row := range t.Len() {
			args := t.At(row)
			instance, _ := instances.Find(args[:instances.Arity])
			key := optionKey{instance, args[instances.Arity]}
			if byKey[key] == nil {
				byKey[key] = &option{condition: relation.Impossible}
				options[instance] = append(options[instance], byKey[key])
			}
			if t.Pred.Target == nil {
				byKey[key].condition = t.Condition(row)
			} else if atom := d.target(t.Pred, args[instances.Arity+1:]); atom != 0 {
				byKey[key].atoms = append(byKey[key].atoms, atom)
			}
		}
	}
	for instance, options := range options {
		// An option that asks for nothing satisfies the head.
		isTrue := func(o *option) bool { return o.condition == relation.Certain && len(o.atoms) == 0 }
		if slices.ContainsFunc(options, isTrue) {
			continue
		}
		var head []emit.Atom
		for _, o := range options {
			// Its atoms may have been collected while its condition was still undecided.
			if o.condition != relation.Impossible {
				head = append(head, d.headAtom(o))
			}
		}
		instanceBody := []relation.Condition{instances.Condition(relation.Row(instance))}
		if body, possible := d.out.Simplify(instanceBody); possible {
			d.out.Rule(head, support.Body{Conditions: body})
		}
	}
}

// headAtom returns an atom that stands for an option in the head. The option
// can be taken only if its condition holds, and does not support that condition.
func (d *directives) headAtom(o *option) emit.Atom {
	if o.condition == relation.Certain && len(o.atoms) == 1 {
		return o.atoms[0]
	}
	taken := d.out.NewAtom()
	var condition []emit.Literal
	if o.condition != relation.Certain {
		condition = append(condition, d.out.Literal(o.condition))
		d.out.WriteRule(nil, []emit.Literal{emit.Literal(taken), -condition[0]})
	}
	all := slices.Clone(condition)
	for _, atom := range o.atoms {
		d.out.WriteRule([]emit.Atom{atom}, append([]emit.Literal{emit.Literal(taken)}, condition...))
		all = append(all, emit.Literal(atom))
	}
	d.out.WriteRule([]emit.Atom{taken}, all)
	return taken
}
