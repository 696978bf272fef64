package rewrite

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// splitArguments lets a call use the part of an argument that it knows, as in "walk(T,Front-[])".
// Where all heads of a predicate have one functor in an argument, its rules move to
// a variant that has that functor's arguments as its own.
func (r *rewriter) splitArguments() {
	// Only a predicate that needs calls can gain.
	calls := map[*core.Predicate][]*core.Literal{}
	for _, pred := range r.program.Predicates {
		isDisjunctive := slices.ContainsFunc(pred.Rules, func(rule *core.Rule) bool { return len(rule.Head) > 1 })
		maySplit := pred.Role == core.User && pred.Pinned == nil && !isDisjunctive && pred.Search.Keep == core.KeepAll
		if maySplit && slices.ContainsFunc(pred.Rules, needsCall) {
			calls[pred] = []*core.Literal{}
		}
	}
	for i := 0; i < len(r.program.Rules) && len(calls) > 0; i++ {
		r.program.Rules[i].EachAtom(func(atom, _ *core.Literal) {
			if calls[atom.Pred] != nil {
				calls[atom.Pred] = append(calls[atom.Pred], atom)
			}
		})
	}
	for _, pred := range r.program.Predicates {
		if calls[pred] == nil {
			continue
		}
		functors := make([]term.Functor, pred.Arity)
		for i := range functors {
			functors[i] = r.commonFunctor(pred, i, calls[pred])
		}
		if slices.ContainsFunc(functors, func(f term.Functor) bool { return f != 0 }) {
			r.split(pred, functors, calls[pred])
		}
	}
}

func needsCall(rule *core.Rule) bool {
	bound := make(core.Bindings, len(rule.Vars))
	saturate(bound, rule.Body)
	return !bound.KnowsAll(rule.Head[0].Args)
}

// commonFunctor returns the functor of an argument that is worth splitting, or 0.
func (r *rewriter) commonFunctor(pred *core.Predicate, i int, calls []*core.Literal) term.Functor {
	common, _, _ := pred.Rules[0].Head[0].Args[i].Split(r.terms.Store)
	// A list is known from its start or not at all, and its proofs go by its length.
	if common == 0 || common == r.terms.Cons || r.terms.Arity(common) < 2 {
		return 0
	}
	fits := slices.ContainsFunc(calls, func(l *core.Literal) bool { return l.Args[i].Kind == core.Compound })
	require := func(e core.Expr) {
		f, _, _ := e.Split(r.terms.Store)
		fits = fits && f == common
	}
	pred.EachFact(func(row []term.Term) { require(core.Const(row[i])) })
	for _, rule := range pred.Rules {

		require(rule.Head[0].Args[i])
		rule.EachAtom(func(atom, _ *core.Literal) {
			if atom.Pred == pred {
				require(atom.Args[i])
			}
		})
	}
	if !fits {
		return 0
	}
	return common
}

func (r *rewriter) split(pred *core.Predicate, functors []term.Functor, calls []*core.Literal) {
	flat := func(args []core.Expr) (parts []core.Expr, fits bool) {
		for i := range args {
			f, inner, _ := args[i].Split(r.terms.Store)
			switch functors[i] {
			case 0:
				parts = append(parts, args[i])
			case f:
				parts = append(parts, inner...)
			default:
				return nil, false
			}
		}
		return parts, true
	}
	first, _ := flat(pred.Rules[0].Head[0].Args)
	variant := r.program.NewPredicate(pred.Name, len(first), core.User, pred.Span)
	variant.Functor = r.terms.Functor(r.terms.NameOf(pred.Functor), variant.Arity)
	variant.Library = pred.Library
	variant.Variant = true
	variant.Search = pred.Search
	variant.FactPlaces = pred.FactPlaces
	variant.Rules = pred.Rules
	for _, rule := range pred.Rules {
		args, _ := flat(rule.Head[0].Args)
		rule.Head[0] = core.Atom{Pred: variant, Args: args}
	}
	pred.EachFact(func(row []term.Term) {
		fact := core.Const(r.terms.Make(r.terms.Functor(r.terms.NameOf(pred.Functor), pred.Arity), row))
		_, args, _ := fact.Split(r.terms.Store)
		args, _ = flat(args)
		parts, _ := core.GroundTerms(args)
		variant.AddFact(parts)
	})
	for _, call := range calls {
		if args, fits := flat(call.Args); fits && call.Pred == pred {
			call.Atom = core.Atom{Pred: variant, Args: args}
		}
	}

	pred.Rules = nil
	pred.Facts = nil
	pred.FactCount = 0
	whole := core.Atom{Pred: pred}
	parts := core.Variables(variant.Arity)
	for _, f := range functors {
		arg := parts[0]
		width := 1
		if f != 0 {
			width = r.terms.Arity(f)
			arg = core.Apply(r.terms, f, parts[:width], pred.Span)
		}
		whole.Args = append(whole.Args, arg)
		parts = parts[width:]
	}
	r.addGeneral(core.Derive, []core.Atom{whole}, variant.Arity, pred.Span, holds(variant.General()))
}
