package output

import (
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A statement is the kind of an entry in a batch. Below, what writes each kind stands beside what plays it.
type statement int32

const (
	ruleStatement statement = iota
	choiceStatement
	weightStatement
	minimizeStatement
	nameStatement
	showAtomStatement
	showTermStatement
	externalStatement
	heuristicStatement
	edgeStatement
	projectStatement
	theoryStatement
)

func (s *Stream) begin(kind statement) batch { return s.current.with(int32(kind)) }

// playNext calls the sink for the next statement.
func (p *player) playNext() error {
	switch kind := statement(p.int()); kind {
	case ruleStatement, choiceStatement:
		return p.rule(kind)
	case weightStatement:
		return p.weightRule()
	case minimizeStatement:
		return p.minimize()
	case nameStatement:
		return p.name()
	case showAtomStatement:
		return p.showAtom()
	case showTermStatement:
		return p.showTerm()
	case externalStatement:
		return p.external()
	case heuristicStatement:
		return p.heuristic()
	case edgeStatement:
		return p.edge()
	case projectStatement:
		return p.project()
	case theoryStatement:
		return p.theoryAtom()
	default:
		panic("unknown statement")
	}
}

// WriteRule writes a rule as it is.
func (s *Stream) WriteRule(head []emit.Atom, body []emit.Literal) { s.rule(ruleStatement, head, body) }

func (s *Stream) writeChoice(head []emit.Atom, body []emit.Literal) {
	s.rule(choiceStatement, head, body)
}

func (s *Stream) rule(kind statement, head []emit.Atom, body []emit.Literal) {
	s.rules++
	s.end(withList(withList(s.begin(kind), head), body))
}

func (p *player) rule(kind statement) error {
	head := p.atoms()
	body := p.literals()
	if kind == choiceStatement {
		return p.sink.Choice(head, body)
	}
	return p.sink.Rule(head, body)
}

// WriteWeightRule writes a weight rule as it is.
func (s *Stream) WriteWeightRule(head []emit.Atom, bound int32, body []emit.Weighted) {
	s.rules++
	s.end(withList(s.begin(weightStatement), head).with(bound).withWeighted(body))
}

func (p *player) weightRule() error {
	head := p.atoms()
	bound := p.int()
	return p.sink.WeightRule(head, bound, p.weighted())
}

// Minimize adds terms to the cost at a priority.
func (s *Stream) Minimize(priority int32, terms []emit.Weighted) {
	s.end(s.begin(minimizeStatement).with(priority).withWeighted(terms))
}

func (p *player) minimize() error {
	priority := p.int()
	return p.sink.Minimize(priority, p.weighted())
}

func (s *Stream) spelled(kind statement, atom emit.Atom, pred *core.Predicate, args []term.Term) {
	s.end(withList(s.begin(kind).with(int32(atom)).with(int32(pred.ID)), args))
}

func (p *player) spelled() (atom emit.Atom, pred *core.Predicate, args []term.Term) {
	atom = p.atom()
	pred = p.plan.Program.Predicates[p.int()]
	return atom, pred, p.terms()
}

// Name tells the sink an atom's name, before the atom's first use.
func (s *Stream) Name(atom emit.Atom, pred *core.Predicate, args []term.Term) {
	s.spelled(nameStatement, atom, pred, args)
}

func (p *player) name() error {
	atom, pred, args := p.spelled()
	if p.witness != nil {
		p.witness.Atom(pred, args, atom)
		return nil
	}
	limit := maxHiddenBytes
	if p.plan.Shows(pred) {
		limit = maxShownBytes
	}
	if name, fits := p.spellAtom(pred, args, limit); fits {
		p.namer.Name(atom, name)
	}
	return nil
}

// ShowAtom shows an atom of a shown predicate. Atom 0 stands for a fact.
func (s *Stream) ShowAtom(atom emit.Atom, pred *core.Predicate, args []term.Term) {
	s.shown++
	s.spelled(showAtomStatement, atom, pred, args)
}

func (p *player) showAtom() error {
	atom, pred, args := p.spelled()
	if p.witness != nil {
		p.witness.Atom(pred, args, atom)
		return nil
	}
	name, fits := p.spellAtom(pred, args, maxShownBytes)
	if !fits {
		return tooLong(p.store.BriefAtom(pred.Functor, args))
	}
	p.checkLength(name)
	if p.isPlain(pred) {
		return p.sink.ShowAtom(name, pred.Arity, atom)
	}
	return p.sink.ShowTerm(name, emit.Literal(atom))
}

// ShowTerm shows a term while a condition holds.
func (s *Stream) ShowTerm(t term.Term, condition emit.Literal) {
	s.shown++
	s.end(s.begin(showTermStatement).with(int32(t)).with(int32(condition)))
}

func (p *player) showTerm() error {
	t := term.Term(p.int())
	condition := p.literal()
	if p.unwanted[t] {
		return nil
	}
	if p.witness != nil {
		p.witness.Term(t, condition)
		return nil
	}
	name, fits := p.spellTerm(t)
	if !fits {
		return tooLong(p.store.Brief(t))
	}
	p.checkLength(name)
	return p.sink.ShowTerm(name, condition)
}

// External declares an external atom.
func (s *Stream) External(atom emit.Atom, value emit.ExternalValue) {
	s.end(s.begin(externalStatement).with(int32(atom)).with(int32(value)))
}

func (p *player) external() error {
	atom := p.atom()
	return p.sink.External(atom, emit.ExternalValue(p.int()))
}

// Heuristic writes a heuristic.
func (s *Stream) Heuristic(h emit.Heuristic) {
	s.end(s.begin(heuristicStatement).with(int32(h.Atom)).with(int32(h.Modifier)).
		with(h.Bias).with(h.Priority).with(int32(h.Condition)))
}

func (p *player) heuristic() error {
	var h emit.Heuristic
	h.Atom = p.atom()
	h.Modifier = emit.Modifier(p.int())
	h.Bias = p.int()
	h.Priority = p.int()
	h.Condition = p.literal()
	return p.sink.Heuristic(h)
}

// Edge writes an edge of the graph that must have no cycle.
func (s *Stream) Edge(from, to int32, condition emit.Literal) {
	s.end(s.begin(edgeStatement).with(from).with(to).with(int32(condition)))
}

func (p *player) edge() error {
	from := p.int()
	to := p.int()
	return p.sink.Edge(from, to, p.literal())
}

// Project writes atoms to project on.
func (s *Stream) Project(atoms []emit.Atom) { s.end(withList(s.begin(projectStatement), atoms)) }

func (p *player) project() error { return p.sink.Project(p.atoms()) }
