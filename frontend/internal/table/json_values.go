package table

import (
	"encoding/json"
	"errors"
	"iter"
	"strconv"
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// A value is valid JSON as it is written. Cutting it here takes a third of the time that a decoder's tokens would.
type value struct {
	text   string
	offset int
}

const jsonSpace = " \t\n"

// topValues returns the values that a file has one after another.
func (r *reader) topValues() (values []value) {
	text := r.file.Text
	decoder := json.NewDecoder(strings.NewReader(text))
	var raw json.RawMessage
	for {
		start := len(text) - len(strings.TrimLeft(text[decoder.InputOffset():], jsonSpace))
		if trimmed(text[start:]) == "" {
			return values
		}
		if decoder.Decode(&raw) != nil {
			r.refuseSyntax(start)
		}
		r.job.Poll()
		values = append(values, value{text[start : start+len(raw)], start})
	}
}

// refuseSyntax reports the fault in the value at start. Unmarshal knows its place, which a decoder does not.
func (r *reader) refuseSyntax(start int) {
	err := json.Unmarshal([]byte(r.file.Text[start:]), new(json.RawMessage))
	if malformed, ok := errors.AsType[*json.SyntaxError](err); ok {
		start += int(malformed.Offset) - 1
	}
	diag.Abort(r.errorf(start, "this is not JSON: %v", err).
		Hintf("JSON has no comments, no comma after a last item, and only double quotes"))
}

func (v value) isObject() bool { return v.text[0] == '{' }
func (v value) isArray() bool  { return v.text[0] == '[' }
func (v value) isPlain() bool  { return !v.isObject() && !v.isArray() }

// items returns what an array holds, or the keys and values of an object in turn.
func (v value) items() iter.Seq[value] {
	return func(yield func(value) bool) {
		for item := v.itemAt(1); item.text != "" && yield(item); {
			item = v.itemAt(item.offset - v.offset + len(item.text))
		}
	}
}

// first returns the first of its items, if it has any.
func (v value) first() (value, bool) {
	item := v.itemAt(1)
	return item, item.text != ""
}

// itemAt returns the next item from a place in the text on. At the end it has no text.
func (v value) itemAt(start int) value {
	for strings.IndexByte(jsonSpace+",:", v.text[start]) >= 0 {
		start++
	}
	end := start
	depth := 0
	inString := false
	for inString || depth > 0 || strings.IndexByte(jsonSpace+",:]}", v.text[end]) < 0 {
		switch c := v.text[end]; {
		case c == '"':
			inString = !inString
		case c == '\\':
			end++
		case inString:
		case c == '{' || c == '[':
			depth++
		case c == '}' || c == ']':
			depth--
		}
		end++
	}
	return value{v.text[start:end], v.offset + start}
}

// members returns the parts of an object by key, and those of an array by number. A plain value is its own part 1.
func (v value) members() iter.Seq2[string, value] {
	return func(yield func(string, value) bool) {
		if v.isPlain() {
			yield("1", v)
			return
		}
		var key string
		count := 0
		for item := range v.items() {
			count++
			switch {
			case v.isArray():
				key = strconv.Itoa(count)
			case count%2 == 1:
				key = item.cell().text
				continue
			}
			if !yield(key, item) {
				return
			}
		}
	}
}

// cell converts a plain value.
func (v value) cell() cell {
	switch {
	case v.text[0] != '"':
		return cell{text: v.text, offset: v.offset, isNumber: true} // true and false fail as integers by themselves
	case !strings.Contains(v.text, `\`):
		return cell{text: v.text[1 : len(v.text)-1], offset: v.offset}
	}
	var content string
	_ = json.Unmarshal([]byte(v.text), &content) // it is valid
	return cell{text: content, offset: v.offset}
}
