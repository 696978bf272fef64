// Package stable finds the answer sets of tiny ground programs by the
// definition, for tests. It shares no code with the grounder, and settles the
// cases on which clingo is wrong.
//
// The definition is that of the logic of here-and-there. A set of atoms "there"
// is an answer set if it satisfies the program, and no smaller set "here" does
// so beside it. Aggregates are Ferraris's, as in clingo.
package stable

import "slices"

// A Set has one bit for each atom.
type Set uint64

// A Formula is a ground formula. The zero value is false.
type Formula struct {
	atoms Set
	// holds is nil for false. With here equal to there, it is classical truth.
	holds func(here, there Set) bool
}

// The constant formulas.
var (
	False = Formula{}
	True  = Formula{holds: func(_, _ Set) bool { return true }}
)

// Holds reports whether f is true in a set of atoms.
func (f Formula) Holds(atoms Set) bool { return f.at(atoms, atoms) }

func (f Formula) at(here, there Set) bool { return f.holds != nil && f.holds(here, there) }

// over returns a formula over the atoms of some parts. If they have none, it is a constant.
func over(parts []Formula, holds func(here, there Set) bool) Formula {
	f := Formula{holds: holds}
	for _, part := range parts {
		f.atoms |= part.atoms
	}
	if f.atoms == 0 {
		return Truth(holds(0, 0))
	}
	return f
}

// Truth returns True or False.
func Truth(value bool) Formula {
	if value {
		return True
	}
	return False
}

func (f Formula) isFalse() bool { return f.holds == nil }

// And holds if all parts do.
func And(parts ...Formula) Formula {
	if slices.ContainsFunc(parts, Formula.isFalse) {
		return False
	}
	return over(parts, func(here, there Set) bool {
		return !slices.ContainsFunc(parts, func(part Formula) bool { return !part.at(here, there) })
	})
}

// Or holds if some part does.
func Or(parts ...Formula) Formula {
	return over(parts, func(here, there Set) bool {
		return slices.ContainsFunc(parts, func(part Formula) bool { return part.at(here, there) })
	})
}

// Not is default negation, which looks only at the answer set.
func Not(f Formula) Formula {
	return over([]Formula{f}, func(_, there Set) bool { return !f.Holds(there) })
}

// Implies must hold both here and there.
func Implies(premise, conclusion Formula) Formula {
	if premise.isFalse() {
		return True
	}
	return over([]Formula{premise, conclusion}, func(here, there Set) bool {
		return (!premise.at(here, there) || conclusion.at(here, there)) &&
			(!premise.Holds(there) || conclusion.Holds(there))
	})
}

// Aggregate holds if accept takes the conditions that hold there, and also those that hold here.
func Aggregate(conditions []Formula, accept func(holding []bool) bool) Formula {
	accepts := func(here, there Set) bool {
		holding := make([]bool, len(conditions))
		for i, condition := range conditions {
			holding[i] = condition.at(here, there)
		}
		return accept(holding)
	}
	return over(conditions, func(here, there Set) bool {
		return accepts(there, there) && (here == there || accepts(here, there))
	})
}
