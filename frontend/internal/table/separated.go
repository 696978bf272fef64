package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
)

var separators = []rune{',', ';', '\t', '|'}

// lookedAt is how many rows are searched for the header, and compared to choose a separator.
const lookedAt = 200

// A layout is one way to read a file.
type layout struct {
	separator rune
	// start is the offset of the header, or else of the first row.
	start int
	// places holds the place of each imported column in a row, and width the number of cells in one.
	places []int
	width  int
}

// rows reads records from an offset on.
type rows struct {
	*csv.Reader
	text  string
	start int
}

func (r *reader) rowsFrom(start int, separator rune) rows {
	from := rows{csv.NewReader(strings.NewReader(r.file.Text[start:])), r.file.Text, start}
	from.Comma = separator
	from.FieldsPerRecord = -1
	from.ReuseRecord = true
	from.TrimLeadingSpace = separator != '\t' // it would take an empty cell's tab for a space
	return from
}

// offset returns the place in the file of a line and a column, which count from 1.
func (from rows) offset(line, column int) int {
	offset := from.start
	for ; line > 1; line-- {
		offset += strings.IndexByte(from.text[offset:], '\n') + 1
	}
	return offset + column - 1
}

// next returns the next record.
func (from rows) next() ([]string, error) {
	before := from.start + int(from.InputOffset())
	cells, err := from.Read()
	// In a file with tabs, a quote inside a cell is commonly left as it is.
	if errors.Is(err, csv.ErrBareQuote) && from.Comma == '\t' {
		line := strings.Trim(from.text[before:from.start+int(from.InputOffset())], "\n")
		if !strings.HasPrefix(line, `"`) && !strings.Contains(line, "\t\"") {
			return strings.Split(line, "\t"), nil
		}
	}
	return cells, err
}

// filled returns how many cells a record has, without the empty ones at its end.
func filled(cells []string) int {
	count := len(cells)
	for count > 0 && strings.TrimFunc(cells[count-1], syntax.IsSpace) == "" {
		count--
	}
	return count
}

func (r *reader) readSeparated() {
	l := r.chooseLayout()
	from := r.rowsFrom(l.start, l.separator)
	var header []string
	for {
		before := l.start + int(from.InputOffset())
		cells, err := from.next()
		if malformed, ok := errors.AsType[*csv.ParseError](err); ok {
			r.fail(from.offset(malformed.StartLine, 1), `put a cell that holds a quote in quotes, and write that quote twice`, "this row is malformed: %v", malformed.Err)
		}
		switch {
		case err != nil:
			return
		case filled(cells) == 0:
		case header == nil && !r.isNumbered():
			header = slices.Clone(cells)
		default:
			for r.file.Text[before] == '\n' {
				before++
			}
			r.checkShape(l, cells, header, before)
			r.addRow(l, from, cells, before)
		}
	}
}

// checkShape refuses a row whose cells may have slipped into other columns.
func (r *reader) checkShape(l layout, cells, header []string, at int) {
	switch {
	case filled(cells) > l.width:
		r.fail(at, fmt.Sprintf("put a cell that holds %q in quotes", l.separator), "this row has %d cells, and the first has %d", filled(cells), l.width)
	case len(cells) <= slices.Max(l.places):
		r.fail(at, "complete the row, or remove it if it is no data", "this row has only %d of %d cells", len(cells), l.width)
	case slices.Equal(cells, header):
		r.fail(at, "remove it; it may come from joining two files", "this row repeats the header")
	}
}

func (r *reader) addRow(l layout, from rows, cells []string, at int) {
	for i, column := range r.source.Columns {
		r.add(column, strings.TrimFunc(cells[l.places[i]], syntax.IsSpace), func() int {
			// A row that next has cut by itself has no places of cells.
			if line, _, _ := strings.Cut(r.file.Text[at:], "\n"); l.separator == '\t' && strings.Contains(line, `"`) {
				return at
			}
			return from.offset(from.FieldPos(l.places[i]))
		})
	}
	r.endRow(at)
}

// declaredSeparator is the first line with which Excel is told the separator.
var declaredSeparator = regexp.MustCompile(`^"?sep=([,;|\t])"?[,;|\t]*\n`)

func (r *reader) chooseLayout() layout {
	candidates := separators
	start := 0
	if match := declaredSeparator.FindStringSubmatch(r.file.Text); match != nil {
		candidates = []rune(match[1])
		start = len(match[0])
	}
	if r.isNumbered() {
		return r.layoutByNumbers(candidates, start)
	}
	return r.layoutByNames(candidates, start)
}

// layoutByNames finds the first row that has all the names, under any separator.
func (r *reader) layoutByNames(candidates []rune, start int) layout {
	var nearest []string
	nearestAt := start
	mostFound := -1
	count := 0
	for line := range strings.Lines(r.file.Text[start:]) {
		var best layout
		for _, separator := range candidates {
			cells, _ := r.rowsFrom(start, separator).next() // a title may be malformed
			places, found := r.placesIn(cells)
			if found == len(places) && len(cells) > best.width {
				best = layout{separator, start, places, len(cells)}
			}
			if found > mostFound || found == mostFound && filled(cells) > filled(nearest) && start == nearestAt {
				nearest = cells
				nearestAt = start
				mostFound = found
			}
		}
		count++
		switch {
		case best.width > 0 && strings.TrimSpace(line) != "":
			r.refuseTwins(best)
			return best
		case count > lookedAt:
			r.refuseHeader(nearest, nearestAt)
		}
		start += len(line)
	}
	r.refuseHeader(nearest, nearestAt)
	return layout{}
}

// placesIn returns where a header has each column, or -1, and how many it has.
func (r *reader) placesIn(header []string) (places []int, found int) {
	for _, column := range r.source.Columns {
		place := slices.IndexFunc(header, func(cell string) bool { return folded(cell) == folded(column.Name) })
		places = append(places, place)
		if place >= 0 {
			found++
		}
	}
	return places, found
}

func (r *reader) refuseHeader(nearest []string, at int) {
	places, _ := r.placesIn(nearest)
	missing := r.source.Columns[slices.Index(places, -1)].Name
	hint := "if the file has no header, number the columns from 1"
	if len(nearest) > 0 {
		hint = fmt.Sprintf("this row has %.200s; %s", strings.Join(nearest, ", "), hint)
	}
	r.fail(at, hint, "no header has the column %s", missing)
}

func (r *reader) refuseTwins(l layout) {
	header, _ := r.rowsFrom(l.start, l.separator).next()
	for _, place := range l.places {
		if slices.ContainsFunc(header[place+1:], func(cell string) bool { return folded(cell) == folded(header[place]) }) {
			r.fail(l.start, "rename one of them", "the header has two columns %s", header[place])
		}
	}
}

// layoutByNumbers takes the one separator that cuts the first rows into equally many cells, and enough.
func (r *reader) layoutByNumbers(candidates []rune, start int) layout {
	l := layout{start: start}
	for _, column := range r.source.Columns {
		l.places = append(l.places, column.Number-1)
	}
	var cutting, even []layout
	for _, l.separator = range candidates {
		widths := r.widths(l)
		if len(widths) == 0 || widths[0] == 1 {
			continue
		}
		l.width = widths[0]
		cutting = append(cutting, l)
		if slices.Min(widths) == slices.Max(widths) && l.width > slices.Max(l.places) {
			even = append(even, l)
		}
	}
	// A tab is hardly ever part of a cell.
	if i := slices.IndexFunc(even, func(l layout) bool { return l.separator == '\t' }); i >= 0 {
		return even[i]
	}
	if len(even) > 1 {
		r.fail(start, "say which in a first line such as sep=;", "the cells could be separated by %q or by %q", even[0].separator, even[1].separator)
	}
	// If none fits, the first row that does not is reported.
	return slices.Concat(even, cutting, []layout{{candidates[0], start, l.places, 1}})[0]
}

func (r *reader) widths(l layout) (widths []int) {
	for from := r.rowsFrom(l.start, l.separator); len(widths) < lookedAt; {
		cells, err := from.next()
		if err != nil {
			break
		}
		if filled(cells) > 0 {
			widths = append(widths, len(cells))
		}
	}
	return widths
}
