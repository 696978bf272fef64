package why

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/fp2ground/fp2ground/compose"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/solver"
	"github.com/fp2ground/fp2ground/solve/explanation"
	"github.com/fp2ground/fp2ground/solve/internal/session"
)

// question returns the query that the option Why has added to a program, if that is one atom without variables.
func question(program *job.Program) (core.GroundQuery, error) {
	setup, rules := job.Unwrap(program)
	if setup.Why == "" {
		return core.GroundQuery{}, diag.Usagef("the plan has no atom to explain").Hintf("set Why in its options")
	}
	asked := slices.DeleteFunc(slices.Clone(rules.GroundQueries), func(q core.GroundQuery) bool {
		return !q.IsAtom || setup.Files.Place(q.Span).File != job.WhySource
	})
	if len(asked) != 1 {
		return core.GroundQuery{}, diag.Usagef("--why needs one atom without variables, and %s is none", setup.Why).
			Hintf("list the atoms with -q and --solve, and then ask about one")
	}
	return asked[0], nil
}

// Atom says why that of the option Why is in an answer set or not. Even with an error, it says how far the steps got.
// Early, unless it is nil, gets the tree of a false atom before the search for a conflict.
// If only that search is stopped, it returns the tree, and the smallest conflict found.
func Atom(
	ctx context.Context, planned *compose.Plan, request solver.Request, extent Extent, early func(explanation.Tree),
) (result explanation.Tree, err error) {
	query, err := question(planned.Program())
	if err != nil {
		return result, err
	}
	request = forQuestions(request)
	l := &listener{verdict: query.Verdict}
	err = session.Run(ctx, planned, request, func(s *session.Session) error {
		m, err := solve(s, l, query)
		result.LastStep = l.lastStep()
		if m == nil {
			return err
		}
		e := &explainer{model: m, extent: extent, seen: map[sighting]bool{}}
		_, args, _ := m.terms.Split(query.Shows)
		result.Root = e.atom(reading{m, e.goalFor(query.Pred, args), args}, 0)
		for i := 0; i < len(e.postponed); i++ { // each may postpone more
			result.Continued = append(result.Continued, e.expand(e.postponed[i], 0))
		}
		return nil
	})
	if err != nil {
		return explanation.Tree{LastStep: result.LastStep}, err
	}
	if result.Root == nil || result.Root.Holds {
		return result, nil
	}
	if early != nil {
		early(result)
	}
	s := newSearch(planned, request)
	s.verdict = query.Verdict
	s.lastStep = result.LastStep
	conflict, err := s.forbidding(ctx, l.isPossible, extent)
	result.Conflict = &conflict
	return result, err
}

// conflictPatience is how long the search for what forbids an atom may take, unless the user has set a time limit.
// The tree is what was asked for, and it often takes a thousandth of the time that a minimal conflict would.
const conflictPatience = 10 * time.Second

// forbidding returns a conflict with an atom that no answer set has. It fails only if it is stopped.
func (s *search) forbidding(ctx context.Context, isPossible bool, extent Extent) (explanation.Conflict, error) {
	var err error
	if isPossible && s.hasSuspects() {
		err = s.runPatiently(ctx)
	} else {
		s.minimal = true // the conflict is empty
	}
	conflict, tooLong := s.conflict(extent)
	conflict.Satisfiable = false // the program itself has the last word on that
	err = cmp.Or(err, tooLong)
	if ctx.Err() == nil && diag.Classify(err) != diag.LimitReached {
		// The instrumented program is not the user's, so its refusal must not cost them the tree.
		return conflict, nil
	}
	return conflict, err
}

// runPatiently is run that gives up without an error.
func (s *search) runPatiently(ctx context.Context) error {
	if s.setup.Timeout > 0 {
		return s.run(ctx)
	}
	patient, cancel := context.WithTimeout(ctx, conflictPatience)
	defer cancel()
	err := s.run(patient)
	if patient.Err() != nil && ctx.Err() == nil {
		return nil
	}
	return err
}
