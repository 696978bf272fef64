package commit

import (
	"slices"
	"time"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// OpenHelpers commits the matches of the helpers that take part in one recursion, and of the clauses that read them.
//
// Such a helper is read while its rows still gain bodies, so a row cannot have a node. It has a placeholder, and its
// bodies are held back. Once a rule of the output refers to it, it gets an atom, and its bodies are written.
type OpenHelpers struct {
	*Committer
	// Rules and Literals count what has been written.
	Rules, Literals int64
	// OnlyFacts drops the matches that have conditions. It is for matches that have been committed before.
	OnlyFacts bool

	// atoms and bodies go by the index of a placeholder. An atom is 0 until a rule refers to it.
	atoms  []emit.Atom
	bodies support.Bodies
	// lateFacts holds the rows of each table that were only possible at first.
	lateFacts map[*Table][]relation.Row
}

// NewOpenHelpers begins a recursion.
func (c *Committer) NewOpenHelpers() *OpenHelpers {
	return &OpenHelpers{Committer: c, lateFacts: map[*Table][]relation.Row{}}
}

// NoteLateFacts must precede each PublishFacts of a table that the helpers read.
func (h *OpenHelpers) NoteLateFacts(t *Table) {
	if len(t.nowFacts) > 0 {
		h.lateFacts[t] = append(h.lateFacts[t], t.nowFacts...)
	}
}

// LateFacts returns the rows of a table that were only possible at first, in the order in which they became facts.
func (h *OpenHelpers) LateFacts(t *Table) []relation.Row { return h.lateFacts[t] }

// Define takes matches for a helper. They count against no limit, as the user's rule would not derive them.
// No worker may be running.
func (h *OpenHelpers) Define(join *match.Join, records []term.Term, count int) {
	if h.job.Profile {
		defer func(began time.Time) { join.Charge(time.Since(began)) }(time.Now())
	}
	h.job.Spend(job.WorkPerInstance * int64(count))
	t := h.Table(join.Clause.Rule.Head[0].Pred)
	before := t.Len()
	for i := range count {
		if i%relation.PrefetchRecords == 0 {
			h.prefetch(join, records[i*join.Width:], min(relation.PrefetchRecords, count-i))
		}
		record := records[i*join.Width:][:join.Width]
		conditions := relation.ConditionsIn(record[join.Values:])
		if len(join.Undecided) > 0 {
			conditions = h.lookUpUndecided(join, record[join.Values:])
		}
		conditions, possible := h.out.Simplify(conditions)
		if possible && (!h.OnlyFacts || len(conditions) == 0) {
			h.addBody(t, record[:join.Values], conditions)
		}
	}
	h.job.Meter.Atoms.Add(int64(t.Len() - before))
}

func (h *OpenHelpers) addBody(t *Table, args []term.Term, conditions []relation.Condition) {
	row, added := t.Insert(args)
	if added && len(conditions) == 0 {
		t.SetNewCondition(relation.Certain)
	} else if added {
		t.SetNewCondition(relation.Placeholder(len(h.atoms)))
		h.atoms = append(h.atoms, 0)
	}
	index, isOpen := t.Condition(row).PlaceholderIndex()
	if !isOpen {
		return
	}
	if len(conditions) == 0 {
		t.Conditions.Set(row, relation.Certain)
		h.lateFacts[t] = append(h.lateFacts[t], row)
	}
	if atom := h.atoms[index]; atom != 0 {
		h.write(atom, conditions)
	} else {
		h.bodies.Add(relation.Row(index), support.Body{Conditions: conditions})
	}
}

// Commit is that of the Committer, for a clause that reads helpers.
func (h *OpenHelpers) Commit(join *match.Join, records []term.Term, count int) {
	if join.Width == join.Values && len(join.Undecided) == 0 {
		h.Committer.Commit(join, records, count)
		return
	}
	first := join.Values
	for _, l := range join.Undecided {
		first += len(l.Args)
	}
	// Matches go one by one. Otherwise the numbers of atoms would depend on where the workers end their batches.
	for i := range count {
		record := records[i*join.Width:][:join.Width]
		conditions := relation.ConditionsIn(record[first:])
		if open := len(join.Undecided) + h.countOpen(conditions); open > 0 {
			// A rule for a fact is not written, so it must not bring the rules of its helpers with it.
			if h.OnlyFacts || h.hasFactHead(join.Clause.Rule, record) {
				continue
			}
			h.resolve(conditions)
			h.Rules++
			h.Literals += int64(open)
		}
		h.Committer.Commit(join, record, 1)
	}
}

func (h *OpenHelpers) countOpen(conditions []relation.Condition) (count int) {
	for _, condition := range conditions {
		if !h.out.IsFact(condition) {
			count++
		}
	}
	return count
}

func (h *OpenHelpers) hasFactHead(rule *core.Rule, args []term.Term) bool {
	for _, head := range rule.Head {
		if t := h.Table(head.Pred); t.hasFacts {
			if row, found := t.Find(args[:t.Arity]); found && h.out.IsFact(t.Condition(row)) {
				return true
			}
		}
		args = args[len(head.Args):]
	}
	return false
}

// resolve replaces the placeholders among some conditions, in place.
func (h *OpenHelpers) resolve(conditions []relation.Condition) {
	for i, condition := range conditions {
		if index, isOpen := condition.PlaceholderIndex(); isOpen {
			conditions[i] = h.refer(index)
		}
	}
}

// refer returns what stands for a placeholder in the output. The first time, it writes the bodies so far.
func (h *OpenHelpers) refer(index int) relation.Condition {
	if h.bodies.IsCertain(relation.Row(index)) {
		return relation.Certain
	}
	if h.atoms[index] == 0 {
		h.atoms[index] = h.out.NewAtom()
		for body := range h.bodies.Of(relation.Row(index)) {
			h.write(h.atoms[index], body.Conditions)
		}
	}
	return relation.OfAtom(h.atoms[index])
}

// write writes one rule of a helper, and uses up its conditions.
// Helpers read only earlier ones, so it recurses no deeper than a body is long.
func (h *OpenHelpers) write(atom emit.Atom, conditions []relation.Condition) {
	h.resolve(conditions)
	conditions, possible := h.out.Simplify(conditions)
	if !possible {
		return
	}
	h.head = append(h.head[:0], atom)
	h.out.Rule(h.head, support.Body{Conditions: slices.Compact(conditions)})
	h.sizes.add(h.rule.Span, nil, 1)
	h.Rules++
	h.Literals += int64(len(conditions))
}

// ChargeMatching counts candidates that were tried outside the workers against the stratum's budget.
func (c *Committer) ChargeMatching(ticks int64) {
	c.job.Spend(ticks)
	c.budget.Work(ticks)
}
