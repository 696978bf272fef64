// Package table reads the data files of #import into facts. It guesses nothing
// from the cells, and where a file can be read in two ways, it says so.
package table

import (
	"cmp"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A reader fills the facts of one #import.
type reader struct {
	job     *job.Job
	file    *diag.File
	source  *syntax.Statement
	symbols *syntax.Symbols
	facts   *syntax.Facts
}

// Read returns the facts of a file. It aborts at the first error, as the rest would mostly repeat it.
func Read(j *job.Job, file *diag.File, source *syntax.Statement, symbols *syntax.Symbols) *syntax.Facts {
	facts := &syntax.Facts{Functor: source.Signature, Span: source.Span}
	facts.Rows = make([]term.Term, 0, (1+strings.Count(file.Text, "\n"))*min(len(source.Columns), 16))
	r := &reader{job: j, file: file, source: source, symbols: symbols, facts: facts}
	start := strings.TrimSpace(file.Text)
	switch strings.ToLower(filepath.Ext(file.Name)) {
	case ".json":
		r.readJSON(document)
	case ".jsonl", ".ndjson":
		r.readJSON(jsonLines)
	case ".csv", ".tsv", ".tab":
		r.readSeparated()
	default:
		if strings.HasPrefix(start, "{") || strings.HasPrefix(start, "[") {
			r.readJSON(document)
		} else {
			r.readSeparated()
		}
	}
	return facts
}

func (r *reader) isNumbered() bool { return r.source.Columns[0].Number > 0 }

// lastNumber returns the highest number of an imported column, or 0 if they have names.
func (r *reader) lastNumber() (last int) {
	for _, column := range r.source.Columns {
		last = max(last, column.Number)
	}
	return last
}

func (r *reader) span(offset int) diag.Span {
	offset = min(offset, len(r.file.Text))
	return r.file.Span(offset, offset)
}

// errorf returns an error at a place in the file.
func (r *reader) errorf(offset int, format string, args ...any) *diag.Diagnostic {
	return diag.Errorf(r.span(offset), format, args...).Note(r.source.Span, "it is imported here")
}

// folded returns a column's name without what people vary in it.
func folded(name string) string {
	return strings.Map(func(c rune) rune {
		if syntax.IsSpace(c) {
			return -1
		}
		return unicode.ToLower(c)
	}, norm.NFC.String(name))
}

func label(column syntax.Column) string { return cmp.Or(column.Name, strconv.Itoa(column.Number)) }

func (r *reader) endRow(start int) {
	if r.symbols.KeepsPlaces {
		r.facts.Places = append(r.facts.Places, r.span(start))
	}
	r.job.Poll()
	r.facts.Count++
}
