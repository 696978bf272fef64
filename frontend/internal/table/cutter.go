package table

import (
	"errors"
	"slices"
	"strings"
	"unicode"
)

// A row is a line of separated cells. It is more lines if a quoted cell holds a line end.
type row struct {
	start int
	cells []cell
	// hasBareQuote says that a cell which is not in quotes holds one, as in 12".
	hasBareQuote bool
}

// filled returns how many cells a row has, without the empty ones at its end.
func (r row) filled() int {
	count := len(r.cells)
	for count > 0 && r.cells[count-1].text == "" {
		count--
	}
	return count
}

// names returns the filled cells as a header's are compared.
func (r row) names() []string {
	names := make([]string, r.filled())
	for i := range names {
		names[i] = folded(r.cells[i].text)
	}
	return names
}

func (r row) clone() row {
	r.cells = slices.Clone(r.cells)
	return r
}

// A cutter cuts text into rows. Package encoding/csv takes an inch mark only under
// LazyQuotes, and then also lets a quote that is never closed swallow the rest of the file.
type cutter struct {
	text      string
	separator byte
	// at is where the next row starts.
	at    int
	cells []cell
}

var (
	errOpenQuote  = errors.New("a quote is never closed")
	errAfterQuote = errors.New("a quoted cell goes on after its closing quote")
)

func (c *cutter) more() bool { return c.at < len(c.text) }

// next returns the next row, whose cells last until the next call. Of a malformed row, it passes the first line.
func (c *cutter) next() (row, error) {
	r := row{start: c.at}
	c.cells = c.cells[:0]
	for {
		c.skipSpaces()
		start := c.at
		text, err := c.cell(&r)
		if err != nil {
			line, _, _ := strings.Cut(c.text[r.start:], "\n")
			c.at = r.start + len(line) + 1
			return row{start: r.start}, err
		}
		c.cells = append(c.cells, cell{text: trimmed(text), offset: start})
		isLast := !c.more() || c.text[c.at] == '\n'
		c.at++
		if isLast {
			r.cells = c.cells
			return r, nil
		}
	}
}

func (c *cutter) atEndOfCell() bool {
	return !c.more() || c.text[c.at] == c.separator || c.text[c.at] == '\n'
}

func (c *cutter) skipSpaces() {
	rest := strings.TrimLeftFunc(c.text[c.at:], func(r rune) bool {
		return unicode.IsSpace(r) && r != '\n' && r != rune(c.separator)
	})
	c.at = len(c.text) - len(rest)
}

// cell reads up to a separator or the end of a row.
func (c *cutter) cell(of *row) (string, error) {
	if strings.HasPrefix(c.text[c.at:], `"`) {
		return c.quotedCell()
	}
	start := c.at
	for !c.atEndOfCell() {
		of.hasBareQuote = of.hasBareQuote || c.text[c.at] == '"'
		c.at++
	}
	return c.text[start:c.at], nil
}

func (c *cutter) quotedCell() (string, error) {
	start := c.at
	// A doubled quote closes the cell and opens it again.
	for strings.HasPrefix(c.text[c.at:], `"`) {
		length := strings.IndexByte(c.text[c.at+1:], '"')
		if length < 0 {
			return "", errOpenQuote
		}
		c.at += length + len(`""`)
	}
	inside := c.text[start+1 : c.at-1]
	c.skipSpaces()
	if !c.atEndOfCell() {
		return "", errAfterQuote
	}
	return strings.ReplaceAll(inside, `""`, `"`), nil
}
