package table

import (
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
	raw     json.RawMessage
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
		j.skipBracket()
	}
	for j.decoder.More() {
		j.row()
	}
	if wrapped {
		j.skipBracket()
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

func (j *jsonReader) skipBracket() {
	at := j.offset()
	_, err := j.decoder.Token()
	j.check(at, err)
}

func (j *jsonReader) row() {
	at := j.offset()
	j.check(at, j.decoder.Decode(&j.raw))
	if j.raw[0] != '{' && !j.isNumbered() || j.raw[0] != '[' && j.isNumbered() {
		j.fail(at, "named columns need objects, and numbered ones arrays", "this is no row")
	}
	clear(j.cells)
	// The decoder has found the row valid. Cutting it here takes a third of the time that its tokens would.
	next := at + 1
	for place := 1; ; place++ {
		item := j.item(&next)
		if item.text == "" {
			break
		}
		if j.isNumbered() {
			j.value(strconv.Itoa(place), item)
		} else {
			j.value(j.unquoted(item), j.item(&next))
		}
	}
	for i, column := range j.source.Columns {
		if !j.cells[i].found {
			j.fail(at, "the file must be an array of rows, or have one row to a line, each with all the columns", "this row has no column %s", label(column))
		}
		j.add(column, j.cells[i].text, func() int { return j.cells[i].offset })
	}
	j.endRow(at)
}

// item returns the next key or value of a valid row as it is written, and moves past it. At the end it has no text.
func (j *jsonReader) item(next *int) jsonCell {
	source := j.file.Text
	for strings.IndexByte(" \t\n,:", source[*next]) >= 0 {
		*next++
	}
	start := *next
	depth := 0
	for inString := false; inString || depth > 0 || strings.IndexByte(" \t\n,:]}", source[*next]) < 0; *next++ {
		switch c := source[*next]; {
		case c == '"':
			inString = !inString
		case c == '\\':
			*next++
		case inString:
		case c == '{' || c == '[':
			depth++
		case c == '}' || c == ']':
			depth--
		}
	}
	return jsonCell{source[start:*next], start, true}
}

func (j *jsonReader) unquoted(item jsonCell) (content string) {
	switch {
	case item.text[0] != '"':
		return item.text
	case !strings.Contains(item.text, `\`):
		return item.text[1 : len(item.text)-1]
	}
	j.check(item.offset, json.Unmarshal([]byte(item.text), &content))
	return content
}

func (j *jsonReader) value(key string, item jsonCell) {
	for _, i := range j.columnsOf(key) {
		switch {
		case j.cells[i].found:
			j.fail(item.offset, "remove one of them", "this row has two columns %s", key)
		case strings.IndexByte("{[n", item.text[0]) >= 0:
			j.fail(item.offset, "a cell must be a string, a number, true or false", "the column %s holds %.40s", key, item.text)
		}
		j.cells[i] = jsonCell{j.unquoted(item), item.offset, true}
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
