package shrink

// The tuning of decompositions. Work is in candidates tried.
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
	mostHeld = 4 << 20
)
