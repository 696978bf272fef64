// Package fp2 is the on-demand part of the pipeline: it proves that calls end,
// and solves them top-down. The theory is Baselice and Bonatti, "A decidable
// subclass of finitary programs". Package compose uses it for the components
// that need it; Analyse applies it to a whole program, as the paper does.
package fp2

import (
	"context"
	"slices"

	"github.com/fp2ground/fp2ground/fp2/internal/analysis"
	"github.com/fp2ground/fp2ground/frontend"
	"github.com/fp2ground/fp2ground/internal/job"
)

// An Analysis is the paper's test of a program.
type Analysis struct {
	patterns  []Pattern
	obstacles []string
}

// A Pattern is one way in which a predicate is called.
type Pattern struct {
	// Predicate is its name and arity, as in "append/3".
	Predicate string
	// CallPattern has a letter for each argument: b known, i known to be an integer, f free.
	CallPattern string
	// RecursionPattern says in words why its recursion ends. It is empty if there is none, or no proof.
	RecursionPattern []string
}

// Analyse takes every predicate of a program to be on demand, and starts from
// the calls that the queries make. With no query, it calls each predicate with all its arguments known.
func Analyse(ctx context.Context, program *frontend.Program) (*Analysis, error) {
	setup, rules := job.Unwrap(program)
	result := &Analysis{}
	err := setup.Run(ctx, "plan", func(j *job.Job) error {
		m := analysis.TestMembership(j, rules)
		result.obstacles = m.Obstacles
		for _, p := range m.Procedures {
			pattern := Pattern{Predicate: p.Pred.Name, CallPattern: string(p.Pattern)}
			if p.Proof.Failure == nil {
				pattern.RecursionPattern = p.Proof.Reasons
			}
			result.patterns = append(result.patterns, pattern)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return result, nil
}

// InFP2 reports whether the program is call-safe, has a recursion pattern, and
// has nothing that could remove an answer set. The class is somewhat wider than
// the paper's: docs/termination.md lists how.
func (a *Analysis) InFP2() bool { return len(a.obstacles) == 0 }

// Obstacles says in words what keeps the program out of FP2.
func (a *Analysis) Obstacles() []string { return slices.Clone(a.obstacles) }

// Patterns returns the call-safe patterns that were found, callers first.
func (a *Analysis) Patterns() []Pattern { return slices.Clone(a.patterns) }
