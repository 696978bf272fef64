package fp2ground

import (
	"errors"
	"strings"

	"github.com/fp2ground/fp2ground/internal/diag"
)

// A Diagnostic is an error, a warning or a note.
type Diagnostic struct {
	// File, Line and Column are empty if it has no place. They count from 1, and in characters.
	File         string
	Line, Column int
	Severity     string // "error", "warning" or "note"
	Message      string

	rendered string
}

// String returns the diagnostic as the command prints it, with its source line, notes and hint.
func (d Diagnostic) String() string { return d.rendered }

func newDiagnostic(m diag.Message) Diagnostic {
	return Diagnostic{m.File, m.Line, m.Column, string(m.Severity), m.Text, strings.TrimSuffix(m.Plain(false), "\n")}
}

// The reasons for an Error. Test for them with errors.Is.
var (
	ErrRefused = diag.ErrRefused
	ErrLimit   = errors.New("a limit was reached")
	ErrInput   = errors.New("a file or an option is wrong")
)

// An Error says why a program was not grounded.
type Error struct {
	Diagnostics []Diagnostic
	reason      error
}

func (e *Error) Error() string {
	texts := make([]string, len(e.Diagnostics))
	for i, d := range e.Diagnostics {
		texts[i] = d.rendered
	}
	return strings.Join(texts, "\n")
}

// Unwrap returns ErrRefused, ErrLimit or ErrInput.
func (e *Error) Unwrap() error { return e.reason }

var reasons = map[diag.Failure]error{diag.Refusal: ErrRefused, diag.LimitReached: ErrLimit, diag.WrongUsage: ErrInput}

func newError(err error, files *diag.Files, logged []Diagnostic) error {
	reason := reasons[diag.Classify(err)]
	if reason == nil {
		return err
	}
	if !errors.Is(err, diag.ErrRefused) {
		logged = append(logged, newDiagnostic(files.Resolve(diag.Explain(err))))
	}
	return &Error{logged, reason}
}

// reporter keeps errors for the result, and passes the rest on.
type reporter struct {
	warn   func(Diagnostic)
	errors []Diagnostic
}

func (r *reporter) add(m diag.Message) {
	if m.Severity == diag.Error {
		r.errors = append(r.errors, newDiagnostic(m))
	} else if r.warn != nil {
		r.warn(newDiagnostic(m))
	}
}
