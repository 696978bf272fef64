package frontend

import (
	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/frontend/internal/source"
	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
)

func (l *loader) openIncludes(doc *document) {
	for _, unit := range doc.units {
		unit.Library = doc.library
		for _, batch := range unit.Facts {
			batch.Library = doc.library
		}
		for i := range unit.Statements {
			s := &unit.Statements[i]
			s.Library = doc.library
			switch s.Kind {
			case syntax.Include:
				doc.included[s] = l.openIncluded(s, doc)
			case syntax.IncludeLibrary:
				doc.included[s] = l.includeLibrary(s)
			case syntax.Import:
				if facts := l.importData(s, doc); facts != nil {
					unit.Facts = append(unit.Facts, facts)
				}
			}
		}
	}
}

// find returns the path of the file that a statement names. How is "included" or "imported".
func (l *loader) find(s *syntax.Statement, from *document, how string) string {
	path, found := source.Resolve(s.Path, from.file.Name, l.job.IncludePath)
	if !found {
		diag.Abort(diag.Usage{Diagnostic: diag.Errorf(s.Span, "cannot find the %s file %s", how, s.Path).
			Hintf("it is looked for beside this file, in the working folder, and in the folders given with -I")})
	}
	return path
}

func (l *loader) openIncluded(s *syntax.Statement, from *document) *document {
	path := l.find(s, from, "included")
	return l.openFile(path, s.Span, l.dialectOf(path, from.dialect))
}

// includeLibrary returns the document of a library that is read as the user's own text, or nil.
func (l *loader) includeLibrary(s *syntax.Statement) *document {
	name := "<" + s.Path + ">"
	data, err := library.ReadFile("library/" + s.Path + ".lp")
	switch {
	case err != nil:
		l.job.Log.Add(diag.Errorf(s.Span, "the library %s is not supported", name).
			Hintf("there are <lists>, <incmode>, <clingo-dl> and <clingcon>"))
	case s.Path == "lists":
		l.openListLibrary()
	case l.once(name):
		return l.add(name, data, config.ASP)
	}
	return nil
}

const listLibraryName, listLibraryPath = "<lists>", "library/lists.lp"

func (l *loader) openListLibrary() {
	if !l.once(listLibraryName) {
		return
	}
	data, err := library.ReadFile(listLibraryPath)
	diag.Check(err)
	doc := l.add(listLibraryName, data, config.ASP)
	doc.library = syntax.ListLibrary
	l.libraries = append(l.libraries, doc)
}

// flatten appends the document's units, with each included document in the place of its #include.
// As in gringo, that starts under the heading above the #include, and what follows it belongs to base.
func (doc *document) flatten(units []*syntax.Unit, section *syntax.Section) []*syntax.Unit {
	for _, unit := range doc.units {
		unit.Section = section
		statements := unit.Statements
		start := 0
		for i := range statements {
			s := &statements[i]
			if s.Kind == syntax.Heading {
				section = s.Section
			}
			if included := doc.included[s]; included != nil {
				if doc.prolog != nil {
					doc.prolog.Include(s.Span, included.prolog)
				}
				unit.Statements = statements[start : i+1]
				start = i + 1
				units = included.flatten(append(units, unit), section)
				unit = &syntax.Unit{}
				if s.Kind == syntax.Include {
					section = nil
				}
			}
		}
		unit.Statements = statements[start:]
		units = append(units, unit)
	}
	return units
}
