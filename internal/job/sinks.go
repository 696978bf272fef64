package job

import (
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A SolverSink is the input of a solver whose answers fp2ground reads itself. That solver is given numbers
// for names, so terms stay as they were typed. No other sink is shown the verdicts of queries.
type SolverSink interface {
	TakesAnyName()
}

// A Witness is a sink that takes atoms and shown terms as they are stored, in the place of their names.
type Witness interface {
	// Begin reports whether it wants all atoms of the user's predicates, or only those that are shown.
	Begin(p *plan.Plan) (wantsAll bool)
	// Atom is given 0 for a fact. It may be told of an atom more than once.
	Atom(pred *core.Predicate, args []term.Term, atom emit.Atom)
	Term(t term.Term, condition emit.Literal)
}
