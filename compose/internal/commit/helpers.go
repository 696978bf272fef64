package commit

import (
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// NewPredicate adds a hidden predicate while grounding is under way. No worker may be running.
func (c *Committer) NewPredicate(arity int, role core.Role, like *core.Rule) *core.Predicate {
	pred := &core.Predicate{ID: len(c.tables), Name: like.Subject(), Arity: arity, Role: role, Span: like.Span}
	c.tables = append(c.tables, nil)
	c.nodes.Register(pred, false)
	t := c.Table(pred)
	t.Begun = true
	t.bodies = &support.Bodies{}
	if role.IsDirective() {
		pred.Rules = []*core.Rule{like}
		c.lateDirectives = append(c.lateDirectives, t)
	}
	return pred
}

// CommitHelper is Commit for a new predicate. It counts against no limit, as the user's rule would not derive it.
func (c *Committer) CommitHelper(join *match.Join, records []term.Term, count int) {
	budget := c.budget
	c.budget = nil
	c.commit(join, records, count)
	c.budget = budget
}

// Fill completes a new predicate with the rows that fill adds.
func (c *Committer) Fill(pred *core.Predicate, fill func(*relation.Relation, *support.Writer)) {
	t := c.Table(pred)
	t.bodies = nil
	fill(&t.Relation, c.nodes)
	c.Complete(t)
}

// Forget frees the rows of a new predicate that nothing reads.
func (c *Committer) Forget(pred *core.Predicate) { c.tables[pred.ID] = nil }

// TakeNewDirectives returns the tables of the directives that NewPredicate has added since the last call.
func (c *Committer) TakeNewDirectives() []*Table {
	taken := c.lateDirectives[c.directivesTaken:]
	c.directivesTaken = len(c.lateDirectives)
	return taken
}
