package cli

import (
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/base/limits"
)

// reports gathers the statistics of the stages.
type reports struct {
	began time.Time

	mu sync.Mutex
	// latest holds the statistics of each stage.
	latest map[string]fp2ground.Stats
	// finished holds the time of each stage's runs that are done. An explanation plans, grounds and solves many times.
	finished map[string]time.Duration
}

func newReports() *reports {
	return &reports{began: time.Now(), latest: map[string]fp2ground.Stats{}, finished: map[string]time.Duration{}}
}

func (r *reports) add(stats fp2ground.Stats) {
	r.mu.Lock()
	defer r.mu.Unlock()
	stats.Time += r.finished[stats.Stage]
	if stats.Done {
		r.finished[stats.Stage] = stats.Time
	}
	r.latest[stats.Stage] = stats
}

// stages returns those that have begun, in their order.
func (r *reports) stages() (stages []fp2ground.Stats) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, name := range []string{"read", "plan", "ground", "solve"} {
		if stats, hasBegun := r.latest[name]; hasBegun {
			stages = append(stages, stats)
		}
	}
	return stages
}

// onStats keeps the statistics of a stage, and shows them from the run's second second on.
func (c *command) onStats(stats fp2ground.Stats) {
	c.reports.add(stats)
	if elapsed := time.Since(c.reports.began); elapsed > time.Second && !stats.Done && !c.mayBeTyping(stats) {
		c.console.showProgress(progress(stats, elapsed))
	}
}

// mayBeTyping reports whether the live line could erase a program that is being typed.
func (c *command) mayBeTyping(stats fp2ground.Stats) bool {
	return stats.Stage == "read" && (len(c.files) == 0 || slices.Contains(c.files, "-")) && isTerminal(c.streams.In)
}

func progress(stats fp2ground.Stats, elapsed time.Duration) string {
	text := fmt.Sprintf("%.0fs  the solver is running", elapsed.Seconds())
	if stats.Stage != "solve" {
		text = fmt.Sprintf("%.0fs  %s atoms  %s calls  %s rules  %d MiB", elapsed.Seconds(),
			short(stats.Atoms), short(stats.Calls), short(stats.Rules), limits.MemoryInUse()>>20)
	}
	if stats.Step > 0 {
		text += fmt.Sprintf("  step %d", stats.Step)
	}
	if isLazy := func(c config.LazyConstraint) bool { return !c.InFull }; slices.ContainsFunc(stats.Lazy, isLazy) {
		text += fmt.Sprintf("  round %d", max(1, stats.Round))
	}
	if rule := stats.Current; rule.Line > 0 {
		text += fmt.Sprintf("  %s:%d  %s", rule.File, rule.Line, rule.Text)
	}
	return text
}

func short(n int64) string {
	switch {
	case n >= 1e6:
		return fmt.Sprintf("%.1fM", float64(n)/1e6)
	case n >= 1e4:
		return fmt.Sprintf("%dk", n/1e3)
	}
	return fmt.Sprint(n)
}

// printReports prints what --profile and --stats ask for, also after a limit: that is when they help most.
func (c *command) printReports() {
	stages := c.reports.stages()
	if len(stages) == 0 {
		return
	}
	if c.Profile {
		c.printProfile(stages[len(stages)-1].Profile)
	}
	if c.stats {
		c.printStats(stages)
	}
}

func (c *command) printStats(stages []fp2ground.Stats) {
	var total time.Duration
	for _, stage := range stages {
		c.console.line("%-8s %10.3f s", stage.Stage, stage.Time.Seconds())
		total += stage.Time
	}
	last := stages[len(stages)-1]
	c.console.line("%-8s %10.3f s", "total", total.Seconds())
	c.console.line("%-8s %10d stored, facts included", "atoms", last.Atoms)
	c.console.line("%-8s %10d solved on demand or for aggregates", "calls", last.Calls)
	c.console.line("%-8s %10d written", "rules", last.Rules)
	c.console.line("%-8s %10d MiB at the end", "memory", limits.MemoryInUse()>>20)
	c.console.line("%-8s %10d", "workers", last.Workers)
	if len(last.Lazy) > 0 {
		c.console.line("%-8s %10d calls of the solver with lazy constraints", "rounds", last.Round)
	}
	for _, lazy := range last.Lazy {
		fate := "needed"
		if lazy.InFull {
			fate = "added, then grounded in full"
		}
		const row = "%-8s %10d of about %d instances %s: %s:%d  %s"
		c.console.line(row, "lazy", lazy.Added, lazy.Instances, fate, lazy.File, lazy.Line, lazy.Text)
	}
}

// profiledRules is how many statements the profile lists.
const profiledRules = 20

func (c *command) printProfile(costs []config.Cost) {
	const row = "%9v %12v %12v  %s"
	c.console.line(row, "time", "tried", "instances", "rule")
	for _, cost := range costs[:min(len(costs), profiledRules)] {
		rule := fmt.Sprintf("%s:%d  %s", cost.File, cost.Line, cost.Text)
		c.console.line("%7.3f s %12d %12d  %s", cost.Time.Seconds(), cost.Tried, cost.Instances, rule)
		if cost.Shrunk != "" {
			c.console.line(row, "", "", "", "  shrunk: "+cost.Shrunk)
		}
		if cost.WhyLarge != "" {
			c.console.line(row, "", "", "", "  left large: "+cost.WhyLarge)
			c.console.line(row, "", "", "", "  hint: "+cost.Help)
		}
		for _, order := range cost.JoinOrders {
			c.console.line(row, "", "", "", "  join order: "+order)
		}
	}
	if len(costs) > profiledRules {
		c.console.line("and %d more rules", len(costs)-profiledRules)
	}
}
