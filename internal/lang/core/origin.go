package core

import (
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

// Spell returns the values of a rule's variables and parameters by name. Values holds term.None for a variable that has none.
func (r *Rule) Spell(terms *term.Store, values []term.Term) map[string]string {
	const longest = 2000
	printer := terms.NewPrinter(term.Spelling{})
	spelled := map[string]string{}
	add := func(name string, value term.Term) {
		written, fits := printer.Append(nil, value, longest)
		spelled[name] = string(written)
		if !fits {
			spelled[name] = terms.Brief(value)
		}
	}
	if r.Origin != nil {
		for name, value := range r.Origin.Parameters {
			add(name, value)
		}
	}
	for v, value := range values {
		if value != term.None && r.IsWritten(Var(v)) {
			add(r.Vars[v], value)
		}
	}
	return spelled
}

// Instance returns the rule's statement with the values of Spell in it.
func (r *Rule) Instance(files *diag.Files, terms *term.Store, values []term.Term) string {
	return diag.Instantiate(r.Statement(files), r.Spell(terms, values))
}
