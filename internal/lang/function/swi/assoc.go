package swi

import (
	"math/bits"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// Tree is ord_list_to_assoc/2: it gives the AVL tree of a list of K-V whose keys ascend.
func Tree(b *term.Builder, args []term.Term) (term.Term, error) {
	items, err := listItems(b, args[0])
	if err != nil {
		return term.None, err
	}
	dash := pairFunctor(b)
	pairs := make([][]term.Term, len(items))
	for i, item := range items {
		pairs[i] = b.Match(item, dash)
		if pairs[i] == nil {
			return term.None, typeError(b, "pair", item)
		}
		if i > 0 && StandardOrder(b, pairs[i-1][0], pairs[i][0]) >= 0 {
			return term.None, Thrown("a domain error (the keys of an assoc must differ, and be in order)")
		}
	}
	return treeOf(b, pairs), nil
}

func treeOf(b *term.Builder, pairs [][]term.Term) term.Term {
	if len(pairs) == 0 {
		return b.Symbol("t")
	}
	middle := len(pairs) / 2
	left := pairs[:middle]
	right := pairs[middle+1:]
	// The depth of a tree made by halving is the number of bits in its size, and the left half is never the smaller.
	balance := "-"
	if bits.Len(uint(len(left))) > bits.Len(uint(len(right))) {
		balance = "<"
	}
	node := []term.Term{pairs[middle][0], pairs[middle][1], b.Symbol(balance), treeOf(b, left), treeOf(b, right)}
	return b.Make(b.Functor(b.Name("t"), len(node)), node)
}
