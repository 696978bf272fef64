package rewrite

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// queries gathers one-atom queries that differ only in their ground arguments.
// Each group becomes one rule over a table of those arguments, which is
// analysed and compiled once, and which workers can divide.
type queries struct {
	count   int
	groups  []*queryGroup
	byShape map[string]*queryGroup
}

type queryGroup struct {
	*draft
	atom  core.Atom
	seeds *core.Predicate
}

func (r *rewriter) query(s *statement) {
	r.program.HasQuery = true
	r.program.ShowAll = false
	r.queries.count++
	body := &s.source.Body
	s.draft().expand(func(d *draft) {
		d.askAtEachStep()
		isOneLiteral := len(body.Literals) == 1 && len(body.Aggregates)+len(body.TheoryAtoms) == 0
		if isOneLiteral && isPlainAtom(&body.Literals[0]) {
			d.atomQuery(d.atom(body.Literals[0].Terms[0]))
			return
		}
		d.addBody(body)
		args := []core.Expr{number(r.queries.count)}
		for v, name := range s.source.Vars {
			if s.global[v] && name != syntax.Anonymous && name != "" {
				args = append(args, core.Var(v).Expr())
			}
		}
		shown := d.asTerm(d.terms.Functor(d.terms.Name("query"), len(args)), args)
		if shown.Kind == core.Ground {
			d.noteGround(shown, args[0], nil)
			d.showVerdict(args[0])
		}
		d.collect(directiveKey{role: core.Show}, []core.Expr{shown})
	})
}

func (d *draft) asTerm(f term.Functor, args []core.Expr) core.Expr {
	return core.Apply(d.terms, f, args, d.source.Span)
}

// verdict returns a term that no program can show. The term that a query shows
// cannot tell whether it holds, as #show may show the same.
func (d *draft) verdict(query core.Expr) core.Expr {
	return d.asTerm(d.terms.Functor(d.terms.Name("$holds"), 1), []core.Expr{query})
}

func (d *draft) showVerdict(query core.Expr) {
	if d.job.Verdicts {
		d.collect(directiveKey{role: core.Show}, []core.Expr{d.verdict(query)})
	}
}

func (d *draft) noteGround(shown, query core.Expr, pred *core.Predicate) {
	verdict := d.verdict(query).Term
	noted := core.GroundQuery{Shows: shown.Term, Verdict: verdict, IsAtom: pred != nil, Pred: pred, Span: d.source.Span}
	d.program.GroundQueries = append(d.program.GroundQueries, noted)
}

func (d *draft) atomQuery(atom core.Atom) {
	if shown := d.asTerm(atom.Pred.Functor, atom.Args); shown.Kind == core.Ground {
		d.noteGround(shown, shown, atom.Pred)
	}
	var row []term.Term
	var shape strings.Builder
	fmt.Fprint(&shape, atom.Pred.ID)
	for i := range atom.Args {
		if arg := &atom.Args[i]; arg.Kind == core.Ground {
			row = append(row, arg.Term)
			// Integers get a table of their own, so that proofs can know them for integers.
			fmt.Fprint(&shape, " ", d.terms.Kind(arg.Term) == term.Integer)
		} else {
			writeShape(&shape, arg)
		}
	}
	q := &d.queries
	group := q.byShape[shape.String()]
	// Arithmetic or an interval in the query has added to its body, which is its own.
	if group == nil || len(d.body) > 0 {
		seeds := d.program.NewPredicate("the query", len(row), core.Helper, d.source.Span)
		group = &queryGroup{draft: d, atom: atom, seeds: seeds}
		q.groups = append(q.groups, group)
	}
	if len(d.body) == 0 {
		if q.byShape == nil {
			q.byShape = map[string]*queryGroup{}
		}
		q.byShape[shape.String()] = group
	}
	group.seeds.AddFact(row)
}

func writeShape(out *strings.Builder, e *core.Expr) {
	fmt.Fprint(out, " ", e.Kind, e.Term, e.Var, e.Functor)
	for i := range e.Args {
		writeShape(out, &e.Args[i])
	}
}

// addQueryRules makes each group show its true instances, unless #show already does.
func (r *rewriter) addQueryRules() {
	for _, g := range r.queries.groups {
		span := g.source.Span
		r.noteRead(g.atom.Pred, span)
		args := slices.Clone(g.atom.Args)
		seed := core.Atom{Pred: g.seeds}
		for i := range args {
			if args[i].Kind == core.Ground {
				args[i] = g.fresh(span)
				seed.Args = append(seed.Args, args[i])
			}
		}
		asked := core.Atom{Pred: g.atom.Pred, Args: args}
		g.body = append(g.body, core.Literal{Atom: seed, Span: span}, core.Literal{Atom: asked, Span: span})
		shown := g.asTerm(g.atom.Pred.Functor, args)
		if !g.atom.Pred.Shown {
			g.collect(directiveKey{role: core.Show}, []core.Expr{shown})
		}
		if len(seed.Args) == len(args) {
			g.showVerdict(shown)
		}
	}
}
