// Package ground turns what the engines derive into the statements of an
// emit.Sink. It numbers the atoms, and writes the definition of an on-demand
// atom or an aggregate when a rule first refers to it.
package ground

import (
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/aggregate"
	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/relation"
	"github.com/fp2ground/fp2ground/internal/term"
)

// An Output is used by one goroutine, in the order of the program. That is what
// makes its bytes the same for any number of workers.
type Output struct {
	*Stream
	*Nodes
	job   *job.Job
	terms *term.Builder

	atoms emit.Atom
	// facts marks the atoms that turned out to be facts after they were numbered.
	facts     atomSet
	negations map[emit.Atom]emit.Atom
	never     emit.Atom

	// unwritten holds the nodes that have a number and no rules yet.
	unwritten []relation.Ref
	// canonical holds, for each predicate that is called in several patterns, the node of each atom.
	canonical []*relation.Relation
	folds     folds

	body []emit.Literal
	// choice gathers the heads of consecutive choice rules that have the same body.
	choice struct {
		head []emit.Atom
		body []emit.Literal
	}
}

// An atomSet has one bit for each atom.
type atomSet []uint64

func (s atomSet) has(atom emit.Atom) bool {
	return int(atom>>6) < len(s) && s[atom>>6]>>(atom&63)&1 != 0
}

func (s *atomSet) add(atom emit.Atom) {
	for len(*s) <= int(atom>>6) {
		*s = append(*s, 0)
	}
	(*s)[atom>>6] |= 1 << (atom & 63)
}

// NewOutput returns an output to sink. Procedures lists all that the plan calls.
func NewOutput(j *job.Job, program *core.Program, procedures []*core.Procedure, sink emit.Sink) *Output {
	o := &Output{
		Stream: newStream(j, program, sink), job: j, terms: program.Terms.NewBuilder(),
		negations: map[emit.Atom]emit.Atom{},
		canonical: make([]*relation.Relation, len(program.Predicates)),
		folds:     folds{conditions: map[foldKey][2]emit.Literal{}},
	}
	o.folds.translation = aggregate.Translation{Tally: &o.folds.tally, Writer: o, Reaches: map[aggregate.Level]emit.Atom{}}
	patterns := make([]int, len(program.Predicates))
	for _, p := range procedures {
		if patterns[p.Pred.ID]++; patterns[p.Pred.ID] == 2 && p.Pred.Role == core.User {
			o.canonical[p.Pred.ID] = &relation.Relation{Table: relation.Table{Arity: p.Pred.Arity}}
		}
	}
	o.Nodes = newNodes(program, func(pred *core.Predicate) bool { return o.canonical[pred.ID] != nil || o.WantsName(pred) })
	return o
}

// NewAtom returns the next atom number.
func (o *Output) NewAtom() emit.Atom {
	if o.atoms == relation.MaxAtom {
		diag.Abort(&diag.Exceeded{What: fmt.Sprintf("more atoms than solvers take (%d)", relation.MaxAtom), Hint: "use --profile to see which rule derives them"})
	}
	o.atoms++
	return o.atoms
}

// Atoms returns how many atoms have been numbered.
func (o *Output) Atoms() emit.Atom { return o.atoms }

// MakeFact writes a numbered atom as a fact.
func (o *Output) MakeFact(atom emit.Atom) {
	o.facts.add(atom)
	o.WriteRule([]emit.Atom{atom}, nil)
}

// IsFact reports whether a condition is certain, or has become so.
func (o *Output) IsFact(ref relation.Ref) bool {
	return ref == relation.Certain || ref.Sign() == core.Positive && !ref.IsNode() && o.facts.has(ref.Atom())
}

// Simplify drops, in place, the conditions that are certain. It reports false if one is impossible.
func (o *Output) Simplify(conditions []term.Term) ([]term.Term, bool) {
	kept := conditions[:0]
	for _, word := range conditions {
		ref := relation.Ref(word)
		if ref.IsNode() || ref.Atom() != 0 && !o.facts.has(ref.Atom()) {
			kept = append(kept, word)
		} else if ref.Sign() == core.Not {
			return nil, false
		}
	}
	return kept, true
}

// Literal returns the literal of a condition that is neither certain nor impossible.
func (o *Output) Literal(ref relation.Ref) emit.Literal {
	atom := ref.Atom()
	if ref.IsNode() {
		atom = o.number(ref)
	}
	switch ref.Sign() {
	case core.Positive:
		return emit.Literal(atom)
	case core.Not:
		return -emit.Literal(atom)
	}
	if o.negations[atom] == 0 {
		o.negations[atom] = o.NewAtom()
		o.WriteRule([]emit.Atom{o.negations[atom]}, []emit.Literal{-emit.Literal(atom)})
	}
	return -emit.Literal(o.negations[atom])
}

// True returns a literal that always holds.
func (o *Output) True() emit.Literal {
	if o.never == 0 {
		o.never = o.NewAtom()
	}
	return -emit.Literal(o.never)
}

// literals returns the literals of a body. They are good until the next call.
func (o *Output) literals(conditions []term.Term, constraint bool) []emit.Literal {
	body := o.body[:0]
	for _, word := range conditions {
		switch ref := relation.Ref(word); {
		case ref.IsNode() && o.at(ref).isFold():
			body = o.appendFold(body, o.at(ref))
		case constraint && ref.Sign() == core.NotNot:
			body = append(body, -o.Literal(ref.Under(core.Not)))
		default:
			body = append(body, o.Literal(ref))
		}
	}
	o.body = body
	return body
}

// Rule writes a rule with a simplified body, and the definitions that it needs.
func (o *Output) Rule(head []emit.Atom, body Body) {
	o.rule(head, body)
	if len(o.unwritten) > 0 {
		o.writeNodes()
	}
}

func (o *Output) rule(head []emit.Atom, body Body) {
	if len(head) == 0 && len(body.Conditions) == 1 {
		if ref := relation.Ref(body.Conditions[0]); ref.IsNode() && o.at(ref).isFold() {
			o.forbid(o.at(ref))
			return
		}
	}
	literals := o.literals(body.Conditions, len(head) == 0)
	if !body.Choice {
		o.WriteRule(head, literals)
		return
	}
	const mostHeads = 4096 // keeps lines short
	if c := &o.choice; !slices.Equal(c.body, literals) || len(c.head) >= mostHeads {
		o.endChoice()
		c.body = append(c.body[:0], literals...)
	}
	o.choice.head = append(o.choice.head, head...)
}

func (o *Output) endChoice() {
	if c := &o.choice; len(c.head) > 0 {
		o.writeChoice(c.head, c.body)
		c.head = c.head[:0]
	}
}

// Settle writes all that is held back for merging, or that has a number and no rules yet.
func (o *Output) Settle() {
	o.writeNodes()
	o.endChoice()
}

// number returns the atom of a node, and sees to it that its rules get written.
func (o *Output) number(ref relation.Ref) emit.Atom {
	ref = o.canonicalNode(ref)
	nd := o.at(ref)
	if nd[atomWord] == 0 {
		atom := o.NewAtom()
		nd[atomWord] = term.Term(atom)
		if pred := o.predicates[nd[predicateWord]]; o.WantsName(pred) {
			o.Name(atom, pred, o.arguments(nd))
		}
		o.unwritten = append(o.unwritten, ref)
	}
	return emit.Atom(nd[atomWord])
}

// canonicalNode returns the first node seen for the atom of a node. Calls in
// different patterns find the same rules for an atom, and must share it.
func (o *Output) canonicalNode(ref relation.Ref) relation.Ref {
	nd := o.at(ref)
	seen := o.canonical[nd[predicateWord]]
	if seen == nil {
		return relation.NodeRef(ref.Cell())
	}
	row, added := seen.Insert(o.arguments(nd))
	if added {
		seen.SetNewRef(relation.NodeRef(ref.Cell()))
	}
	return seen.Ref(row)
}

func (o *Output) writeNodes() {
	for len(o.unwritten) > 0 {
		o.job.Poll()
		ref := o.unwritten[len(o.unwritten)-1]
		o.unwritten = o.unwritten[:len(o.unwritten)-1]
		nd := o.at(ref)
		head := [...]emit.Atom{emit.Atom(nd[atomWord])}
		for words := o.bodies(nd); len(words) > 0; {
			var body Body
			if body, words = words.first(); o.job.Supports && o.isOnDemand(ref) {
				o.writeSupports(ref, body)
			} else {
				o.rule(head[:], body)
			}
		}
	}
}
