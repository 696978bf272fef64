package shrink

import (
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// A survey is what a shrinker knows of the plan. Most of it is found once it is needed.
type survey struct {
	// targets marks the predicates whose atoms a directive names, and externals those that #external does.
	// feedsExternal marks those that the rules of externals read.
	targets, externals, feedsExternal map[*core.Predicate]bool
	// readings holds the places that read each predicate.
	readings map[*core.Predicate][]reading
	// blanked holds the head arguments of the clauses that have unused ones.
	blanked map[*plan.Clause][]core.Expr
	// observed is the result of findObserved, and local that of isLocal.
	observed, local map[*core.Predicate]bool
	// rivals finds the weak constraints that could have the same tuple.
	rivals map[rivalsKey]*rivals
	// exclusive is what the bounds have said so far, in any step. boundStatements marks those that have said it.
	exclusive       exclusiveSets
	boundStatements map[diag.Span]bool
}

// A pass is what a shrinker knows of the rows. An incremental program has one for each step.
type pass struct {
	step int32
	// grounded holds the components that are done, and deferred those that wait, by their predicates.
	grounded map[*core.Predicate]*plan.Whole
	deferred map[*core.Predicate]*deferral
	// isWritten marks the grounded predicates whose rows have atoms of their own, and no nodes.
	isWritten map[*core.Predicate]bool
	// resolved marks the procedures that read nothing which waits.
	resolved map[*plan.Procedure]bool
	// skipsUnread says that an unread component has been left out. Then so must those be that could read it.
	skipsUnread bool
	// guesses holds those for the clauses of the current component.
	guesses map[*plan.Clause]match.Guess
	// wants holds what the definitions have been narrowed to.
	wants map[*core.Predicate][]*want

	// sums holds the predicates that only pass on assigned sums.
	sums map[*core.Predicate]*passedSums
	// deferredSums holds those of their sums that have been measured, by the procedure for their tuples.
	deferredSums map[*plan.Procedure]*assignedSum
	// flat holds the results of flattened, and named the clauses of the helpers that nameExtremes has made.
	flat  map[*plan.Clause]*plan.Clause
	named map[*core.Predicate]*plan.Clause
	// hasExtremes marks the grounded predicates that have one in some clause.
	hasExtremes map[*core.Predicate]bool
	// observedAs says for some helpers whether their domain is observed. That of any other is taken to be.
	observedAs map[*core.Predicate]bool

	// bounded is the result of learnBounds, and boundsRead marks the constraints that have given exclusive sets.
	bounded    map[*core.Predicate]bool
	boundsRead map[*plan.Clause]bool
	// sizesWithHelpers holds the results of SizeWithHelpers.
	sizesWithHelpers map[*plan.Clause]float64
	// rulesRead marks the predicates that readRules has had.
	rulesRead map[*core.Predicate]bool
}

func newPass(step int32) pass {
	return pass{
		step:         step,
		grounded:     map[*core.Predicate]*plan.Whole{},
		deferred:     map[*core.Predicate]*deferral{},
		resolved:     map[*plan.Procedure]bool{},
		guesses:      map[*plan.Clause]match.Guess{},
		hasExtremes:  map[*core.Predicate]bool{},
		wants:        map[*core.Predicate][]*want{},
		sums:         map[*core.Predicate]*passedSums{},
		deferredSums: map[*plan.Procedure]*assignedSum{},
		flat:         map[*plan.Clause]*plan.Clause{},
		named:        map[*core.Predicate]*plan.Clause{},
		observedAs:   map[*core.Predicate]bool{},
		isWritten:    map[*core.Predicate]bool{},
		rulesRead:    map[*core.Predicate]bool{},
		bounded:      map[*core.Predicate]bool{},
		boundsRead:   map[*plan.Clause]bool{},

		sizesWithHelpers: map[*plan.Clause]float64{},
	}
}
