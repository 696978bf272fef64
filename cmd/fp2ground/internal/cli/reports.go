package cli

import (
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/job"
)

// reports gathers the statistics of the stages.
type reports struct {
	began time.Time

	mu     sync.Mutex
	stages []fp2ground.Stats
}

// onStats keeps the latest statistics of each stage, and shows them from the run's second second on.
func (c *command) onStats(stats fp2ground.Stats) {
	r := &c.reports
	r.mu.Lock()
	r.stages = slices.DeleteFunc(r.stages, func(s fp2ground.Stats) bool { return s.Stage == stats.Stage })
	r.stages = append(r.stages, stats)
	r.mu.Unlock()
	if elapsed := time.Since(r.began); elapsed > time.Second && !stats.Done && !c.mayBeTyping(stats) {
		c.console.showProgress(progress(stats, elapsed))
	}
}

// mayBeTyping reports whether the live line could erase a program that is being typed.
func (c *command) mayBeTyping(stats fp2ground.Stats) bool {
	return stats.Stage == "read" && (len(c.files) == 0 || slices.Contains(c.files, "-")) && isTerminal(c.streams.In)
}

// showSolving keeps the live line going while no stage runs, and returns the function that ends that.
func (c *command) showSolving() (stop func()) {
	ticker := time.NewTicker(200 * time.Millisecond)
	stopped := make(chan struct{})
	go func() {
		for {
			select {
			case <-stopped:
				return
			case <-ticker.C:
			}
			r := &c.reports
			r.mu.Lock()
			latest := r.stages[len(r.stages)-1]
			r.mu.Unlock()
			if elapsed := time.Since(r.began); latest.Done && elapsed > time.Second {
				c.console.showProgress(fmt.Sprintf("%.0fs  the solver is running", elapsed.Seconds()))
			}
		}
	}()
	return func() {
		ticker.Stop()
		close(stopped)
	}
}

func progress(stats fp2ground.Stats, elapsed time.Duration) string {
	text := fmt.Sprintf("%.0fs  %s atoms  %s calls  %s rules  %d MiB", elapsed.Seconds(),
		short(stats.Atoms), short(stats.Calls), short(stats.Rules), job.MemoryInUse()>>20)
	if stats.Step > 0 {
		text += fmt.Sprintf("  step %d", stats.Step)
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
	c.reports.mu.Lock()
	defer c.reports.mu.Unlock()
	stages := c.reports.stages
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
	c.console.line("%-8s %10d MiB at the end", "memory", job.MemoryInUse()>>20)
	c.console.line("%-8s %10d", "workers", last.Workers)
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
