package prolog

import (
	"cmp"
	"slices"
	"sync"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// A legacy is what a file leaves in force. In SWI-Prolog its operators and flags outlast it, unless it is a module:
// they hold in the file that loads it, in later files and in queries. Here each file is read on its own.
type legacy struct {
	declarations []fileDeclaration
	quotes       quoteFlags
	// unusualQuotes is a directive that gives a flag for quotes another value than its usual one.
	unusualQuotes *node
	// inherited is the first quoted text that was read with a flag that the file had not set.
	inherited *node
	// isQuery says that the text was read with the legacies of all files.
	isQuery bool
}

type fileDeclaration struct {
	declaration
	directive *node
	// isLocal says that a module keeps it to itself.
	isLocal bool
}

// unchangedOperators is the standard table, for looking up only.
var unchangedOperators = sync.OnceValue(standardOperators)

// inherit puts in force what some files leave.
func (r *reader) inherit(files []*File) {
	var double, back []textForm
	for _, f := range files {
		for _, d := range f.legacy.declarations {
			// A module's own operators are welcome in a query, as long as they change no text that reads without them.
			if !d.isLocal || !unchangedOperators().isChangedBy(d.declaration) {
				r.operators.define(d.declaration)
			}
		}
		if f.module == "" {
			double = append(double, f.legacy.quotes.double)
			back = append(back, f.legacy.quotes.back)
		}
	}
	r.quotes = quoteFlags{agreedForm(double), agreedForm(back)}
}

// agreedForm returns the value that all files give to a flag, if they set it. Where they differ it stays unset,
// and so a clash, because the files do not come in the order in which SWI-Prolog would finish them.
func agreedForm(forms []textForm) textForm {
	agreed := cmp.Or(forms...)
	if slices.ContainsFunc(forms, func(form textForm) bool { return form != "" && form != agreed }) {
		return ""
	}
	return agreed
}

// readingClashes returns an error for each file that SWI-Prolog might read otherwise after another of these files.
func readingClashes(files []*File) (problems []*diag.Diagnostic) {
	for _, heir := range files {
		for _, f := range files {
			if f == heir {
				continue
			}
			if problem := cmp.Or(quoteClash(f, heir), operatorClash(f, heir)); problem != nil {
				problems = append(problems, problem)
				break
			}
		}
	}
	return problems
}

func quoteClash(f, heir *File) *diag.Diagnostic {
	text := heir.legacy.inherited
	directive := f.legacy.unusualQuotes
	if text == nil || directive == nil || f.module != "" {
		return nil
	}
	return diag.Errorf(text.span, "the flag %s of another file may hold for this text", directive.args[0].name).
		Note(directive.span, "it is set here").
		Hintf("set the flag before this text too, or write out the term")
}

// operatorClash looks only at changed operators, since a text that needs a new one is a syntax error without it.
func operatorClash(f, heir *File) *diag.Diagnostic {
	for _, d := range f.legacy.declarations {
		isSame := func(own fileDeclaration) bool { return own.declaration == d.declaration }
		if d.isLocal || !unchangedOperators().isChangedBy(d.declaration) ||
			slices.ContainsFunc(heir.legacy.declarations, isSame) {
			continue
		}
		if use := heir.useOfOperator(d.name); use != nil && !heir.legacy.isQuery {
			return diag.Errorf(use.span, "another file changes the operator %s, which is used here", d.name).
				Note(d.directive.span, "it is changed here").
				Hintf("declare the operator in this file too")
		}
	}
	return nil
}

func (f *File) useOfOperator(name string) (use *node) {
	for _, c := range f.clauses {
		c.each(func(n *node) {
			if use == nil && n.kind == callNode && n.name == name && len(n.args) > 0 && !n.bracketed {
				use = n
			}
		})
	}
	return use
}
