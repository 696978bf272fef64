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
	// cheapDefinition is the guessed work up to which a definition is rather grounded than left unknown to
	// a larger one that reads it. That takes a few milliseconds, and only its atoms that are read get written.
	cheapDefinition = 50_000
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
	// A staircase is first tried up to firstStaircase literals, which take a few milliseconds. Each further try
	// allows staircaseGrowth times as many, so the result is within that factor of the better way.
	firstStaircase, staircaseGrowth = 100_000, 3
	// mostAlternatives bounds the clauses that one becomes, and mostUnfoldings the atoms replaced on the way.
	mostAlternatives, mostUnfoldings = 8, 64
	// mostSearchedRules bounds the rules of a predicate that are searched for each of its readers.
	mostSearchedRules = 16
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

// These are for decompositions, which are weighed while a recursion runs. See contest.go.
const (
	// compileWork is about the work of ordering and compiling one goal.
	compileWork = 2000
	// The search for a join order takes one part in searchShare of the work that it expects, up to mostSearchWork.
	// A short body has few orders, so it also takes no more than tripleWork times the cube of its length.
	searchShare, mostSearchWork, tripleWork = 2, 2_000_000, 500
	// An estimate takes walkWork for each goal, and its search for an order pairWork for each pair of them.
	walkWork, pairWork = 8000, 1500
	// probeWork is that of putting a row in an index, or of looking one up.
	probeWork = 3
	// planWork is that of the search for a decomposition, for each pair of goals.
	planWork = 100
	// mostDecomposedGoals bounds the bodies that are decomposed, as the search takes time cubic in their length.
	mostDecomposedGoals = 250
	// sampledRows is how many rows tell how many values a variable has. Fewer seldom hold one value twice.
	sampledRows = 256
	// unseenHeads is how many atoms that are no facts a head is taken to have yet to come.
	// A recursion often starts from a few facts, which say nothing of the rest.
	unseenHeads = 16

	// lookGrowth is by how much a clause's work grows from one look at it to the next.
	// All looks together then cost little beside that work, and a gain is seen before much of it is lost.
	lookGrowth = 3
	// paidLookShare keeps a look that the reserve cannot pay for within one part in so many of the clause's work.
	paidLookShare = 8

	// replanGain is how many times cheaper than the running one a decomposition must look, as it starts from nothing.
	replanGain = 4
	// runawayGrowth is how many times its expected work a decomposition may take before a run is given up
	// to look for a better one. That run may have to be repeated, so it is far above lookGrowth.
	runawayGrowth = 32

	// borrowGain is how many times fewer values an atom must allow for a variable to be copied into a helper.
	borrowGain = 4
	// smallStep is the work below which a variable is eliminated though that seems to gain nothing.
	// The relations may still grow, and the helper costs little if they do not.
	smallStep = 50_000
	// An order lets half of the bindings pass, and any other test but an equation most.
	orderShare, testShare = 0.5, 0.9

	// workersFrom is the work from which a plain clause with no better form is left to the workers. It takes 10 ms.
	workersFrom = 2_000_000
	// workersLoss bounds what is lost by giving up a run for the workers to one part in so many of the clause's work.
	workersLoss = 8
	// hiddenGain is how many times a decomposition the whole join must be for its clause to be counted further.
	// Estimates stop at the first witness, and so miss the others that later rounds bring.
	hiddenGain = 30
	// mostHeld bounds the words of the matches that wait for the end of their run.
	// That is 2 MiB. A longer run is given up for the workers, and all that it has held is lost.
	mostHeld = 512 << 10
)
