package explanation

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

const (
	// A conflict of up to shortConflict instances fits a screen, and is listed in full.
	shortConflict = 20
	// A statement of up to fewInstances is too, as summing it up would save no lines.
	fewInstances = 4
	// mostPieces is how many values or intervals are named for one variable.
	mostPieces = 8
)

// A statement holds its instances in a conflict. It has at least one.
type statement struct {
	instances  []Item
	isSummedUp bool
}

// byStatement takes items in the order of the source, in which those of one statement are neighbours.
func byStatement(items []Item) (statements []statement) {
	for i, item := range items {
		if i == 0 || !item.hasStatementOf(items[i-1]) {
			statements = append(statements, statement{})
		}
		last := &statements[len(statements)-1]
		last.instances = append(last.instances, item)
		last.isSummedUp = len(items) > shortConflict && len(last.instances) > fewInstances
	}
	return statements
}

func (i Item) hasStatementOf(other Item) bool {
	return i.File == other.File && i.Line == other.Line && i.Source == other.Source
}

// assignment returns the values of an instance, as in "X = 1, Y = a".
func (i Item) assignment() string {
	var values []string
	for _, name := range slices.Sorted(maps.Keys(i.Values)) {
		values = append(values, name+" = "+i.Values[name])
	}
	return strings.Join(values, ", ")
}

func (s statement) text() string {
	var out strings.Builder
	first := s.instances[0]
	fmt.Fprintf(&out, "%s:%d\n", diag.Printable(first.File), first.Line)
	for i, line := range strings.Split(first.Source, "\n") {
		fmt.Fprintf(&out, "%5d | %s\n", first.Line+i, diag.Printable(line))
	}
	for _, line := range s.valueLines() {
		fmt.Fprintf(&out, "        %s\n", diag.Escaped(line))
	}
	return out.String()
}

// valueLines says which instances are meant.
func (s statement) valueLines() (lines []string) {
	if s.isSummedUp {
		return s.summary()
	}
	for _, item := range s.instances {
		if len(item.Values) > 0 {
			lines = append(lines, "with "+item.assignment())
		}
	}
	return lines
}

// summary gives the number of instances, and the values that each variable takes in them.
func (s statement) summary() []string {
	taken := map[string][]string{}
	for _, item := range s.instances {
		for name, value := range item.Values {
			taken[name] = append(taken[name], value)
		}
	}
	count := fmt.Sprintf("%d instances", len(s.instances))
	if len(taken) > 1 { // the values of each variable do not show which of them go together
		count += ", such as " + s.instances[0].assignment()
	}
	lines := []string{count}
	for _, name := range slices.Sorted(maps.Keys(taken)) {
		lines = append(lines, name+" takes "+describeValues(taken[name]))
	}
	return lines
}

// A piece is a value or an interval, with the number of values in it.
type piece struct {
	text   string
	values int
}

// describeValues names the first few of some values, and counts the others.
func describeValues(values []string) string {
	var named []string
	others := 0
	for i, p := range piecesOf(values) {
		if i < mostPieces {
			named = append(named, p.text)
		} else {
			others += p.values
		}
	}
	if others > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(named, ", "), others)
	}
	return strings.Join(named, ", ")
}

// piecesOf sorts values without their repetitions, integers first.
func piecesOf(values []string) []piece {
	var integers []int
	var others []piece
	for _, value := range slices.Compact(slices.Sorted(slices.Values(values))) {
		if integer, err := strconv.Atoi(value); err == nil {
			integers = append(integers, integer)
		} else {
			others = append(others, piece{value, 1})
		}
	}
	slices.Sort(integers)
	return append(intervalsOf(integers), others...)
}

// intervalsOf joins the neighbours among sorted integers.
func intervalsOf(integers []int) (pieces []piece) {
	for len(integers) > 0 {
		length := 1
		for length < len(integers) && integers[length] == integers[0]+length {
			length++
		}
		text := strconv.Itoa(integers[0])
		if length > 1 {
			text += ".." + strconv.Itoa(integers[length-1])
		}
		pieces = append(pieces, piece{text, length})
		integers = integers[length:]
	}
	return pieces
}
