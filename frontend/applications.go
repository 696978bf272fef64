package frontend

import (
	"regexp"
	"strings"

	"github.com/fp2ground/fp2ground/frontend/internal/foreign"
	"github.com/fp2ground/fp2ground/frontend/internal/source"
	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/frontend/internal/table"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/function"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// loadParts reads the parts that the options name.
func (l *loader) loadParts() (units []*syntax.Unit) {
	for _, part := range l.job.Parts {
		unit := syntax.ParsePart(l.job.Files.Add("<part>", part), l.symbols[0])
		if len(unit.Errors) > 0 {
			diag.Abort(diag.Usage{Diagnostic: unit.Errors[0].Hintf("write --part 'NAME(ARGUMENTS)'")})
		}
		units = append(units, unit)
	}
	return units
}

// importData returns the facts of an #import, or nil after an error.
func (l *loader) importData(s *syntax.Statement, from *document) *syntax.Facts {
	path := l.find(s, from, "imported")
	file := source.Decode(l.job.Log, path, l.read(path, s.Span))
	if file == nil {
		return nil
	}
	return table.Read(l.job, file, s, l.symbols[0])
}

// loadFunctions returns all functions that the program may call. It runs the code that defines them.
func (l *loader) loadFunctions(units []*syntax.Unit) map[string]*function.Descriptor {
	var scripts []foreign.Script
	for _, path := range l.job.FunctionFiles {
		if file := source.Decode(l.job.Log, path, l.read(path, diag.Span{})); file != nil {
			scripts = append(scripts, foreign.Script{File: path, Line: 1, Code: file.Text})
		}
	}
	for _, unit := range units {
		for _, s := range unit.Statements {
			if s.Kind != syntax.Script {
				continue
			}
			if !l.job.Scripts {
				l.job.Log.Add(diag.Errorf(s.Span, "a #script runs only under --scripts").
					Hintf("read it first: it can do all that you can"))
			}
			place := l.job.Files.Place(s.Span)
			script := foreign.Script{File: place.File, Line: place.Line, Code: s.Code, Inline: true, Span: s.Span}
			scripts = append(scripts, script)
		}
	}
	// No code runs for a program that is refused anyway.
	diag.Check(l.job.Log.Flush())

	functions := function.Builtins()
	if len(scripts) > 0 {
		python, err := foreign.StartPython(l.job.Context(), functions, scripts)
		diag.Check(err)
		l.job.Release = python.Close
		l.job.Imported = python.Imported
	}
	foreign.Go(functions, l.job.Functions)
	return functions
}

// inLibrary goes by the heads in the text of <lists>, so that a program which does not include it need not parse it.
func (l *loader) inLibrary(f term.Functor) bool {
	data, _ := library.ReadFile(listLibraryPath) // it is embedded
	_, rest, found := strings.Cut(string(data), "\n"+l.terms.Text(l.terms.NameOf(f))+"(")
	head, _, _ := strings.Cut(rest, "\n")
	head, _, _ = strings.Cut(head, ":-")
	return found && !f.Negative() && strings.Count(nested.ReplaceAllString(head, ""), ",")+1 == l.terms.Arity(f)
}

// nested matches a list among the arguments of a head.
var nested = regexp.MustCompile(`\[[^\]]*\]`)
