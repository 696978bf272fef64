package output

import (
	"slices"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// A chain is a list that shares its tail with others.
type chain[T any] struct {
	item T
	rest *chain[T]
}

// An annotated literal carries the atoms whose resolution led to it.
type annotated struct {
	ref       relation.Condition
	ancestors *chain[relation.Condition]
}

// A derivation is the literals that are left to resolve, and the support so far.
type derivation struct {
	goal    *chain[annotated]
	support *chain[relation.Condition]
}

func (d derivation) resolve(body support.Body, ancestors *chain[relation.Condition]) derivation {
	for _, ref := range slices.Backward(body.Conditions) {
		d.goal = &chain[annotated]{annotated{ref, ancestors}, d.goal}
	}
	return d
}

// isOnDemand leaves out disjunctions, which have no such form.
func (o *Output) isOnDemand(ref relation.Condition) bool {
	pred := o.nodes.At(ref).Pred()
	return o.plan.Treatments.OnDemand(pred) && !pred.Component.Disjunctive
}

// writeSupports writes the paper's form of one rule: a rule for each acyclic
// derivation that starts with it, in which on-demand atoms stand only under not.
func (o *Output) writeSupports(head relation.Condition, first support.Body) {
	for open := []derivation{derivation{}.resolve(first, &chain[relation.Condition]{item: head})}; len(open) > 0; {
		o.job.Poll()
		d := open[len(open)-1]
		open = open[:len(open)-1]
		if d.goal == nil {
			o.rule([]emit.Atom{o.number(head)}, support.Body{Choice: first.Choice, Conditions: distinct(d.support)})
			continue
		}
		selected := d.goal.item
		d.goal = d.goal.rest
		if ref := selected.ref; ref.IsNode() && ref.Sign() == core.Positive && o.isOnDemand(ref) {
			open = o.appendResolvents(open, d, selected)
		} else {
			open = append(open, derivation{d.goal, &chain[relation.Condition]{ref, d.support}})
		}
	}
}

func (o *Output) appendResolvents(open []derivation, d derivation, selected annotated) []derivation {
	atom := o.canonicalNode(selected.ref)
	for a := selected.ancestors; a != nil; a = a.rest {
		if a.item == atom {
			return open
		}
	}
	for body := range o.nodes.At(atom).Bodies() {
		next := d.resolve(body, &chain[relation.Condition]{atom, selected.ancestors})
		if body.Choice {
			next.support = &chain[relation.Condition]{atom.Under(core.NotNot), next.support}
		}
		open = append(open, next)
	}
	return open
}

func distinct(list *chain[relation.Condition]) (conditions []relation.Condition) {
	seen := map[relation.Condition]bool{}
	for ; list != nil; list = list.rest {
		if !seen[list.item] {
			seen[list.item] = true
			conditions = append(conditions, list.item)
		}
	}
	slices.Reverse(conditions)
	return conditions
}
