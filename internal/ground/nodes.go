package ground

import (
	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/relation"
	"github.com/fp2ground/fp2ground/internal/term"
)

// Nodes holds the answers to calls, and the definitions of the answers that are
// not certain. Workers add to it in any order. The output takes from it in the
// order of the program, and only what it refers to.
type Nodes struct {
	arena      *term.Arena
	predicates []*core.Predicate
	// arities holds how many arguments the nodes of each predicate keep.
	arities []int
	// folds holds the aggregate over each Tuples predicate.
	folds []*core.Literal

	// None and Yes are the commonest answers: no row, and one certain row with no values.
	None, Yes Answers
}

// The layout of a node. An atom's goes on with its arguments and its bodies,
// each a header and its conditions. An aggregate's goes on with its answers and its guards.
const (
	atomWord      = iota // its number in the output, or the literal of an aggregate, once it has one
	predicateWord        // the ID of its predicate
	sizeWord             // the words of its bodies, or foldMark
	nodeHeader

	foldMark = ^term.Term(0)
)

// newNodes returns an empty store. The nodes of predicates that named accepts keep their arguments.
func newNodes(program *core.Program, named func(*core.Predicate) bool) *Nodes {
	count := len(program.Predicates)
	n := &Nodes{
		arena: term.NewArena(relation.NodeAddressBits), predicates: program.Predicates,
		arities: make([]int, count), folds: make([]*core.Literal, count),
	}
	for _, pred := range program.Predicates {
		if named(pred) {
			n.arities[pred.ID] = pred.Arity
		}
	}
	w := n.NewWriter()
	n.None, _ = w.NewAnswers(0, 0)
	n.Yes, _ = w.NewAnswers(1, 0)
	return n
}

// RegisterFold must be called for an aggregate before workers evaluate it.
func (n *Nodes) RegisterFold(l *core.Literal) { n.folds[l.Pred.ID] = l }

// KeepsArguments reports whether Seal needs the arguments of pred's atoms.
func (n *Nodes) KeepsArguments(pred *core.Predicate) bool { return n.arities[pred.ID] > 0 }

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

type node []term.Term

func (n *Nodes) at(ref relation.Ref) node { return n.arena.At(ref.Cell()) }

func (nd node) isFold() bool { return nd[sizeWord] == foldMark }

func (n *Nodes) arguments(nd node) []term.Term { return nd[nodeHeader:][:n.arities[nd[predicateWord]]] }

// bodyWords holds bodies one after another.
type bodyWords []term.Term

func (n *Nodes) bodies(nd node) bodyWords {
	return bodyWords(nd[nodeHeader+n.arities[nd[predicateWord]]:][:nd[sizeWord]])
}

// A Body is one way to derive an atom. Its conditions are relation.Refs.
type Body struct {
	Choice     bool
	Conditions []term.Term
}

func (b Body) header() term.Term {
	if b.Choice {
		return term.Term(2*len(b.Conditions) + 1)
	}
	return term.Term(2 * len(b.Conditions))
}

func (words bodyWords) first() (Body, bodyWords) {
	end := 1 + words[0]/2
	return Body{words[0]%2 == 1, words[1:end]}, words[end:]
}

// Relink replaces the conditions in the bodies of a node that nobody else has seen yet.
func (n *Nodes) Relink(ref relation.Ref, replace func(relation.Ref) relation.Ref) {
	for words := n.bodies(n.at(ref)); len(words) > 0; {
		var body Body
		body, words = words.first()
		for i, condition := range body.Conditions {
			body.Conditions[i] = term.Term(replace(relation.Ref(condition)))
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

// NewFold returns the condition that an aggregate over some tuples meets its guards.
func (w *Writer) NewFold(pred *core.Predicate, tuples Answers, guards []term.Term) relation.Ref {
	cell, words := w.alloc.Alloc(nodeHeader + 1 + len(guards))
	words[predicateWord], words[sizeWord], words[nodeHeader] = term.Term(pred.ID), foldMark, term.Term(tuples)
	copy(words[nodeHeader+1:], guards)
	return relation.NodeRef(cell)
}

// Seal returns the condition of an atom, all of whose bodies have been added.
// A helper that has a single condition is that condition, and needs no node.
func (w *Writer) Seal(pred *core.Predicate, args []term.Term, bodies *Bodies, row relation.Row) relation.Ref {
	if bodies.IsCertain(row) {
		return relation.Certain
	}
	if pred.Role != core.User {
		if ref, ok := bodies.sole(row); ok && (!ref.IsNode() || !w.at(ref).isFold()) {
			return ref
		}
	}
	return w.NewNode(pred, args, bodies, row)
}

// NewNode is Seal for an atom that must have a node.
func (w *Writer) NewNode(pred *core.Predicate, args []term.Term, bodies *Bodies, row relation.Row) relation.Ref {
	size, arity := 0, w.arities[pred.ID]
	for body := range bodies.Of(row) {
		size += 1 + len(body.Conditions)
	}
	cell, words := w.alloc.Alloc(nodeHeader + arity + size)
	words[predicateWord], words[sizeWord] = term.Term(pred.ID), term.Term(size)
	copy(words[nodeHeader:], args[:arity])
	// Bodies come newest first, so fill from the end.
	for body := range bodies.Of(row) {
		start := len(words) - len(body.Conditions)
		copy(words[start:], body.Conditions)
		words[start-1], words = body.header(), words[:start-1]
	}
	return relation.NodeRef(cell)
}
