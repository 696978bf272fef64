package bottomup

import (
	"slices"
	"time"

	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/ground"
	"github.com/fp2ground/fp2ground/internal/match"
	"github.com/fp2ground/fp2ground/internal/relation"
	"github.com/fp2ground/fp2ground/internal/term"
	"golang.org/x/sys/cpu"
)

// A batch holds the records of some matches of one plan.
type batch struct {
	words []term.Term
	count int
	_     cpu.CacheLinePad // each is filled by another worker
}

// What a match, and a solved call, count against a budget. Trying a candidate is one step.
const stepsPerInstance, stepsPerCall = 20, 50

// commit turns matches into atoms and rules.
func (e *engine) commit(plan *match.Plan, b *batch) {
	if e.enter(plan.Clause.Rule); e.job.Profile {
		defer func(began time.Time) { plan.Charge(time.Since(began)) }(time.Now())
	}
	e.budget.Steps(stepsPerInstance * int64(b.count))
	rule := plan.Clause.Rule
	var only *store
	if len(rule.Head) == 1 {
		only = e.stores[rule.Head[0].Pred.ID]
	}
	for i := range b.count {
		if i%relation.PrefetchRecords == 0 {
			e.prefetch(plan, b.words[i*plan.Width:], min(relation.PrefetchRecords, b.count-i))
		}
		record := b.words[i*plan.Width:][:plan.Width]
		args, conditions := record[:plan.Values], record[plan.Values:]
		if len(plan.Undecided) > 0 {
			conditions = e.lookUpUndecided(plan, conditions)
		}
		conditions, possible := e.out.Simplify(conditions)
		switch body := (ground.Body{Choice: rule.Kind == core.Choose, Conditions: conditions}); {
		case !possible:
		case only != nil:
			e.derive(only, args, rule.Kind, body)
		default:
			e.deriveAny(rule.Head, args, body)
		}
	}
	b.words, b.count = b.words[:0], 0
	e.job.Meter.Atoms.Add(e.uncounted)
	e.uncounted = 0
}

// prefetch readies the tables in which some records will be looked up.
func (e *engine) prefetch(plan *match.Plan, records []term.Term, count int) {
	for _, head := range plan.Clause.Rule.Head {
		e.stores[head.Pred.ID].Prefetch(records, plan.Width, count)
		records = records[len(head.Args):]
	}
	for _, l := range plan.Undecided {
		e.storeOf(l.Pred).Prefetch(records, plan.Width, count)
		records = records[len(l.Args):]
	}
}

// lookUpUndecided replaces the arguments of negated atoms that may yet be derived by their conditions.
func (e *engine) lookUpUndecided(plan *match.Plan, words []term.Term) []term.Term {
	conditions := e.conditions[:0]
	for _, l := range plan.Undecided {
		conditions = append(conditions, term.Term(e.conditionOf(e.storeOf(l.Pred), words[:len(l.Args)]).Under(l.Sign)))
		words = words[len(l.Args):]
	}
	e.conditions = append(conditions, words...)
	return e.conditions
}

func (e *engine) derive(s *store, args []term.Term, kind core.RuleKind, body ground.Body) {
	switch {
	case s.bodies != nil:
		e.deriveHelper(s, args, body)
	case kind == core.Derive && len(body.Conditions) == 0:
		e.deriveFact(s, args)
	default:
		if atom := e.derivePossible(s, args); atom != 0 && kind != core.Declare {
			e.head = append(e.head[:0], atom)
			e.out.Rule(e.head, body)
		}
	}
}

// deriveAny writes a constraint or a disjunction, unless a fact satisfies it.
func (e *engine) deriveAny(heads []core.Atom, args []term.Term, body ground.Body) {
	rest := args
	for _, head := range heads {
		if s := e.stores[head.Pred.ID]; s.hasFacts {
			if row, found := s.Find(rest[:s.Arity]); found && e.out.IsFact(s.Ref(row)) {
				return
			}
		}
		rest = rest[len(head.Args):]
	}
	e.head = e.head[:0]
	for _, head := range heads {
		if atom := e.derivePossible(e.stores[head.Pred.ID], args[:len(head.Args)]); !slices.Contains(e.head, atom) {
			e.head = append(e.head, atom)
		}
		args = args[len(head.Args):]
	}
	e.out.Rule(e.head, body)
}
