package explanation

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// A Conflict says why a program has no answer set.
type Conflict struct {
	// Satisfiable says that it has one, so that there is no conflict.
	Satisfiable bool
	// Items together leave no answer set. They are in the order of the source.
	Items []Item
	// Minimal says that none of them can be dropped. It is false if the search was stopped.
	Minimal bool
	// LastStep is the step that is explained, if the program is incremental.
	LastStep *int32
}

// An Item is one instance in a conflict. Its JSON fields are stable.
type Item struct {
	File string `json:"file"`
	Line int    `json:"line"`
	// Instance is the statement with the values of its variables.
	Instance string            `json:"instance"`
	Values   map[string]string `json:"values"`
	// Source is the statement as it was written.
	Source string `json:"source"`
}

// Text returns the conflict for people.
func (c Conflict) Text() string { return stepHeading(c.LastStep) + c.heading() + describe(c.Items) }

func (c Conflict) heading() string {
	switch {
	case c.Satisfiable:
		return "The program has an answer set, so there is no conflict to show.\n"
	case len(c.Items) == 0:
		return "No answer set, even with no constraint, bound or odd loop left.\n"
	case !c.Minimal:
		return "No answer set. These leave none, but the search was stopped, so they may not be minimal:\n"
	case len(c.Items) == 1:
		return "No answer set. This alone leaves none:\n"
	}
	return fmt.Sprintf("No answer set. These %d leave none together, and each is needed for that:\n", len(c.Items))
}

func (i Item) hasStatementOf(other Item) bool {
	return i.File == other.File && i.Line == other.Line && i.Source == other.Source
}

// describe returns some instances for people, with each statement once.
func describe(items []Item) string {
	var out strings.Builder
	for i, item := range items {
		if i == 0 || !item.hasStatementOf(items[i-1]) {
			fmt.Fprintf(&out, "\n%s:%d\n", diag.Printable(item.File), item.Line)
			for j, line := range strings.Split(item.Source, "\n") {
				fmt.Fprintf(&out, "%5d | %s\n", item.Line+j, diag.Printable(line))
			}
		}
		var values []string
		for _, name := range slices.Sorted(maps.Keys(item.Values)) {
			values = append(values, name+" = "+item.Values[name])
		}
		if len(values) > 0 {
			fmt.Fprintf(&out, "        with %s\n", diag.Escaped(strings.Join(values, ", ")))
		}
	}
	return out.String()
}
