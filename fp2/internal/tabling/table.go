// Package tabling solves on-demand calls top-down. Each call is solved once, and
// its answers go into a table that all workers share.
//
// The answers to a call, their order and their definitions depend on the call
// alone: not on who solved it, when, or from where a loop was entered. So the
// output is the same however the workers meet.
package tabling

import (
	"cmp"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/fp2ground/fp2ground/internal/engine/demand"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Table holds the compiled procedures and the calls made so far.
type Table struct {
	env     *match.Environment
	nodes   *support.Nodes
	setting demand.Setting

	procedures []*procedure
	numbers    map[*plan.Procedure]match.CalleeID
	compiled   int
	accounts   map[*core.Component]*account

	// A call's record is its state, its procedure and its inputs.
	records *term.Arena
	calls   *term.Interner
	// publishing is held while the calls of a loop become solved.
	publishing sync.Mutex
}

type procedure struct {
	*plan.Procedure
	joins           []*match.Join
	inputs, outputs int
	kept            int // how many outputs its answers keep
	registers       int // enough for any of the joins
	budget          *job.Budget
	keep            core.Keep
	acyclic         bool // see plan.Treatment
	hasOptima       bool // its component has a table with min or max
	readsList       bool // its last input is a list, whose elements give its answers
	// optionalCalls counts the calls of its component, if that is optional.
	optionalCalls *atomic.Int64
}

// An account is what the procedures of one component share.
type account struct {
	budget    *job.Budget
	calls     atomic.Int64
	hasOptima bool
}

// NewTable returns an empty table.
func NewTable(setting demand.Setting) *Table {
	t := &Table{
		env: setting.Compiler, nodes: setting.Nodes, setting: setting, records: term.NewArena(31),
		numbers: map[*plan.Procedure]match.CalleeID{}, accounts: map[*core.Component]*account{},
	}
	t.calls = term.NewInterner(t.records, 1)
	return t
}

// Callee implements demand.Engine.
func (t *Table) Callee(goal plan.Goal) match.CalleeID {
	if goal.Kind == core.Aggregates {
		t.nodes.RegisterAggregate(goal.Literal)
	}
	number, known := t.numbers[goal.Callee]
	if known {
		return number
	}
	p := &procedure{Procedure: goal.Callee, inputs: len(goal.Callee.Pattern.Positions(true))}
	p.outputs = p.Pred.Arity - p.inputs
	p.kept = p.outputs
	p.keep = p.Pred.Search.Keep
	p.readsList = p.keep == core.KeepElements || p.Pred.Search.IsMember && p.Pattern.Mode(1) != plan.Free
	p.acyclic = t.setting.Plan.Treatments[p.Pred.Component].Acyclic
	if goal.Kind == core.Aggregates {
		p.kept = support.TalliedColumns(goal.Literal)
	} else {
		t.openAccount(p)
	}
	number = match.CalleeID(len(t.procedures))
	t.numbers[goal.Callee] = number
	t.procedures = append(t.procedures, p)
	return number
}

func (t *Table) openAccount(p *procedure) {
	component := p.Pred.Component
	a := t.accounts[component]
	if a == nil {
		isOptimum := func(pred *core.Predicate) bool { return pred.Search.Keep.IsOptimum() }
		a = &account{hasOptima: slices.ContainsFunc(component.Preds, isOptimum)}
		t.accounts[component] = a
	}
	p.hasOptima = a.hasOptima
	// The defaults apply only to procedures that have no proof.
	if budget := t.env.Job.Limits.NewBudget(p.Proof.Failure != nil); budget != nil {
		a.budget = cmp.Or(a.budget, budget)
		p.budget = a.budget
	}
	if t.setting.Plan.Treatments[component].Optional {
		p.optionalCalls = &a.calls
	}
}

// countOptional counts a new call of a component that could be grounded whole.
// Only distinct calls count, so the workers do not show in the result.
func (t *Table) countOptional(p *procedure) {
	calls := p.optionalCalls.Add(1)
	first := t.env.Job.Thresholds.OptionalCalls
	if calls%first != 0 {
		return
	}
	times := uint64(calls / first)
	if isPowerOfFour := bits.OnesCount64(times) == 1 && bits.TrailingZeros64(times)%2 == 0; isPowerOfFour {
		t.setting.ManyCalls(p.Pred.Component, calls)
	}
}

// Prepare compiles the procedures that joins have come to call. What they read
// must be grounded by now, and no worker may be running.
func (t *Table) Prepare() {
	for ; t.compiled < len(t.procedures); t.compiled++ {
		p := t.procedures[t.compiled]
		for _, clause := range p.Clauses {
			join := t.env.Compile(clause, match.NoDelta)
			join.Look(match.Everything)
			p.joins = append(p.joins, join)
			p.registers = max(p.registers, join.Registers())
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
	workerBits = 6
	maxClaims  = 1 << (32 - kindBits - workerBits)
)

// This does not compile unless a claim has room for every worker.
const _ = uint(1<<workerBits - job.MaxWorkers)

func (s state) kind() state              { return s & (1<<kindBits - 1) }
func (s state) answers() support.Answers { return support.Answers(s >> kindBits) }

func solvedBy(answers support.Answers) state { return state(answers)<<kindBits | solved }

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
func (t *Table) publish(c call, answers support.Answers) support.Answers {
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
func (t *Table) publishLoop(calls []call, answers []support.Answers) {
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
