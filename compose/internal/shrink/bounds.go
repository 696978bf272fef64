package shrink

import (
	"maps"
	"math"
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/depend"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// "{ at(R,C) : column(C) } 1 :- row(R)." says that at most one of some atoms holds. So do
// ":- row(R), 2 { at(R,C) }." and ":- at(R,C), at(R,D), C != D." Such a constraint is grounded last, so it is
// read ahead of its turn, when a rewriting asks. It is still written in full, and so a rewriting need only
// be right in the answer sets that satisfy it.

// A bound is a constraint that allows at most one tuple in each group.
type bound struct {
	// listings derive rows: the terms of a group, and then a tuple.
	listings   []*plan.Clause
	groupWidth int
	// forbids reports whether a group may not have so many tuples.
	forbids func(group []term.Term, count int64) bool
	// isUnconditional says that the constraint applies to each group in every answer set.
	isUnconditional bool
}

// learnBounds reads the bounds on a predicate, and reports whether there are any.
func (s *Shrinker) learnBounds(pred *core.Predicate) bool {
	isBounded, isKnown := s.bounded[pred]
	if isKnown {
		return isBounded
	}
	for _, r := range s.readingsOf(pred) {
		constraint := r.top()
		if len(constraint.Rule.Head) == 0 && !s.boundsRead[constraint] && s.canReadAhead(constraint) {
			s.readBound(constraint)
		}
		isBounded = isBounded || s.boundsRead[constraint]
	}
	s.bounded[pred] = isBounded
	return isBounded
}

// isBoundedBelow is learnBounds for a predicate and for those that its rules read, on which its atoms may rest.
func (s *Shrinker) isBoundedBelow(pred *core.Predicate) bool {
	if len(pred.Rules) == 0 {
		return false
	}
	restsOnBounds := false
	for i := 0; i < len(pred.Rules) && len(pred.Rules) <= mostSearchedRules; i++ {
		for _, read := range depend.Called(pred.Rules[i]) {
			restsOnBounds = len(read.Rules) > 0 && s.learnBounds(read) || restsOnBounds
		}
	}
	if restsOnBounds && !s.rulesRead[pred] {
		s.rulesRead[pred] = true
		s.readRules(pred)
	}
	return s.learnBounds(pred) || restsOnBounds
}

// readRules finds the bodies of a predicate's atoms again, if they have gone to the output.
func (s *Shrinker) readRules(pred *core.Predicate) {
	whole := s.grounded[pred]
	if whole == nil || !s.isWritten[pred] || len(whole.Preds) != 1 || readsItself(whole) || !s.isLocal(pred) {
		return
	}
	clauses := clausesOf(whole)
	isSimple := func(c *plan.Clause) bool {
		return c.Rule.Kind == core.Derive && len(c.Rule.Head) == 1 && s.readsOnlyComplete(c) && !appliesFunction(c)
	}
	if !all(clauses, isSimple) {
		return
	}
	rows := s.rowsOf(atomGoal(pred, nil))
	a := &account{Shrinker: s}
	defer a.close()
	rules := map[relation.Condition][]support.Body{}
	for _, clause := range clauses {
		s.host.Await(clause)
		join, run := s.compiler.Rehearse(clause)
		for progress := range run {
			if !a.spend(workOf(progress, 0)) {
				return
			}
			for i := range progress.Count {
				record := progress.Records[i*join.Width:][:join.Width]
				row, isDerived := rows.Find(record[:join.Values])
				if !isDerived || rows.Condition(row) == relation.Certain {
					continue
				}
				body := support.Body{Conditions: openAmong(slices.Clone(relation.ConditionsIn(record[join.Values:])))}
				rules[rows.Condition(row)] = append(rules[rows.Condition(row)], body)
			}
		}
	}
	maps.Copy(s.exclusive.rules, rules)
}

// openAmong drops, in place, the conditions that are certain.
func openAmong(conditions []relation.Condition) []relation.Condition {
	isCertain := func(c relation.Condition) bool { return c == relation.Certain }
	return slices.Compact(slices.DeleteFunc(conditions, isCertain))
}

func (s *Shrinker) canReadAhead(constraint *plan.Clause) bool {
	isDue := s.step == 0 || !s.isOfBase(constraint)
	waits := func(g plan.Goal) bool { return !s.isComplete(g.Pred) }
	hasForm := len(constraint.Rule.Vars) > 0 || slices.ContainsFunc(constraint.Goals, isCall)
	isSimple := len(constraint.Goals) <= mostGoals && isPlain(constraint)
	return isDue && hasForm && isSimple && !readsAny(constraint.Goals, waits)
}

func (s *Shrinker) readBound(constraint *plan.Clause) {
	s.host.Await(constraint)
	found := s.countingBound(constraint)
	if found == nil {
		found = s.pairBound(constraint)
	}
	if found != nil && s.listSets(found) {
		s.boundsRead[constraint] = true
		s.boundStatements[constraint.Rule.Span] = true
	}
}

// countingBound returns nil unless the only call of a constraint is a count.
func (s *Shrinker) countingBound(constraint *plan.Clause) *bound {
	outer := slices.DeleteFunc(slices.Clone(constraint.Goals), isCall)
	if len(outer) != len(constraint.Goals)-1 {
		return nil
	}
	literal := constraint.Goals[slices.IndexFunc(constraint.Goals, isCall)]
	group := slices.Clone(literal.Args)
	for _, guard := range literal.Aggregate.Guards {
		group = append(group, guard.Bound)
	}
	known := bindingsFor(constraint)
	_, unsafe := plan.Evaluable(outer, known)
	if literal.Aggregate.Function != core.Count || len(unsafe) > 0 || !known.KnowsAll(group) {
		return nil
	}
	found := &bound{groupWidth: len(group), isUnconditional: s.conditions(outer) == 0}
	found.forbids = func(group []term.Term, count int64) bool {
		holds := true
		for i, guard := range literal.Aggregate.Guards {
			order := s.terms.Compare(s.terms.MakeInt(int32(count)), group[len(literal.Args)+i])
			holds = holds && guard.Comparison.Accepts(order)
		}
		return holds != (literal.Sign == core.Not)
	}
	for _, element := range literal.Callee.Clauses {
		both, args, goals := plan.Merge(constraint.Rule, literal, element)
		row := slices.Concat(group, args[len(literal.Args):])
		// The body of a choice may be open. Its atoms then hold only where it does, and so where the bound applies.
		found.listings = append(found.listings, dropImplied(deriving(both, nil, row, slices.Concat(outer, goals))))
	}
	return found
}

// pairBound returns nil unless a constraint forbids two copies that differ.
func (s *Shrinker) pairBound(constraint *plan.Clause) *bound {
	b := s.newBody(constraint, nil)
	b.ranges = ranges{}
	for _, c := range b.findCopies() {
		if len(c.renamings) != 2 || len(b.tail) > 0 {
			continue
		}
		if counting := b.asCounting(c); counting != nil {
			group, goals := b.groupOf(counting)
			listing := deriving(b.like(), nil, slices.Concat(group, c.distinct), slices.Concat(counting.rest, goals))
			if _, unsafe := plan.Evaluable(listing.Goals, b.newBindings()); len(unsafe) > 0 {
				return nil
			}
			forbids := func(_ []term.Term, count int64) bool { return count > 1 }
			return &bound{listings: []*plan.Clause{listing}, groupWidth: len(group), forbids: forbids}
		}
	}
	return nil
}

// A listedGroup holds the tuples of a bound's group that rest on one literal each.
type listedGroup struct {
	members []relation.Condition
	// hasOthers says that it has more tuples, or that some can hold in other ways too.
	hasOthers bool
}

// listSets adds the exclusive sets of a bound, and reports whether there are any.
func (s *Shrinker) listSets(found *bound) (hasSets bool) {
	a := &account{Shrinker: s}
	defer a.close()
	keys := relation.Table{Arity: found.groupWidth}
	var tuples relation.Table
	var groups []listedGroup
	for _, listing := range found.listings {
		join, run := s.compiler.Rehearse(listing)
		tuples.Arity = join.Values
		for progress := range run {
			if !a.spend(workOf(progress, 0)) {
				return false
			}
			for record := range slices.Chunk(progress.Records, join.Width) {
				number, isNew := keys.Insert(record[:found.groupWidth])
				if isNew {
					groups = append(groups, listedGroup{})
				}
				groups[number].add(&tuples, record[:join.Values], relation.ConditionsIn(record[join.Values:]))
			}
		}
	}
	for number, group := range groups {
		key := keys.At(relation.Row(number))
		if len(group.members) > 0 && s.forbidsSeveral(found, key) {
			s.exclusive.add(group.members, found.isUnconditional && !group.hasOthers && found.forbids(key, 0))
			hasSets = true
		}
	}
	return hasSets
}

func (g *listedGroup) add(tuples *relation.Table, tuple []term.Term, conditions []relation.Condition) {
	if open := openAmong(conditions); len(open) == 1 {
		// Two literals that give the same tuple may well hold together.
		if _, isNew := tuples.Insert(tuple); isNew {
			g.members = append(g.members, open[0])
			return
		}
	}
	g.hasOthers = true
}

// forbidsSeveral reports whether a group may have no count from two on. That can change only next to a guard.
func (s *Shrinker) forbidsSeveral(found *bound, group []term.Term) bool {
	counts := []int64{2}
	for _, t := range group {
		if n, isInteger := s.terms.Int(t); isInteger && n >= 2 && n < math.MaxInt32 {
			counts = append(counts, int64(n), int64(n)+1)
		}
	}
	return all(counts, func(count int64) bool { return found.forbids(group, count) })
}
