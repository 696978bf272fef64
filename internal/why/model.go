package why

import (
	"encoding/binary"
	"slices"
	"strconv"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/depend"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A model is an answer set, with the plan that can compute the atoms which the ground program left out.
type model struct {
	job   *job.Job
	plan  *plan.Plan
	terms *term.Builder

	// numbers holds the atoms that the solver decides, and stored the true atoms of each predicate that has no calls.
	numbers map[atomKey]emit.Atom
	isTrue  map[emit.Atom]bool
	stored  map[*core.Predicate]*extension
	clauses map[*core.Predicate][]*plan.Clause
	// facts holds the place of each fact, once that is asked for.
	facts map[*core.Predicate]map[string]diag.Span

	tables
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
	var key []byte
	for _, arg := range args {
		key = binary.LittleEndian.AppendUint32(key, uint32(arg))
	}
	return string(key)
}

func (a atom) key() atomKey { return atomKey{a.pred, keyOf(a.args)} }

// An extension holds rows, and finds those that have some arguments.
type extension struct {
	rows    [][]term.Term
	indexes map[string]map[string][][]term.Term
}

// matching returns the rows that agree with a pattern, which has term.None for each open argument.
func (e *extension) matching(pattern []term.Term) [][]term.Term {
	if e == nil {
		return nil
	}
	masked := func(row []term.Term, fill func(term.Term) term.Term) string {
		kept := make([]term.Term, len(row))
		for i := range row {
			if pattern[i] != term.None {
				kept[i] = fill(row[i])
			}
		}
		return keyOf(kept)
	}
	shape := masked(pattern, func(term.Term) term.Term { return 1 })
	if e.indexes[shape] == nil {
		e.indexes[shape] = map[string][][]term.Term{}
		for _, row := range e.rows {
			key := masked(row, func(t term.Term) term.Term { return t })
			e.indexes[shape][key] = append(e.indexes[shape][key], row)
		}
	}
	return e.indexes[shape][keyOf(pattern)]
}

// solve grounds a program with a query for an atom, and takes an answer set, one with the atom if there is one.
// It returns nil if there is none at all.
func solve(j *job.Job, solver Solver, query core.GroundQuery, ground func(emit.Sink) error) (*model, error) {
	m := &model{
		job: j, numbers: map[atomKey]emit.Atom{}, isTrue: map[emit.Atom]bool{0: true},
		stored: map[*core.Predicate]*extension{}, clauses: map[*core.Predicate][]*plan.Clause{}, tables: newTables(),
		facts: map[*core.Predicate]map[string]diag.Span{},
	}
	var atoms []atom
	var wanted []emit.Literal
	l := &listener{Solver: solver, all: true}
	l.atom = func(pred *core.Predicate, args []term.Term, number emit.Atom) {
		a := atom{pred, slices.Clone(args)}
		if _, known := m.numbers[a.key()]; !known {
			atoms = append(atoms, a)
		}
		m.numbers[a.key()] = number
	}
	l.term = func(t term.Term, condition emit.Literal) {
		if t == query.Verdict && condition != emit.Always {
			wanted = []emit.Literal{condition}
		}
	}
	if err := ground(l); err != nil {
		return nil, err
	}
	for _, a := range atoms {
		if number := m.numbers[a.key()]; number != 0 {
			diag.Check(solver.ShowTerm(strconv.AppendInt(nil, int64(number), 10), emit.Literal(number)))
		}
	}

	shown, satisfiable, err := solver.Ask(wanted)
	if err == nil && !satisfiable && wanted != nil {
		shown, satisfiable, err = solver.Ask(nil)
	}
	if err != nil || !satisfiable {
		return nil, err
	}
	for _, name := range shown {
		number, _ := strconv.Atoi(name) // it was written above
		m.isTrue[emit.Atom(number)] = true
	}
	m.adopt(l.plan, atoms)
	return m, nil
}

func (m *model) adopt(p *plan.Plan, atoms []atom) {
	m.plan = p
	m.terms = p.Program.Terms.NewBuilder()
	for _, a := range atoms {
		number := m.numbers[a.key()]
		// All that is stored of an on-demand predicate is its facts.
		if !m.isTrue[number] || number != 0 && p.Treatments.OnDemand(a.pred) {
			continue
		}
		if m.stored[a.pred] == nil {
			m.stored[a.pred] = &extension{indexes: map[string]map[string][][]term.Term{}}
		}
		m.stored[a.pred].rows = append(m.stored[a.pred].rows, a.args)
	}
	for _, whole := range p.Wholes {
		for _, clause := range whole.Written {
			for _, pred := range slices.Compact(depend.Def(clause.Rule)) {
				m.clauses[pred] = append(m.clauses[pred], clause)
			}
		}
	}
}
