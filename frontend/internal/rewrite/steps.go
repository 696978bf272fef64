package rewrite

import (
	"math"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// An incremental program is rewritten and planned once. Each rule gets a literal
// of its part's trigger, which binds the step. See core.Steps.

func (r *rewriter) beginSteps(span diag.Span) {
	if r.program.Steps != nil {
		return
	}
	// The facts give the proofs the range of each trigger. The engine puts the actual step in their place.
	trigger := func(first int32) *core.Predicate {
		pred := r.program.NewPredicate("the step", 1, core.Helper, span)
		pred.AddFact([]term.Term{term.SmallInt(first)})
		pred.AddFact([]term.Term{r.terms.MakeInt(math.MaxInt32)})
		return pred
	}
	base := r.program.NewPredicate("the step", 0, core.Helper, span)
	steps := &core.Steps{Base: base, Step: trigger(1), Check: trigger(0), Span: span}
	steps.Base.AddFact(nil)
	steps.Query = r.predicate(r.terms.Functor(r.terms.Name("query"), 1), syntax.NoLibrary, span)
	steps.Least = r.stepCount("imin", 0, span)
	steps.Most = r.stepCount("imax", math.MaxInt32, span)
	steps.Until = core.UntilSatisfiable
	if stop, set := r.constants.values[r.terms.Symbol("istop")]; set && stop != term.None {
		steps.Until = core.Until(strings.Trim(r.terms.Brief(stop), `"`))
	}
	known := []core.Until{core.UntilSatisfiable, core.UntilUnsatisfiable, core.UntilUnknown}
	if !slices.Contains(known, steps.Until) {
		r.job.Log.Add(diag.Errorf(span, `the constant istop must be "SAT", "UNSAT" or "UNKNOWN"`))
	}
	r.program.Steps = steps
}

// noteIdleQuery warns whoever names the part check, but leaves query(t) false. That drops the goal.
func (r *rewriter) noteIdleQuery(include diag.Span) {
	check := r.terms.Functor(r.terms.Name("check"), 1)
	query := r.terms.Functor(r.terms.Name("query"), 1)
	isQuery := func(batch *syntax.Facts) bool { return batch.Functor == query }
	hasQuery := func(unit *syntax.Unit) bool { return slices.ContainsFunc(unit.Facts, isQuery) }
	checked := r.instances[check]
	if len(checked) == 0 || slices.ContainsFunc(r.units, hasQuery) {
		return
	}
	last := r.terms.Brief(checked[len(checked)-1][0])
	r.job.Log.Add(diag.Warnf(diag.Other, include, "with --part, no step makes query(t) true to switch a goal on").
		Hintf("add the fact query(%s). to the program, or use --solve without --part", last))
}

func (r *rewriter) stepCount(name string, otherwise int32, span diag.Span) int32 {
	value, set := r.constants.values[r.terms.Symbol(name)]
	if !set {
		return otherwise
	}
	if value == term.None || r.terms.Kind(value) != term.Integer {
		diag.Abort(diag.Errorf(span, "the constant %s must be an integer", name))
	}
	count, _ := r.terms.Int(value)
	return count
}

// triggerOf returns the trigger of a part, or nil if the steps do not ground it.
func (r *rewriter) triggerOf(section *syntax.Section) *core.Predicate {
	steps := r.program.Steps
	if steps == nil {
		return nil
	}
	triggers := map[string]*core.Predicate{"base/0": steps.Base, "step/1": steps.Step, "check/1": steps.Check}
	return triggers[r.terms.Signature(r.functorOf(section))]
}

// isStepping reports whether the statements being rewritten are grounded in many steps.
func (r *rewriter) isStepping() bool { return r.trigger != nil && r.trigger.Arity > 0 }

// stepVariable returns a new variable for the step. It has the
// name of the part's parameter, so that an instance can say its value.
func (s *statement) stepVariable() core.Expr {
	step := s.draft().fresh(s.source.Span)
	s.names[step.Var] = s.terms.Brief(s.constants.parameter)
	return step
}

// withTrigger returns the body of a rule with the literal of its trigger.
func (d *draft) withTrigger(kind core.RuleKind, head []core.Atom) []core.Literal {
	body := slices.Clone(d.body)
	// The element of an aggregate gets the step among its global variables.
	if d.trigger == nil || d.outer != nil {
		return body
	}
	tick := core.Literal{Atom: core.Atom{Pred: d.trigger}, Span: d.source.Span}
	if d.isStepping() {
		tick.Args = []core.Expr{d.step}
	}
	for _, atom := range head {
		// Each step has its own table of calls, so only what every step finds alike can be on demand.
		if d.isStepping() || kind == core.Choose || len(head) > 1 {
			pin(atom.Pred, d.source.Span, "its atoms must last from one step to the next")
		}
	}
	return slices.Insert(body, 0, tick)
}

// askAtEachStep makes a query speak of the step that is being solved.
func (d *draft) askAtEachStep() {
	if steps := d.program.Steps; steps != nil {
		now := []core.Expr{d.fresh(d.source.Span)}
		d.body = append(d.body, holds(core.Atom{Pred: steps.Check, Args: now}))
		d.body = append(d.body, holds(core.Atom{Pred: steps.Query, Args: now}))
	}
}

func (r *rewriter) factsAsRules(unit *syntax.Unit) {
	for _, batch := range unit.Facts {
		arity := r.terms.Arity(batch.Functor)
		for i := range batch.Count {
			r.factAsRule(batch, batch.Rows[i*arity:][:arity])
		}
	}
}
