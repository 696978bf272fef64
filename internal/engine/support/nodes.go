// Package support holds what the workers share of the ground program: the
// answers to calls, and the definitions of atoms and aggregates that no rule
// of the output has referred to yet.
package support

import (
	"iter"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// Nodes holds the answers to calls, and the definitions of the answers that are
// not certain. Workers add to it in any order. The output takes from it in the
// order of the program, and only what it refers to.
type Nodes struct {
	arena *term.Arena
	// kinds describes the nodes of each predicate, by its ID.
	kinds []kind
	// None and Yes are the commonest answers: no row, and one certain row with no values.
	None, Yes Answers
}

type kind struct {
	pred *core.Predicate
	// arity is how many arguments its nodes keep.
	arity int
	// aggregate is the literal over a Tuples predicate.
	aggregate *core.Literal
}

// NewNodes returns an empty store.
func NewNodes() *Nodes {
	n := &Nodes{arena: term.NewArena(relation.NodeAddressBits)}
	w := n.NewWriter()
	n.None, _ = w.NewAnswers(0, 0)
	n.Yes, _ = w.NewAnswers(1, 0)
	return n
}

// Register must be called for each predicate, in the order of their IDs, while no worker is running.
func (n *Nodes) Register(pred *core.Predicate, keepArguments bool) {
	k := kind{pred: pred}
	if keepArguments {
		k.arity = pred.Arity
	}
	n.kinds = append(n.kinds, k)
}

// RegisterAggregate must be called for an aggregate before workers evaluate it.
func (n *Nodes) RegisterAggregate(l *core.Literal) { n.kinds[l.Pred.ID].aggregate = l }

// KeepsArguments reports whether Seal needs the arguments of pred's atoms.
func (n *Nodes) KeepsArguments(pred *core.Predicate) bool { return n.kinds[pred.ID].arity > 0 }

// Answers is a list of rows, each a condition and then the values that the call computed.
type Answers term.Cell

// Rows returns the number of answers, and words that start with them.
func (n *Nodes) Rows(a Answers) (int, []term.Term) {
	words := n.arena.At(term.Cell(a))
	return int(words[0]), words[1:]
}

// Words returns the words from a cell on.
func (n *Nodes) Words(cell term.Cell) []term.Term { return n.arena.At(cell) }

// FirstRow returns the cell of the first row.
func (a Answers) FirstRow() term.Cell { return term.Cell(a) + 1 }

// The layout of a node. An atom's goes on with its arguments and its bodies,
// each a header and its conditions. An aggregate's goes on with its answers and its guards.
const (
	literalWord   = iota // what stands for it in the output, once something does
	predicateWord        // the ID of its predicate
	sizeWord             // the words of its bodies, or aggregateMark
	nodeHeader

	aggregateMark = ^term.Term(0)
)

// A Node is the definition of an atom or of an aggregate.
type Node struct {
	words []term.Term
	kind  *kind
}

// At returns the node that a condition refers to.
func (n *Nodes) At(c relation.Condition) Node {
	words := n.arena.At(c.Cell())
	return Node{words, &n.kinds[words[predicateWord]]}
}

// IsAggregate reports whether a condition refers to the node of an aggregate.
func (n *Nodes) IsAggregate(c relation.Condition) bool {
	return c.IsNode() && n.arena.At(c.Cell())[sizeWord] == aggregateMark
}

// Literal returns what stands for the node in the output, or emit.Always. Only the committer may use it.
func (nd Node) Literal() emit.Literal { return emit.Literal(nd.words[literalWord]) }

// SetLiteral is for the committer too.
func (nd Node) SetLiteral(l emit.Literal) { nd.words[literalWord] = term.Term(l) }

// Pred returns the predicate of an atom, or that of an aggregate's tuples.
func (nd Node) Pred() *core.Predicate { return nd.kind.pred }

// Arguments returns those of an atom, if its predicate keeps them.
func (nd Node) Arguments() []term.Term { return nd.words[nodeHeader:][:nd.kind.arity] }

// Bodies returns the ways to derive an atom.
func (nd Node) Bodies() iter.Seq[Body] {
	return func(yield func(Body) bool) {
		rest := bodyWords(nd.words[nodeHeader+nd.kind.arity:][:nd.words[sizeWord]])
		for len(rest) > 0 {
			var body Body
			body, rest = rest.first()
			if !yield(body) {
				return
			}
		}
	}
}

// Aggregate returns the literal of an aggregate, its tuples, and the values of its guards.
func (nd Node) Aggregate() (literal *core.Literal, tuples Answers, bounds []term.Term) {
	literal = nd.kind.aggregate
	return literal, Answers(nd.words[nodeHeader]), nd.words[nodeHeader+1:][:len(literal.Aggregate.Guards)]
}

// Relink replaces the conditions in the bodies of a node that nobody else has seen yet.
func (nd Node) Relink(replace func(relation.Condition) relation.Condition) {
	for body := range nd.Bodies() {
		for i, condition := range body.Conditions {
			body.Conditions[i] = replace(condition)
		}
	}
}

// A Writer adds nodes on behalf of one goroutine.
type Writer struct {
	*Nodes
	alloc term.Allocator
}

// NewWriter returns a writer for another goroutine.
func (n *Nodes) NewWriter() *Writer { return &Writer{n, n.arena.NewAllocator()} }

// NewAnswers returns answers of some values each, and their rows to fill in.
func (w *Writer) NewAnswers(count, values int) (Answers, []term.Term) {
	cell, words := w.alloc.Alloc(1 + count*(1+values))
	words[0] = term.Term(count)
	return Answers(cell), words[1:]
}

// NewAggregate returns the condition that an aggregate over some tuples meets its guards.
func (w *Writer) NewAggregate(pred *core.Predicate, tuples Answers, guards []term.Term) relation.Condition {
	cell, words := w.alloc.Alloc(nodeHeader + 1 + len(guards))
	words[predicateWord] = term.Term(pred.ID)
	words[sizeWord] = aggregateMark
	words[nodeHeader] = term.Term(tuples)
	copy(words[nodeHeader+1:], guards)
	return relation.OfNode(cell)
}

// Seal returns the condition of an atom, all of whose bodies have been added.
func (w *Writer) Seal(
	pred *core.Predicate, hidden bool, args []term.Term, bodies *Bodies, row relation.Row,
) relation.Condition {
	if bodies.IsCertain(row) {
		return relation.Certain
	}
	// A hidden atom that has a single condition is that condition, and needs no node.
	// An aggregate cannot stand in, as it may become two literals, and so cannot be negated.
	// The output must be able to tell another head from a negated atom.
	if hidden && pred.Role != core.OtherHead {
		if condition, ok := bodies.sole(row); ok && !w.IsAggregate(condition) {
			return condition
		}
	}
	return w.NewNode(pred, args, bodies, row)
}

// NewNode is Seal for an atom that must have a node.
func (w *Writer) NewNode(pred *core.Predicate, args []term.Term, bodies *Bodies, row relation.Row) relation.Condition {
	size := 0
	for body := range bodies.Of(row) {
		size += 1 + len(body.Conditions)
	}
	arity := w.kinds[pred.ID].arity
	cell, words := w.alloc.Alloc(nodeHeader + arity + size)
	words[predicateWord] = term.Term(pred.ID)
	words[sizeWord] = term.Term(size)
	copy(words[nodeHeader:], args[:arity])
	// Bodies come newest first, so fill from the end.
	for body := range bodies.Of(row) {
		start := len(words) - len(body.Conditions)
		copy(relation.ConditionsIn(words[start:]), body.Conditions)
		words[start-1] = body.header()
		words = words[:start-1]
	}
	return relation.OfNode(cell)
}

// NewDisjunction returns the condition of a helper's atom that holds if one of some conditions does.
func (w *Writer) NewDisjunction(pred *core.Predicate, conditions []relation.Condition) relation.Condition {
	cell, words := w.alloc.Alloc(nodeHeader + 2*len(conditions))
	words[predicateWord] = term.Term(pred.ID)
	words[sizeWord] = term.Term(2 * len(conditions))
	for i, condition := range conditions {
		words[nodeHeader+2*i] = Body{Conditions: conditions[:1]}.header()
		words[nodeHeader+2*i+1] = condition.Word()
	}
	return relation.OfNode(cell)
}
