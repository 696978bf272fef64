package why

import (
	"cmp"
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/solve/explanation"
)

// conflict returns the smallest one found so far. It fails on a term that is too long to write.
func (s *search) conflict(extent Extent) (explanation.Conflict, error) {
	groups := slices.Concat(s.constraints, s.rules)
	slices.SortStableFunc(groups, func(a, b group) int { return cmp.Compare(a.rule().Span.Start, b.rule().Span.Start) })
	items := []explanation.Item{}
	err := diag.Guard(func() {
		for _, g := range groups {
			items = append(items, s.item(g, extent))
		}
	})
	if err != nil {
		return explanation.Conflict{Items: []explanation.Item{}}, err
	}
	return explanation.Conflict{Satisfiable: s.satisfiable, Items: items, Minimal: s.minimal, LastStep: s.lastStep}, nil
}

func (s *search) item(g group, extent Extent) explanation.Item {
	rule := g.rule()
	place := s.setup.Files.Place(rule.Span)
	values := extent.spellValues(s.program.Terms.Store, rule, g.values)
	source := rule.Statement(s.setup.Files)
	return explanation.Item{
		File: place.File, Line: place.Line, Instance: diag.Instantiate(source, values), Values: values, Source: source,
		IsRule: len(rule.Head) > 0,
	}
}
