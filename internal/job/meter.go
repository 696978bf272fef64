package job

import (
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

	mu sync.Mutex

	costs map[diag.Span]*Cost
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
