package table

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

const separators = ",;\t|"

// lookedAt is how many rows are searched for the header, and compared to choose a separator.
const lookedAt = 200

// A layout is one way to read a file of separated cells.
type layout struct {
	separator byte
	// first is the header, or else the first row.
	first row
	// data is the offset of the first row of data.
	data int
	// places holds the place of each imported column in a row.
	places []int
	// least is how many cells a row must have. It may lack those that only pad the first row.
	least int
}

func (r *reader) cutterAt(offset int, separator byte) *cutter {
	return &cutter{text: r.file.Text, separator: separator, at: offset}
}

func (r *reader) readSeparated() {
	l := r.chooseLayout()
	isNoted := r.isNumbered()
	for rows := r.cutterAt(l.data, l.separator); rows.more(); {
		next, err := rows.next()
		if err != nil {
			diag.Abort(r.errorf(next.start, "this row is malformed: %v", err).
				Hintf("put a cell that starts with a quote in quotes, and write each quote in it twice"))
		}
		if next.filled() == 0 {
			continue
		}
		r.checkWidth(l, next)
		// Such a column may hold remarks. It may also be where a bare separator has pushed the last cell.
		if !isNoted && next.filled() > l.first.filled() {
			isNoted = true
			r.job.Log.Add(diag.Warnf(diag.Other, r.span(next.start), "this row fills a column that has no name").
				Hintf("if one of its cells holds %q, put that in quotes", l.separator))
		}
		if !r.isNumbered() && repeats(next, l.first) {
			diag.Abort(r.errorf(next.start, "this row repeats the header").
				Hintf("remove it; it may come from joining two files"))
		}
		for i, column := range r.source.Columns {
			r.add(column, next.cells[l.places[i]])
		}
		r.endRow(next.start)
	}
}

// checkWidth refuses a row whose cells may have slipped into other columns.
func (r *reader) checkWidth(l layout, next row) {
	width := len(l.first.cells)
	switch count := len(next.cells); {
	case next.filled() > width:
		diag.Abort(r.errorf(next.start, "this row has %d cells, and the first has %d", next.filled(), width).
			Hintf("put a cell that holds %q in quotes, and remove a first row that is no data", l.separator))
	case count >= l.least:
	case width == 1 && r.endsInSpacedRow():
		r.refuseSpaces(next.start)
	case width == 1:
		diag.Abort(r.errorf(next.start, "this row has no separator, and so no column %d", l.least).
			Hintf(useSeparators + ", or remove the row if it is no data"))
	case width < r.lastNumber():
		diag.Abort(r.errorf(next.start, "this row has only %d cells, and so no column %d", count, r.lastNumber()).
			Hintf("columns are numbered from 1"))
	default:
		diag.Abort(r.errorf(next.start, "this row has only %d of %d cells", count, l.least).
			Hintf("write a %q also for each empty cell, or remove the row if it is no data", l.separator))
	}
}

// endsInSpacedRow reports whether the last row has spaces and no separator. Unlike the first, it is no title.
func (r *reader) endsInSpacedRow() bool {
	text := trimmed(r.file.Text)
	last := text[strings.LastIndexByte(text, '\n')+1:]
	return strings.Contains(last, " ") && !strings.ContainsAny(last, separators)
}

const useSeparators = "separate the cells by commas, semicolons, tabs or bars"

// refuseSpaces does not cut at spaces, as nothing tells those between cells from those in one.
func (r *reader) refuseSpaces(offset int) {
	diag.Abort(r.errorf(offset, "the cells of this row seem to be separated by spaces").Hintf(useSeparators))
}

// declaredSeparator is the first line with which Excel is told the separator.
var declaredSeparator = regexp.MustCompile(`^"?sep=([,;|\t])"?[,;|\t]*\n`)

func (r *reader) chooseLayout() layout {
	candidates := []byte(separators)
	start := 0
	if match := declaredSeparator.FindStringSubmatch(r.file.Text); match != nil {
		candidates = []byte(match[1])
		start = len(match[0])
	}
	// With one column, nothing but the file's name says that a comma is part of a cell.
	if start == 0 && r.lastNumber() == 1 && strings.EqualFold(filepath.Ext(r.file.Name), ".tsv") {
		candidates = []byte{'\t'}
	}
	if r.isNumbered() {
		return r.layoutByNumbers(candidates, start)
	}
	return r.layoutByNames(candidates, start)
}

// A sample is what a separator makes of the first rows of a file with no header.
type sample struct {
	layout
	// isEven says that they all have equally many cells.
	isEven       bool
	hasBareQuote bool
}

func (r *reader) sample(separator byte, start int) sample {
	s := sample{layout: layout{separator: separator, data: start, least: r.lastNumber()}, isEven: true}
	for _, column := range r.source.Columns {
		s.places = append(s.places, column.Number-1)
	}
	for rows, count := r.cutterAt(start, separator), 0; rows.more() && count < lookedAt; {
		next, err := rows.next()
		if err != nil {
			break
		}
		if next.filled() == 0 {
			continue
		}
		if count == 0 {
			s.first = next.clone()
		}
		count++
		s.isEven = s.isEven && len(next.cells) == len(s.first.cells)
		s.hasBareQuote = s.hasBareQuote || next.hasBareQuote
		// A row that is wider than the first is the one to blame, so it does not raise the demand on the others.
		s.least = max(s.least, min(next.filled(), len(s.first.cells)))
	}
	return s
}

// layoutByNumbers takes the one separator that cuts the first rows into equally many cells, and enough.
func (r *reader) layoutByNumbers(candidates []byte, start int) layout {
	var cutting, fitting []sample
	for _, separator := range candidates {
		s := r.sample(separator, start)
		if len(s.first.cells) < 2 {
			continue
		}
		cutting = append(cutting, s)
		if s.isEven && len(s.first.cells) >= r.lastNumber() {
			fitting = append(fitting, s)
		}
	}
	// The wrong separator cuts through quoted cells, which leaves their quotes bare.
	if slices.ContainsFunc(fitting, func(s sample) bool { return !s.hasBareQuote }) {
		fitting = slices.DeleteFunc(fitting, func(s sample) bool { return s.hasBareQuote })
	}
	// A tab is hardly ever part of a cell.
	if i := slices.IndexFunc(fitting, func(s sample) bool { return s.separator == '\t' }); i >= 0 {
		return fitting[i].layout
	}
	if len(fitting) > 1 {
		one, other := fitting[0].separator, fitting[1].separator
		diag.Abort(r.errorf(start, "the cells could be separated by %q or by %q", one, other).
			Hintf("say which in a first line such as sep=;"))
	}
	// If none fits, the first row that does not is reported.
	return slices.Concat(fitting, cutting, []sample{r.sample(candidates[0], start)})[0].layout
}
