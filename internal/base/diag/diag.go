// Package diag holds source positions, diagnostics and the errors that end a run.
package diag

import (
	"errors"
	"fmt"
)

// A Severity says how much a diagnostic matters.
type Severity string

// The severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Note    Severity = "note"
)

// A Diagnostic is one thing to tell the user about the program.
type Diagnostic struct {
	Severity Severity
	Topic    Topic // empty for an error
	Span     Span
	Text     string
	Related  []Related
	Hint     string
}

// Related is another place that explains a diagnostic.
type Related struct {
	Span Span
	Text string
}

// Errorf returns an error at span. As a Go error, it refuses the program.
func Errorf(span Span, format string, args ...any) *Diagnostic {
	return &Diagnostic{Severity: Error, Span: span, Text: fmt.Sprintf(format, args...)}
}

// Warnf returns a warning or a note, as its topic decides.
func Warnf(topic Topic, span Span, format string, args ...any) *Diagnostic {
	return &Diagnostic{Severity: topics[topic], Topic: topic, Span: span, Text: fmt.Sprintf(format, args...)}
}

func (d *Diagnostic) Error() string { return d.Text }

// Note adds a related place.
func (d *Diagnostic) Note(span Span, format string, args ...any) *Diagnostic {
	d.Related = append(d.Related, Related{span, fmt.Sprintf(format, args...)})
	return d
}

// Hintf says what to do.
func (d *Diagnostic) Hintf(format string, args ...any) *Diagnostic {
	d.Hint = fmt.Sprintf(format, args...)
	return d
}

// ErrRefused ends a run whose errors are already in the Log.
var ErrRefused = errors.New("the program was refused")

// The public errors for the other failures have these as their reasons.
var (
	ErrLimit = errors.New("a limit was reached")
	ErrInput = errors.New("a file or an option is wrong")
)

// Exceeded ends a run that reached a limit.
type Exceeded struct {
	What string
	Hint string
	// Blame says where the run was. It is filled in on the way up.
	Blame *Diagnostic
}

func (e *Exceeded) Error() string { return e.What }

// Unblamed returns a copy of err if that is a limit which does not say yet where it was reached.
func Unblamed(err error) (*Exceeded, bool) {
	limit, ok := errors.AsType[*Exceeded](err)
	if !ok || limit.Blame != nil {
		return nil, false
	}
	return new(*limit), true
}

// Usage ends a run over a wrong option or a file that cannot be read or written.
type Usage struct{ *Diagnostic }

// Usagef returns a Usage error with no position.
func Usagef(format string, args ...any) Usage { return Usage{Errorf(Span{}, format, args...)} }

// Hintf says what to do.
func (u Usage) Hintf(format string, args ...any) Usage {
	return Usage{u.Diagnostic.Hintf(format, args...)}
}

// Internal is a panic: a fault of fp2ground, not of its input.
type Internal struct{ Text string }

func (e *Internal) Error() string { return "internal error: " + e.Text }

// Explain returns the diagnostic that reports err.
func Explain(err error) *Diagnostic {
	if usage, ok := errors.AsType[Usage](err); ok {
		return usage.Diagnostic
	}
	if d, ok := errors.AsType[*Diagnostic](err); ok {
		return d
	}
	limit, ok := errors.AsType[*Exceeded](err)
	switch {
	case !ok:
		return Errorf(Span{}, "%v", err)
	case limit.Blame == nil:
		return Errorf(Span{}, "%s", limit.What).Hintf("%s", limit.Hint)
	}
	d := *limit.Blame
	d.Text = limit.What + " " + d.Text
	d.Hint = limit.Hint
	return &d
}

// A Failure is a class of errors.
type Failure uint8

// The classes.
const (
	// Foreign is no error, a fault of fp2ground, or an error of a context, a writer or a sink.
	Foreign Failure = iota
	Refusal
	WrongUsage
	LimitReached
)

// Classify returns the class of err.
func Classify(err error) Failure {
	switch {
	case errors.As(err, new(Usage)) || errors.Is(err, ErrInput):
		return WrongUsage
	case errors.As(err, new(*Exceeded)) || errors.Is(err, ErrLimit):
		return LimitReached
	case errors.As(err, new(*Diagnostic)) || errors.Is(err, ErrRefused):
		return Refusal
	}
	return Foreign
}
