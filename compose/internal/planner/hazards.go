package planner

import (
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// A precision says how closely odd cycles are looked at.
type precision bool

const (
	// byPredicates takes any odd cycle of predicates for a hazard.
	// It is quick, and enough where the component can be grounded whole anyway.
	byPredicates precision = false
	// byInstances discounts those that no ground instance can have.
	byInstances precision = true
)

type hazardSearch struct {
	component *core.Component
	precision precision
}

// hazardOf returns a hazard of the component, or nil. All rounds share the result.
func (r *round) hazardOf(c *core.Component, p precision) *plan.Hazard {
	search := hazardSearch{c, p}
	found, known := r.hazards[search]
	if !known {
		found = r.analysis.Hazard(c, p == byInstances)
		r.hazards[search] = found
	}
	return found
}
