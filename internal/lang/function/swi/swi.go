// Package swi computes on ground terms what the built-in predicates of SWI-Prolog 9.0.4 compute.
//
// Each exported function takes the arguments of a call and ends in one of four ways. It has a value. It has
// term.None, and the goal fails. Its error is a Thrown: SWI-Prolog would throw one too. Or its error is an
// *Unsupported: SWI-Prolog would go on with something that we cannot hold or do not know, so no answer may be given.
package swi

import (
	"errors"
	"fmt"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// Unsupported says that a call is beyond fp2ground.
type Unsupported struct{ What, Hint string }

func (u *Unsupported) Error() string { return u.What }

func unsupported(hint, format string, args ...any) error {
	return &Unsupported{What: fmt.Sprintf(format, args...), Hint: hint}
}

// Thrown says which error SWI-Prolog throws for a call.
type Thrown string

func (t Thrown) Error() string { return string(t) }

func isThrown(err error) bool {
	_, is := errors.AsType[Thrown](err)
	return is
}

func typeError(b *term.Builder, expected string, found term.Term) error {
	return Thrown(fmt.Sprintf("a type error (%s expected, found %s)", expected, brief(b, found)))
}

// Raise is throw(Ball).
func Raise(b *term.Builder, args []term.Term) (term.Term, error) {
	const hint = "let the goal fail, or return a term that says what went wrong"
	return term.None, unsupported(hint, "the program throws %s, and exceptions are not supported", brief(b, args[0]))
}

// truth is the value of a function that only tests.
func truth(b *term.Builder, holds bool) term.Term {
	if !holds {
		return term.None
	}
	return b.Symbol("true")
}

// brief returns a term for a message: as Prolog writes it if that is short, and else as the store does.
func brief(b *term.Builder, t term.Term) string {
	const mostBytes = 60
	w := writer{terms: b, style: escaped, limit: mostBytes}
	if err := w.term(t, termPriority); err != nil || len(w.out) > mostBytes {
		return b.Brief(t)
	}
	return string(w.out)
}
