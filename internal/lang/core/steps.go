package core

import "github.com/fp2ground/fp2ground/internal/base/diag"

// Steps describes an incremental program. Step 0 grounds the parts base and
// check(0), and each later step t the parts step(t) and check(t).
type Steps struct {
	// Each rule of a part has a literal of its trigger: Base, Step(t) or Check(t).
	Base, Step, Check *Predicate
	// Query holds the externals that are true for one step each.
	Query *Predicate

	// Least and Most bound the number of steps. Between them, the first verdict Until ends the search.
	Least, Most int32
	Until       Until
	// SolvedOnce says that the solver gets all steps at once, so that a step may add rules for an earlier one's atom.
	SolvedOnce bool
	// Span is the #include that asks for steps.
	Span diag.Span
}

// Until is a value of the constant istop.
type Until string

// The values.
const (
	UntilSatisfiable   Until = "SAT"
	UntilUnsatisfiable Until = "UNSAT"
	UntilUnknown       Until = "UNKNOWN"
)

// SolveOnceAfter fixes the last step, so that no verdict is needed before it.
func (s *Steps) SolveOnceAfter(last int32) {
	s.Least = last + 1
	s.Most = last + 1
	s.SolvedOnce = true
}

// GoesOn reports whether another step follows the given number of them, the last of which had some verdict.
func (s *Steps) GoesOn(done int32, satisfiable bool) bool {
	stops := satisfiable && s.Until == UntilSatisfiable || !satisfiable && s.Until == UntilUnsatisfiable
	return done < s.Most && (done < s.Least || !stops)
}
