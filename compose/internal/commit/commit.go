package commit

import (
	"slices"
	"time"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// Commit turns the records of some matches into atoms and rules. It may change the records.
func (c *Committer) Commit(join *match.Join, records []term.Term, count int) {
	c.instances += int64(count)
	c.commit(join, records, count)
}

func (c *Committer) commit(join *match.Join, records []term.Term, count int) {
	rule := join.Clause.Rule
	c.Enter(rule)
	if c.job.Profile {
		defer func(began time.Time) { join.Charge(time.Since(began)) }(time.Now())
	}
	c.budget.Work(job.WorkPerInstance * int64(count))
	c.job.Spend(job.WorkPerInstance * int64(count))
	var only *Table
	if len(rule.Head) == 1 {
		only = c.tables[rule.Head[0].Pred.ID]
	}
	c.repeats.begin(join)
	if only != nil && derivesOnlyFacts(join) && only.AllCertain() {
		c.commitFacts(only, records[:count*join.Width])
	} else {
		c.commitRules(join, only, records, count)
	}
	c.job.Meter.Atoms.Add(c.uncounted)
	c.uncounted = 0
}

// derivesOnlyFacts reports whether the records of a join with one head are the arguments of facts, and no more.
func derivesOnlyFacts(join *match.Join) bool {
	hasNoBody := join.Width == join.Values && len(join.Undecided) == 0
	return hasNoBody && join.Width > 0 && join.Clause.Rule.Kind == core.Derive
}

// commitFacts adds facts to a table that has nothing else. Deriving one again changes
// nothing there, and in a recursion most are derived again, so those are dropped in bulk.
func (c *Committer) commitFacts(t *Table, tuples []term.Term) {
	for block := range slices.Chunk(tuples, relation.PrefetchRecords*t.Arity) {
		for rest := t.DropKnown(block); len(rest) > 0; rest = rest[t.Arity:] {
			c.derive(t, rest[:t.Arity], core.Derive, support.Body{})
		}
	}
}

// commitRules takes any records. Only is the table of the head, if there is exactly one.
func (c *Committer) commitRules(join *match.Join, only *Table, records []term.Term, count int) {
	rule := join.Clause.Rule
	tidies := c.job.Shrink != config.ShrinkNever
	var written int64
	for i := range count {
		if i%relation.PrefetchRecords == 0 {
			c.prefetch(join, records[i*join.Width:], min(relation.PrefetchRecords, count-i))
		}
		record := records[i*join.Width:][:join.Width]
		named := record[join.Width-len(join.Named):]
		record = record[:join.Width-len(named)]
		args := record[:join.Values]
		conditions := relation.ConditionsIn(record[join.Values:])
		if len(join.Undecided) > 0 {
			conditions = c.lookUpUndecided(join, record[join.Values:])
		}
		// The worker saw a snapshot. Some of its conditions may have become facts since.
		conditions, possible := c.out.Simplify(conditions)
		if possible && tidies {
			conditions, possible = c.repeats.tidy(args, conditions)
		}
		if possible && len(conditions) > 0 {
			written++
		}
		if possible && len(conditions) == 0 && len(rule.Head) == 0 {
			c.noteBroken(join, named)
		}
		switch body := (support.Body{Choice: rule.Kind == core.Choose, Conditions: conditions}); {
		case !possible:
		case only != nil:
			c.derive(only, args, rule.Kind, body)
		default:
			c.deriveAny(rule.Head, args, body)
		}
	}
	if written > 0 && len(rule.Vars) > 0 {
		c.sizes.add(rule.Span, only, written)
	}
}

// prefetch readies the tables in which some records will be looked up.
func (c *Committer) prefetch(join *match.Join, records []term.Term, count int) {
	for _, head := range join.Clause.Rule.Head {
		c.tables[head.Pred.ID].Prefetch(records, join.Width, count)
		records = records[len(head.Args):]
	}
	for _, l := range join.Undecided {
		c.Table(l.Pred).Prefetch(records, join.Width, count)
		records = records[len(l.Args):]
	}
}

// lookUpUndecided replaces the arguments of negated atoms that may yet be derived by their conditions.
func (c *Committer) lookUpUndecided(join *match.Join, words []term.Term) []relation.Condition {
	conditions := c.conditions[:0]
	for _, l := range join.Undecided {
		conditions = append(conditions, c.conditionOf(c.Table(l.Pred), words[:len(l.Args)]).Under(l.Sign))
		words = words[len(l.Args):]
	}
	c.conditions = append(conditions, relation.ConditionsIn(words)...)
	return c.conditions
}

func (c *Committer) derive(t *Table, args []term.Term, kind core.RuleKind, body support.Body) {
	switch {
	case t.bodies != nil:
		c.deriveHelper(t, args, body)
	case kind == core.Derive && len(body.Conditions) == 0:
		c.deriveFact(t, args)
	default:
		if atom := c.derivePossible(t, args); atom != 0 && kind != core.Declare {
			c.head = append(c.head[:0], atom)
			c.out.Rule(c.head, body)
		}
	}
}

// deriveAny writes a constraint or a disjunction, unless a fact satisfies it.
func (c *Committer) deriveAny(heads []core.Atom, args []term.Term, body support.Body) {
	rest := args
	for _, head := range heads {
		if t := c.tables[head.Pred.ID]; t.hasFacts {
			if row, found := t.Find(rest[:t.Arity]); found && c.out.IsFact(t.Condition(row)) {
				return
			}
		}
		rest = rest[len(head.Args):]
	}
	c.head = c.head[:0]
	for _, head := range heads {
		if atom := c.derivePossible(c.tables[head.Pred.ID], args[:len(head.Args)]); !slices.Contains(c.head, atom) {
			c.head = append(c.head, atom)
		}
		args = args[len(head.Args):]
	}
	c.out.Rule(c.head, body)
}

// noteBroken notes the first instance of a constraint that the facts alone break.
func (c *Committer) noteBroken(join *match.Join, named []term.Term) {
	rule := join.Clause.Rule
	if c.broken[rule.Span] {
		return
	}
	c.broken[rule.Span] = true
	values := make([]term.Term, len(rule.Vars))
	for i, v := range join.Named {
		values[v] = named[i]
	}
	c.job.Log.Add(diag.Warnf(diag.Broken, rule.Span, "the facts alone break this, so there is no answer set").
		Note(diag.Span{}, "the instance is %s", rule.Instance(c.job.Files, c.terms.Store, values)))
	_ = c.job.Log.Flush() // the note should not wait for the rest; the end of the run finds any error again
}
