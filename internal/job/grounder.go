package job

import (
	"time"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// A Grounder grounds a plan into a sink when it is asked to. It never calls a solver, so its caller owns the loop.
type Grounder interface {
	// Ground grounds the program, or the next step of an incremental one.
	// The sink has been given all of that when it returns.
	Ground() error
	// GroundLazily is Ground, less the constraints that the option Lazy picks. It returns nil if there are none.
	GroundLazily() (LazyGrounder, error)
	// Close gives the last notes and frees what the grounder holds. It leaves the sink open.
	// It does nothing after a failure, or when it is called again.
	Close() error
}

// A LazyGrounder holds the constraints that a Grounder has left out, until that is closed.
// A candidate is given as those of its watched atoms that hold.
type LazyGrounder interface {
	// Watched returns the atoms of which a candidate must say whether they hold.
	Watched() []emit.Atom
	// Check writes the instances that a candidate breaks, if it can find them in the time that is left.
	Check(candidate []emit.Atom, left time.Duration) (Finding, error)
	// IsAnswerSet reports whether it breaks none, and writes nothing.
	IsAnswerSet(candidate []emit.Atom) (bool, error)
	// EndRound must come between the candidates of one call of the solver, and the next call. It may write more.
	EndRound(took time.Duration) error
	// Patience returns how long all rounds may take before GroundRest is the better way.
	Patience() time.Duration
	// GroundRest writes all instances. No candidate can be checked after that.
	GroundRest() error
	// LastAtom returns the highest number in use, and NewAtom takes the next for a rule of the caller's.
	LastAtom() emit.Atom
	NewAtom() emit.Atom
}

// A Finding is what the check of a candidate has shown.
type Finding uint8

// The findings.
const (
	BreaksSome Finding = iota
	BreaksNothing
	TakesTooLong
)

// Planned is what the packages of this module may do with a plan.
type Planned interface {
	Program() *Program
	// Refusal returns why the plan cannot be grounded, if it cannot.
	Refusal() error
	// IsWhole reports whether a component is grounded bottom-up.
	IsWhole(c *core.Component) bool
	MayChooseOnDemand() bool
	NewGrounder(j *Job, sink emit.Sink) Grounder
}

// A Plan has no methods, so that compose.Plan can be defined as one and export nothing of Planned.
type Plan struct{ planned Planned }

// NewPlan wraps a plan for other programs to hold.
func NewPlan(planned Planned) *Plan { return &Plan{planned} }

// UnwrapPlan is the inverse of NewPlan.
func UnwrapPlan(p *Plan) Planned { return p.planned }
