package job

import (
	"errors"
	"strings"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// A reporter keeps errors for the result of a stage, and passes the rest on.
type reporter struct {
	style  string
	warn   func(config.Diagnostic)
	errors []config.Diagnostic
}

func (r *reporter) publish(m diag.Message) config.Diagnostic {
	return config.Diagnostic{
		File: m.File, Line: m.Line, Column: m.Column, Severity: string(m.Severity), Message: m.Text,
		Text: strings.TrimSuffix(m.Render(r.style), "\n"),
	}
}

func (r *reporter) add(m diag.Message) {
	// The note that further errors are left out belongs after them.
	endsErrors := m.Text == diag.LeftOut && len(r.errors) == diag.MaxMessages
	if m.Severity == diag.Error || endsErrors {
		r.errors = append(r.errors, r.publish(m))
	} else if r.warn != nil {
		r.warn(r.publish(m))
	}
}

var reasons = map[diag.Failure]error{
	diag.Refusal:      diag.ErrRefused,
	diag.LimitReached: diag.ErrLimit,
	diag.WrongUsage:   diag.ErrInput,
}

// conclude turns the error of a stage into the public one.
func (r *reporter) conclude(err error, files *diag.Files) error {
	reason := reasons[diag.Classify(err)]
	if reason == nil || errors.As(err, new(*config.Error)) {
		return err
	}
	// ErrRefused says only that the log has the errors.
	if !errors.Is(err, diag.ErrRefused) {
		r.errors = append(r.errors, r.publish(files.Resolve(diag.Explain(err))))
	}
	return &config.Error{Diagnostics: r.errors, Reason: reason}
}

// Unplaced returns the public form of an error that refers to no source.
func Unplaced(err error, style string) error {
	return (&reporter{style: style}).conclude(err, &diag.Files{})
}

// Publish returns the public form of an error that has arisen between the stages.
func (s *Setup) Publish(err error) error {
	return (&reporter{style: s.Diagnostics}).conclude(err, s.Files)
}

// Note reports one between the stages, unless its topic is switched off.
func (s *Setup) Note(d *diag.Diagnostic) {
	r := &reporter{style: s.Diagnostics, warn: s.Warn}
	log, _ := diag.NewLog(s.Files, s.Warnings, r.add) // reading the program has checked the switches
	log.Add(d)
	_ = log.Flush() // a note is no error
}
