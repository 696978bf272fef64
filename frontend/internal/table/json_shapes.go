package table

import (
	"iter"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// findRows returns the rows among the top values of a JSON file.
func (j *jsonReader) findRows(values []value, kind jsonKind) iter.Seq[value] {
	switch {
	case len(values) == 0:
		return slices.Values(values)
	case len(values) > 1:
		j.refuseSecondArray(values)
		return slices.Values(values)
	}
	only := values[0]
	switch {
	case only.isPlain():
	case kind == jsonLines && !strings.Contains(only.text, "\n") && j.isRow(only):
		// The file's name says that a line is a row.
	case only.isObject():
		return j.rowsInObject(only)
	case !j.isLoneRow(only):
		return only.items()
	}
	return slices.Values(values)
}

func (j *jsonReader) refuseSecondArray(values []value) {
	if !values[0].isArray() || j.isRow(values[0]) {
		return
	}
	if first, ok := values[0].first(); ok && !first.isPlain() {
		diag.Abort(j.errorf(values[1].offset, "this follows the end of the data").
			Hintf("keep one array of rows, or one row to a line"))
	}
}

// isLoneRow reports whether the only array of a file is a row, and not an array of rows.
func (j *jsonReader) isLoneRow(array value) bool {
	// Plain values are a row each, unless the #import asks for more cells than that gives.
	if j.lastNumber() < 2 || !j.isRow(array) {
		return false
	}
	// Taking it for one row would drop the further values without a word.
	if count := len(slices.Collect(array.items())); count > j.lastNumber() {
		diag.Abort(j.errorf(array.offset, "these %d plain values could be one row, or several", count).
			Hintf("put each row in an array of its own, as in [[1,2],[3,4]]"))
	}
	return true
}

// rowsInObject returns the rows of a file that is one object: that itself, or those of an array in it.
func (j *jsonReader) rowsInObject(object value) iter.Seq[value] {
	arrays := arraysIn(object, nil)
	fitting := slices.DeleteFunc(slices.Clone(arrays), func(array value) bool { return !j.mayHoldRows(array) })
	itself := slices.Values([]value{object})
	isRow := j.isRow(object)
	switch {
	case isRow && len(fitting) > 0:
		j.refuseRivals(object, fitting[0])
	case isRow || len(arrays) == 0:
		return itself
	case len(fitting) > 1:
		j.refuseRivals(fitting[0], fitting[1])
	case len(fitting) == 1:
		if len(arrays) > 1 && describesColumns(object, fitting[0]) {
			diag.Abort(j.errorf(fitting[0].offset, "only this array has the columns, and seems to describe the rows").
				Hintf("number the columns if the rows are arrays, or keep only the array that you want"))
		}
		return fitting[0].items()
	}
	// Nothing fits. Read what comes nearest, so that the error says what that lacks.
	for key := range object.members() {
		if len(j.columnsOf(key)) > 0 {
			return itself
		}
	}
	if i := slices.IndexFunc(arrays, hasItems); i >= 0 {
		return arrays[i].items()
	}
	if row, found := j.rowIn(object); found {
		diag.Abort(j.errorf(row.offset, "this object has the columns, but stands in no array").
			Hintf("put the rows in an array, or one on each line"))
	}
	// The object may as well be a row whose columns are misspelt in the #import.
	j.job.Log.Add(diag.Warnf(diag.Other, j.span(arrays[0].offset), "this empty array is taken for the rows").
		Note(j.source.Span, "it is imported here"))
	return arrays[0].items()
}

// headings holds the keys under which tools list the columns of a table, as objects with a name and a type.
var headings = []string{"columns", "cols", "fields", "headers", "schema"}

// describesColumns reports whether an array in an object has one of those keys.
func describesColumns(object, array value) bool {
	for key, member := range object.members() {
		if member.offset == array.offset {
			return slices.Contains(headings, strings.ToLower(key))
		}
		if member.isObject() && describesColumns(member, array) {
			return true
		}
	}
	return false
}

// rowIn returns a row among the objects in an object, at any depth.
func (j *jsonReader) rowIn(object value) (value, bool) {
	for _, member := range object.members() {
		if !member.isObject() {
			continue
		}
		if j.isRow(member) {
			return member, true
		}
		if row, found := j.rowIn(member); found {
			return row, true
		}
	}
	return value{}, false
}

// arraysIn appends the arrays in an object, and in the objects in that.
func arraysIn(object value, arrays []value) []value {
	for _, member := range object.members() {
		switch {
		case member.isArray():
			arrays = append(arrays, member)
		case member.isObject():
			arrays = arraysIn(member, arrays)
		}
	}
	return arrays
}

func hasItems(array value) bool {
	_, ok := array.first()
	return ok
}

func (j *jsonReader) mayHoldRows(array value) bool {
	for item := range array.items() {
		if j.isRow(item) {
			return true
		}
	}
	// Names mark the right array. Numbers fit nearly any, such as that of the titles beside an empty one of rows.
	return j.isNumbered() && !hasItems(array)
}

func (j *jsonReader) refuseRivals(one, other value) {
	diag.Abort(diag.Errorf(j.span(other.offset), "the rows could be in this array, or in another place of the file").
		Note(j.span(one.offset), "this has the columns too").
		Note(j.source.Span, "the file is imported here").
		Hintf("keep only the array of the rows, or import one more column that only they have"))
}
