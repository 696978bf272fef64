package job

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// A Meter holds a job's counters. Any goroutine may read them while it runs.
type Meter struct {
	Current atomic.Pointer[core.Rule] // the rule being grounded
	Atoms   atomic.Int64              // stored atoms, facts included
	Calls   atomic.Int64              // on-demand calls solved
	Rules   atomic.Int64              // ground rules written
	Step    atomic.Int32              // of an incremental program
	// Lazy holds the statements that are or have been lazy, and Round counts the solver's calls for them.
	Lazy  atomic.Pointer[[]LazyStatement]
	Round atomic.Int32
	// Solver, if the job runs one, times the waiting for it.
	Solver atomic.Pointer[Stopwatch]

	mu sync.Mutex

	costs      map[diag.Span]*Cost
	rewritings []Rewriting
	obstacles  map[diag.Span]Obstacle
}

// A LazyStatement is a constraint that is grounded only where candidates break it.
type LazyStatement struct {
	Span diag.Span
	// Instances estimates all that it has, and Added counts those that the rounds have written.
	Instances float64
	Added     int64
	// IsInFull says that it has been grounded after all.
	IsInFull bool
}

// LazyStatements returns those recorded.
func (m *Meter) LazyStatements() []LazyStatement {
	if statements := m.Lazy.Load(); statements != nil {
		return *statements
	}
	return nil
}

// MarkAllInFull records that no statement is lazy any more.
func (m *Meter) MarkAllInFull() {
	statements := slices.Clone(m.LazyStatements())
	for i := range statements {
		statements[i].IsInFull = true
	}
	m.Lazy.Store(&statements)
}

// A Cost is the profile of one statement of the program.
type Cost struct {
	Span             diag.Span
	Nanos            atomic.Int64
	Tried, Instances atomic.Int64
	// Orders holds the latest join order of each core rule that the statement became.
	Orders []Order
}

// An Order lists the literals of a rule as they are joined.
type Order struct {
	Rule     *core.Rule
	Literals []diag.Span
}

// Cost returns the profile entry of a rule's statement, and records its join order.
func (m *Meter) Cost(order Order) *Cost {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.costs == nil {
		m.costs = map[diag.Span]*Cost{}
	}
	cost := m.costs[order.Rule.Span]
	if cost == nil {
		cost = &Cost{Span: order.Rule.Span}
		m.costs[cost.Span] = cost
	}
	for i := range cost.Orders {
		if cost.Orders[i].Rule == order.Rule {
			cost.Orders[i] = order
			return cost
		}
	}
	const mostOrders = 8
	if len(cost.Orders) < mostOrders {
		cost.Orders = append(cost.Orders, order)
	}
	return cost
}

// A Rewriting says how a statement was shrunk.
type Rewriting struct {
	Span diag.Span
	What string
	// Before and After estimate its ground rules. They are 0 for a rewriting that needs no estimate.
	Before, After float64
}

func (r Rewriting) String() string {
	if r.Before == 0 {
		return r.What
	}
	return fmt.Sprintf("%s: about %s ground rules in place of %s", r.What, roughly(r.After), roughly(r.Before))
}

// Rounded keeps two digits of an estimate.
func Rounded(n float64) int64 {
	text := strconv.FormatFloat(math.Ceil(min(n, 1e18)), 'e', 1, 64)
	rounded, _ := strconv.ParseFloat(text, 64) // it has just been written
	return int64(rounded)
}

func roughly(n float64) string {
	rounded := float64(Rounded(n))
	if rounded >= 1e6 {
		return strconv.FormatFloat(rounded/1e6, 'f', -1, 64) + " million"
	}
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// AddRewriting records one. Those of one statement add up.
func (m *Meter) AddRewriting(r Rewriting) {
	m.mu.Lock()
	defer m.mu.Unlock()
	i := slices.IndexFunc(m.rewritings, func(other Rewriting) bool { return other.Span == r.Span })
	if i < 0 {
		m.rewritings = append(m.rewritings, r)
		return
	}
	known := &m.rewritings[i]
	known.Before += r.Before
	known.After += r.After
	if !strings.Contains(known.What, r.What) {
		known.What += "; " + r.What
	}
}

// Rewritings returns those recorded.
func (m *Meter) Rewritings() []Rewriting {
	m.mu.Lock()
	defer m.mu.Unlock()
	return slices.Clone(m.rewritings)
}
