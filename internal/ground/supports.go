package ground

import (
	"slices"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/relation"
	"github.com/fp2ground/fp2ground/internal/term"
)

// A chain is a list that shares its tail with others.
type chain[T any] struct {
	item T
	rest *chain[T]
}

// An annotated literal carries the atoms whose resolution led to it.
type annotated struct {
	ref       relation.Ref
	ancestors *chain[relation.Ref]
}

// A derivation is the literals that are left to resolve, and the support so far.
type derivation struct {
	goal    *chain[annotated]
	support *chain[relation.Ref]
}

func (d derivation) resolve(body Body, ancestors *chain[relation.Ref]) derivation {
	for _, word := range slices.Backward(body.Conditions) {
		d.goal = &chain[annotated]{annotated{relation.Ref(word), ancestors}, d.goal}
	}
	return d
}

func (o *Output) isOnDemand(ref relation.Ref) bool {
	component := o.predicates[o.at(ref)[predicateWord]].Component
	return component != nil && component.OnDemand
}

// writeSupports writes the paper's form of one rule: a rule for each acyclic
// derivation that starts with it, in which on-demand atoms stand only under not.
func (o *Output) writeSupports(head relation.Ref, first Body) {
	for open := []derivation{derivation{}.resolve(first, &chain[relation.Ref]{item: head})}; len(open) > 0; {
		o.job.Poll()
		d := open[len(open)-1]
		if open = open[:len(open)-1]; d.goal == nil {
			o.rule([]emit.Atom{o.number(head)}, Body{first.Choice, distinct(d.support)})
			continue
		}
		selected := d.goal.item
		d.goal = d.goal.rest
		if ref := selected.ref; ref.IsNode() && ref.Sign() == core.Positive && o.isOnDemand(ref) {
			open = o.appendResolvents(open, d, selected)
		} else {
			open = append(open, derivation{d.goal, &chain[relation.Ref]{ref, d.support}})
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
	for words := o.bodies(o.at(atom)); len(words) > 0; {
		var body Body
		body, words = words.first()
		next := d.resolve(body, &chain[relation.Ref]{atom, selected.ancestors})
		if body.Choice {
			next.support = &chain[relation.Ref]{atom.Under(core.NotNot), next.support}
		}
		open = append(open, next)
	}
	return open
}

func distinct(support *chain[relation.Ref]) (conditions []term.Term) {
	seen := map[relation.Ref]bool{}
	for ; support != nil; support = support.rest {
		if !seen[support.item] {
			seen[support.item], conditions = true, append(conditions, term.Term(support.item))
		}
	}
	slices.Reverse(conditions)
	return conditions
}
