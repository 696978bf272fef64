package aggregate

import (
	"slices"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Writer takes the rules that an aggregate becomes.
type Writer interface {
	NewAtom() emit.Atom
	// Literal returns the literal of a condition that is neither certain nor impossible.
	Literal(ref relation.Condition) emit.Literal
	WriteRule(head []emit.Atom, body []emit.Literal)
	WriteWeightRule(head []emit.Atom, bound int32, body []emit.Weighted)
}

// A Translation writes an aggregate on which its own rule has no positive
// influence. Such an aggregate can be read classically: "not not a" is "a".
type Translation struct {
	*Tally
	Writer
	Span diag.Span
	// Reaches holds the atoms that say "at least this place", for all uses of these tuples.
	Reaches map[Level]emit.Atom
	Tuples  term.Cell
	// Spelled counts the literals written so far for each #min or #max.
	Spelled map[term.Cell]int
	// ChainFrom is from how many values on the places of #min and #max are defined from each other.
	ChainFrom int

	weighted []emit.Weighted // the terms of the latest inequality
}

// A Level is a place on the scale of the tuples at a cell.
type Level struct {
	Tuples term.Cell
	Place  int64
}

// An inequality holds if the weights of its true literals reach its bound.
type inequality struct {
	terms []emit.Weighted
	bound int64
}

// add adds a literal of positive weight.
func (q *inequality) add(l emit.Literal, weight int64) {
	q.terms = append(q.terms, emit.Weighted{Literal: l, Weight: int32(min(weight, 1<<31-1))})
}

// weigh returns the total weight and the least.
func (q *inequality) weigh() (total, least int64) {
	least = 1 << 31
	for _, t := range q.terms {
		total += int64(t.Weight)
		least = min(least, int64(t.Weight))
	}
	return total, least
}

// conjunction returns the literals of q if it needs them all.
func (q *inequality) conjunction() ([]emit.Literal, bool) {
	if total, least := q.weigh(); total-least >= q.bound {
		return nil, false
	}
	literals := make([]emit.Literal, len(q.terms))
	for i, t := range q.terms {
		literals[i] = t.Literal
	}
	return literals, true
}

// negate makes q hold, classically, when it did not.
func (q *inequality) negate() {
	total, _ := q.weigh()
	q.bound = total - q.bound + 1
	for i := range q.terms {
		q.terms[i].Literal = -q.terms[i].Literal
	}
}

// write makes q the body of a rule.
func (q *inequality) write(w Writer, head []emit.Atom, span diag.Span) {
	if literals, ok := q.conjunction(); ok {
		w.WriteRule(head, literals)
		return
	}
	if total, _ := q.weigh(); !term.Fits(total) {
		const text = "integer overflow: the weights of this aggregate add up to more than solvers take (32 bits)"
		diag.Abort(diag.Errorf(span, text).Hintf("scale the weights down"))
	}
	w.WriteWeightRule(head, int32(q.bound), q.terms)
}

// atLeast returns the inequality for reaching a place above the lowest.
func (t *Translation) atLeast(place int64) inequality {
	q := inequality{terms: t.weighted[:0], bound: place - t.low}
	for _, it := range t.items {
		switch {
		case t.isExtreme():
			q.bound = 1
			if it.weight >= place {
				q.add(t.Literal(it.ref), 1)
			}
		case t.function == core.All:
			q.add(t.implication(it), 1)
		case it.weight < 0:
			// Solvers take no negative weights. The scale starts at its lowest value,
			// and the item adds to that by being false.
			q.add(-t.Literal(it.ref), min(-it.weight, q.bound))
		default:
			q.add(t.Literal(it.ref), min(it.weight, q.bound))
		}
	}
	t.weighted = q.terms
	return q
}

func (t *Translation) implication(it item) emit.Literal {
	switch {
	case it.premise == relation.Certain:
		return t.Literal(it.ref)
	case it.ref == relation.Impossible:
		return -t.Literal(it.premise)
	}
	return -Define(t, []emit.Literal{t.Literal(it.premise), -t.Literal(it.ref)})
}

// Define returns a literal that holds when one of some bodies does.
func Define(w Writer, bodies ...[]emit.Literal) emit.Literal {
	if len(bodies) == 1 && len(bodies[0]) == 1 {
		return bodies[0][0]
	}
	head := []emit.Atom{w.NewAtom()}
	for _, body := range bodies {
		w.WriteRule(head, body)
	}
	return emit.Literal(head[0])
}

// reaches returns a literal that holds when the aggregate reaches a place above the lowest.
func (t *Translation) reaches(place int64) emit.Literal {
	level := Level{t.Tuples, place}
	if atom, known := t.Reaches[level]; known {
		return emit.Literal(atom)
	}
	if t.isExtreme() && len(t.values) >= t.ChainFrom {
		return t.reachesByChain(place)
	}
	q := t.atLeast(place)
	if len(q.terms) == 1 {
		return q.terms[0].Literal
	}
	t.Reaches[level] = t.NewAtom()
	q.write(t, []emit.Atom{t.Reaches[level]}, t.Span)
	return emit.Literal(t.Reaches[level])
}

func (t *Translation) within(r run) (body []emit.Literal) {
	// The higher place comes first, so that the lower one can be defined from it.
	if r.high < t.high {
		body = append(body, -t.reaches(r.high+1))
	}
	if r.low > t.low {
		body = slices.Insert(body, 0, t.reaches(r.low))
	}
	return body
}

// Condition returns literals that all hold when the aggregate lies in one of the runs.
func (t *Translation) Condition(runs Runs) []emit.Literal {
	parts := runs.all()
	if len(parts) == 1 {
		return t.within(parts[0])
	}
	bodies := make([][]emit.Literal, len(parts))
	for i, r := range parts {
		bodies[i] = t.within(r)
	}
	return []emit.Literal{Define(t, bodies...)}
}

// Forbid writes constraints that keep the aggregate out of the runs. Most need no new atom.
func (t *Translation) Forbid(runs Runs) {
	for _, r := range runs.all() {
		switch {
		case r.high == t.high:
			q := t.atLeast(r.low)
			q.write(t, nil, t.Span)
		case r.low == t.low:
			q := t.atLeast(r.high + 1)
			if _, least := q.weigh(); least < q.bound {
				t.WriteRule(nil, t.within(r))
				continue
			}
			q.negate() // a clause
			q.write(t, nil, t.Span)
		default:
			t.WriteRule(nil, t.within(r))
		}
	}
}
