// Package tabling solves on-demand calls top-down. Each call is solved once, and
// its answers go into a table that all workers share.
//
// The answers to a call, their order and their definitions depend on the call
// alone: not on who solved it, when, or from where a loop was entered. So the
// output is the same however the workers meet.
package tabling

import (
	"sync"
	"sync/atomic"

	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/ground"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/match"
	"github.com/fp2ground/fp2ground/internal/term"
)

// A Table holds the compiled procedures and the calls made so far.
type Table struct {
	env   *match.Environment
	nodes *ground.Nodes
	// inputTerms marks where the terms of the input end.
	inputTerms term.Term

	procedures []*procedure
	numbers    map[*core.Procedure]match.CalleeID
	compiled   int
	budgets    map[*core.Component]*job.Budget

	// A call's record is its state, its procedure and its inputs.
	records *term.Arena
	calls   *term.Interner
	// publishing is held while the calls of a loop become solved.
	publishing sync.Mutex
}

type procedure struct {
	*core.Procedure
	plans           []*match.Plan
	inputs, outputs int
	kept            int // how many outputs its answers keep
	registers       int // enough for any of the plans
	budget          *job.Budget
}

// NewTable returns an empty table, and makes env compile calls against it.
func NewTable(env *match.Environment, nodes *ground.Nodes, inputTerms term.Term) *Table {
	t := &Table{
		env: env, nodes: nodes, inputTerms: inputTerms, records: term.NewArena(31),
		numbers: map[*core.Procedure]match.CalleeID{}, budgets: map[*core.Component]*job.Budget{},
	}
	t.calls = term.NewInterner(t.records, 1)
	env.Callee = t.callee
	return t
}

func (t *Table) callee(goal core.Goal) match.CalleeID {
	if goal.Kind == core.Fold {
		t.nodes.RegisterFold(goal.Literal)
	}
	p := goal.Callee
	number, known := t.numbers[p]
	if !known {
		inputs := len(p.Pattern.Positions(true))
		number = match.CalleeID(len(t.procedures))
		t.numbers[p] = number
		compiled := &procedure{Procedure: p, inputs: inputs, outputs: p.Pred.Arity - inputs, budget: t.budgetOf(p)}
		if compiled.kept = compiled.outputs; goal.Kind == core.Fold {
			compiled.kept = ground.TalliedColumns(goal.Literal)
		}
		t.procedures = append(t.procedures, compiled)
	}
	return number
}

func (t *Table) budgetOf(p *core.Procedure) *job.Budget {
	component, limits := p.Pred.Component, t.env.Job.Limits
	if component == nil || p.Proof.Doubt == nil && limits.Atoms <= 0 && limits.Depth <= 0 {
		return nil
	}
	if t.budgets[component] == nil {
		t.budgets[component] = limits.NewBudget(p.Proof.Doubt != nil)
	}
	return t.budgets[component]
}

// Prepare compiles the procedures that plans have come to call. What they read
// must be grounded by now, and no worker may be running.
func (t *Table) Prepare() {
	for ; t.compiled < len(t.procedures); t.compiled++ {
		p := t.procedures[t.compiled]
		for _, clause := range p.Clauses {
			plan := t.env.Compile(clause, match.NoDelta)
			plan.Look(match.Everything)
			p.plans, p.registers = append(p.plans, plan), max(p.registers, plan.Registers())
		}
	}
}

// A call is the address of a call's record.
type call term.Cell

// A state says how far a call is. Its low bits are one of the kinds below.
type state uint32

const (
	unsolved state = iota
	solved         // the rest is its answers
	claimed        // the rest names a worker and its goal; only calls that may loop are claimed
	// changing marks the calls of a loop just before they are all solved.
	changing

	kindBits   = 2
	workerBits = 6 // enough for job.MaxWorkers
	maxClaims  = 1 << (32 - kindBits - workerBits)
)

func (s state) kind() state             { return s & (1<<kindBits - 1) }
func (s state) answers() ground.Answers { return ground.Answers(s >> kindBits) }

func solvedBy(answers ground.Answers) state { return state(answers)<<kindBits | solved }

func claim(worker, goal int) state { return state(goal<<workerBits|worker)<<kindBits | claimed }

func (s state) claim() (worker, goal int) {
	return int(s>>kindBits) & (1<<workerBits - 1), int(s >> (kindBits + workerBits))
}

func (t *Table) word(c call) *uint32 { return (*uint32)(&t.records.At(term.Cell(c) - 1)[0]) }

func (t *Table) inputs(c call, p *procedure) []term.Term {
	return t.records.At(term.Cell(c))[1:][:p.inputs]
}

// state returns the state of a call, and never changing.
func (t *Table) state(c call) state {
	s := state(atomic.LoadUint32(t.word(c)))
	if s == changing {
		t.publishing.Lock()
		defer t.publishing.Unlock()
		return state(atomic.LoadUint32(t.word(c)))
	}
	return s
}

func (t *Table) swap(c call, from, to state) bool {
	return atomic.CompareAndSwapUint32(t.word(c), uint32(from), uint32(to))
}

// publish solves a call, and returns its answers: those of another worker, if that was faster.
func (t *Table) publish(c call, answers ground.Answers) ground.Answers {
	for {
		if s := t.state(c); s.kind() == solved {
			return s.answers()
		} else if t.swap(c, s, solvedBy(answers)) {
			return answers
		}
	}
}

// publishLoop solves the calls of a loop. Their answers refer to each other, so
// no worker may see some of them solved and take the others to be open.
func (t *Table) publishLoop(calls []call, answers []ground.Answers) {
	t.publishing.Lock()
	defer t.publishing.Unlock()
	for _, c := range calls {
		for s := unsolved; s.kind() != solved && !t.swap(c, s, changing); {
			s = state(atomic.LoadUint32(t.word(c)))
		}
	}
	for i, c := range calls {
		t.swap(c, changing, solvedBy(answers[i]))
	}
}
