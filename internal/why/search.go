package why

import (
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Search narrows down a conflict in rounds: by statement, and then by one more
// variable in each. So a constraint with millions of instances is never spelled out.
type Search struct {
	original *job.Program
	setup    *job.Setup
	program  *core.Program
	// switches holds the rule that each predicate of the latest instrumented program switches off.
	switches map[*core.Predicate]*core.Rule
	isWhole  func(*core.Component) bool
	// conflict holds groups of suspects that agree in their first variables.
	conflict [][]suspect
	// depth is how many variables the next round tells apart.
	depth int

	// Satisfiable says that there is no conflict, and Minimal that none of its items can be dropped.
	Satisfiable, Minimal bool
	// LastStep is the step that is explained, if the program is incremental.
	LastStep *int32
}

// NewSearch starts a search in a program. IsWhole tells the components that its plan grounds whole.
func NewSearch(program *job.Program, isWhole func(*core.Component) bool) *Search {
	setup, rules := job.Unwrap(program)
	quiet := *setup
	quiet.Warnings = []string{"none"} // planning the program itself has given them
	quiet.Strict = false
	return &Search{original: program, setup: &quiet, program: rules, isWhole: isWhole}
}

// Run searches. Converse must plan a program, and hold the talk with a solver of its own.
// If that solver ends for want of an answer set, it is no error.
// After an error, Conflict still returns the smallest conflict found.
func (s *Search) Run(converse func(*job.Program, Talk) error) error {
	var solveOriginal Talk
	if s.program.Steps != nil {
		solveOriginal = s.findLastStep
	} else if slices.ContainsFunc(s.program.Components, s.isOddInProlog) {
		solveOriginal = s.findAnswerSet
	}
	if solveOriginal != nil {
		if err := converse(s.original, solveOriginal); err != nil || s.Satisfiable {
			return err
		}
	}
	for !s.Minimal && !s.Satisfiable {
		depth := s.depth
		if err := converse(s.instrumented(), s.narrow); err != nil {
			return err
		}
		if s.depth == depth && !s.Satisfiable {
			// The solver has cut the round short, as there is no answer set even with every suspect left out.
			s.conflict = nil
			s.Minimal = true
		}
	}
	if s.Satisfiable && s.LastStep != nil {
		return diag.Errorf(s.program.Steps.Span, "step %d has no answer set, but no conflict says why", *s.LastStep).
			Hintf("all steps have one when they are solved at once; look for an external that a later step defines")
	}
	return nil
}

// findLastStep solves the steps as --solve does. The instrumented
// program cannot tell where they end, as it always has an answer set.
func (s *Search) findLastStep(solver Solver, ground Grounding) error {
	l := &listener{Solver: solver}
	err := ground(l)
	s.LastStep = l.lastStep()
	s.Satisfiable = l.satisfiable && err == nil
	return err
}

// findAnswerSet solves the program as it is. The instrumented
// one cannot tell, as it also has the odd loops of Prolog that no query reaches.
func (s *Search) findAnswerSet(solver Solver, ground Grounding) (err error) {
	if err = ground(&listener{Solver: solver}); err != nil {
		return err
	}
	s.Satisfiable, err = ask(solver, nil)
	return err
}

// suspects grounds the latest instrumented program, and returns its switches in the groups of this round.
func (s *Search) suspects(solver Solver, ground Grounding) (groups [][]suspect, err error) {
	places := map[string]int{}
	collect := func(pred *core.Predicate, args []term.Term, atom emit.Atom) {
		rule := s.switches[pred]
		if rule == nil {
			return
		}
		item := suspect{rule, make([]term.Term, len(rule.Vars)), atom}
		for i, v := range firstVariables(rule, s.depth) {
			item.values[v.Var] = args[i]
		}
		// The rules of one statement, as from a pool, have their instances in common.
		key := fmt.Sprint(rule.Span, rule.Named(item.values))
		if _, known := places[key]; !known {
			places[key] = len(groups)
			groups = append(groups, nil)
		}
		groups[places[key]] = append(groups[places[key]], item)
	}
	err = ground(&listener{Solver: solver, atom: collect})
	return groups, err
}

// narrow runs one round. It grounds the latest instrumented program,
// and drops from the conflict what it can do without.
func (s *Search) narrow(solver Solver, ground Grounding) error {
	groups, err := s.suspects(solver, ground)
	if err != nil {
		return err
	}
	isBrokenByFacts := func(group []suspect) bool {
		return slices.ContainsFunc(group, func(item suspect) bool { return item.off == 0 })
	}
	if i := slices.IndexFunc(groups, isBrokenByFacts); i >= 0 {
		s.conflict = groups[i : i+1]
		s.endRound()
		return nil
	}
	s.Satisfiable, err = ask(solver, groups)
	if s.Satisfiable || err != nil {
		return err
	}

	s.conflict = groups
	// Dropping ever smaller stretches takes about k log(n/k) calls to find k of n.
	for size := len(groups); size > 0; size /= 2 {
		for end := len(s.conflict); end > 0; end -= size {
			rest := slices.Concat(s.conflict[:max(0, end-size)], s.conflict[end:])
			satisfiable, err := ask(solver, rest)
			if err != nil {
				return err
			}
			if !satisfiable {
				s.conflict = rest
			}
		}
	}
	s.endRound()
	return nil
}

func (s *Search) endRound() {
	s.Minimal = !slices.ContainsFunc(slices.Concat(s.conflict...), func(item suspect) bool {
		return len(firstVariables(item.rule, s.depth+1)) > s.depth
	})
	s.depth++
}

func ask(solver Solver, groups [][]suspect) (satisfiable bool, err error) {
	var assumed []emit.Literal
	for _, group := range groups {
		for _, item := range group {
			assumed = append(assumed, -emit.Literal(item.off))
		}
	}
	_, satisfiable, err = solver.Ask(assumed)
	return satisfiable, err
}
