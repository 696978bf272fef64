package shrink

import "github.com/fp2ground/fp2ground/internal/job"

// This file is the cost model: every number by which a rewriting is weighed, paid for or given up. None changes an
// answer. Those that tests lower are in job.Thresholds. A name in brackets is the snapshot in testdata/auto that
// shows the case, and BenchmarkEstimates tells how far the estimates are from the counts.

// Size is counted in literals.
const (
	// ruleSize is what a rule takes beyond its body: its head, and its framing.
	ruleSize = 2
	// factSize stands for an instance over facts alone, which writes next to nothing but takes a little time.
	factSize = 0.1
	// tickSize is what trying a candidate adds to a plain clause: a slow rule costs even if it writes nothing.
	tickSize = factSize / job.WorkPerInstance
	// usualRule turns a size into a number of rules, for reports.
	usualRule = ruleSize + 1
	// linkShare is the size of the links of a chain, beside that of the helper whose rows they join [chain].
	linkShare = 0.5
	// recursiveFanout stands for the matches of an atom that is still being derived, and has a variable of its own.
	recursiveFanout = 16
)

// Work is counted in candidates tried.
const (
	// workPerLiteral is the work of writing one.
	workPerLiteral = 5
	// workPerRow is that of following the paths into a row, to find the ranges of its values.
	workPerRow = 4
	// workPerGroup is less than half of what it takes to spell out even a small sum.
	workPerGroup = 400
	// lookWork is about what the first estimate of a clause costs.
	lookWork = 50_000
	// usesOfRequest says how often a request for a sum is handled: it is derived, grouped, weighed and evaluated.
	usesOfRequest = 4
)

// A gain is how many times smaller something becomes.
const (
	// clearGain is what a clause must gain. New atoms can make the search harder, so less is not worth the risk.
	clearGain = 2.5
	// cheapGain is enough if the helpers are smaller than the clause by a factor of fewHelpers,
	// as there are then few new atoms.
	cheapGain, fewHelpers = 1.6, 12
	// leastGain is what one step must gain. With less, it only adds atoms.
	leastGain = 1.3
	// smallStepHelpers is fewHelpers for a step that gains less than clearGain, but may be the first of many.
	smallStepHelpers = fewHelpers / 2
	// partGain is the gain of a small step for which a larger one waits, as two small ones cost less.
	partGain = 2
	// guessMargin lets much smaller clauses be looked at too, as the first guess is rough.
	guessMargin = 8
	// leastSpelled is the size up to which the values of a sum stay as the user wrote them.
	leastSpelled = 300
	// manyTuples is from how many on the values of an assigned aggregate are worth avoiding. Fewer stay readable.
	manyTuples = 16
	// wantGain is how many times fewer the wanted values must be than the instances of their definition.
	// Finding one costs about as much as an instance, and that is lost if they turn out to narrow nothing.
	wantGain = 4
	// leastChosen is from how many chosen values on a linear test becomes a weight rule. For two, a chain is as
	// small and tells the solver more.
	leastChosen = 3
	// mostFilters bounds the literals that a reader may add to each instance of a definition that it unfolds.
	// That has at least two of its own and a head, so it grows by half at most.
	mostFilters = 2
)

// A share is one in so many. See account.go.
const (
	// plainShare of the plain clause's work may be spent. That is the promise of at most half as much again.
	plainShare = 2
	// runShare of the run's work may be spent on clauses that do not pay for themselves.
	runShare = 8
	// rehearsalShare bounds a rehearsal by the expected work of the plain clause. It is done twice if that runs.
	rehearsalShare = 4
	// lookShare of the reserve may go to first estimates, as most of those find nothing.
	lookShare = 4
	// paymentsPerClaim is for how many payments one claim on a sum is made, as each claim takes a count.
	paymentsPerClaim = 16
)

// These bound the searches.
const (
	// mostGoals bounds the bodies that are rewritten, as the search takes time cubic in their length.
	mostGoals = 40
	// mostTries bounds the eliminations that are carried out for one step, of which one is kept.
	mostTries = 4
	// mostDimensions bounds the inner terms that links compare by order, as chains grow with their product [staircase].
	mostDimensions = 3
	// mostAlternatives bounds the clauses that one becomes, and mostUnfoldings the atoms replaced on the way.
	mostAlternatives, mostUnfoldings = 8, 64
	// mostImplyingRules bounds the rules that are searched for an atom which they all imply.
	mostImplyingRules = 16
	// mostPairs bounds the pairs of a clause for a predicate and a reading of it, as each pair is compared.
	mostPairs = 10_000
	// mostReadings bounds those from which a demand is found, as each takes estimates.
	mostReadings = 16
	// mostWants bounds the different sets of arguments in a demand. An instance may be derived for each.
	mostWants = 3
	// mostNesting bounds how deep in the rules for a condition the members of an exclusive set are looked for.
	mostNesting = 2
	// The values of a sum are counted from firstValues on, and then valuesGrowth times as many each time.
	// A few are mostly proof enough, and all of them can be millions [sum_not_when_capped].
	firstValues, valuesGrowth = 64, 8
)
