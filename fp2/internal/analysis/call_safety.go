package analysis

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/proof/integers"
)

// A strategy says where an ordering puts the recursive calls.
type strategy uint8

const (
	// keyedFirst makes a recursive call that knows an argument before scanning an unrelated predicate.
	keyedFirst strategy = iota
	// scansFirst makes recursive calls last, so that they know the most.
	scansFirst
	// asWritten makes each call as early as the written order has it.
	asWritten
	// guarded is keyedFirst with a test that a call lies within the floors and ceilings of its predicate.
	guarded
	// unprovedFirst is scansFirst, but calls that have no proof may precede the recursion, as they may be what ends it.
	unprovedFirst
	// likeProlog keeps the written order of all goals.
	likeProlog
)

// A preference ranks the literals that could come next. Lower comes first.
type preference uint8

const (
	testingCall preference = iota
	keyedCall
	guardingAggregate
	keyedRecursion
	scan
	aggregate
	blindCall
	unprovedGuard
	recursion
	unprovedCall
	notReady
)

// An ordering arranges a body so that it is call-safe: every call knows the
// arguments it needs, and every test has values for its variables. Knowing more
// never makes a call unsafe, so a greedy choice finds an order if there is one.
type ordering struct {
	*Analysis
	clause      *plan.Clause
	bound       core.Bindings
	occurrences []int
	left        []*core.Literal
	// within is the exploration of the rule's own component, if that is on demand.
	within *exploration
	// sorts, if set, holds what the goals so far say of the variables. All candidates for a place share it.
	sorts *integers.Variables
}

// Order arranges the body of a rule that is grounded whole, or says why it cannot.
func (a *Analysis) Order(rule *core.Rule) (*plan.Clause, *plan.Unbound) {
	return a.order(rule, "", nil)
}

func (a *Analysis) order(rule *core.Rule, pattern plan.CallPattern, within *exploration) (*plan.Clause, *plan.Unbound) {
	a.job.Poll()
	o := ordering{
		Analysis: a, clause: &plan.Clause{Rule: rule, Pattern: pattern, Goals: make([]plan.Goal, 0, len(rule.Body))},
		bound:       make(core.Bindings, len(rule.Vars)),
		occurrences: rule.Occurrences(),
		left:        rule.Literals(),
		within:      within,
	}
	o.bound.Bind(o.clause.Inputs())
	if within != nil && within.strategy == guarded && hasFloors(rule.Head[0].Pred) {
		a.Allow(len(within.component.Rules))
		o.left = append(a.Sorts.Guards(rule.Head[0], pattern, a.Work), o.left...)
	}
	if o.keepsWrittenOrder() {
		o.placeAsWritten()
	} else {
		o.placeByPreference()
	}
	isUnbound := func(head core.Atom) bool { return !o.bound.KnowsAll(head.Args) }
	if len(o.left) > 0 || slices.ContainsFunc(rule.Head, isUnbound) {
		return nil, o.blame()
	}
	return o.clause, nil
}

func hasFloors(pred *core.Predicate) bool {
	return pred.Role != core.OtherHead && pred.Role != core.Tuples
}

func (o *ordering) keepsWrittenOrder() bool {
	head := o.clause.Rule.Head
	if len(head) == 0 {
		return false
	}
	order := head[0].Pred.Search.Order
	return order == core.Written || order == core.PreferWritten && o.within != nil && o.within.strategy == likeProlog
}

// placeAsWritten always places the first literal that can be evaluated.
func (o *ordering) placeAsWritten() {
	for i := 0; i < len(o.left); i++ {
		goal, _ := o.goalFor(o.left[i])
		isReady := goal.Callee != nil && goal.Callee.Verdict != plan.Unsafe
		if !o.isCall(goal.Literal) {
			isReady = goal.Generates() || o.bound.Ready(goal.Literal)
		}
		if isReady {
			o.place(goal)
			o.left = slices.Delete(o.left, i, i+1)
			i = -1 // those that had to wait may be ready now
		}
	}
}

func (o *ordering) placeByPreference() {
	o.placeCheap(false)
	for o.placeBest() {
		o.placeCheap(false)
	}
	o.placeCheap(true)
}

func (o *ordering) isCall(l *core.Literal) bool {
	return l.Kind == core.Aggregates || l.Kind == core.Holds && o.treatments.OnDemand(l.Pred)
}

func (o *ordering) isRecursive(l *core.Literal) bool {
	return o.within != nil && leadsInto(l, o.within.component)
}

func (o *ordering) place(goal plan.Goal) {
	o.clause.Goals = append(o.clause.Goals, goal)
	o.bound.BindLiteral(goal.Literal)
	o.sorts = nil
}

// placeCheap places tests, equations, and stored atoms that share a variable with what is known.
func (o *ordering) placeCheap(last bool) {
	for count := -1; count != len(o.left); {
		count = len(o.left)
		o.left = slices.DeleteFunc(o.left, func(l *core.Literal) bool {
			connected := o.bound.Touches(l.Args) || o.bound.KnowsAll(l.Args)
			cheap := !o.isCall(l) && (l.Generates() || o.bound.Ready(l)) &&
				(connected || l.Kind == core.Compare || l.Kind == core.Applies) &&
				(last || !o.bound.OnlyFeedsHead(l, o.occurrences))
			if cheap {
				o.place(plan.Goal{Literal: l})
			}
			return cheap
		})
	}
}

// placeBest places the most preferable call or scan, and reports whether there was one.
func (o *ordering) placeBest() bool {
	best := -1
	bestPreference := notReady
	bestKnown := 0
	var bestGoal plan.Goal
	recursive := slices.ContainsFunc(o.left, o.isRecursive)
	for i, l := range o.left {
		goal, known := o.goalFor(l)
		p := o.prefer(goal, known, recursive)
		if p < unprovedCall && recursive && o.within.strategy == asWritten {
			p = testingCall
			known = 0
		}
		// Ties go by the written order, except that a recursive call that knows more is likelier to shrink.
		if p < bestPreference || p == bestPreference && best >= 0 && known > bestKnown && o.isRecursive(l) {
			best = i
			bestPreference = p
			bestKnown = known
			bestGoal = goal
		}
	}
	if best >= 0 {
		o.place(bestGoal)
		o.left = slices.Delete(o.left, best, best+1)
	}
	return best >= 0
}

// goalFor returns l as it would be evaluated now, and how many of its arguments would be known.
func (o *ordering) goalFor(l *core.Literal) (goal plan.Goal, known int) {
	goal.Literal = l
	if !o.isCall(l) || !l.Generates() && !o.bound.Ready(l) {
		return goal, 0
	}
	if !o.bound.KnowsAll(l.Args[:l.Pred.Search.Inputs]) {
		return goal, 0
	}
	// Which arguments are integers matters only to arithmetic.
	// Telling them apart elsewhere would multiply the patterns.
	var sorts *integers.Variables
	if l.Kind == core.Aggregates && o.computesIn(l) || o.computes[l.Pred.Component] {
		sorts = o.sortsSoFar()
	}
	pattern := []byte(plan.Uniform(plan.Free, l.Pred.Arity))
	for i := range l.Args {
		if !o.bound.Knows(&l.Args[i]) || !l.Pred.MayBeGiven(i) {
			continue
		}
		pattern[i] = byte(plan.Known)
		known++
		if sorts != nil && sorts.Of(&l.Args[i]) <= integers.Integer {
			pattern[i] = byte(plan.KnownToInt)
		}
	}
	if o.isRecursive(l) {
		goal.Callee = o.within.procedure(call{l.Pred, plan.CallPattern(pattern)})
	} else {
		goal.Callee = o.CallPattern(l.Pred, plan.CallPattern(pattern))
	}
	return goal, known
}

func (o *ordering) sortsSoFar() *integers.Variables {
	if o.sorts == nil {
		o.sorts = o.Sorts.Variables(o.clause.Rule, plan.Literals(o.clause.Goals), o.clause.Pattern)
	}
	return o.sorts
}

// computesIn reports whether an aggregate calls a predicate that does arithmetic.
func (o *ordering) computesIn(literal *core.Literal) (found bool) {
	for _, rule := range literal.Pred.Rules {
		rule.EachAtom(func(atom, _ *core.Literal) {
			found = found || o.isCall(atom) && o.computes[atom.Pred.Component]
		})
	}
	return found
}

func (o *ordering) prefer(goal plan.Goal, known int, recursionLeft bool) preference {
	switch {
	case !o.isCall(goal.Literal) && (goal.Generates() || goal.Kind == core.Range && o.bound.Ready(goal.Literal)):
		return scan
	case goal.Callee == nil || goal.Callee.Verdict == plan.Unsafe:
		return notReady
	case goal.Callee.Verdict == plan.Unproved && recursionLeft && o.mayGuard(goal, known):
		return unprovedGuard
	case goal.Callee.Verdict == plan.Unproved:
		return unprovedCall
	case goal.Kind == core.Aggregates && recursionLeft:
		return guardingAggregate
	case goal.Kind == core.Aggregates:
		return aggregate
	case o.isRecursive(goal.Literal) && known > 0 && (o.within.strategy == keyedFirst || o.within.strategy == guarded):
		return keyedRecursion
	case o.isRecursive(goal.Literal):
		return recursion
	case known == len(goal.Args):
		return testingCall
	case known > 0:
		return keyedCall
	}
	return blindCall
}

// mayGuard reports whether a call without a proof should precede the recursive calls. Otherwise it
// waits for all other goals, since the more it knows, the likelier it is to end.
func (o *ordering) mayGuard(goal plan.Goal, known int) bool {
	if o.within.strategy != unprovedFirst || o.isRecursive(goal.Literal) || known == 0 && len(goal.Args) > 0 {
		return false
	}
	couldLearn := false
	goal.EachVar(func(e *core.Expr) { couldLearn = couldLearn || !o.bound[e.Var] && o.occurrences[e.Var] > 1 })
	// Where either could give the other its values, the written order says which does.
	isEarlierRecursion := func(l *core.Literal) bool { return o.isRecursive(l) && l.Span.Start < goal.Span.Start }
	return !couldLearn || !slices.ContainsFunc(o.left, isEarlierRecursion)
}

// blame finds the call or the variable that keeps the ordering from going on.
func (o *ordering) blame() *plan.Unbound {
	unbound := &plan.Unbound{Rule: o.clause.Rule}
	for _, l := range o.left {
		if goal, _ := o.goalFor(l); goal.Callee != nil {
			unbound.Call = goal
			return unbound
		}
	}
	names := o.clause.Rule.Vars
	consider := func(e *core.Expr) {
		if !o.bound[e.Var] && (unbound.Variable == nil || names[unbound.Variable.Var] == "" && names[e.Var] != "") {
			unbound.Variable = e
		}
	}
	for _, l := range o.left {
		// In "X = Y+1", it is Y that is missing.
		if l.IsEquation() && l.Args[0].Kind == core.Variable {
			l.Args[1].EachVar(consider)
		}
		if l.Kind == core.Applies {
			core.EachVar(l.Args[1:], consider)
		}
		l.EachVar(consider)
	}
	for _, head := range o.clause.Rule.Head {
		core.EachVar(head.Args, consider)
	}
	return unbound
}
