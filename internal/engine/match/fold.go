package match

import (
	"math"
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A fold is an aggregate over facts that the machine evaluates by itself. A call would list all its tuples.
// A fold stops once its guards are decided, or reads its value off sorted tuples.
//
// It gives no note and no error. Where the call might (totality.go), the call is made after all.
type fold struct {
	// function is Count for a conditional literal, which holds if it has no counterexample.
	function      core.Function
	isConditional bool
	// width is the number of terms in a tuple.
	width    int
	elements []*element
	// checks cover the clauses that the call would run, if they compute or have weights.
	checks []*totality
	// cutoff is set if a failure can end an earlier loop.
	cutoff *cutoff
}

// An element gives tuples to a fold.
type element struct {
	clause *plan.Clause
	join   *Join
	// sorted, if set, spares running the join.
	sorted *sortedTuples
}

// An extreme is the first term of the tuples of #min or #max, and which way it gets better.
type extreme struct {
	value  *core.Expr
	better trend
}

// findFolds decides which aggregates among some ordered goals are folded.
func (c *compiler) findFolds(goals []orderedGoal) {
	calls := 1.0
	var bound core.Bindings
	for i, g := range goals {
		calls = max(calls, g.probes*g.fanout)
		// Nothing tells how many answers a call has.
		if c.runsOften() || g.Callee != nil && g.Kind == core.Holds {
			calls = math.MaxFloat32
		}
		if g.Kind != core.Aggregates || !c.isLargeOverFacts(g.Goal) {
			continue
		}
		if c.folds == nil {
			c.folds = map[int]*fold{}
			bound = make(core.Bindings, len(c.bound))
			bound.Bind(c.join.Clause.Inputs())
		}
		for _, earlier := range goals[:i] {
			bound.BindLiteral(earlier.Literal)
		}
		assigned, _ := bound.Assigned(g.Literal)
		c.folds[g.position] = c.newFold(g.Goal, calls, assigned != core.NoGuard)
	}
}

// isLargeOverFacts reports whether an aggregate reads only facts, and enough of them for a fold to matter.
func (env *Environment) isLargeOverFacts(aggregate plan.Goal) (isLarge bool) {
	if aggregate.Aggregate.Function == core.List || aggregate.Pred.Search.Keep != core.KeepAll {
		return false
	}
	for _, clause := range aggregate.Callee.Clauses {
		for _, g := range clause.Goals {
			if g.Callee != nil || g.Open || g.Kind == core.Applies {
				return false
			}
			if g.Kind != core.Holds {
				continue
			}
			r := env.Stored(g)
			if !r.Complete || !r.AllCertain() {
				return false
			}
			isLarge = isLarge || float64(r.Len()) >= env.Job.Thresholds.CostlyFanout
		}
	}
	return isLarge
}

// rowsRead adds up the rows of the positive atoms among some goals.
func (env *Environment) rowsRead(goals []plan.Goal) (rows float64) {
	for _, g := range goals {
		if g.Generates() {
			rows += float64(env.Stored(g).Len())
		}
	}
	return rows
}

// newFold returns the fold of an aggregate that is evaluated about so many times, or nil if calls do as well.
func (env *Environment) newFold(aggregate plan.Goal, calls float64, assigns bool) *fold {
	f := &fold{function: aggregate.Aggregate.Function, width: aggregate.Pred.Arity - len(aggregate.Args)}
	clauses, ok := f.clausesOf(aggregate, env.Terms.Store)
	if !ok {
		return nil
	}
	work, rows := 0.0, 0.0
	for _, clause := range aggregate.Callee.Clauses {
		work += env.workOfCall(clause)
		rows += env.rowsRead(clause.Goals)
	}
	paysForPass := env.paysForPass(calls*work, rows)
	needsChecks := func(clause *plan.Clause) bool { return needsCheck(clause, f.function) }
	isCheap := work < env.Job.Thresholds.CostlyFanout
	if isCheap || !paysForPass && slices.ContainsFunc(aggregate.Callee.Clauses, needsChecks) {
		return nil
	}

	// Sorted tuples are added up without being seen, so no other element may have one of them.
	maySort := paysForPass && calls >= env.Job.Thresholds.CostlyProbes &&
		(f.ignoresRepeats() || !env.mayShareTuples(clauses))
	gains := !assigns
	for _, clause := range clauses {
		e := &element{clause: clause}
		if maySort {
			e.sorted = env.newSortedTuples(f, clause)
		}
		e.join = env.compileElement(f, clause, paysForPass && e.sorted == nil)
		gains = gains || e.sorted != nil || e.join.bestFirst != 0
		f.elements = append(f.elements, e)
	}
	if !gains {
		return nil
	}
	for _, clause := range aggregate.Callee.Clauses {
		if needsChecks(clause) {
			f.checks = append(f.checks, env.newTotality(clause, f.function))
		}
	}
	return f
}

// clausesOf returns the clauses that give the fold its tuples. It reports false for an aggregate that has no fold.
func (f *fold) clausesOf(aggregate plan.Goal, terms *term.Store) ([]*plan.Clause, bool) {
	clauses := aggregate.Callee.Clauses
	for _, clause := range clauses {
		inputs := clause.Inputs()
		for i, input := range inputs {
			if input.Kind != core.Variable || slices.ContainsFunc(inputs[:i], isSameAs(&input)) {
				return nil, false
			}
		}
		// An empty tuple gets a note.
		if f.isExtreme() && tupleOf(clause)[0].Term == terms.Filler {
			return nil, false
		}
	}
	if f.function != core.All {
		return clauses, true
	}
	f.function = core.Count
	f.isConditional = true
	return counterexamples(clauses)
}

func isSameAs(e *core.Expr) func(core.Expr) bool {
	return func(other core.Expr) bool { return e.Same(&other) }
}

// workOfCall estimates the candidates that an element tries for one call.
func (env *Environment) workOfCall(clause *plan.Clause) float64 {
	order := env.joinOrder(clause, NoDelta)
	return (order.work - order.indexing) / unknownCount
}

func (env *Environment) compileElement(f *fold, clause *plan.Clause, maySort bool) *Join {
	c := env.newCompiler(clause, NoDelta)
	if f.isExtreme() && maySort && len(clause.Inputs()) > 0 {
		c.extreme = &extreme{value: &tupleOf(clause)[0], better: f.growth()}
	}
	join, _ := c.compile()
	join.Look(Everything)
	return join
}

// tupleOf returns the head arguments of an element that follow the global variables.
func tupleOf(clause *plan.Clause) []core.Expr { return clause.Rule.Head[0].Args[len(clause.Inputs()):] }

// newElement returns a clause with the variables of an element, some inputs, a tuple and other goals.
func newElement(like *plan.Clause, inputs, tuple []core.Expr, goals []plan.Goal) *plan.Clause {
	head := core.Atom{Pred: like.Rule.Head[0].Pred, Args: slices.Concat(inputs, tuple)}
	clause := plan.NewClause(like.Rule, core.Derive, []core.Atom{head}, goals)
	clause.Pattern = plan.Uniform(plan.Known, len(inputs)) + plan.Uniform(plan.Free, len(tuple))
	return clause
}

func (f *fold) isExtreme() bool { return f.function == core.Min || f.function == core.Max }

// ignoresRepeats reports whether a tuple that is counted twice changes nothing.
func (f *fold) ignoresRepeats() bool { return f.isExtreme() || f.isConditional }

// growth returns the way that the value goes as tuples are added, unless some have negative weights.
func (f *fold) growth() trend {
	if f.function == core.Min {
		return falling
	}
	return rising
}
