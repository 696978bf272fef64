package ground

import (
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/aggregate"
	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/relation"
	"github.com/fp2ground/fp2ground/internal/term"
)

// folds remembers the translations of aggregates, as many rule instances share one.
type folds struct {
	tally       aggregate.Tally
	tallied     Answers
	translation aggregate.Translation
	conditions  map[foldKey][2]emit.Literal
}

// A foldKey is the answers and the guards of an aggregate's node.
type foldKey [3]term.Term

// TalliedColumns returns how many columns of an aggregate's tuples its answers
// keep. Once the tuples are told apart, most functions need only the first.
func TalliedColumns(fold *core.Literal) int {
	switch fold.Aggregate.Function {
	case core.Count:
		return 0
	case core.All:
		return fold.Pred.Arity - len(fold.Args)
	}
	return 1
}

// Tally sums up the answers to the call of an aggregate.
func (n *Nodes) Tally(t *aggregate.Tally, terms *term.Builder, fold *core.Literal, tuples Answers) {
	t.Reset(terms, fold.Aggregate.Function)
	count, words := n.Rows(tuples)
	for width := 1 + TalliedColumns(fold); count > 0; count, words = count-1, words[width:] {
		t.Add(relation.Ref(words[0]), words[1:width])
	}
	t.Finish()
}

// Runs returns where an aggregate holds, given the values of its guards.
func Runs(t *aggregate.Tally, fold *core.Literal, bounds []term.Term) aggregate.Runs {
	guards := make([]aggregate.Guard, 0, 2)
	for i, g := range fold.Aggregate.Guards {
		guards = append(guards, aggregate.Guard{Relation: g.Relation, Bound: bounds[i]})
	}
	return t.Runs(guards, fold.Sign == core.Not)
}

func (o *Output) translation(nd node) (*aggregate.Translation, aggregate.Runs) {
	fold, tuples := o.Nodes.folds[nd[predicateWord]], Answers(nd[nodeHeader])
	if o.folds.tallied != tuples {
		o.Tally(&o.folds.tally, o.terms, fold, tuples)
		o.folds.tallied = tuples
	}
	t := &o.folds.translation
	t.Span, t.Tuples = fold.Span, term.Cell(tuples)
	return t, Runs(t.Tally, fold, nd[nodeHeader+1:])
}

// appendFold appends the condition of an aggregate. One of two literals gets an atom of its own when it is used again.
func (o *Output) appendFold(body []emit.Literal, nd node) []emit.Literal {
	if nd[atomWord] != 0 {
		return append(body, emit.Literal(nd[atomWord]))
	}
	var key foldKey
	copy(key[:], nd[nodeHeader:][:1+len(o.Nodes.folds[nd[predicateWord]].Aggregate.Guards)])
	condition, known := o.folds.conditions[key]
	switch {
	case !known:
		t, runs := o.translation(nd)
		copy(condition[:], t.Condition(runs))
		o.folds.conditions[key] = condition
	case condition[1] != emit.Always:
		condition = [2]emit.Literal{aggregate.Define(o, []emit.Literal{condition[0], condition[1]})}
		o.folds.conditions[key] = condition
	}
	if condition[1] != emit.Always {
		return append(body, condition[0], condition[1])
	}
	nd[atomWord] = term.Term(condition[0])
	return append(body, condition[0])
}

// forbid writes the constraint whose whole body is an aggregate.
func (o *Output) forbid(nd node) {
	t, runs := o.translation(nd)
	t.Forbid(runs)
}

// BodiesOf returns the bodies of a condition if it is a node of pred.
func (o *Output) BodiesOf(pred *core.Predicate, ref relation.Ref) (bodies [][]relation.Ref) {
	nd := o.at(ref)
	if int(nd[predicateWord]) != pred.ID {
		return nil
	}
	for words := o.bodies(nd); len(words) > 0; {
		var body Body
		body, words = words.first()
		refs := make([]relation.Ref, len(body.Conditions))
		for i, word := range body.Conditions {
			refs[i] = relation.Ref(word)
		}
		bodies = append(bodies, refs)
	}
	return bodies
}
