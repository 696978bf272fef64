package why

import (
	"slices"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// blameRules finds the rules without which the constraints of the conflict would leave an answer set.
func (s *search) blameRules(g *grounded) (err error) {
	constraints := groupBy(g.constraints, 0)
	if slices.ContainsFunc(constraints, group.isBrokenByFacts) {
		return nil
	}
	t := g.trial
	t.given = slices.Concat(t.given, switchedOn(constraints))
	needed, err := t.narrow(groupBy(g.rules, 0))
	if err != nil {
		return err
	}
	blamed, cleared, err := g.sift(t, needed)
	if err != nil {
		return err
	}
	t.given = slices.Concat(t.given, switchedOn(cleared))
	s.rules = blamed
	for variables := 0; err == nil && hasMoreVariables(s.rules, variables); variables++ {
		s.rules, err = t.narrow(groupBy(membersOf(s.rules), variables+1))
	}
	return err
}

// sift tells the statements that remove answer sets from those that are needed only for what they derive, as
// a rule of inertia is. Those are cleared: they stay in force, and unlisted, like any rule that is on no loop.
func (g *grounded) sift(t trial, needed []group) (blamed, cleared []group, err error) {
	for i, statement := range needed {
		removes := isWrittenToRemove(statement.rule())
		if !removes {
			if removes, err = g.removesExample(t, needed, i, cleared); err != nil {
				return nil, nil, err
			}
		}
		if removes {
			blamed = append(blamed, statement)
		} else {
			cleared = append(cleared, statement)
		}
	}
	return blamed, cleared, nil
}

// removesExample takes an answer set that the conflict would leave without one of its statements. It reports whether,
// with that statement and no constraint, the component has no answer set over the same atoms of lower components.
func (g *grounded) removesExample(t trial, needed []group, tested int, cleared []group) (bool, error) {
	if err := g.watchAtoms(); err != nil {
		return false, err
	}
	example, _, err := t.ask(slices.Concat(needed[:tested], needed[tested+1:]))
	if err != nil {
		return false, err
	}
	component := needed[tested].rule().Head[0].Pred.Component
	// A higher odd loop is left free, as it would act like a constraint on this one.
	loop := slices.DeleteFunc(slices.Clone(needed), func(other group) bool {
		return other.rule().Head[0].Pred.Component != component
	})
	// What has been cleared applies too, so that no conflict is cleared as a whole.
	alone := trial{t.listener, g.asIn(example, component)}
	_, satisfiable, err := alone.ask(slices.Concat(loop, cleared))
	return !satisfiable, err
}

// watchAtoms makes answers list the user's atoms. That slows each later call, so it waits until it is needed.
func (g *grounded) watchAtoms() error {
	if g.isWatched {
		return nil
	}
	g.isWatched = true
	for _, a := range g.atoms {
		if err := g.trial.listener.Watch(a.number); err != nil {
			return err
		}
	}
	return nil
}

// asIn returns the assumptions that keep the atoms below a component as they are in an answer set.
func (g *grounded) asIn(example []emit.Atom, above *core.Component) (assumed []emit.Literal) {
	isTrue := map[emit.Atom]bool{}
	for _, number := range example {
		isTrue[number] = true
	}
	for _, a := range g.atoms {
		switch {
		case a.component.Index >= above.Index:
		case isTrue[a.number]:
			assumed = append(assumed, emit.Literal(a.number))
		default:
			assumed = append(assumed, -emit.Literal(a.number))
		}
	}
	return assumed
}

// isWrittenToRemove reports whether a suspect is a constraint in all but form, as "f :- B, not f." is.
func isWrittenToRemove(rule *core.Rule) bool {
	head := rule.Head[0]
	isSame := func(a, b core.Expr) bool { return a.Same(&b) }
	negatesHead := func(l core.Literal) bool {
		isHead := l.Kind == core.Holds && l.Pred == head.Pred && slices.EqualFunc(l.Args, head.Args, isSame)
		return isHead && l.Sign == core.Not
	}
	return constrainsByRole(head.Pred) || slices.ContainsFunc(rule.Body, negatesHead)
}
