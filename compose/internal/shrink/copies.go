package shrink

import (
	"maps"
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// Copies are parts of a body that are alike but for their own variables, and must differ in some of those:
//
//	:- in(A,C), in(B,C), in(D,C), A != B, B != D, A != D.
//
// Here three copies of in(A,C) share C. The body says that three values of A have it, which is a count.
type copies struct {
	// renamings holds, for each copy, what it has for the own variables of the first.
	renamings []renaming
	// distinct holds the variables of the first copy in which the copies differ.
	distinct []core.Expr
}

type renaming map[core.Var]core.Var

func (r renaming) of(v core.Var) core.Var {
	if other, found := r[v]; found {
		return other
	}
	return v
}

func (r renaming) goal(g plan.Goal) plan.Goal { return g.Renamed(r.of) }

func (r renaming) inverse() renaming {
	inverse := renaming{}
	for from, to := range r {
		inverse[to] = from
	}
	return inverse
}

// extended returns r with what it takes to turn some terms into others, or nil.
func (r renaming) extended(from, to []core.Expr) renaming {
	r = maps.Clone(r)
	for i := range from {
		x, y := &from[i], &to[i]
		if x.Kind != y.Kind || x.Op != y.Op || x.Term != y.Term || x.Functor != y.Functor ||
			len(x.Args) != len(y.Args) {
			return nil
		}
		if _, mapped := r[x.Var]; x.Kind == core.Variable && !mapped && x.Var != y.Var {
			r[x.Var] = y.Var
		}
		if x.Kind == core.Variable && r.of(x.Var) != y.Var {
			return nil
		}
		r = r.extended(x.Args, y.Args)
		if r == nil {
			return nil
		}
	}
	return r
}

func alike(x, y plan.Goal) bool {
	return x != y && x.Kind == y.Kind && x.Pred == y.Pred && x.Sign == y.Sign &&
		x.Comparison == y.Comparison && len(x.Args) == len(y.Args)
}

// sidesOf returns the variables on the two sides of a comparison that tells them apart, as "X != Y"
// and "(X,A) < (Y,B)" do.
func sidesOf(g plan.Goal) (left, right []core.Expr) {
	if g.Kind != core.Compare || g.Comparison&term.Equal != 0 {
		return nil, nil
	}
	left = g.Args[:1]
	right = g.Args[1:]
	if x, y := &g.Args[0], &g.Args[1]; x.Kind == core.Compound && x.Functor == y.Functor {
		left = x.Args
		right = y.Args
	}
	if slices.ContainsFunc(slices.Concat(left, right), func(e core.Expr) bool { return e.Kind != core.Variable }) {
		return nil, nil
	}
	return left, right
}

// findCopies returns guesses at copies: for each comparison that tells variables
// apart, an atom that has those of one side, and the atoms like it. Whoever uses one must check it.
func (b *body) findCopies() (found []copies) {
	for _, g := range b.goals {
		left, _ := sidesOf(g)
		for _, anchor := range b.goals {
			if left == nil || !anchor.Generates() || !b.variablesOf([]plan.Goal{anchor}).Touches(left) {
				continue
			}
			c := copies{distinct: left}
			for _, other := range b.goals {
				if !alike(anchor, other) {
					continue
				}
				r := renaming{}.extended(anchor.Args, other.Args)
				if r != nil && slices.ContainsFunc(left, func(e core.Expr) bool { return r.of(e.Var) != e.Var }) {
					c.renamings = append(c.renamings, b.complete(r))
				}
			}
			if len(c.renamings) > 0 {
				c.renamings = slices.Insert(c.renamings, 0, identityOn(c.renamings[0]))
				found = append(found, c)
			}
		}
	}
	return found
}

func identityOn(r renaming) renaming {
	identity := renaming{}
	for v := range r {
		identity[v] = v
	}
	return identity
}

// complete extends a renaming over the other goals of the first copy.
func (b *body) complete(r renaming) renaming {
	for count := -1; count != len(r); {
		count = len(r)
		for _, g := range b.goals {
			if !b.own(identityOn(r)).Touches(g.Args) || b.own(r).Touches(g.Args) ||
				g.Kind == core.Compare && !g.IsEquation() {
				continue
			}
			for _, other := range b.goals {
				if !alike(g, other) {
					continue
				}
				if longer := r.extended(g.Args, other.Args); longer != nil {
					r = longer
					break
				}
			}
		}
	}
	return r
}

// own marks the variables of the copy that a renaming leads to.
func (b *body) own(r renaming) core.Bindings {
	marked := b.newBindings()
	for _, v := range r {
		marked[v] = true
	}
	return marked
}

// areApart reports whether each copy has variables of its own for the same ones, which nothing else needs.
func (b *body) areApart(c copies) bool {
	seen := map[core.Var]bool{}
	for _, r := range c.renamings {
		for from, to := range r {
			_, inFirst := c.renamings[0][from]
			if !inFirst || seen[to] || b.isKept(to) || len(r) != len(c.renamings[0]) {
				return false
			}
			seen[to] = true
		}
	}
	return true
}

func sameGoals(x, y []plan.Goal) bool {
	spell := func(goals []plan.Goal) (texts []string) {
		for _, g := range goals {
			texts = append(texts, canonicalGoal(g))
		}
		return slices.Compact(slices.Sorted(slices.Values(texts)))
	}
	return slices.Equal(spell(x), spell(y))
}

func (r renaming) goals(goals []plan.Goal) (renamed []plan.Goal) {
	for _, g := range goals {
		renamed = append(renamed, r.goal(g))
	}
	return renamed
}

// breakSymmetry turns "X != Y" into "X < Y" if exchanging two copies gives the
// same body. Each ground rule is then written once, not twice. It returns nil if there is no such comparison.
func (b *body) breakSymmetry() *body {
	for _, c := range b.findCopies() {
		if len(c.renamings) != 2 || !b.areApart(c) {
			continue
		}
		exchange := c.renamings[1].inverse()
		maps.Copy(exchange, c.renamings[1])
		i := slices.IndexFunc(b.goals, func(g plan.Goal) bool {
			return g.Kind == core.Compare && g.Comparison == term.NotEqual && exchange.goal(g).Args[0].Same(&g.Args[1])
		})
		if i < 0 || !sameGoals(b.goals, exchange.goals(b.goals)) {
			continue
		}
		ordered := *b.goals[i].Literal
		ordered.Comparison = term.Less
		half := b.next()
		half.goals = slices.Clone(b.goals)
		half.goals[i].Literal = &ordered
		half.size /= 2
		half.done = append(half.done, "symmetric instances written once")
		return half
	}
	return nil
}
