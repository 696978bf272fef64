package analysis

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/linear"
)

// The paper's three comparisons of term sequences, given by their norms t and u.

// NeverLarger reports whether no substitution makes t larger than u.
func NeverLarger(t, u linear.Form) bool {
	excess := u.Minus(t)
	isNegative := func(p linear.Product) bool { return p.Coefficient < 0 }
	return !excess.Spoilt && excess.Constant >= 0 && !slices.ContainsFunc(excess.Products, isNegative)
}

// Smaller reports whether every substitution makes t smaller than u.
func Smaller(t, u linear.Form) bool { return NeverLarger(t.Shift(1), u) }

// AlmostNeverLarger reports whether only finitely many substitutions make t
// larger than u. Unless t is never larger, every variable must occur more often in u.
func AlmostNeverLarger(t, u linear.Form) bool {
	excess := u.Minus(t)
	return NeverLarger(t, u) ||
		NeverLarger(linear.Number(excess.Constant), excess) && len(excess.Products) == len(u.Products)
}
