package cli

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/fp2ground/fp2ground/internal/job"
)

// printReports prints what --profile and --stats ask for, also after a limit: that is when they help most.
func (c *command) printReports() {
	if c.Profile {
		c.printProfile()
	}
	if c.stats {
		c.printStats()
	}
}

func (c *command) printStats() {
	m := &c.job.Meter
	var total time.Duration
	for _, phase := range m.Phases() {
		c.console.line("%-8s %10.3f s", phase.Name, phase.Time.Seconds())
		total += phase.Time
	}
	c.console.line("%-8s %10.3f s", "total", total.Seconds())
	c.console.line("%-8s %10d stored, facts included", "atoms", m.Atoms.Load())
	c.console.line("%-8s %10d solved on demand or for aggregates", "calls", m.Calls.Load())
	c.console.line("%-8s %10d written", "rules", m.Rules.Load())
	c.console.line("%-8s %10d MiB at the end", "memory", job.MemoryInUse()>>20)
	c.console.line("%-8s %10d", "workers", c.job.Workers)
}

// profiledRules is how many statements the profile lists.
const profiledRules = 20

func (c *command) printProfile() {
	costs, log := c.job.Meter.Costs(), c.job.Log
	slices.SortFunc(costs, func(a, b *job.Cost) int {
		return cmp.Or(cmp.Compare(b.Nanos.Load(), a.Nanos.Load()), cmp.Compare(a.Span.Start, b.Span.Start))
	})
	const row = "%9v %12v %12v  %s"
	c.console.line(row, "time", "tried", "instances", "rule")
	for _, cost := range costs[:min(len(costs), profiledRules)] {
		place := log.Place(cost.Span)
		c.console.line("%7.3f s %12d %12d  %s:%d  %s", time.Duration(cost.Nanos.Load()).Seconds(), cost.Tried.Load(), cost.Instances.Load(),
			place.File, place.Line, log.Text(cost.Span))
		var orders []string
		for _, order := range cost.Orders {
			var literals []string
			for _, span := range order.Literals {
				literals = append(literals, log.Text(span))
			}
			if text := strings.Join(literals, ", "); len(literals) > 1 && !slices.Contains(orders, text) {
				orders = append(orders, text)
				c.console.line(row, "", "", "", "  join order: "+text)
			}
		}
	}
	if len(costs) > profiledRules {
		c.console.line("and %d more rules", len(costs)-profiledRules)
	}
}
