// Package function describes the functions that programs call as @name(...).
package function

import (
	"context"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Descriptor is all that safety, the proofs and the matcher know of a function.
// Every function needs all its arguments, and has finitely many values for them.
// Unless Result says otherwise, a value may be any term, however large.
type Descriptor struct {
	Name string
	// Least and Most bound the number of arguments.
	Least, Most int
	Result      Result
	// Quiet says that having no value is worth no note.
	Quiet bool

	// A built-in function has Apply, which returns its only value, or term.None. Any other has User.
	Apply func(b *term.Builder, args []term.Term) term.Term
	User  User
	// Try, if a built-in function has it, is Apply with a reason for having no value: a swi.Thrown or a
	// *swi.Unsupported. With no value and no error, the goal just fails.
	Try func(b *term.Builder, args []term.Term) (term.Term, error)
}

// Any stands for no bound on the number of arguments.
const Any = 1 << 30

// A Result says what the values of a function are like.
type Result uint8

// The kinds of results.
const (
	AnyTerm Result = iota
	Integer
	Natural
	// OneArgument is one of the arguments as it is.
	OneArgument
	// Rearranged is a list of some of the elements of the first argument, each at most as often as it is there.
	Rearranged
)

// IsComputed reports whether the values are numbers, or chosen by comparing, as those of arithmetic are.
func (r Result) IsComputed() bool { return r != AnyTerm && r != Rearranged }

// An Outcome is what a call of a user's function gave.
type Outcome struct {
	// Values is the list of its values.
	Values term.Term
	// Failure says what went wrong, if something did. Then there are no values.
	Failure string
}

// A User is a function of the user's. It remembers its calls, and is safe for concurrent use.
type User interface {
	// Recall returns the outcome of a call that has been made.
	Recall(args []term.Term) (Outcome, bool)
	// Call makes those of some calls that have not been made. An error means that no more can be.
	Call(ctx context.Context, b *term.Builder, calls [][]term.Term) error
	// BatchSize returns how many calls are best made at once.
	BatchSize() int
}
