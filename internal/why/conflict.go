package why

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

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

// Conflict returns the smallest conflict found so far, in the order of the source.
// It fails on a term that is too long to write.
func (s *Search) Conflict(extent Extent) (items []Item, err error) {
	files := s.setup.Files
	items = []Item{}
	byPlace := func(a, b []suspect) int { return cmp.Compare(a[0].rule.Span.Start, b[0].rule.Span.Start) }
	err = diag.Guard(func() {
		for _, group := range slices.SortedStableFunc(slices.Values(s.conflict), byPlace) {
			item := group[0]
			place := files.Place(item.rule.Span)
			values := extent.spellValues(s.program.Terms.Store, item.rule, item.values)
			source := item.rule.Statement(files)
			items = append(items, Item{place.File, place.Line, diag.Instantiate(source, values), values, source})
		}
	})
	return items, err
}

func (i Item) hasStatementOf(other Item) bool {
	return i.File == other.File && i.Line == other.Line && i.Source == other.Source
}

// Describe returns a conflict for people, with each statement once.
func Describe(items []Item) string {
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
