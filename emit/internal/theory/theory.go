// Package theory numbers the terms and elements of theory atoms, for the formats that refer to them by number.
package theory

import (
	"fmt"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/formats/lines"
)

// An ID numbers a term or an element, from 0.
type ID int32

// A Numbering tells a writer of each term and element once, before anything refers to it.
type Numbering struct {
	// Term is given the name of a function as a term too. For the other kinds, name means nothing.
	Term    func(id ID, t emit.TheoryTerm, name ID, args []ID)
	Element func(id ID, tuple []ID, condition emit.Literal)

	terms, elements map[string]ID
}

// An Atom is a theory atom in numbers.
type Atom struct {
	Name         ID
	Elements     []ID
	Guard, Right ID
}

// Number numbers the parts of an atom.
func (n *Numbering) Number(a emit.TheoryAtom) Atom {
	if n.terms == nil {
		n.terms = map[string]ID{}
		n.elements = map[string]ID{}
	}
	numbered := Atom{Name: n.term(a.Name)}
	for _, element := range a.Elements {
		tuple := n.all(element.Tuple)
		id, isNew := intern(n.elements, fmt.Sprint(tuple, element.Condition))
		if isNew {
			n.Element(id, tuple, element.Condition)
		}
		numbered.Elements = append(numbered.Elements, id)
	}
	if a.Guard != "" {
		numbered.Guard = n.term(emit.TheoryTerm{Kind: emit.TheorySymbol, Name: a.Guard})
		numbered.Right = n.term(a.Right)
	}
	return numbered
}

func intern(ids map[string]ID, key string) (id ID, isNew bool) {
	id, known := ids[key]
	if !known {
		id = ID(len(ids))
		ids[key] = id
	}
	return id, !known
}

func (n *Numbering) all(terms []emit.TheoryTerm) []ID {
	ids := make([]ID, len(terms))
	for i, t := range terms {
		ids[i] = n.term(t)
	}
	return ids
}

func (n *Numbering) term(t emit.TheoryTerm) ID {
	var name ID
	if t.Kind == emit.TheoryFunction {
		name = n.term(emit.TheoryTerm{Kind: emit.TheorySymbol, Name: t.Name})
	}
	args := n.all(t.Args)
	key := lines.Numbers(lines.Number([]byte{byte(t.Kind)}, t.Number), args)
	id, isNew := intern(n.terms, string(key)+" "+t.Name)
	if isNew {
		n.Term(id, t, name, args)
	}
	return id
}
