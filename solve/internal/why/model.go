package why

import (
	"encoding/binary"
	"slices"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/depend"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
	"github.com/fp2ground/fp2ground/solve/internal/session"
)

// An answerSet comes with the plan that can compute the atoms which the ground program left out.
type answerSet struct {
	job    *job.Job
	plan   *plan.Plan
	terms  *term.Builder
	tracer *match.Tracer

	// numbers holds the atoms that the solver decides, and possible their arguments, in the order in which they came.
	numbers   map[atomKey]numbered
	possible  map[*core.Predicate][][]term.Term
	isTrue    map[emit.Atom]bool
	relations map[relationKey]*relation.Relation
	clauses   map[*core.Predicate][]*plan.Clause
	heads     map[*core.Predicate]*headIndex
	// aggregates holds a clause for each aggregate that has been tested by itself.
	aggregates map[*core.Literal]*plan.Clause
	// facts holds the place of each fact, and derivations the reason for each stored atom, once that is asked for.
	facts       map[*core.Predicate]map[string]diag.Span
	derivations map[atomKey]instance
	// nesting counts the calls that are being solved.
	nesting int

	// lastStep is 0 unless the program is incremental.
	lastStep int32
	bySteps  map[int32]*model
}

// numbered is an atom of the output, or 0 for a fact, with the step that made it.
type numbered struct {
	atom emit.Atom
	step int32
}

// A model is an answer set as the rules of one step see it. It implements match.Model.
type model struct {
	*answerSet
	step int32
	tables
}

// verdict returns the solver's on an atom, if it has one. That on another step's call does not count.
func (m *model) verdict(a atom) (holds, decided bool) {
	number, decided := m.numbers[a.key()]
	decided = decided && (number.step == m.step || number.atom == 0)
	return decided && m.isTrue[number.atom], decided
}

// An atom is ground.
type atom struct {
	pred *core.Predicate
	args []term.Term
}

// An atomKey is an atom, or a call, as the key of a map.
type atomKey struct {
	pred *core.Predicate
	args string
}

func keyOf(args []term.Term) string {
	// Most keys fit this, and then only the string is allocated.
	key := make([]byte, 0, 64)
	for _, arg := range args {
		key = binary.LittleEndian.AppendUint32(key, uint32(arg))
	}
	return string(key)
}

func (a atom) key() atomKey { return atomKey{a.pred, keyOf(a.args)} }

// solve grounds a program with a query for an atom, and takes an answer set, one with the atom if there is one.
// It returns nil if there is none at all.
func solve(run *session.Session, l *listener, query core.GroundQuery) (*model, error) {
	s := &answerSet{
		job:         run.Job,
		numbers:     map[atomKey]numbered{},
		isTrue:      map[emit.Atom]bool{0: true},
		possible:    map[*core.Predicate][][]term.Term{},
		relations:   map[relationKey]*relation.Relation{},
		aggregates:  map[*core.Literal]*plan.Clause{},
		clauses:     map[*core.Predicate][]*plan.Clause{},
		heads:       map[*core.Predicate]*headIndex{},
		facts:       map[*core.Predicate]map[string]diag.Span{},
		derivations: map[atomKey]instance{},
		bySteps:     map[int32]*model{},
	}
	var atoms []atom
	var wanted []emit.Literal
	l.all = true
	l.atom = func(pred *core.Predicate, args []term.Term, number emit.Atom) {
		a := atom{pred, slices.Clone(args)}
		earlier, known := s.numbers[a.key()]
		if !known {
			atoms = append(atoms, a)
		}
		// An atom that one step has only negated gets a new number when another derives it.
		if !known || earlier.atom != number {
			s.numbers[a.key()] = numbered{number, l.steps}
		}
	}
	l.term = func(t term.Term, condition emit.Literal) {
		if t == query.Verdict && condition != emit.Always {
			wanted = []emit.Literal{condition}
		}
	}
	if err := l.ground(run); err != nil {
		return nil, err
	}
	for _, a := range atoms {
		if number := s.numbers[a.key()].atom; number != 0 {
			diag.Check(l.Watch(number))
		}
	}

	holding, satisfiable, err := l.ask(wanted)
	if err == nil && !satisfiable && wanted != nil {
		holding, satisfiable, err = l.ask(nil)
	}
	if err != nil || !satisfiable {
		return nil, err
	}
	for _, number := range holding {
		s.isTrue[number] = true
	}
	s.adopt(l.plan, atoms)
	s.lastStep = max(0, l.steps-1)
	return s.at(s.lastStep), nil
}

func (s *answerSet) adopt(p *plan.Plan, atoms []atom) {
	s.plan = p
	s.terms = p.Program.Terms.NewBuilder()
	s.tracer = match.NewTracer(s.job, s.terms, s.relationFor)
	for _, a := range atoms {
		s.possible[a.pred] = append(s.possible[a.pred], a.args)
	}
	for _, whole := range p.Wholes {
		for _, clause := range whole.Written {
			for _, pred := range slices.Compact(depend.Def(clause.Rule)) {
				s.clauses[pred] = append(s.clauses[pred], clause)
			}
		}
	}
}
