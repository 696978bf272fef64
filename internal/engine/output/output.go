// Package output turns what the engines derive into the statements of an
// emit.Sink. It numbers the atoms, and writes the definition of an on-demand
// atom or an aggregate when a rule first refers to it.
package output

import (
	"fmt"
	"math"
	"slices"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/engine/aggregate"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// An Output is used by one goroutine, in the order of the program. That is what
// makes its bytes the same for any number of workers.
type Output struct {
	*Stream
	nodes *support.Nodes
	plan  *plan.Plan
	job   *job.Job
	terms *term.Builder

	atoms emit.Atom
	// facts marks the atoms that turned out to be facts after they were numbered.
	facts     atomSet
	negations map[emit.Atom]emit.Atom
	never     emit.Atom

	// unwritten holds the nodes that have a number and no rules yet.
	unwritten []relation.Condition
	// canonical holds, for each predicate that is called in several patterns, the node of each atom.
	canonical    map[*core.Predicate]*relation.Relation
	translations translations
	// nodeRules counts the rules that have been written for the nodes of each predicate, by its ID.
	nodeRules []int64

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

// New returns an output to sink. It registers the plan's predicates with nodes.
func New(j *job.Job, p *plan.Plan, nodes *support.Nodes, sink emit.Sink) *Output {
	o := &Output{
		Stream: newStream(j, p, sink), nodes: nodes, plan: p, job: j, terms: p.Program.Terms.NewBuilder(),
		negations: map[emit.Atom]emit.Atom{},
		canonical: map[*core.Predicate]*relation.Relation{},
	}
	o.translations.literals = map[groundAggregate][2]emit.Literal{}
	o.translations.translation = aggregate.Translation{
		Tally: &o.translations.tally, Writer: o,
		Reaches: map[aggregate.Level]emit.Atom{}, Spelled: map[term.Cell]int{},
	}
	switch j.Shrink {
	case config.ShrinkNever:
		o.translations.translation.ChainFrom = math.MaxInt
	case config.ShrinkAlways:
	default:
		o.translations.translation.ChainFrom = j.Thresholds.ChainValues
	}
	called := map[*core.Predicate]bool{}
	for _, procedure := range p.Procedures {
		pred := procedure.Pred
		// The answers that Prolog keeps follow from other atoms, so two calls agree without sharing them.
		if called[pred] && pred.Role == core.User && pred.Search.Keep == core.KeepAll {
			o.canonical[pred] = &relation.Relation{Table: relation.Table{Arity: pred.Arity}}
		}
		called[pred] = true
	}
	for _, pred := range p.Program.Predicates {
		nodes.Register(pred, o.canonical[pred] != nil || o.WantsName(pred))
	}
	return o
}

// NewAtom returns the next atom number.
func (o *Output) NewAtom() emit.Atom {
	if o.atoms == relation.MaxAtom {
		diag.Abort(&diag.Exceeded{
			What: fmt.Sprintf("more atoms than solvers take (%d)", relation.MaxAtom),
			Hint: "use --profile to see which rule derives them",
		})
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
func (o *Output) IsFact(ref relation.Condition) bool {
	return ref == relation.Certain || ref.Sign() == core.Positive && !ref.IsNode() && o.facts.has(ref.Atom())
}

// Simplify drops, in place, the conditions that are certain. It reports false if one is impossible.
func (o *Output) Simplify(conditions []relation.Condition) ([]relation.Condition, bool) {
	kept := conditions[:0]
	for _, condition := range conditions {
		isOpen := condition.IsNode() || condition.Atom() != 0 && !o.facts.has(condition.Atom())
		if isOpen {
			kept = append(kept, condition)
		} else if condition.Sign() == core.Not {
			return nil, false
		}
	}
	return kept, true
}

// Literal returns the literal of a condition that is neither certain nor impossible.
func (o *Output) Literal(ref relation.Condition) emit.Literal {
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
	// Solvers have no "not not a". It is "not b", given "b :- not a".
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
func (o *Output) literals(conditions []relation.Condition, constraint bool) []emit.Literal {
	body := o.body[:0]
	for _, condition := range conditions {
		switch {
		case o.nodes.IsAggregate(condition):
			body = o.appendAggregate(body, o.nodes.At(condition))
		case constraint && condition.Sign() == core.NotNot:
			// A constraint supports nothing, so "not not a" is "a" there.
			body = append(body, -o.Literal(condition.Under(core.Not)))
		default:
			body = append(body, o.Literal(condition))
		}
	}
	o.body = body
	return body
}

// Rule writes a rule with a simplified body, and the definitions that it needs.
func (o *Output) Rule(head []emit.Atom, body support.Body) {
	o.rule(head, body)
	if len(o.unwritten) > 0 {
		o.writeNodes()
	}
}

func (o *Output) rule(head []emit.Atom, body support.Body) {
	if len(head) == 0 && len(body.Conditions) == 1 && o.nodes.IsAggregate(body.Conditions[0]) {
		o.forbid(o.nodes.At(body.Conditions[0]))
		return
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
func (o *Output) number(condition relation.Condition) emit.Atom {
	condition = o.canonicalNode(condition)
	nd := o.nodes.At(condition)
	if nd.Literal() == emit.Always {
		atom := o.NewAtom()
		nd.SetLiteral(emit.Literal(atom))
		if o.WantsName(nd.Pred()) {
			o.Name(atom, nd.Pred(), nd.Arguments())
		}
		o.unwritten = append(o.unwritten, condition)
	}
	return nd.Literal().Atom()
}

// canonicalNode returns the first node seen for the atom of a node. Calls in
// different patterns find the same rules for an atom, and must share it.
func (o *Output) canonicalNode(condition relation.Condition) relation.Condition {
	unsigned := relation.OfNode(condition.Cell())
	if len(o.canonical) == 0 {
		return unsigned
	}
	nd := o.nodes.At(condition)
	seen := o.canonical[nd.Pred()]
	if seen == nil {
		return unsigned
	}
	row, added := seen.Insert(nd.Arguments())
	if added {
		seen.SetNewCondition(unsigned)
	}
	return seen.Condition(row)
}

// ForgetCalls lets the calls from now on have atoms of their own.
func (o *Output) ForgetCalls() {
	for pred := range o.canonical {
		o.canonical[pred] = &relation.Relation{Table: relation.Table{Arity: pred.Arity}}
	}
}

// writeNodes writes the rules of the nodes that have been numbered. Those may number more.
func (o *Output) writeNodes() {
	for len(o.unwritten) > 0 {
		o.job.Poll()
		condition := o.unwritten[len(o.unwritten)-1]
		o.unwritten = o.unwritten[:len(o.unwritten)-1]
		nd := o.nodes.At(condition)
		head := [...]emit.Atom{nd.Literal().Atom()}
		count := o.nodeRulesOf(nd.Pred())
		for body := range nd.Bodies() {
			*count++
			if o.job.Supports && o.isOnDemand(condition) {
				o.writeSupports(condition, body)
			} else {
				o.rule(o.unshift(head[:], body))
			}
		}
	}
}

// Lines returns how many rules have been written, and statements that show something.
func (o *Output) Lines() int64 { return o.rules + o.shown }

// NodeRules returns how many rules have been written for the nodes of a predicate.
func (o *Output) NodeRules(pred *core.Predicate) int64 { return *o.nodeRulesOf(pred) }

func (o *Output) nodeRulesOf(pred *core.Predicate) *int64 {
	for len(o.nodeRules) <= pred.ID {
		o.nodeRules = append(o.nodeRules, 0)
	}
	return &o.nodeRules[pred.ID]
}

// unshift moves the other heads of a disjunction from the body of a called rule to its head. See core.Rule.Shifted.
func (o *Output) unshift(head []emit.Atom, body support.Body) ([]emit.Atom, support.Body) {
	isHead := func(c relation.Condition) bool { return c.IsNode() && o.nodes.At(c).Pred().Role == core.OtherHead }
	if !slices.ContainsFunc(body.Conditions, isHead) {
		return head, body
	}
	var rest []relation.Condition
	for _, condition := range body.Conditions {
		if !isHead(condition) {
			rest = append(rest, condition)
			continue
		}
		for only := range o.nodes.At(condition).Bodies() {
			if atom := o.Literal(only.Conditions[0]).Atom(); !slices.Contains(head, atom) {
				head = append(slices.Clip(head), atom)
			}
		}
	}
	return head, support.Body{Conditions: rest}
}
