package lazy

import (
	"slices"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// The matcher reads a candidate through relations that are narrowed to it. Their rows keep their
// conditions, so a match is an instance as grounding in full would find it, and is committed as such.

// An assignment says what the watched atoms are in one candidate, or in several.
type assignment struct {
	// inSome and inAll are indexed by atom. They are nil for no candidate.
	inSome, inAll []bool
}

func (s *Set) assignmentOf(candidate []emit.Atom) assignment {
	holds := make([]bool, s.committer.NextAtom())
	for _, atom := range candidate {
		holds[atom] = true
	}
	return assignment{holds, holds}
}

// add takes in the candidates of another assignment. That may know later atoms too, but none of those is watched.
func (a *assignment) add(other assignment) {
	if a.inSome == nil {
		*a = assignment{slices.Clone(other.inSome), slices.Clone(other.inAll)}
	}
	for atom := range a.inSome {
		a.inSome[atom] = a.inSome[atom] || other.inSome[atom]
		a.inAll[atom] = a.inAll[atom] && other.inAll[atom]
	}
}

// allows reports whether a literal holds in some candidate.
func (a assignment) allows(l emit.Literal) bool {
	if l < 0 {
		return !a.inAll[l.Atom()]
	}
	return l == emit.Always || a.inSome[l.Atom()]
}

// watch gives each row that a lazy constraint reads a literal of the output.
func (s *Set) watch() {
	for _, c := range s.left {
		for _, g := range c.clause.Goals {
			if s.dependsOnCandidate(g) {
				s.watchRows(s.compiler.Stored(g))
			}
		}
	}
	s.committer.Settle()
	slices.Sort(s.watched)
	s.watched = slices.Compact(s.watched)
}

func (s *Set) watchRows(r *relation.Relation) {
	if s.literals[r] != nil {
		return
	}
	literals := make([]emit.Literal, r.Len())
	for row := range r.Len() {
		if condition := r.Condition(row); condition != relation.Certain {
			literals[row] = s.committer.Truth(condition)
			s.watched = append(s.watched, literals[row].Atom())
		}
	}
	s.literals[r] = literals
}

// A reader compiles clauses that match only where an assignment allows their stored atoms.
type reader struct {
	*Set
	assignment assignment
	views      map[viewKey]*relation.Relation
}

type viewKey struct {
	of        *relation.Relation
	isNegated bool
}

func (s *Set) newReader(a assignment) *reader { return &reader{s, a, map[viewKey]*relation.Relation{}} }

// compile returns a join whose records end with the values of all variables.
func (r *reader) compile(clause *plan.Clause) *match.Join {
	r.committer.Enter(clause.Rule)
	return r.environment(clause).Compile(clause, match.NoDelta)
}

// environment returns that for a clause, or for some of its goals.
func (r *reader) environment(clause *plan.Clause) *match.Environment {
	stored := func(g plan.Goal) *relation.Relation {
		// The elements of an aggregate must see all rows, or the matcher would take it for one over facts.
		isOwn := slices.ContainsFunc(clause.Goals, func(own plan.Goal) bool { return own.Literal == g.Literal })
		if !isOwn || !r.dependsOnCandidate(g) {
			return r.compiler.Stored(g)
		}
		return r.view(viewKey{r.compiler.Stored(g), g.Sign == core.Not})
	}
	// The join order follows the rows of the candidate, which are few and unlike the possible ones.
	return &match.Environment{
		Job: r.job, Terms: r.compiler.Terms, Callee: r.compiler.Callee, Stored: stored, NamesVariables: true,
	}
}

func (r *reader) view(key viewKey) *relation.Relation {
	if r.views[key] != nil {
		return r.views[key]
	}
	literals := r.literals[key.of]
	if key.isNegated {
		// To drop a true row would make its negation hold for certain. As a fact, it makes that fail.
		r.views[key] = key.of.WithFacts(func(row relation.Row) bool { return !r.assignment.allows(-literals[row]) })
	} else {
		r.views[key] = key.of.Narrowed(func(row relation.Row) bool { return r.assignment.allows(literals[row]) })
	}
	return r.views[key]
}
