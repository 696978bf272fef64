package analysis

import (
	"math/bits"
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/linear"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/function"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
	"github.com/fp2ground/fp2ground/internal/proof/descent"
	"github.com/fp2ground/fp2ground/internal/proof/ranking"
)

// A sizeRelation says that in every true atom of a predicate, the norm of some
// arguments exceeds that of some others by at least a margin. For split/4, the
// list exceeds its two parts by at least -1.
type sizeRelation struct {
	larger, smaller []int
	margin          int64
}

// The margins that are tried, from the widest down.
const widestMargin, narrowestMargin = 3, -3

type sizeKey struct {
	pred *core.Predicate
	norm Norm
}

// judgeRelated tells from the goals before an edge how much it decreases a norm.
func (d sizeDescent) judgeRelated(s *edge, decrease linear.Form) descent.Change {
	if s.sizes[d.norm] == nil {
		given := plan.Literals(s.clause.Goals[:s.given])
		s.sizes[d.norm] = d.sizesGiven(given, d.norm)
		for _, l := range given {
			for _, r := range d.relationsOfShape(l, d.norm) {
				s.sizes[d.norm].Assume(d.excess(r, d.norm, l.Args))
			}
		}
	}
	switch {
	case !s.sizes[d.norm].Entails(decrease):
		return descent.MayGrow
	case s.sizes[d.norm].Entails(decrease.Shift(-1)):
		return descent.Shrinks
	}
	return descent.NeverGrows
}

// excess returns a form that is at least zero if r holds of args.
func (a *Analysis) excess(r sizeRelation, norm Norm, args []core.Expr) linear.Form {
	larger := a.norms.Of(norm, plan.Select(args, r.larger)...)
	smaller := a.norms.Of(norm, plan.Select(args, r.smaller)...)
	return larger.Minus(smaller).Shift(-r.margin)
}

// sizesGiven returns what some literals say about the norms of their variables.
func (a *Analysis) sizesGiven(given []*core.Literal, norm Norm) *linear.System {
	system := &linear.System{Natural: true, Work: a.Work}
	of := func(e core.Expr) linear.Form {
		for e.Kind == core.Operation && e.Op == term.Negate {
			e = e.Args[0]
		}
		if e.Kind == core.Operation {
			return linear.Number(norm.least())
		}
		return a.norms.Of(norm, e)
	}
	for _, l := range given {
		switch {
		case l.IsEquation():
			system.AssumeZero(of(l.Args[0]).Minus(of(l.Args[1])))
		case l.Kind == core.Applies && l.Calls.Result == function.Rearranged:
			system.Assume(of(l.Args[1]).Minus(of(l.Args[0])))
		case l.Generates():
			for _, r := range a.sizeRelations(l.Pred, norm) {
				system.Assume(a.excess(r, norm, l.Args))
			}
		}
	}
	return system
}

// sizeRelations starts from all candidates in pred's component, and weakens
// them until every rule keeps them. What is left holds by induction.
func (a *Analysis) sizeRelations(pred *core.Predicate, norm Norm) []sizeRelation {
	if known, ok := a.sizes[sizeKey{pred, norm}]; ok || a.sizeDepth > ranking.MaxRelatedDepth || a.Work.Left < 0 {
		return known
	}
	a.sizeDepth++
	defer func() { a.sizeDepth-- }()
	for _, member := range pred.Component.Preds {
		a.sizes[sizeKey{member, norm}] = sizeCandidates(member)
	}
	for changed := true; changed; {
		changed = false
		ranking.EachHead(pred.Component, func(head core.Atom, body []core.Literal) {
			key := sizeKey{head.Pred, norm}
			kept, weaker := a.weakened(a.sizes[key], head, (&core.Rule{Body: body}).Literals(), norm)
			a.sizes[key] = kept
			changed = changed || weaker
		})
	}
	for _, member := range pred.Component.Preds {
		key := sizeKey{member, norm}
		a.sizes[key] = a.withoutImplied(a.sizes[key], member.Arity, norm)
	}
	return a.sizes[sizeKey{pred, norm}]
}

// relationsOfShape returns the relations that hold of the atoms which match a literal. Those
// of "half(s(s(X)),Y)" are tighter than those of half/2, as the rules for 0 and s(0) do not count.
func (a *Analysis) relationsOfShape(l *core.Literal, norm Norm) []sizeRelation {
	if !l.Generates() || !slices.ContainsFunc(l.Args, func(e core.Expr) bool { return e.Kind != core.Variable }) {
		return nil
	}
	relations := sizeCandidates(l.Pred)
	narrowed := false
	ranking.EachHead(l.Pred.Component, func(head core.Atom, _ []core.Literal) {
		narrowed = narrowed || head.Pred == l.Pred && !core.MayUnify(a.Program.Terms.Store, head.Args, l.Args)
	})
	if !narrowed {
		return nil
	}
	ranking.EachHead(l.Pred.Component, func(head core.Atom, body []core.Literal) {
		if head.Pred == l.Pred && core.MayUnify(a.Program.Terms.Store, head.Args, l.Args) {
			relations, _ = a.weakened(relations, head, (&core.Rule{Body: body}).Literals(), norm)
		}
	})
	return a.withoutImplied(relations, l.Pred.Arity, norm)
}

// sizeCandidates relates sets of arguments, the smaller the more arguments there are.
func sizeCandidates(pred *core.Predicate) (candidates []sizeRelation) {
	if pred.Arity > ranking.MaxRelatedArity || pred.FactCount > ranking.MaxRelatedFacts {
		return nil
	}
	most := 2
	if pred.Arity <= 6 {
		most = 3
	}
	if pred.Arity <= 4 {
		most = 4
	}
	all := plan.Uniform(plan.Known, pred.Arity).Positions(true)
	for both := uint(1); both < 1<<pred.Arity; both++ {
		for smaller := both; smaller != 0 && bits.OnesCount(both) <= most; smaller = (smaller - 1) & both {
			if smaller != both || bits.OnesCount(both) == 1 {
				candidate := sizeRelation{subset(all, both&^smaller), subset(all, smaller), widestMargin}
				candidates = append(candidates, candidate)
			}
		}
	}
	return candidates
}

// weakened narrows some relations of a head to what its body gives, and reports whether it had to.
func (a *Analysis) weakened(
	relations []sizeRelation, head core.Atom, body []*core.Literal, norm Norm,
) (kept []sizeRelation, changed bool) {
	if len(relations) == 0 {
		return nil, false
	}
	given := a.sizesGiven(body, norm)
	for _, r := range relations {
		excess := a.excess(r, norm, head.Args)
		if a.Work.Spend(100) && given.Entails(excess) {
			kept = append(kept, r)
			continue
		}
		// Keep it with the widest margin that the rule gives, if there is one.
		changed = true
		if a.Work.Left >= 0 && given.Entails(excess.Shift(r.margin-narrowestMargin)) {
			r.margin--
			for r.margin > narrowestMargin && !given.Entails(a.excess(r, norm, head.Args)) {
				r.margin--
			}
			kept = append(kept, r)
		}
	}
	return kept, changed
}

// withoutImplied keeps later proofs small.
func (a *Analysis) withoutImplied(relations []sizeRelation, arity int, norm Norm) []sizeRelation {
	args := core.Variables(arity)
	facts := make([]linear.Form, len(relations))
	for i, r := range relations {
		facts[i] = a.excess(r, norm, args)
	}
	for i := len(relations) - 1; i >= 0; i-- {
		others := linear.System{Facts: slices.Concat(facts[:i], facts[i+1:]), Natural: true, Work: a.Work}
		if others.Entails(facts[i]) {
			facts = others.Facts
			relations = slices.Delete(relations, i, i+1)
		}
	}
	return relations
}
