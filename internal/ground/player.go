package ground

import (
	"fmt"
	"math"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/term"
)

const (
	// maxShownBytes bounds a shown name. A term with shared parts can be too long to write at all.
	maxShownBytes = 128 << 20
	// maxHiddenBytes is the length up to which a hidden atom keeps its name in text.
	maxHiddenBytes = 120
)

// A player calls the sink for the statements of a batch.
type player struct {
	job         *job.Job
	sink        emit.Sink
	namer       emit.AtomNamer
	longestName int
	terms       *term.Store
	printer     *term.Printer
	predicates  []*core.Predicate
	// plain marks the predicates that clingo can read as such.
	plain []bool

	head     []emit.Atom
	weighted []emit.Weighted
	args     []term.Term
	name     []byte
}

// Spelling returns how the terms of a program are written for a job.
func Spelling(j *job.Job, program *core.Program) term.Spelling {
	spelling := program.Spelling
	if spelling.Tuple = ""; j.BracketLists {
		spelling.List = ""
	}
	return spelling
}

func newPlayer(j *job.Job, program *core.Program, sink emit.Sink) *player {
	terms := program.Terms.Store
	p := &player{job: j, sink: sink, terms: terms, predicates: program.Predicates, plain: make([]bool, len(program.Predicates))}
	p.namer, _ = emit.As[emit.AtomNamer](sink)
	p.longestName = math.MaxInt
	if limiter, ok := emit.As[emit.NameLimiter](sink); ok {
		p.longestName = limiter.LongestName()
	}
	spelling := Spelling(j, program)
	if _, ok := emit.As[emit.TupleNamer](sink); ok {
		spelling.Tuple = program.Spelling.Tuple
	}
	if j.AsTyped {
		spelling = term.Spelling{}
	}
	p.printer = terms.NewPrinter(spelling)
	for _, pred := range program.Predicates {
		p.plain[pred.ID] = pred.Role == core.User && term.IsIdentifier(terms.Text(terms.NameOf(pred.Functor)))
	}
	return p
}

func (p *player) play(b batch) {
	p.job.Poll()
	for len(b) > 0 {
		var err error
		switch kind := b[0]; kind {
		case ruleStatement, choiceStatement:
			heads, end := 3+b[1], 3+b[1]+b[2]
			if kind == ruleStatement {
				err = p.sink.Rule(p.atoms(b[3:heads]), b[heads:end])
			} else {
				err = p.sink.Choice(p.atoms(b[3:heads]), b[heads:end])
			}
			b = b[end:]
		case nameStatement, showAtomStatement:
			pred := p.predicates[b[1]]
			err = p.atom(kind, pred, emit.Atom(b[2]), b[3:3+pred.Arity])
			b = b[3+pred.Arity:]
		default:
			b, err = p.playOther(b)
		}
		diag.Check(err)
	}
}

func (p *player) playOther(b batch) (batch, error) {
	switch b[0] {
	case weightStatement:
		heads, end := 4+b[1], 4+b[1]+2*b[2]
		return b[end:], p.sink.WeightRule(p.atoms(b[4:heads]), int32(b[3]), p.weights(b[heads:end]))
	case minimizeStatement:
		return b[3+2*b[2]:], p.sink.Minimize(int32(b[1]), p.weights(b[3:3+2*b[2]]))
	case showTermStatement:
		var fits bool
		if p.name, fits = p.printer.Append(p.name[:0], term.Term(b[1]), maxShownBytes); !fits {
			return nil, tooLong(p.terms.Brief(term.Term(b[1])))
		}
		p.checkLength()
		return b[3:], p.sink.ShowTerm(p.name, b[2])
	case externalStatement:
		return b[3:], p.sink.External(emit.Atom(b[1]), emit.ExternalValue(b[2]))
	case heuristicStatement:
		h := emit.Heuristic{Atom: emit.Atom(b[1]), Modifier: emit.Modifier(b[2]), Bias: int32(b[3]), Priority: int32(b[4]), Condition: b[5]}
		return b[6:], p.sink.Heuristic(h)
	case edgeStatement:
		return b[4:], p.sink.Edge(int32(b[1]), int32(b[2]), b[3])
	}
	return b[2+b[1]:], p.sink.Project(p.atoms(b[2 : 2+b[1]]))
}

func (p *player) atoms(words batch) []emit.Atom {
	atoms := p.head[:0]
	for _, word := range words {
		atoms = append(atoms, emit.Atom(word))
	}
	p.head = atoms
	return atoms
}

func (p *player) weights(words batch) []emit.Weighted {
	p.weighted = p.weighted[:0]
	for ; len(words) > 0; words = words[2:] {
		p.weighted = append(p.weighted, emit.Weighted{Literal: words[0], Weight: int32(words[1])})
	}
	return p.weighted
}

func (p *player) atom(kind emit.Literal, pred *core.Predicate, atom emit.Atom, words batch) error {
	args := p.args[:0]
	for _, word := range words {
		args = append(args, term.Term(word))
	}
	limit, fits := maxHiddenBytes, false
	if pred.Shown {
		limit = maxShownBytes
	}
	p.args = args
	switch p.name, fits = p.printer.AppendAtom(p.name[:0], pred.Functor, args, limit); {
	case kind == nameStatement:
		if fits {
			p.namer.Name(atom, p.name)
		}
		return nil
	case !fits:
		return tooLong(p.terms.BriefAtom(pred.Functor, args))
	}
	p.checkLength()
	if p.plain[pred.ID] {
		return p.sink.ShowAtom(p.name, pred.Arity, atom)
	}
	return p.sink.ShowTerm(p.name, emit.Literal(atom))
}

// checkLength warns of the first name that the sink's reader would cut.
func (p *player) checkLength() {
	if len(p.name) <= p.longestName {
		return
	}
	p.job.Log.Add(diag.Warnf(diag.LongName, diag.Span{}, "a shown name has %d bytes, and this format's reader cuts names near 1 KB: %.60s...", len(p.name), p.name).
		Hintf("two such names could become one; show something shorter, or use --output=aspif with clingo"))
	p.longestName = math.MaxInt
}

func tooLong(start string) error {
	return &diag.Exceeded{
		What:  fmt.Sprintf("a shown term is longer than %d MiB:", maxShownBytes>>20),
		Hint:  "use #show or a query to leave it out",
		Blame: diag.Errorf(diag.Span{}, "%s", start),
	}
}
