package rewrite

import (
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

func (r *rewriter) noteRead(pred *core.Predicate, span diag.Span) {
	if _, known := r.reads[pred]; !known {
		r.reads[pred] = span
	}
}

// noteUndefined notes the predicates that are read but never defined.
func (r *rewriter) noteUndefined() {
	noted := 0
	for _, pred := range r.program.Predicates {
		span, read := r.reads[pred]
		isAccountedFor := pred.Defined() || r.declared[pred]
		if !read || isAccountedFor || r.job.Log.Muted(diag.AtomUndefined) {
			continue
		}
		note := diag.Warnf(diag.AtomUndefined, span, "no rule defines %s", pred.Name)
		if near := r.nearest(pred); near != nil {
			note.Hintf("did you mean %s?", near.Name)
		}
		if !r.libraries.included && r.surroundings.InLibrary(pred.Functor) {
			note.Hintf("the list library has it: add #include <lists>.")
		}
		r.job.Log.Add(note)
		noted++
		if noted > diag.MaxMessages {
			return
		}
	}
}

// nearest returns the defined predicate that pred is most likely a slip for:
// one of the same name, or of the same arity and a name that is a typo away.
func (r *rewriter) nearest(pred *core.Predicate) *core.Predicate {

	nameOf := func(p *core.Predicate) string { return p.Name[:strings.LastIndexByte(p.Name, '/')] }
	name := nameOf(pred)
	var best *core.Predicate
	bestDistance := min(2, len(name)/3) + 1
	for _, other := range r.program.Predicates {
		if other.Role != core.User || !other.Defined() {
			continue
		}
		distance := diag.Slips(name, nameOf(other))
		if distance < bestDistance && (distance == 0 || other.Arity == pred.Arity) {
			best = other
			bestDistance = distance
		}
	}
	return best
}
