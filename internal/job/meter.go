package job

import (
	"sync"
	"sync/atomic"
	"time"

	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/diag"
)

// A Meter holds a job's counters. Any goroutine may read them while it runs.
type Meter struct {
	Current atomic.Pointer[core.Rule] // the rule being grounded
	Atoms   atomic.Int64              // stored atoms, facts included
	Calls   atomic.Int64              // on-demand calls solved
	Rules   atomic.Int64              // ground rules written

	mu     sync.Mutex
	phases []Phase
	costs  map[diag.Span]*Cost
}

// A Phase is a stage of the pipeline with the time it took.
type Phase struct {
	Name string
	Time time.Duration
}

// Time starts timing a phase and returns the function that ends it.
func (m *Meter) Time(name string) func() {
	start := time.Now()
	return func() {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.phases = append(m.phases, Phase{name, time.Since(start)})
	}
}

// Phases returns the phases that have ended.
func (m *Meter) Phases() []Phase {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.phases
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

// Costs returns the profile entries, in no order.
func (m *Meter) Costs() []*Cost {
	m.mu.Lock()
	defer m.mu.Unlock()
	costs := make([]*Cost, 0, len(m.costs))
	for _, cost := range m.costs {
		costs = append(costs, cost)
	}
	return costs
}
