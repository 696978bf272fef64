package shrink

import (
	"cmp"
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// A reading is one place where the plan reads a stored predicate.
type reading struct {
	// The atom is the goal at a position of a clause.
	clause   *plan.Clause
	position int
	// outer is set if that clause is an element. Its aggregate is the goal at outerPosition.
	outer         *plan.Clause
	outerPosition int
}

// readingsOf returns the readings of a predicate. It leaves out those of components that nothing depends on.
func (s *Shrinker) readingsOf(pred *core.Predicate) []reading {
	if s.readings != nil {
		return s.readings[pred]
	}
	s.readings = map[*core.Predicate][]reading{}
	for _, whole := range s.plan.Wholes {
		clauses := clausesOf(whole)
		// One that may fail has notes to give. In steps, any can define an atom twice.
		if whole.Unread && s.plan.Program.Steps == nil && !slices.ContainsFunc(clauses, (*plan.Clause).MayFail) {
			continue
		}
		for _, clause := range clauses {
			s.addReadings(reading{clause: clause})
		}
	}
	for _, procedure := range s.plan.Procedures {
		// An element is found from its aggregate.
		for i := 0; procedure.Pred.Role != core.Tuples && i < len(procedure.Clauses); i++ {
			s.addReadings(reading{clause: procedure.Clauses[i]})
		}
	}
	return s.readings[pred]
}

func (s *Shrinker) addReadings(r reading) {
	for position, g := range r.clause.Goals {
		r.position = position
		switch {
		case g.Kind == core.Aggregates:
			for _, element := range g.Callee.Clauses {
				s.addReadings(reading{clause: element, outer: r.clause, outerPosition: position})
			}
		case g.Kind == core.Holds && !isCall(g):
			s.readings[g.Pred] = append(s.readings[g.Pred], r)
		}
	}
}

func (r reading) atom() plan.Goal { return r.clause.Goals[r.position] }

// top returns the clause that has the atom, or its aggregate.
func (r reading) top() *plan.Clause { return cmp.Or(r.outer, r.clause) }

// context returns the atom, and the goals besides it that are evaluated no later. They have the variables of like.
func (r reading) context() (like *core.Rule, atom plan.Goal, beside []plan.Goal) {
	like = r.clause.Rule
	goals := r.clause.Goals
	if r.outer != nil {
		like, _, goals = plan.Merge(r.outer.Rule, r.outer.Goals[r.outerPosition], r.clause)
		beside = r.outer.Goals[:r.outerPosition]
	}
	beside = slices.Concat(beside, goals[:r.position], beforeCalls(goals[r.position+1:]))
	return like, goals[r.position], slices.DeleteFunc(beside, isCall)
}

// occurrences counts how often each variable of a clause stands in its goals, and in some head arguments.
func occurrences(clause *plan.Clause, head []core.Expr) []int {
	counts := make([]int, len(clause.Rule.Vars))
	count := func(e *core.Expr) { counts[e.Var]++ }
	for _, g := range clause.Goals {
		g.EachVar(count)
	}
	core.EachVar(head, count)
	return counts
}

// headArguments returns the arguments of all head atoms of a clause.
func headArguments(clause *plan.Clause) (args []core.Expr) {
	for _, head := range clause.Rule.Head {
		args = append(args, head.Args...)
	}
	return args
}

// eachRead calls visit for the stored atoms that some goals read, also in their aggregates.
func eachRead(goals []plan.Goal, visit func(plan.Goal)) {
	for _, g := range goals {
		switch {
		case g.Kind == core.Aggregates:
			for _, element := range g.Callee.Clauses {
				eachRead(element.Goals, visit)
			}
		case g.Kind == core.Holds && !isCall(g):
			visit(g)
		}
	}
}

// readsAny reports whether accept accepts some atom of eachRead.
func readsAny(goals []plan.Goal, accept func(plan.Goal) bool) (found bool) {
	eachRead(goals, func(g plan.Goal) { found = found || accept(g) })
	return found
}
