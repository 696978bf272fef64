package match

import (
	"math/rand/v2"
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// The estimate of a join comes from so many walks, each of which tries up to so many candidates of a loop.
const walks, triesPerLoop = 96, 24

// An Estimate is about how large a join is.
type Estimate struct {
	// Matches counts its matches, and Ticks the candidates that it tries for them.
	Matches, Ticks float64
	// Cost is the work that making the estimate took, in candidates.
	Cost int64
}

// compileCost is about the work of ordering and compiling one goal, in candidates.
const compileCost = 2000

// Estimate returns about how large a clause without calls is.
//
// It is Knuth's method for the size of a search tree: walk down through the
// loops by random candidates, and multiply the shares that pass. Unlike the
// guesses that order a join, it sees comparisons, and columns that depend on each other.
func (env *Environment) Estimate(clause *plan.Clause) Estimate {
	return env.EstimateFrom(clause, NoDelta)
}

// EstimateFrom is Estimate for the order that starts with the goal at a position, as a delta rule's does.
// That goal's relation then needs no index.
func (env *Environment) EstimateFrom(clause *plan.Clause, first int) Estimate {
	w := env.newWalker(clause, first)
	total := 0.0
	for range walks {
		total += w.walk(nil, false)
	}
	return Estimate{Matches: total / walks, Ticks: w.candidates / walks, Cost: w.cost()}
}

// EstimateDistinct is Estimate with only one match for each value that some variables take together.
func (env *Environment) EstimateDistinct(clause *plan.Clause, wanted core.Bindings) Estimate {
	var variables []core.Expr
	for v, isWanted := range wanted {
		if isWanted {
			variables = append(variables, core.Var(v).Expr())
		}
	}
	rule := *clause.Rule
	rule.Head = []core.Atom{{Args: variables}}
	all := env.newWalker(&plan.Clause{Rule: &rule, Goals: clause.Goals}, NoDelta)
	allKnown := plan.Uniform(plan.Known, len(variables))
	given := env.newWalker(&plan.Clause{Rule: &rule, Goals: clause.Goals, Pattern: allKnown}, NoDelta)
	total := 0.0
	for range walks {
		paths := all.walk(nil, true)
		if paths == 0 {
			continue
		}
		// A value that has many witnesses is reached by as many paths.
		const tries = 3
		values := all.frame.AppendMatch(nil)[:len(variables)]
		witnesses := 0.0
		for range tries {
			witnesses += given.walk(values, true) / tries
		}
		total += paths / max(1, witnesses)
	}
	return Estimate{Matches: total / walks, Ticks: all.candidates / walks, Cost: all.cost() + given.cost()}
}

type walker struct {
	machine   *Machine
	join      *Join
	frame     Frame
	registers []term.Term
	random    *rand.Rand
	// candidates adds up what each walk has made of the candidates of the whole join.
	candidates float64
}

func (w *walker) cost() int64 {
	// A candidate that is picked at random may miss the cache.
	const costPerPick = 2
	return costPerPick*w.machine.Ticks + compileCost*int64(len(w.join.Clause.Goals))
}

func (env *Environment) newWalker(clause *plan.Clause, first int) *walker {
	join, _ := env.compile(clause, first)
	join.Look(Everything)
	// The seed is fixed, as estimates decide what is written.
	return &walker{
		machine: env.loneMachine(true), join: join,
		registers: make([]term.Term, join.Registers()), random: rand.New(rand.NewPCG(1, 1)),
	}
}

// walk returns the product of the passing candidates along one way down. Unless
// everyWitness, a loop that the matcher would leave at its first witness counts for one.
func (w *walker) walk(inputs []term.Term, everyWitness bool) float64 {
	if !w.machine.Start(&w.frame, w.join, w.registers, inputs) {
		return 0
	}
	paths := 1.0
	for at := int32(1); w.join.loops[at].kind != finish && paths > 0; at++ {
		passing, candidates := w.pick(&w.join.loops[at])
		if !everyWitness && passing > 1 && w.join.cutsAt(at) {
			candidates /= passing
			passing = 1
		}
		w.candidates += paths * candidates
		paths *= passing
	}
	return paths
}

// pick leaves a random passing candidate of a loop in the registers, and estimates how many of all pass.
func (w *walker) pick(s *loop) (passing, all float64) {
	w.machine.open(s, w.registers)
	if s.kind == apply {
		return w.pickValue(s)
	}
	at := s.cursorIn(w.registers)
	first, end := at.get()
	count := end - first
	passes := func(candidate uint32) bool {
		at.set(candidate, candidate+1)
		return w.machine.advance(s, w.registers)
	}
	// If few pass, more are tried, so that a walk seldom ends for nothing.
	const mostTries = 40 * triesPerLoop
	var tried, passed, chosen uint32
	triesAll := count <= 4*triesPerLoop
	for ; tried < min(count, mostTries) && (tried < triesPerLoop || passed == 0 || triesAll); tried++ {
		candidate := first + tried
		if !triesAll {
			candidate = first + w.random.Uint32N(count)
		}
		if passes(candidate) {
			passed++
			if w.random.Uint32N(passed) == 0 {
				chosen = candidate
			}
		}
	}
	if passed == 0 {
		return 0, float64(count)
	}
	passes(chosen)
	return float64(count) * float64(passed) / float64(tried), float64(count)
}

// pickValue is pick for the values of a function. They can only be tried in order, so it takes the first that passes.
func (w *walker) pickValue(s *loop) (passing, all float64) {
	start := *s.cursorIn(w.registers)
	before := w.machine.Ticks
	for w.machine.advance(s, w.registers) {
		passing++
	}
	all = float64(w.machine.Ticks - before)
	*s.cursorIn(w.registers) = start
	w.machine.advance(s, w.registers)
	return passing, all
}

// Values describes what an atom can give one of its variables.
type Values struct {
	Var core.Var
	// Low and High hold if AllIntegers does.
	AllIntegers bool
	Low, High   int32
}

// ValuesOf looks at the rows that have an atom's constants and shape.
func ValuesOf(terms *term.Builder, r *relation.Relation, args []core.Expr) (values []Values) {
	all := leaves(args)
	variables := slices.DeleteFunc(slices.Clone(all), func(l leaf) bool { return l.Kind != core.Variable })
	for _, l := range variables {
		values = append(values, Values{Var: l.Var, AllIntegers: true})
	}
	isFirst := true
	for row := range r.Len() {
		tuple := r.At(row)
		differs := func(l leaf) bool {
			found := l.path.Follow(terms, tuple)
			return found == term.None || l.Kind == core.Ground && found != l.Term
		}
		if slices.ContainsFunc(all, differs) {
			continue
		}
		for i := range variables {
			n, isInteger := terms.Int(variables[i].path.Follow(terms, tuple))
			if isFirst {
				values[i].Low = n
				values[i].High = n
			}
			values[i].AllIntegers = values[i].AllIntegers && isInteger
			values[i].Low = min(values[i].Low, n)
			values[i].High = max(values[i].High, n)
		}
		isFirst = false
	}
	// Of a variable that lies deeper than an index looks, nothing is known.
	core.EachVar(args, func(e *core.Expr) {
		if !slices.ContainsFunc(variables, func(l leaf) bool { return l.Expr == e }) {
			values = append(values, Values{Var: e.Var})
		}
	})
	return values
}
