package config

import "strings"

// A Diagnostic is an error, a warning or a note.
type Diagnostic struct {
	// File, Line and Column are empty if it has no place. They count from 1, and in characters.
	File         string
	Line, Column int
	Severity     string // "error", "warning" or "note"
	Message      string
	// Text is the diagnostic as the command prints it, with its source line, notes and hint.
	Text string
}

// String returns d.Text.
func (d Diagnostic) String() string { return d.Text }

// An Error says why a program was not grounded.
type Error struct {
	Diagnostics []Diagnostic
	// Reason is the root package's ErrRefused, ErrLimit or ErrInput.
	Reason error
}

func (e *Error) Error() string {
	texts := make([]string, len(e.Diagnostics))
	for i, d := range e.Diagnostics {
		texts[i] = d.Text
	}
	return strings.Join(texts, "\n")
}

// Unwrap returns e.Reason.
func (e *Error) Unwrap() error { return e.Reason }
