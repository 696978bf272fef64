package why

import (
	"cmp"
	"context"
	"slices"

	"github.com/fp2ground/fp2ground/compose"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
	"github.com/fp2ground/fp2ground/internal/solver"
	"github.com/fp2ground/fp2ground/solve/explanation"
	"github.com/fp2ground/fp2ground/solve/internal/session"
)

// A search finds a conflict. It first narrows down the constraints, with all other rules as they are, so that
// deleting one of those that remain does just what it did in the search. Only then does it blame rules.
//
// Constraints are narrowed in rounds: by statement, and then by one more
// variable in each. So one with millions of instances is never spelled out.
type search struct {
	request  solver.Request
	original *compose.Plan
	setup    *job.Setup
	program  *core.Program
	// verdict is that of the atom which the answer sets must have, or term.None.
	verdict term.Term
	// lastStep is the step that is explained, if the program is incremental.
	lastStep *int32

	// constraints and rules are the smallest conflict so far.
	constraints, rules []group
	// rounds counts those that are done. It is also how many variables the next one tells apart.
	rounds int
	// satisfiable says that there is no conflict, and minimal that none of its items can be dropped.
	satisfiable, minimal bool
}

func newSearch(planned *compose.Plan, request solver.Request) *search {
	setup, rules := job.Unwrap(planned.Program())
	quiet := *setup
	quiet.Warnings = []string{"none"} // planning the program itself has given them
	quiet.Strict = false
	return &search{request: forQuestions(request), original: planned, setup: &quiet, program: rules}
}

// Conflict says why a program has no answer set. With an error, it still returns the smallest conflict found.
func Conflict(
	ctx context.Context, planned *compose.Plan, request solver.Request, extent Extent,
) (explanation.Conflict, error) {
	s := newSearch(planned, request)
	var err error
	if s.program.Steps != nil {
		err = session.Run(ctx, planned, s.request, s.findLastStep)
	}
	if err == nil && !s.satisfiable {
		err = s.run(ctx)
	}
	conflict, tooLong := s.conflict(extent)
	return conflict, cmp.Or(err, tooLong)
}

// findLastStep solves the steps as --solve does. The instrumented
// program cannot tell where they end, as its constraints remove no answer set.
func (s *search) findLastStep(run *session.Session) error {
	l := &listener{}
	err := l.ground(run)
	s.lastStep = l.lastStep()
	s.satisfiable = l.satisfiable && err == nil
	return err
}

func (s *search) run(ctx context.Context) error {
	for s.rounds == 0 || hasMoreVariables(s.constraints, s.rounds-1) {
		if err := s.examine(ctx, s.instrumentConstraints(), s.narrowConstraints); err != nil {
			return err
		}
		if s.satisfiable {
			return s.checkAgainstSteps()
		}
		s.rounds++
	}
	// What the facts alone break needs no help from a rule.
	if !slices.ContainsFunc(s.constraints, group.isBrokenByFacts) && len(s.suspectRules()) > 0 {
		if err := s.examine(ctx, s.instrumentRules(), s.blameRules); err != nil {
			return err
		}
	}
	s.minimal = true
	return nil
}

// checkAgainstSteps refuses an answer set of the instrumented program where the steps themselves have none.
func (s *search) checkAgainstSteps() error {
	if s.lastStep == nil {
		return nil
	}
	s.satisfiable = false
	return diag.Errorf(s.program.Steps.Span, "step %d has no answer set, but no conflict says why", *s.lastStep).
		Hintf("all steps have one when they are solved at once; look for an external that a later step defines")
}

// examine grounds an instrumented program, and lets work ask the solver about it.
func (s *search) examine(ctx context.Context, p *instrumented, work func(*grounded) error) error {
	planned, err := compose.Split(ctx, job.NewProgram(s.setup, p.program))
	if err != nil {
		return err
	}
	return session.Run(ctx, planned, s.request, func(run *session.Session) error {
		g, err := p.ground(run, s.verdict)
		if err != nil || g.lacksAtom {
			return err
		}
		return work(g)
	})
}

// narrowConstraints runs one round.
func (s *search) narrowConstraints(g *grounded) error {
	groups := groupBy(g.constraints, s.rounds)
	if i := slices.IndexFunc(groups, group.isBrokenByFacts); i >= 0 {
		s.constraints = groups[i : i+1]
		return nil
	}
	_, satisfiable, err := g.trial.ask(groups)
	if err != nil {
		return err
	}
	if satisfiable {
		s.satisfiable = true
		s.constraints = nil
		return nil
	}
	s.constraints, err = g.trial.narrow(groups)
	return err
}
