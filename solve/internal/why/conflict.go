package why

import (
	"cmp"
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/solve/explanation"
)

// items returns the smallest conflict found so far, in the order of the source.
// It fails on a term that is too long to write.
func (s *search) items(extent Extent) (items []explanation.Item, err error) {
	files := s.setup.Files
	items = []explanation.Item{}
	byPlace := func(a, b []suspect) int { return cmp.Compare(a[0].rule.Span.Start, b[0].rule.Span.Start) }
	err = diag.Guard(func() {
		for _, group := range slices.SortedStableFunc(slices.Values(s.conflict), byPlace) {
			item := group[0]
			place := files.Place(item.rule.Span)
			values := extent.spellValues(s.program.Terms.Store, item.rule, item.values)
			source := item.rule.Statement(files)
			instance := diag.Instantiate(source, values)
			items = append(items, explanation.Item{
				File: place.File, Line: place.Line, Instance: instance, Values: values, Source: source,
			})
		}
	})
	return items, err
}
