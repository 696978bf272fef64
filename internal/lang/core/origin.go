package core

import (
	"maps"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// An Origin is what messages need to know of a rule's statement, beyond its source.
type Origin struct {
	// Text stands for the source of a statement that nobody wrote.
	Text string
	// Parameters holds the arguments of the statement's part, by name.
	Parameters map[string]term.Term
}

// Statement returns the text of the statement that a rule came from.
func (r *Rule) Statement(files *diag.Files) string {
	if r.Origin != nil && r.Origin.Text != "" {
		return r.Origin.Text
	}
	return files.Source(r.Span)
}

// IsWritten reports whether users know a variable by name.
func (r *Rule) IsWritten(v Var) bool { return r.Vars[v] != "" && r.Vars[v] != "_" }

// Named returns the values of a rule's variables and parameters by name.
// Values holds term.None for a variable that has none.
func (r *Rule) Named(values []term.Term) map[string]term.Term {
	named := map[string]term.Term{}
	if r.Origin != nil {
		maps.Copy(named, r.Origin.Parameters)
	}
	for v, value := range values {
		if value != term.None && r.IsWritten(Var(v)) {
			named[r.Vars[v]] = value
		}
	}
	return named
}

// Quote returns a term for people to read. It is whole, unless it would fill a screen.
func Quote(terms *term.Store, t term.Term) string {
	const longest = 2000
	if written, fits := terms.NewPrinter(term.Spelling{}).Append(nil, t, longest); fits {
		return string(written)
	}
	return terms.Brief(t)
}

// Instance returns the rule's statement with some values in it, for a message.
func (r *Rule) Instance(files *diag.Files, terms *term.Store, values []term.Term) string {
	quoted := map[string]string{}
	for name, value := range r.Named(values) {
		quoted[name] = Quote(terms, value)
	}
	return diag.Instantiate(r.Statement(files), quoted)
}
