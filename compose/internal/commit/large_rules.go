package commit

import (
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// sizes counts the ground rules of each statement.
type sizes struct {
	// written holds those that went straight to the output.
	written map[diag.Span]int64
	// heldBack holds those that are written only if something refers to their heads.
	heldBack map[*core.Predicate]map[diag.Span]int64
}

func newSizes() sizes {
	return sizes{written: map[diag.Span]int64{}, heldBack: map[*core.Predicate]map[diag.Span]int64{}}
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
	written := c.sizes.written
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
	return written
}

func (c *Committer) noteLargeRules() {
	for span, count := range c.writtenRules() {
		if count >= c.job.Thresholds.LargeRule {
			c.job.Log.Add(diag.Warnf(diag.LargeRule, span, "this statement has %d ground instances", count).
				Hintf("the solver must load them all; give the statement fewer variables, " +
					"or narrow what they range over"))
		}
	}
}
