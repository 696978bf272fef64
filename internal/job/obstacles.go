package job

import (
	"cmp"
	"maps"
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// An Obstacle says why a statement has not been shrunk, or not further, and what would help.
type Obstacle struct {
	Span      diag.Span
	Why, Help string
	// Shown is set if hiding that predicate would help.
	Shown *core.Predicate
	// IsLarge says that the statement is large enough for the reports to speak of it.
	IsLarge bool
}

// AddObstacle records one, unless its statement has one that is as large.
func (m *Meter) AddObstacle(o Obstacle) {
	if known, isKnown := m.Obstacle(o.Span); !isKnown || o.IsLarge && !known.IsLarge {
		m.SetObstacle(o)
	}
}

// SetObstacle records one in the place of any other of its statement.
func (m *Meter) SetObstacle(o Obstacle) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.obstacles == nil {
		m.obstacles = map[diag.Span]Obstacle{}
	}
	m.obstacles[o.Span] = o
}

// Obstacle returns that of a statement.
func (m *Meter) Obstacle(span diag.Span) (Obstacle, bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	o, isKnown := m.obstacles[span]
	return o, isKnown
}

// LargeObstacles returns those of large statements, in the order of the source.
func (m *Meter) LargeObstacles() []Obstacle {
	m.mu.Lock()
	defer m.mu.Unlock()
	all := slices.SortedFunc(maps.Values(m.obstacles), func(a, b Obstacle) int {
		return cmp.Compare(a.Span.Start, b.Span.Start)
	})
	return slices.DeleteFunc(all, func(o Obstacle) bool { return !o.IsLarge })
}
