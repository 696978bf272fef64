package why

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/compose"
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
	"github.com/fp2ground/fp2ground/internal/solver"
	"github.com/fp2ground/fp2ground/solve/explanation"
	"github.com/fp2ground/fp2ground/solve/internal/session"
)

// A search narrows down a conflict in rounds: by statement, and then by one more
// variable in each. So a constraint with millions of instances is never spelled out.
type search struct {
	request  solver.Request
	original *compose.Plan
	setup    *job.Setup
	program  *core.Program
	// switches holds the rule that each predicate of the latest instrumented program switches off.
	switches map[*core.Predicate]*core.Rule
	// conflict holds groups of suspects that agree in their first variables.
	conflict [][]suspect
	// depth is how many variables the next round tells apart.
	depth int

	// satisfiable says that there is no conflict, and minimal that none of its items can be dropped.
	satisfiable, minimal bool
	// lastStep is the step that is explained, if the program is incremental.
	lastStep *int32
}

// Conflict says why a program has no answer set. With an error, it still returns the smallest conflict found.
func Conflict(
	ctx context.Context, planned *compose.Plan, request solver.Request, extent Extent,
) (explanation.Conflict, error) {
	setup, rules := job.Unwrap(planned.Program())
	quiet := *setup
	quiet.Warnings = []string{"none"} // planning the program itself has given them
	quiet.Strict = false
	request.Calls = solver.ManyCalls
	s := &search{request: request, original: planned, setup: &quiet, program: rules}
	err := s.run(ctx)
	items, tooLong := s.items(extent)
	if tooLong != nil {
		return explanation.Conflict{}, cmp.Or(err, tooLong)
	}
	return explanation.Conflict{Satisfiable: s.satisfiable, Items: items, Minimal: s.minimal, LastStep: s.lastStep}, err
}

func (s *search) run(ctx context.Context) error {
	var solveOriginal func(*session.Session) error
	if s.program.Steps != nil {
		solveOriginal = s.findLastStep
	} else if slices.ContainsFunc(s.program.Components, s.isOddInProlog) {
		solveOriginal = s.findAnswerSet
	}
	if solveOriginal != nil {
		if err := session.Run(ctx, s.original, s.request, solveOriginal); err != nil || s.satisfiable {
			return err
		}
	}
	for !s.minimal && !s.satisfiable {
		instrumented, err := compose.Split(ctx, s.instrumented())
		if err != nil {
			return err
		}
		if err := session.Run(ctx, instrumented, s.request, s.narrow); err != nil {
			return err
		}
	}
	if s.satisfiable && s.lastStep != nil {
		s.satisfiable = false
		s.conflict = nil
		return diag.Errorf(s.program.Steps.Span, "step %d has no answer set, but no conflict says why", *s.lastStep).
			Hintf("all steps have one when they are solved at once; look for an external that a later step defines")
	}
	return nil
}

// isWhole reports whether the plan grounds a component bottom-up.
func (s *search) isWhole(c *core.Component) bool { return session.Planned(s.original).IsWhole(c) }

// findLastStep solves the steps as --solve does. The instrumented
// program cannot tell where they end, as it always has an answer set.
func (s *search) findLastStep(run *session.Session) error {
	l := &listener{}
	err := l.ground(run)
	s.lastStep = l.lastStep()
	s.satisfiable = l.satisfiable && err == nil
	return err
}

// findAnswerSet solves the program as it is. The instrumented
// one cannot tell, as it also has the odd loops of Prolog that no query reaches.
func (s *search) findAnswerSet(run *session.Session) (err error) {
	l := &listener{}
	if err = l.ground(run); err != nil {
		return err
	}
	s.satisfiable, err = l.allows(nil)
	return err
}

// suspects grounds the latest instrumented program, and returns its switches in the groups of this round.
func (s *search) suspects(run *session.Session, l *listener) (groups [][]suspect, err error) {
	places := map[string]int{}
	l.atom = func(pred *core.Predicate, args []term.Term, atom emit.Atom) {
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
	err = l.ground(run)
	return groups, err
}

// narrow runs one round. It grounds the latest instrumented program,
// and drops from the conflict what it can do without.
func (s *search) narrow(run *session.Session) error {
	l := &listener{}
	groups, err := s.suspects(run, l)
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
	s.satisfiable, err = l.allows(groups)
	if s.satisfiable || err != nil {
		return err
	}

	s.conflict = groups
	// Dropping ever smaller stretches takes about k log(n/k) calls to find k of n.
	for size := len(groups); size > 0; size /= 2 {
		for end := len(s.conflict); end > 0; end -= size {
			rest := slices.Concat(s.conflict[:max(0, end-size)], s.conflict[end:])
			satisfiable, err := l.allows(rest)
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

func (s *search) endRound() {
	s.minimal = !slices.ContainsFunc(slices.Concat(s.conflict...), func(item suspect) bool {
		return len(firstVariables(item.rule, s.depth+1)) > s.depth
	})
	s.depth++
}

// allows reports whether there is an answer set if some suspects apply, and no others.
func (l *listener) allows(groups [][]suspect) (satisfiable bool, err error) {
	var assumed []emit.Literal
	for _, group := range groups {
		for _, item := range group {
			assumed = append(assumed, -emit.Literal(item.off))
		}
	}
	_, satisfiable, err = l.ask(assumed)
	return satisfiable, err
}
