package table

import (
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// layoutByNames finds the header: the first row that has all the names, unless that is a title which happens to.
func (r *reader) layoutByNames(candidates []byte, start int) layout {
	var header layout
	// nearest is the row to show if there is no header.
	var nearest row
	mostFound := -1
	offset := start
	count := 0
	for line := range strings.Lines(r.file.Text[start:]) {
		l, found := r.asHeader(offset, candidates)
		switch {
		case found < len(l.places):
			if found > mostFound || found == mostFound && l.first.filled() > nearest.filled() {
				nearest = l.first
				mostFound = found
			}
		case header.places == nil:
			header = l
		case offset >= header.data:
			header = r.chooseHeader(header, l)
		}
		offset += len(line)
		count++
		if count > lookedAt {
			break
		}
	}
	if header.places == nil {
		r.refuseHeader(nearest)
	}
	r.refuseTwins(header)
	return header
}

// asHeader reads a row under the separator that finds the most names in it, and then the most cells.
func (r *reader) asHeader(offset int, candidates []byte) (best layout, mostFound int) {
	mostFound = -1
	for _, separator := range candidates {
		rows := r.cutterAt(offset, separator)
		first, _ := rows.next() // a title may be malformed, and then has no cells
		places, found := r.placesIn(first.names())
		if found > mostFound || found == mostFound && len(first.cells) > len(best.first.cells) {
			best = layout{separator: separator, first: first, data: rows.at, places: places, least: first.filled()}
			mostFound = found
		}
	}
	return best, mostFound
}

// placesIn returns where some folded names have each column, or -1, and how many they have.
func (r *reader) placesIn(names []string) (places []int, found int) {
	for _, column := range r.source.Columns {
		place := slices.Index(names, folded(column.Name))
		places = append(places, place)
		if place >= 0 {
			found++
		}
	}
	return places, found
}

// chooseHeader decides between two rows that have all the names.
// The earlier is a title above the later, or the later is data below the earlier.
func (r *reader) chooseHeader(earlier, later layout) layout {
	between := r.rowsBetween(earlier, later)
	switch {
	case between.hidesLater || repeats(later.first, earlier.first):
		return earlier // reading the rows will refuse a repeated header
	case later.separator != earlier.separator && r.goesOnAs(earlier, later):
		return earlier // the names are pieces of a cell
	case later.first.filled() > max(earlier.first.filled(), between.widest):
		return later // as data, it would be the first row to fill a column that has no name
	}
	isShifted := !slices.Equal(earlier.places, later.places)
	if between.setsLaterApart || isShifted && between.filled == 0 {
		diag.Abort(diag.Errorf(r.span(later.first.start), "two rows could be the header, as both have all the names").
			Note(r.span(earlier.first.start), "this is the other").
			Note(r.source.Span, "the file is imported here").
			Hintf("remove the title or the second table, or import one more column that only the header names"))
	}
	// Nothing speaks for a title, but nothing rules it out either.
	r.job.Log.Add(diag.Warnf(diag.Other, r.span(later.first.start), "this row has all the names, and is read as data").
		Note(r.span(earlier.first.start), "this is taken for the header").
		Hintf("if that is a title, remove it"))
	return earlier
}

// goesOnAs reports whether the separator of a header cuts a later row into as many cells.
func (r *reader) goesOnAs(header, later layout) bool {
	next, _ := r.cutterAt(later.first.start, header.separator).next() // a malformed row has no cells
	return len(next.cells) > 1 && len(next.cells) == len(header.first.cells)
}

// A stretch sums up the rows between two that could be the header.
type stretch struct {
	// filled counts those that are not empty, and widest is the most cells that one of them fills.
	filled, widest int
	// setsLaterApart says that empty rows come right before the later row, and nowhere else.
	setsLaterApart bool
	// hidesLater says that the later row is only a line of a quoted cell.
	hidesLater bool
}

func (r *reader) rowsBetween(earlier, later layout) (s stretch) {
	hasInnerGap := false
	afterGap := false
	rows := r.cutterAt(earlier.data, earlier.separator)
	for rows.at < later.first.start {
		next, _ := rows.next() // a line of a title may be malformed
		if next.filled() == 0 {
			afterGap = true
			continue
		}
		hasInnerGap = hasInnerGap || afterGap
		afterGap = false
		s.filled++
		s.widest = max(s.widest, next.filled())
	}
	s.setsLaterApart = afterGap && !hasInnerGap
	s.hidesLater = rows.at > later.first.start
	return s
}

// repeats reports whether a row has the names of a header, in whatever order.
func repeats(next, header row) bool {
	switch {
	case next.filled() != header.filled():
		return false
	case header.filled() == 1:
		return next.cells[0].text == header.cells[0].text // one word in another letter case is likely data
	}
	// Folding is slow, and hardly any row gets past this.
	last := header.cells[header.filled()-1].text
	if !slices.ContainsFunc(next.cells, func(c cell) bool { return strings.EqualFold(c.text, last) }) {
		return false
	}
	return slices.Equal(slices.Sorted(slices.Values(next.names())), slices.Sorted(slices.Values(header.names())))
}

func (r *reader) refuseHeader(nearest row) {
	places, _ := r.placesIn(nearest.names())
	missing := r.source.Columns[slices.Index(places, -1)].Name
	problem := r.errorf(nearest.start, "no header has the column %s", missing)
	const useNumbers = "if the file has no header, number the columns from 1"
	if nearest.filled() == 0 {
		diag.Abort(problem.Hintf(useNumbers))
	}
	var texts []string
	for _, c := range nearest.cells {
		texts = append(texts, c.text)
	}
	if len(texts) == 1 && r.namesAll(strings.Fields(texts[0])) {
		r.refuseSpaces(nearest.start)
	}
	diag.Abort(problem.Hintf("this row has %.200s; %s", strings.Join(texts, ", "), useNumbers))
}

// namesAll reports whether each imported column is among some names.
func (r *reader) namesAll(names []string) bool {
	all := make([]string, len(names))
	for i, name := range names {
		all[i] = folded(name)
	}
	_, found := r.placesIn(all)
	return found == len(r.source.Columns)
}

func (r *reader) refuseTwins(l layout) {
	names := l.first.names()
	for _, place := range l.places {
		if slices.Contains(names[place+1:], names[place]) {
			diag.Abort(r.errorf(l.first.start, "the header has two columns %s", l.first.cells[place].text).
				Hintf("rename one of them"))
		}
	}
}
