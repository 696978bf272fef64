package swi

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A rank is a class of terms. Ranks are declared in the standard order of terms.
type rank uint8

const (
	infimumRank rank = iota // only ASP rules can pass this, or the supremum
	numberRank
	stringRank
	nilRank
	atomRank
	compoundRank
	supremumRank
)

var ranks = [...]rank{
	term.Infimum: infimumRank, term.Integer: numberRank, term.String: stringRank,
	term.Constant: atomRank, term.Compound: compoundRank, term.Supremum: supremumRank,
}

func rankOf(b *term.Builder, t term.Term) rank {
	if t == b.Nil {
		return nilRank
	}
	return ranks[b.Kind(t)]
}

// StandardOrder returns -1, 0 or 1 as x sorts before, with or after y.
func StandardOrder(b *term.Builder, x, y term.Term) int {
	// Equal terms are one Term, so the first arguments that differ decide, and there is nothing to come back to.
	for x != y {
		class := rankOf(b, x)
		switch other := rankOf(b, y); {
		case class != other:
			return cmp.Compare(class, other)
		case class == numberRank:
			return b.Compare(x, y)
		case class == stringRank:
			return strings.Compare(b.Unquote(x), b.Unquote(y))
		}
		f, xs, _ := b.Split(x)
		g, ys, _ := b.Split(y)
		if f != g {
			return functorOrder(b, f, g)
		}
		at := 0
		for xs[at] == ys[at] {
			at++
		}
		x = xs[at]
		y = ys[at]
	}
	return 0
}

func functorOrder(b *term.Builder, f, g term.Functor) int {
	// Only the classical sign of an ASP term can leave a tie. Functors that differ in no more are neighbours.
	return cmp.Or(cmp.Compare(b.Arity(f), b.Arity(g)), strings.Compare(nameOf(b, f), nameOf(b, g)), cmp.Compare(f, g))
}

// Compare gives the atom <, = or > for two terms, as compare/3 does.
func Compare(b *term.Builder, args []term.Term) (term.Term, error) {
	names := [...]string{"<", "=", ">"}
	return b.Symbol(names[1+StandardOrder(b, args[0], args[1])]), nil
}

// A direction is the second argument of sort/4.
type direction struct{ descending, keepsEqual bool }

var directions = map[string]direction{
	"@<": {}, "@=<": {keepsEqual: true}, "@>": {descending: true}, "@>=": {descending: true, keepsEqual: true},
	"<": {}, "=<": {keepsEqual: true}, ">": {descending: true}, ">=": {descending: true, keepsEqual: true},
}

type keyedItem struct{ key, item term.Term }

// Sort is sort/4, on List, Key and Order. Of elements with equal keys, the first comes first, or alone.
func Sort(b *term.Builder, args []term.Term) (term.Term, error) {
	name, _ := atomName(b, args[2])
	order, known := directions[name]
	if !known {
		return term.None, typeError(b, "order", args[2])
	}
	items, err := listItems(b, args[0])
	if err != nil {
		return term.None, err
	}
	path := keyPath(b, args[1])
	keyed := make([]keyedItem, len(items))
	for i, item := range items {
		key, err := keyOf(b, item, path)
		if err != nil {
			return term.None, err
		}
		keyed[i] = keyedItem{key, item}
	}
	slices.SortStableFunc(keyed, func(x, y keyedItem) int {
		if order.descending {
			return StandardOrder(b, y.key, x.key)
		}
		return StandardOrder(b, x.key, y.key)
	})
	if !order.keepsEqual {
		keyed = slices.CompactFunc(keyed, func(x, y keyedItem) bool { return x.key == y.key })
	}
	sorted := b.Nil
	for _, k := range slices.Backward(keyed) {
		sorted = b.Make(b.Cons, []term.Term{k.item, sorted})
	}
	return sorted, nil
}

// keyPath returns the places of the arguments that lead from an element to its key.
func keyPath(b *term.Builder, key term.Term) []term.Term {
	if key == term.SmallInt(0) {
		return nil
	}
	if path, isList := b.Items(key); isList {
		return path
	}
	return []term.Term{key}
}

func keyOf(b *term.Builder, t term.Term, path []term.Term) (term.Term, error) {
	for _, step := range path {
		place, _ := b.Int(step)
		_, args, _ := b.Split(t)
		if place < 1 || int(place) > len(args) {
			return term.None, typeError(b, "term with an argument "+brief(b, step), t)
		}
		t = args[place-1]
	}
	return t, nil
}
