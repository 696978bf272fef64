package job

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// reportStats reports on a stage now and then, and returns the function that makes the last report.
func (j *Job) reportStats(stage string) (finish func()) {
	if j.Stats == nil {
		return func() {}
	}
	began := time.Now()
	ended := make(chan struct{})
	var reporting sync.WaitGroup
	reporting.Go(func() {
		for ticks := time.Tick(200 * time.Millisecond); ; {
			select {
			case <-ended:
				return
			case <-ticks:
				j.report(j.snapshot(stage, began))
			}
		}
	})
	return func() {
		close(ended)
		reporting.Wait()
		last := j.snapshot(stage, began)
		last.Done = true
		last.Profile = j.profile()
		j.report(last)
	}
}

// report gives the time that a job has waited for its solver to a stage of its own.
func (j *Job) report(stats config.Stats) {
	solver := j.Meter.Solver.Load()
	if solver == nil {
		j.Stats(stats)
		return
	}
	waited, isWaiting := solver.Read()
	solving := stats
	solving.Stage = "solve"
	solving.Time = waited
	stats.Time = max(0, stats.Time-waited)
	// The solver reads while a rule is grounded, so that rule says more about where the run is.
	isSolving := isWaiting && stats.Current.Line == 0
	if stats.Done || !isSolving {
		j.Stats(stats)
	}
	if stats.Done || isSolving {
		j.Stats(solving)
	}
}

func (j *Job) snapshot(stage string, began time.Time) config.Stats {
	m := &j.Meter
	stats := config.Stats{
		Stage:   stage,
		Time:    time.Since(began),
		Workers: j.Workers,
		Atoms:   m.Atoms.Load(),
		Calls:   m.Calls.Load(),
		Rules:   m.Rules.Load(),
	}
	stats.Step = int(m.Step.Load())
	stats.Round = int(m.Round.Load())
	for _, lazy := range m.LazyStatements() {
		stats.Lazy = append(stats.Lazy, config.LazyConstraint{
			Statement: j.statement(lazy.Span), Instances: Rounded(lazy.Instances), Added: lazy.Added,
			InFull: lazy.IsInFull,
		})
	}
	if rule := m.Current.Load(); rule != nil {
		stats.Current = j.statement(rule.Span)
	}
	return stats
}

func (j *Job) statement(span diag.Span) config.Statement {
	place := j.Files.Place(span)
	return config.Statement{File: place.File, Line: place.Line, Text: j.Files.Text(span)}
}

func (j *Job) profile() (profile []config.Cost) {
	costs := slices.SortedFunc(maps.Values(j.Meter.costs), func(a, b *Cost) int {
		return cmp.Or(cmp.Compare(b.Nanos.Load(), a.Nanos.Load()), cmp.Compare(a.Span.Start, b.Span.Start))
	})
	shrunk := map[diag.Span]string{}
	for _, r := range j.Meter.Rewritings() {
		shrunk[r.Span] = r.String()
	}
	obstacles := map[diag.Span]Obstacle{}
	for _, o := range j.Meter.LargeObstacles() {
		obstacles[o.Span] = o
	}
	for _, cost := range costs {
		profile = append(profile, config.Cost{
			Statement: j.statement(cost.Span), Time: time.Duration(cost.Nanos.Load()),
			Tried: cost.Tried.Load(), Instances: cost.Instances.Load(),
			JoinOrders: j.joinOrders(cost), Shrunk: shrunk[cost.Span],
			WhyLarge: obstacles[cost.Span].Why, Help: obstacles[cost.Span].Help,
		})
	}
	return profile
}

func (j *Job) joinOrders(cost *Cost) (orders []string) {
	for _, order := range cost.Orders {
		var literals []string
		for _, span := range order.Literals {
			literals = append(literals, j.Files.Text(span))
		}
		if text := strings.Join(literals, ", "); len(literals) > 1 && !slices.Contains(orders, text) {
			orders = append(orders, text)
		}
	}
	return orders
}
