package rewrite

import (
	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// A directiveKey identifies a helper that several statements share.
type directiveKey struct {
	role           core.Role
	arity          int
	target, parent *core.Predicate
}

var directiveNames = map[core.Role]string{
	core.Show: "#show", core.Minimize: "#minimize", core.Edge: "#edge", core.External: "#external",
	core.Heuristic: "#heuristic", core.Project: "#project", core.Option: "the disjunction",
	core.TheoryElement: "the theory atom",
}

// directiveFor returns the predicate that collects one kind of directive.
func (r *rewriter) directiveFor(key directiveKey, arity int) *core.Predicate {
	key.arity = arity
	pred := r.directives[key]
	if pred != nil {
		return pred
	}
	pred = r.program.NewPredicate(directiveNames[key.role], arity, key.role, diag.Span{})
	pred.Target = key.target
	pred.Parent = key.parent
	r.directives[key] = pred

	// These two make their target's atoms possible.
	collected := possible(pred.General())
	switch {
	case key.role == core.External:
		r.addGeneral(core.Declare, []core.Atom{key.target.General()}, arity, key.target.Pinned.Span, collected)
	case key.role == core.Option && key.target != nil:
		target := core.Atom{Pred: key.target, Args: collected.Args[arity-key.target.Arity:]}
		r.addGeneral(core.Declare, []core.Atom{target}, arity, key.parent.Span, collected)
	}
	return pred
}

var directiveRoles = map[syntax.StatementKind]core.Role{
	syntax.Weak: core.Minimize, syntax.ShowTerm: core.Show, syntax.Edge: core.Edge,
	syntax.External: core.External, syntax.Heuristic: core.Heuristic, syntax.Project: core.Project,
}

// directive finishes the rule of a directive whose body has been added.
func (d *draft) directive() {
	key := directiveKey{role: directiveRoles[d.source.Kind]}
	terms := d.source.Terms
	var args []core.Expr
	if key.role == core.External || key.role == core.Heuristic || key.role == core.Project {
		atom := d.atom(terms[0])
		pin(atom.Pred, d.source.Span, directiveNames[key.role]+" names it")
		if key.role != core.External {
			d.noteRead(atom.Pred, terms[0].Span)
			d.body = append(d.body, core.Literal{Atom: atom, DomainOnly: true, Span: terms[0].Span})
		}
		key.target = atom.Pred
		args = atom.Args
		terms = terms[1:]
	}
	d.collect(key, append(args, d.patterns(terms)...))
}

func (d *draft) collect(key directiveKey, args []core.Expr) {
	pred := d.directiveFor(key, len(args))
	if pred.Span == (diag.Span{}) {
		pred.Span = d.source.Span
	}
	d.finish(core.Derive, core.Atom{Pred: pred, Args: args})
}

func (r *rewriter) projectAll(pred *core.Predicate, span diag.Span) {
	pin(pred, span, "#project names it")
	r.noteRead(pred, span)
	projected := r.directiveFor(directiveKey{role: core.Project, target: pred}, pred.Arity)
	projected.Span = span
	r.addGeneral(core.Derive, []core.Atom{projected.General()}, pred.Arity, span, possible(pred.General()))
}
