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
	r := &reader{job: j, file: file, source: source, symbols: symbols, facts: &syntax.Facts{Functor: source.Signature, Span: source.Span}}
	r.facts.Rows = make([]term.Term, 0, (1+strings.Count(file.Text, "\n"))*min(len(source.Columns), 16))
	start := strings.TrimSpace(file.Text)
	switch strings.ToLower(filepath.Ext(file.Name)) {
	case ".json", ".jsonl", ".ndjson":
		r.readJSON()
	case ".csv", ".tsv", ".tab":
		r.readSeparated()
	default:
		if strings.HasPrefix(start, "{") || strings.HasPrefix(start, "[") {
			r.readJSON()
		} else {
			r.readSeparated()
		}
	}
	return r.facts
}

func (r *reader) isNumbered() bool { return r.source.Columns[0].Number > 0 }

// fail aborts with an error at a place in the file.
func (r *reader) fail(offset int, hint, format string, args ...any) {
	offset = min(offset, len(r.file.Text))
	diag.Abort(diag.Errorf(r.file.Span(offset, offset), format, args...).Note(r.source.Span, "it is imported here").Hintf("%s", hint))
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

// add adds a cell to the row that is being read. Only a bad cell needs its place.
func (r *reader) add(column syntax.Column, cell string, place func() int) {
	var value term.Term
	bare := strings.TrimFunc(cell, syntax.IsSpace)
	switch column.Type {
	case syntax.IntegerColumn:
		n, err := strconv.ParseInt(bare, 10, 32)
		if err != nil {
			r.fail(place(), "write plain digits that fit 32 bits, or import the column as a string", "%.40q in the column %s is no integer", cell, label(column))
		}
		value = r.symbols.MakeInt(int32(n))
	case syntax.SymbolColumn:
		if !term.IsIdentifier(bare) {
			r.fail(place(), "a symbol starts with a small letter, and has only ASCII letters, digits and _; or import the column as a string",
				"%.40q in the column %s is no symbol", cell, label(column))
		}
		value = r.symbols.FactConstant(bare)
	default:
		if strings.Contains(cell, "\x00") {
			r.fail(place(), "remove it", "a cell in the column %s holds a NUL", label(column))
		}
		value = r.symbols.Str(cell)
	}
	r.facts.Rows = append(r.facts.Rows, value)
}

func (r *reader) endRow(start int) {
	if r.symbols.KeepsPlaces {
		r.facts.Places = append(r.facts.Places, r.file.Span(start, start))
	}
	r.job.Poll()
	r.facts.Count++
}
