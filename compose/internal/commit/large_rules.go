package commit

import (
	"maps"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// sizes counts the ground rules of each statement.
type sizes struct {
	// written holds those that went straight to the output.
	written map[diag.Span]int64
	// heldBack holds those that are written only if something refers to their heads.
	heldBack map[*core.Predicate]map[diag.Span]int64
	// caused holds the lines that were written on its turn, with those of its aggregates. Counted is their total.
	caused  map[diag.Span]int64
	counted int64
}

func newSizes() sizes {
	return sizes{
		written:  map[diag.Span]int64{},
		heldBack: map[*core.Predicate]map[diag.Span]int64{},
		caused:   map[diag.Span]int64{},
	}
}

// add counts some rules of a statement. Head is nil unless they have exactly one.
func (s *sizes) add(statement diag.Span, head *Table, count int64) {
	// Each row of a directive is written.
	if head == nil || head.bodies == nil || head.Pred.Role.IsDirective() {
		s.written[statement] += count
		return
	}
	if s.heldBack[head.Pred] == nil {
		s.heldBack[head.Pred] = map[diag.Span]int64{}
	}
	s.heldBack[head.Pred][statement] += count
}

// writtenRules returns how many ground rules each statement has in the output.
func (c *Committer) writtenRules() map[diag.Span]int64 {
	written := maps.Clone(c.sizes.written)
	for pred, statements := range c.sizes.heldBack {
		var all int64
		for _, count := range statements {
			all += count
		}
		// A node does not remember which statement gave it a body, so each gets its share.
		share := float64(c.out.NodeRules(pred)) / float64(all)
		for statement, count := range statements {
			written[statement] += int64(share * float64(count))
		}
	}
	for _, pred := range c.plan.Program.Predicates {
		if pred.Role == core.Tuples && len(pred.Rules) > 0 && c.out.NodeRules(pred) > 0 {
			written[pred.Rules[0].Span] += c.out.NodeRules(pred)
		}
	}
	return written
}

// countLines ends the turn of the rule being grounded.
func (c *Committer) countLines() {
	if count := c.out.Lines() - c.sizes.counted; count > 0 && c.rule != nil {
		c.sizes.caused[c.rule.Span] += count
		c.sizes.counted += count
	}
}

// A Size is what a statement has in the output.
type Size struct {
	Span      diag.Span
	Instances int64
	// Lines counts all that were written on its turn, and Others the rest of the output.
	Lines, Others int64
}

// LargeStatements returns those that have at least so many instances, or so many lines for fewer.
func (c *Committer) LargeStatements(least int64) (sizes []Size) {
	c.countLines()
	for span, instances := range c.writtenRules() {
		// A statement is not blamed for the rules of the nodes that it happens to refer to first.
		if lines := c.sizes.caused[span]; instances >= least || lines >= least && linesPerValue*instances >= lines {
			sizes = append(sizes, Size{span, instances, lines, c.sizes.counted - lines})
		}
	}
	return sizes
}

// linesPerValue is how many an instance takes that has one value of a sum: its rule, its name and two weight rules.
const linesPerValue = 4
