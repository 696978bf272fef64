package table

import (
	"bytes"
	"encoding/json"
	"regexp"
	"strconv"
	"strings"
)

// A jsonReader reads an array of rows, or one row after another. A row is an object, or an array if the columns are numbered.
type jsonReader struct {
	*reader
	decoder *json.Decoder
	// columns holds the imported columns that each key met so far stands for.
	columns map[string][]int
	cells   []jsonCell
}

type jsonCell struct {
	text   string
	offset int
	found  bool
}

var arrayOfRows = regexp.MustCompile(`^\s*\[\s*[\[{\]]`)

func (r *reader) readJSON() {
	j := &jsonReader{reader: r, decoder: json.NewDecoder(strings.NewReader(r.file.Text)), columns: map[string][]int{}}
	j.cells = make([]jsonCell, len(r.source.Columns))
	wrapped := arrayOfRows.MatchString(r.file.Text)
	if wrapped {
		j.token()
	}
	for j.decoder.More() {
		j.row()
	}
	if wrapped {
		j.token()
	}
	if j.offset() < len(r.file.Text) {
		r.fail(j.offset(), "keep one array of rows, or one row to a line", "this follows the end of the data")
	}
}

// offset returns where the next value starts.
func (j *jsonReader) offset() int {
	return len(j.file.Text) - len(strings.TrimLeft(j.file.Text[j.decoder.InputOffset():], " \t\n,:"))
}

func (j *jsonReader) check(at int, err error) {
	if err != nil {
		j.fail(at, "JSON has no comments, no comma after a last item, and only double quotes", "this is not JSON: %v", err)
	}
}

func (j *jsonReader) token() json.Token {
	at := j.offset()
	token, err := j.decoder.Token()
	j.check(at, err)
	return token
}

func (j *jsonReader) row() {
	at := j.offset()
	opener := j.token()
	if opener != map[bool]json.Delim{false: '{', true: '['}[j.isNumbered()] {
		j.fail(at, "named columns need objects, and numbered ones arrays", "this is no row")
	}
	clear(j.cells)
	for place := 1; j.decoder.More(); place++ {
		key := strconv.Itoa(place)
		if !j.isNumbered() {
			key, _ = j.token().(string) // the decoder allows nothing else here
		}
		j.value(key)
	}
	j.token()
	for i, column := range j.source.Columns {
		if !j.cells[i].found {
			j.fail(at, "the file must be an array of rows, or have one row to a line, each with all the columns", "this row has no column %s", label(column))
		}
		j.add(column, j.cells[i].text, func() int { return j.cells[i].offset })
	}
	j.endRow()
}

func (j *jsonReader) value(key string) {
	cell := jsonCell{offset: j.offset(), found: true}
	var raw json.RawMessage
	j.check(cell.offset, j.decoder.Decode(&raw))
	for _, i := range j.columnsOf(key) {
		switch {
		case j.cells[i].found:
			j.fail(cell.offset, "remove one of them", "this row has two columns %s", key)
		case raw[0] == '{' || raw[0] == '[' || raw[0] == 'n':
			j.fail(cell.offset, "a cell must be a string, a number, true or false", "the column %s holds %.40s", key, raw)
		case raw[0] != '"':
			cell.text = string(raw)
		case !bytes.Contains(raw, []byte(`\`)):
			cell.text = string(raw[1 : len(raw)-1])
		default:
			j.check(cell.offset, json.Unmarshal(raw, &cell.text))
		}
		j.cells[i] = cell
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
