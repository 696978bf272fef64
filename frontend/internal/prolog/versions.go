package prolog

import (
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// A want says which solutions of a goal its caller needs.
type want uint8

const (
	// asWritten is distinct for a pure predicate, whose rules serve every way to call it.
	asWritten want = iota
	// distinct is the set of the solutions.
	distinct
	// ranked is all of them, in order and with their repetitions.
	ranked
	// rankedStrictly is the same for a cut, which cannot make do with a set where a recursion loops.
	rankedStrictly
	first
	// best is what a table with min or max keeps.
	best
)

func (w want) isRanked() bool { return w == ranked || w == rankedStrictly }

// A version is a predicate of the translation: a Prolog goal for one shape of call, and one want.
type version struct {
	// pred is nil for a helper, which label names in messages.
	pred  *predicate
	label string
	shape
	want want
	// table is the predicate with min or max whose recursion the version may be part of. It then
	// also holds answers that have been beaten, and so must not serve a caller from outside.
	table *predicate
	// parent is the version that first asked for it, and origin the user's goal that led there.
	parent *version
	origin *node
	// hasOwnName says that it is the predicate as other languages and the output know it.
	hasOwnName bool

	summary
	search core.Search
	// These come from its latest walk. Checked holds all that it calls, even in branches
	// that fail: a refusal there counts, as the goal may have an effect.
	rules    []rule
	gathers  *gathering
	checked  []*version
	problems []*diag.Diagnostic

	// readers holds the versions that have relied on its summary.
	readers []*version
	queued  bool
	// source is set for a query or a constraint.
	source *node
	// name and arity are those of its predicate, once that has been emitted.
	name  string
	arity int
}

type versionKey struct {
	pred, table *predicate
	want        want
	// place keeps the helpers of two goals that look alike apart, for the sake of messages.
	place diag.Pos
	shape string
}

func (v *version) key() versionKey {
	key := versionKey{pred: v.pred, table: v.table, want: v.want, shape: v.text()}
	if v.pred == nil {
		key.place = v.goal.span.Start
	}
	return key
}

// maxVersions bounds the versions beyond the predicates themselves. There can be exponentially many.
const maxVersions = 200_000

// intern returns the version that is like a draft. A new one waits for its walk.
func (p *program) intern(draft *version) *version {
	key := draft.key()
	if known := p.versions[key]; known != nil {
		return known
	}
	if len(p.versions) > maxVersions {
		refuse(draft.origin, fmt.Sprintf("the predicates are called in more than %d ways", maxVersions), "")
	}
	p.versions[key] = draft
	p.start(draft)
	// Walked at once, it spares its caller a walk on a summary that is too good to be true.
	if p.depth < maxDepth {
		p.depth++
		p.update(draft)
		p.depth--
	}
	return draft
}

// maxDepth bounds the walks that wait for each other on the stack.
const maxDepth = 100

func (p *program) start(v *version) {
	v.summary = newSummary(v.holes)
	v.search = core.Search{Order: core.Written, Keep: v.keep()}
	if v.search.Keep == core.KeepAll {
		v.search.Order = p.usualOrder(v.pred)
	}
	if v.takesInputsFirst() {
		v.search.Inputs = len(slices.DeleteFunc(slices.Clone(v.holes), func(h hole) bool { return h.mode != ground }))
	}
	p.enqueue(v)
}

// usualOrder leaves the rules of s(CASP) to the planner, with all that they mean in ASP.
func (p *program) usualOrder(pred *predicate) core.GoalOrder {
	if p.isLogical && (pred == nil || !pred.inLibrary) || pred != nil && pred.inASP {
		return core.AnyOrder
	}
	return core.PreferWritten
}

func (v *version) keep() core.Keep {
	switch v.want {
	case ranked:
		return core.KeepRanked
	case rankedStrictly:
		return core.KeepRankedStrictly
	case first:
		return core.KeepFirst
	case best:
		return v.pred.optimum.keep
	}
	return core.KeepAll
}

func (v *version) takesInputsFirst() bool { return v.want.isRanked() || v.want == first }

// arguments returns those of the version's atom, less its path, from the holes of a shape like its own.
func (v *version) arguments(holes []hole, of func(hole) *node) []*node {
	var front, back []*node
	for i, h := range holes {
		isOptimum := v.want == best && v.holes[i].variable.name == v.goal.args[v.pred.optimum.argument].name
		switch {
		case h.void:
		case isOptimum || v.takesInputsFirst() && h.mode != ground:
			back = append(back, of(h))
		default:
			front = append(front, of(h))
		}
	}
	return append(front, back...)
}

// own returns the version that has a predicate's own name. It holds for the ground calls that succeed.
func (p *program) own(pred *predicate) *version {
	if pred.own != nil {
		return pred.own
	}
	at := pred.firstMention
	v := &version{pred: pred, want: asWritten, origin: at, hasOwnName: true}
	if pred.isSensitive {
		v.want = distinct
	}
	v.goal = at.with(pred.name)
	v.goal.inLibrary = pred.inLibrary
	for range pred.arity {
		variable := p.fresh(v.goal)
		v.goal.args = append(v.goal.args, variable)
		v.holes = append(v.holes, hole{variable: variable, mode: ground})
	}
	pred.own = v
	p.start(v)
	v.search.IsMember = pred.inLibrary && v.goal.is("member", 2)
	return v
}

func (p *program) enqueue(v *version) {
	if !v.queued {
		v.queued = true
		p.queue = append(p.queue, v)
	}
}

// settle walks the versions until all summaries hold. Those only get weaker, so this ends.
func (p *program) settle() {
	for len(p.queue) > 0 {
		// The newest goes first. It is a callee, whose summary its callers had better see at once.
		v := p.queue[len(p.queue)-1]
		p.queue = p.queue[:len(p.queue)-1]
		if v.queued {
			p.update(v)
		}
	}
}

// update walks a version, and has those that relied on its old summary walked again.
func (p *program) update(v *version) {
	p.poll()
	v.queued = false
	before := v.summary
	p.walk(v)
	if !v.equals(before) {
		for _, reader := range v.readers {
			p.enqueue(reader)
		}
	}
}

// walk gives a version its rules, on what is known of its callees so far.
func (p *program) walk(v *version) {
	v.rules = nil
	v.checked = nil
	v.problems = nil
	if v.pred != nil && !v.pred.hasRules() && v.pred.problem == nil {
		return // facts need no walk
	}
	b := newBranch(v.goal.span)
	for _, h := range v.holes {
		b.variables[h.variable.name] = status{mode: h.mode}
	}
	head := v.arguments(v.holes, func(h hole) *node { return h.variable })
	w := &walker{program: p, version: v, want: v.want}
	if v.want == first || v.want == best {
		w.want = distinct
	}
	var branches []*branch
	v.try(func() { branches = w.body(b, &sequel{terms: head}) })
	width := 0
	for _, b := range branches {
		width = max(width, len(b.path))
	}
	for _, b := range branches {
		v.try(func() { v.addRule(b, head, width) })
	}
	if v.delicate && v.search.IsProlog() {
		v.search.Order = core.Written
	}
}

func (v *version) addRule(b *branch, head []*node, pathWidth int) {
	if v.want.isRanked() {
		head = append(slices.Clip(head), pathTerm(v.goal, b.path, pathWidth))
	}
	v.rules = append(v.rules, b.rule(head, b.literals))
	v.summary = v.admitting(b, v.holes)
}

// pathTerm returns a path as one term. Terms sort by their arity first, so all of a version's have one width.
func pathTerm(at *node, steps []*node, width int) *node {
	padding := slices.Repeat([]*node{at.integer(0)}, max(width, 1)-len(steps))
	steps = slices.Concat(steps, padding)
	if len(steps) == 1 {
		return steps[0]
	}
	return at.with("path", steps...)
}

// try runs work, and keeps a refusal. That is reported only if a query turns out to need the version.
func (v *version) try(work func()) {
	if problem := problemOf(work); problem != nil {
		v.problems = append(v.problems, problem)
	}
}
