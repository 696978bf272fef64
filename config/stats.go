package config

import "time"

// Stats describe one stage of a run, so far.
type Stats struct {
	// Stage is "read", "plan", "ground" or "solve". The last two take turns, and each has only its own time.
	Stage string
	// Done says that the stage has ended, well or not.
	Done    bool
	Time    time.Duration
	Workers int

	Atoms int64 // stored, facts included
	Calls int64 // solved on demand or for aggregates
	Rules int64 // written
	// Step is the step of an incremental program that is being grounded or solved.
	Step int
	// Lazy lists the constraints that are or have been lazy, and Round counts the solver's calls for them.
	Lazy  []LazyConstraint
	Round int

	// Current is the statement being grounded, if any.
	Current Statement
	// Profile is set once the stage is done, if the options ask for it. The slowest statement comes first.
	Profile []Cost
}

// A Statement is a rule or a directive of the program.
type Statement struct {
	File string
	Line int
	// Text is its source on one line, shortened if it is long.
	Text string
}

// A LazyConstraint is grounded only where the solver's candidates break it.
type LazyConstraint struct {
	Statement
	// Instances estimates all that it has, and Added counts those that the rounds have needed.
	Instances, Added int64
	// InFull says that it has been grounded after all.
	InFull bool
}

// A Cost is what grounding one statement took.
type Cost struct {
	Statement
	// Time adds up over the workers.
	Time time.Duration
	// Tried counts the candidates that its joins looked at, and Instances their matches.
	Tried, Instances int64
	// JoinOrders holds its literals in the orders in which they were joined.
	JoinOrders []string
	// Shrunk says how it was rewritten, and what that saved. It is empty if it was not.
	Shrunk string
	// WhyLarge says why a large statement was not shrunk, or not further, and Help what would help.
	WhyLarge, Help string
}
