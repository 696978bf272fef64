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

// chooseHeader decides between two rows that have all the names. The earlier is a title above
// the later, or the later is data below the earlier. No row of data is ever skipped without a word.
func (r *reader) chooseHeader(earlier, later layout) layout {
	between := r.rowsBetween(earlier, later)
	switch {
	case between.hidesLater || repeats(later.first, earlier.first):
		return earlier // reading the rows will refuse a repeated header
	case later.separator != earlier.separator && r.isOneCellOf(earlier, later, between):
		return earlier
	case later.first.filled() > earlier.first.filled() && later.first.filled() > between.widest:
		// As data, it would be the first row to fill a column that has no name.
		r.skipTitle(earlier, later, between)
		return later
	}
	isShifted := !slices.Equal(earlier.places, later.places) && !hasSameNames(later.first, earlier.first)
	if between.setsLaterApart || isShifted && between.filled == 0 {
		r.refuseRivalHeaders(earlier, later)
	}
	// Nothing speaks for a title, but nothing rules it out either.
	r.job.Log.Add(diag.Warnf(diag.Other, r.span(later.first.start), "this row has all the names, and is read as data").
		Note(r.span(earlier.first.start), "this is taken for the header").
		Hintf("if that is a title, remove it"))
	return earlier
}

// skipTitle refuses the file unless the rows above a wider header cannot well be a table of their own.
func (r *reader) skipTitle(title, header layout, between stretch) {
	if between.filled == 0 {
		return
	}
	// A spreadsheet pads the lines of a title, and those hardly hold several of the names, or go on for long.
	const mostLines = 3
	isPadded := len(title.first.cells) >= header.first.filled()
	if !isPadded || len(title.places) > 1 || between.filled > mostLines {
		r.refuseRivalHeaders(title, header)
	}
	r.job.Log.Add(diag.Warnf(diag.Other, r.span(header.first.start), "the rows above this header are skipped").
		Note(r.span(title.first.start), "this has the name too, and is taken for a title").
		Hintf("if that begins another table, give it a file of its own"))
}

func (r *reader) refuseRivalHeaders(earlier, later layout) {
	diag.Abort(diag.Errorf(r.span(later.first.start), "two rows could be the header, as both have all the names").
		Note(r.span(earlier.first.start), "this is the other").
		Note(r.source.Span, "the file is imported here").
		Hintf("remove the title or the second table, or import one more column that only the header names"))
}

// isOneCellOf reports whether the names that another separator finds in a later row are only pieces of a cell.
func (r *reader) isOneCellOf(header, later layout, between stretch) bool {
	same, _ := r.cutterAt(later.first.start, header.separator).next() // a malformed row has no cells
	if len(same.cells) != len(header.first.cells) {
		return false
	}
	if len(same.cells) > 1 {
		return true
	}
	// Any line is one cell. So it goes by whether the next line has that separator too, as it would below a header.
	below, _ := r.cutterAt(later.data, later.separator).next()
	return len(below.cells) < 2 && (between.filled > 0 || below.filled() > 0)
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

// repeats reports whether a row is a copy of the header. In another order or letter case, it may well be data.
func repeats(next, header row) bool {
	isSame := func(a, b cell) bool { return a.text == b.text }
	return slices.EqualFunc(next.cells[:next.filled()], header.cells[:header.filled()], isSame)
}

func hasSameNames(one, other row) bool {
	return slices.Equal(slices.Sorted(slices.Values(one.names())), slices.Sorted(slices.Values(other.names())))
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
