package output

import (
	"math"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A TheoryAtom is an emit.TheoryAtom in stored terms. See core.TheoryHead for its guard.
type TheoryAtom struct {
	Name, Guard term.Term
	// Tuples and Conditions hold those of each element.
	Tuples     []term.Term
	Conditions []emit.Literal
}

// TheoryAtom gives an atom its meaning in a theory. Atom 0 stands for a directive.
func (s *Stream) TheoryAtom(atom emit.Atom, a TheoryAtom) {
	start := s.begin(theoryStatement).with(int32(atom)).with(int32(a.Name)).with(int32(a.Guard))
	s.end(withList(withList(start, a.Tuples), a.Conditions))
}

func (p *player) theoryAtom() error {
	a := emit.TheoryAtom{Atom: p.atom()}
	a.Name = p.wholeTheoryTerm(term.Term(p.int()))
	if guard := p.wholeTheoryTerm(term.Term(p.int())); len(guard.Args) > 0 {
		a.Guard = guard.Name
		a.Right = guard.Args[0]
	}
	tuples := p.terms()
	for i, condition := range p.literals() {
		element := emit.TheoryElement{Tuple: p.wholeTheoryTerm(tuples[i]).Args, Condition: condition}
		a.Elements = append(a.Elements, element)
	}
	sink, takesTheory := emit.As[emit.TheorySink](p.sink)
	if !takesTheory {
		return diag.Errorf(diag.Span{}, "the program has theory atoms, and the sink is no emit.TheorySink")
	}
	return sink.TheoryAtom(a)
}

func (p *player) wholeTheoryTerm(t term.Term) emit.TheoryTerm {
	const longest = 1 << 20 // keeps the recursion within the stack
	if _, fits := p.printer.Append(p.text[:0], t, longest); !fits {
		diag.Abort(&diag.Exceeded{What: "a theory term is longer than 1 MiB", Hint: "give it a shorter name"})
	}
	return p.theoryTerm(t)
}

var theoryBrackets = map[string]emit.TheoryKind{
	"":              emit.TheoryTuple,
	core.TheorySet:  emit.TheorySet,
	core.TheoryList: emit.TheoryList,
}

// theoryTerm converts a term. As in gringo, a minus becomes an operator.
func (p *player) theoryTerm(t term.Term) emit.TheoryTerm {
	if n, isInt := p.store.Int(t); isInt {
		// The least integer has no opposite.
		if n < 0 && n != math.MinInt32 {
			return negated(emit.TheoryTerm{Number: -n})
		}
		return emit.TheoryTerm{Number: n}
	}
	f, args, named := p.store.Split(t)
	if !named {
		written, _ := p.spellTerm(t)
		return emit.TheoryTerm{Kind: emit.TheorySymbol, Name: string(written)}
	}

	result := emit.TheoryTerm{Kind: emit.TheoryFunction, Name: p.store.Text(p.store.NameOf(f))}
	if f == p.store.Cons {
		result.Name = "cons"
		if items, proper := p.store.Items(t); proper {
			result.Name = core.TheoryList
			args = items
		}
	}
	if kind, isBracket := theoryBrackets[result.Name]; isBracket {
		result = emit.TheoryTerm{Kind: kind}
	} else if len(args) == 0 {
		result.Kind = emit.TheorySymbol
	}
	for _, arg := range args {
		result.Args = append(result.Args, p.theoryTerm(arg))
	}
	if f.Negative() {
		return negated(result)
	}
	return result
}

func negated(t emit.TheoryTerm) emit.TheoryTerm {
	return emit.TheoryTerm{Kind: emit.TheoryFunction, Name: "-", Args: []emit.TheoryTerm{t}}
}
