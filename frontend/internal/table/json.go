package table

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// A jsonReader reads rows. A row is an object. If the columns are numbered, it is an array or a plain value.
type jsonReader struct {
	*reader
	// columns holds the imported columns that each key met so far stands for.
	columns map[string][]int
	// cells holds the value of each imported column in the row that is being read.
	cells []value
	// width is how many cells the first row has, if the columns are numbered.
	width int
}

// A jsonKind is what a file's name says of its content.
type jsonKind uint8

const (
	document jsonKind = iota
	jsonLines
)

func (r *reader) readJSON(kind jsonKind) {
	j := &jsonReader{reader: r, columns: map[string][]int{}, cells: make([]value, len(r.source.Columns))}
	for next := range j.findRows(r.topValues(), kind) {
		j.readRow(next)
	}
}

func (j *jsonReader) readRow(row value) {
	if row.isObject() == j.isNumbered() {
		diag.Abort(j.errorf(row.offset, "this is no row").
			Hintf("named columns need objects, and numbered ones arrays; import plain values as the column 1"))
	}
	clear(j.cells)
	width := 0
	for key, member := range row.members() {
		j.take(key, member)
		width++
	}
	for i, column := range j.source.Columns {
		if j.cells[i].text == "" {
			diag.Abort(j.errorf(row.offset, "this row has no column %s", label(column)).
				Hintf("the file must hold an array of rows, or one row to a line, each with all the columns"))
		}
	}
	j.checkWidth(row, width)
	for i, column := range j.source.Columns {
		j.add(column, j.cells[i].cell())
	}
	j.endRow(row.offset)
}

// checkWidth refuses a row whose cells may have slipped into other columns. Keys rule that out.
func (j *jsonReader) checkWidth(row value, width int) {
	if j.facts.Count == 0 {
		j.width = width
	}
	if j.isNumbered() && width != j.width {
		diag.Abort(j.errorf(row.offset, "this row has %d cells, and the first has %d", width, j.width).
			Hintf("write null for a missing cell of a column that is not imported"))
	}
}

// take keeps a member of a row for the columns that its key stands for.
func (j *jsonReader) take(key string, member value) {
	for _, i := range j.columnsOf(key) {
		switch {
		case j.cells[i].text != "":
			diag.Abort(j.errorf(member.offset, "this row has two columns %s", key).Hintf("remove one of them"))
		case !member.isPlain() || member.text == "null":
			diag.Abort(j.errorf(member.offset, "the column %s holds %.40s", key, member.text).
				Hintf("a cell must be a string, a number, true or false"))
		}
		j.cells[i] = member
	}
}

func (j *jsonReader) columnsOf(key string) []int {
	matching, known := j.columns[key]
	if known {
		return matching
	}
	for i, column := range j.source.Columns {
		if folded(label(column)) == folded(key) {
			matching = append(matching, i)
		}
	}
	j.columns[key] = matching
	return matching
}

// isRow reports whether a value has all the imported columns, as plain values.
func (j *jsonReader) isRow(v value) bool {
	if v.isObject() == j.isNumbered() {
		return false
	}
	found := make([]bool, len(j.source.Columns))
	for key, member := range v.members() {
		for _, i := range j.columnsOf(key) {
			found[i] = member.isPlain()
		}
	}
	return !slices.Contains(found, false)
}
