// Package commit turns matches into atoms and ground rules. One goroutine owns
// a Committer, and gives it the matches in the order in which a single worker
// would find them. Only it changes relations, numbers atoms and writes rules.
package commit

import (
	"strings"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/engine/output"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Committer holds the atoms derived so far, and the output.
type Committer struct {
	job   *job.Job
	plan  *plan.Plan
	terms *term.Builder
	out   *output.Output
	nodes *support.Writer

	tables []*Table // by predicate
	// lateDirectives holds those that the plan does not have.
	lateDirectives  []*Table
	directivesTaken int
	repeats         repeats
	// steps is nil unless the program is incremental.
	steps *steps
	// vertices and theory number the nodes of #edge, and the theory atoms.
	vertices map[term.Term]int32
	theory   map[string]emit.Atom
	// broken marks the statements that the facts alone break.
	broken map[diag.Span]bool
	sizes  sizes
	// rule is the rule being grounded.
	rule *core.Rule
	// budget is that of the stratum being grounded, if it has one.
	budget *job.Budget
	census *term.Census
	// instances counts the facts loaded and the matches committed, but for those of shrinking's helpers.
	instances int64
	// uncounted is how many atoms the job's meter has not been told of.
	uncounted int64

	// These are reused from one rule to the next.
	head       []emit.Atom
	conditions []relation.Condition
}

// New returns a committer that writes to sink.
func New(j *job.Job, p *plan.Plan, nodes *support.Nodes, sink emit.Sink) *Committer {
	terms := p.Program.Terms.NewBuilder()
	return &Committer{
		job: j, plan: p, terms: terms, out: output.New(j, p, nodes, sink), nodes: nodes.NewWriter(),
		vertices: map[term.Term]int32{}, theory: map[string]emit.Atom{},
		broken: map[diag.Span]bool{},
		sizes:  newSizes(),
		tables: make([]*Table, len(p.Program.Predicates)),
		census: terms.NewCensus(p.InputTerms),
	}
}

// Enter says which rule is being grounded, for the live line and for the message of a limit.
func (c *Committer) Enter(rule *core.Rule) {
	c.job.Poll()
	if rule != c.rule {
		c.countLines()
		c.rule = rule
		c.job.Meter.Current.Store(rule)
	}
}

// Charge counts what is derived from now on against a budget, which may be nil.
func (c *Committer) Charge(budget *job.Budget) { c.budget = budget }

// Work returns the work of the instances so far, without that of finding them.
func (c *Committer) Work() int64 { return job.WorkPerInstance * c.instances }

// NextAtom returns the number that the next new atom will get.
func (c *Committer) NextAtom() emit.Atom { return c.out.Atoms() + 1 }

// NewAtom returns a number that nothing else will have.
func (c *Committer) NewAtom() emit.Atom { return c.out.NewAtom() }

// Lines returns how many rules have been written, and statements that show something.
func (c *Committer) Lines() int64 { return c.out.Lines() }

// Truth returns a literal that holds just where the condition of a row does, which must not be certain.
// Settle writes the definitions that it needs.
func (c *Committer) Truth(condition relation.Condition) emit.Literal {
	switch {
	case condition == relation.Impossible:
		return -c.out.True()
	case condition.Sign() == core.NotNot:
		return c.out.Literal(condition.Unsigned())
	}
	return c.out.Literal(condition)
}

// Hold keeps the output back until as many calls of Release.
func (c *Committer) Hold() { c.out.Hold() }

// Release undoes a Hold.
func (c *Committer) Release() { c.out.Release() }

// Settle writes the rules that wait to be merged with others.
func (c *Committer) Settle() { c.out.Settle() }

// Drain returns when the sink has taken all that has been written.
func (c *Committer) Drain() { c.out.Drain() }

// Stop ends the output. What the sink has not seen yet is dropped.
func (c *Committer) Stop() { c.out.Stop() }

// Blame says which rule reached a limit, and shows some of its atoms.
func (c *Committer) Blame(err error) error {
	const samples = 4
	limit, ok := diag.Unblamed(err)
	if !ok || c.rule == nil {
		return err
	}
	limit.Blame = diag.Errorf(c.rule.Span, "while grounding %s", c.rule.Subject())
	if len(c.rule.Head) == 0 {
		return limit
	}
	t := c.tables[c.rule.Head[0].Pred.ID]
	if t == nil || t.Len() == 0 || t.Pred.Role != core.User {
		return limit
	}
	var atoms []string
	for row := range min(t.Len(), samples-1) {
		atoms = append(atoms, c.terms.BriefAtom(t.Pred.Functor, t.At(row)))
	}
	if t.Len() >= samples {
		atoms = append(atoms, "...", c.terms.BriefAtom(t.Pred.Functor, t.At(t.Len()-1)))
	}
	limit.Blame.Note(diag.Span{}, "%s has %d atoms so far: %s", t.Pred.Name, t.Len(), strings.Join(atoms, ", "))
	return limit
}
