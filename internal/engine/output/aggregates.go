package output

import (
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/engine/aggregate"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// translations remembers the translations of aggregates, as many rule instances share one.
type translations struct {
	// tally sums up the tuples of the latest aggregate, which are tallied.
	tally       aggregate.Tally
	tallied     support.Answers
	translation aggregate.Translation
	literals    map[groundAggregate][2]emit.Literal
}

type groundAggregate struct {
	tuples support.Answers
	bounds [2]term.Term
}

func (o *Output) translation(nd support.Node) (*aggregate.Translation, aggregate.Runs) {
	literal, tuples, bounds := nd.Aggregate()
	if o.translations.tallied != tuples {
		o.nodes.Tally(&o.translations.tally, o.terms, literal, tuples)
		o.translations.tallied = tuples
	}
	t := &o.translations.translation
	t.Span = literal.Span
	t.Tuples = term.Cell(tuples)
	return t, support.Runs(t.Tally, literal, bounds)
}

// appendAggregate appends the one or two literals that an aggregate becomes.
func (o *Output) appendAggregate(body []emit.Literal, nd support.Node) []emit.Literal {
	if nd.Literal() != emit.Always {
		return append(body, nd.Literal())
	}
	_, tuples, bounds := nd.Aggregate()
	key := groundAggregate{tuples: tuples}
	copy(key.bounds[:], bounds)
	literals, known := o.translations.literals[key]
	switch {
	case !known:
		t, runs := o.translation(nd)
		copy(literals[:], t.Condition(runs))
		o.translations.literals[key] = literals
	case literals[1] != emit.Always:
		// It is used again, so an atom for both literals pays.
		literals = [2]emit.Literal{aggregate.Define(o, []emit.Literal{literals[0], literals[1]})}
		o.translations.literals[key] = literals
	}
	if literals[1] != emit.Always {
		return append(body, literals[0], literals[1])
	}
	nd.SetLiteral(literals[0])
	return append(body, literals[0])
}

// forbid writes the constraint whose whole body is an aggregate.
func (o *Output) forbid(nd support.Node) {
	t, runs := o.translation(nd)
	t.Forbid(runs)
}

// BodiesOf returns the bodies of a condition if it is a node of pred.
func (o *Output) BodiesOf(pred *core.Predicate, condition relation.Condition) (bodies [][]relation.Condition) {
	nd := o.nodes.At(condition)
	if nd.Pred() != pred {
		return nil
	}
	for body := range nd.Bodies() {
		bodies = append(bodies, body.Conditions)
	}
	return bodies
}
