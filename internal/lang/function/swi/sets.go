package swi

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// Unique is list_to_set/2: it gives a list with only the first of equal elements.
func Unique(b *term.Builder, args []term.Term) (term.Term, error) {
	items, err := listItems(b, args[0])
	if err != nil {
		return term.None, err
	}
	seen := make(map[term.Term]bool, len(items))
	var firsts []term.Term
	for _, item := range items {
		if !seen[item] {
			firsts = append(firsts, item)
		}
		seen[item] = true
	}
	return b.List(firsts, b.Nil), nil
}

// InSet is ord_memberchk/2, on Element and Set.
func InSet(b *term.Builder, args []term.Term) (term.Term, error) {
	items, err := listItems(b, args[1])
	if err != nil {
		return term.None, err
	}
	found := slices.Contains(items, args[0])
	// SWI-Prolog skips elements, so in a list that is out of order it may or may not come upon this one.
	if found && !slices.IsSortedFunc(items, func(x, y term.Term) int { return StandardOrder(b, x, y) }) {
		const what = "ord_memberchk/2 is not supported on %s, which is not in order"
		return term.None, unsupported("sort the list, or call memberchk/2", what, brief(b, args[1]))
	}
	return truth(b, found), nil
}
