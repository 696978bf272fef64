package rewrite

import (
	"iter"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// statementsOf returns the statements of a kind, in whatever part they stand.
func (r *rewriter) statementsOf(kind syntax.StatementKind) iter.Seq[*syntax.Statement] {
	return func(yield func(*syntax.Statement) bool) {
		for _, unit := range r.units {
			for i := range unit.Statements {
				if unit.Statements[i].Kind == kind && !yield(&unit.Statements[i]) {
					return
				}
			}
		}
	}
}

// chooseParts finds the instances of the parts that are named, and notes the parts that are not.
func (r *rewriter) chooseParts() {
	headings := map[term.Functor]*syntax.Section{}
	var names []string
	for s := range r.statementsOf(syntax.Heading) {
		if f := r.functorOf(s.Section); headings[f] == nil {
			headings[f] = s.Section
			names = append(names, r.terms.Signature(f))
		}
	}
	base := r.terms.Functor(r.terms.Name("base"), 0)
	r.instances = map[term.Functor][][]term.Term{base: {nil}}
	for s := range r.statementsOf(syntax.Instance) {
		for _, part := range r.valuesOf(s.Terms[0], true) {
			f, args, _ := r.terms.Split(part)
			if headings[f] == nil && f != base {
				diag.Abort(diag.Usagef("the program has no part %s", r.terms.Signature(f)).
					Hintf("its parts are %s", strings.Join(append([]string{"base/0"}, names...), ", ")))
			}
			r.instances[f] = append(r.instances[f], args)
		}
	}
	for s := range r.statementsOf(syntax.IncludeLibrary) {
		if s.Path == "incmode" && len(r.job.Parts) == 0 {
			r.beginSteps(s.Span)
		} else if s.Path == "incmode" {
			r.noteIdleQuery(s.Span)
		}
		if s.Path == "clingo-dl" || s.Path == "clingcon" {
			r.program.TheorySolver = &diag.Related{Span: s.Span, Text: s.Path}
		}
	}
	for f, section := range headings {
		if r.instances[f] == nil && r.triggerOf(section) == nil {
			r.noteSkipped(section)
		}
	}
}

func (r *rewriter) noteSkipped(section *syntax.Section) {
	if strings.HasPrefix(r.job.Log.Place(section.Span).File, "<incmode") {
		return // the user has not written that heading
	}
	hint := "name it with --part to ground it"
	if r.program.Steps != nil {
		// Any --part would switch the steps off, and the goal with them.
		hint = "the steps ground only base, step(t) and check(t); move its statements to one of those"
	}
	name := r.terms.Signature(r.functorOf(section))
	r.job.Log.Add(diag.Warnf(diag.SkippedPart, section.Span, "the part %s is not grounded", name).Hintf("%s", hint))
}

func (r *rewriter) functorOf(section *syntax.Section) term.Functor {
	if section == nil {
		return r.terms.Functor(r.terms.Name("base"), 0)
	}
	return r.terms.Functor(r.terms.Name(section.Name), len(section.Parameters))
}

// valuesOf returns the terms that an argument of --part stands for, or, with isPart, the whole.
func (r *rewriter) valuesOf(e core.Expr, isPart bool) (values []term.Term) {
	switch {
	case e.Kind == core.Pool:
		for _, alternative := range e.Args {
			values = append(values, r.valuesOf(alternative, isPart)...)
		}
		return values
	case e.Kind == core.Ground && !isPart:
		e = r.constants.evaluate(e)
	case e.Kind == core.Ground:
		// The name of a part is no constant.
		e.Functor, e.Args, _ = e.Split(r.terms.Store)
		e.Kind = core.Compound
	}
	rows := [][]core.Expr{nil}
	for _, arg := range e.Args {
		var longer [][]core.Expr
		for _, value := range r.valuesOf(arg, false) {
			for _, row := range rows {
				longer = append(longer, append(slices.Clip(row), core.Const(value)))
			}
			r.limitInstances(int64(len(longer)))
		}
		rows = longer
	}
	for _, row := range rows {
		e.Args = row
		values = append(values, r.valuesOfGround(e)...)
	}
	return values
}

// valuesOfGround is valuesOf for a term whose arguments are ground.
func (r *rewriter) valuesOfGround(e core.Expr) (values []term.Term) {
	switch e.Kind {
	case core.Ground:
		return []term.Term{e.Term}
	case core.Compound:
		return []term.Term{core.Apply(r.terms, e.Functor, e.Args, e.Span).Term}
	case core.Interval:
		low, lowIsInt := r.terms.Int(e.Args[0].Term)
		high, highIsInt := r.terms.Int(e.Args[1].Term)
		r.limitInstances(int64(high) - int64(low))
		for n := int64(low); n <= int64(high); n++ {
			values = append(values, r.terms.MakeInt(int32(n)))
		}
		if lowIsInt && highIsInt {
			return values
		}
	default:
		if value := r.constants.evaluate(e); value.Kind == core.Ground {
			return []term.Term{value.Term}
		}
	}
	diag.Abort(diag.Usage{Diagnostic: diag.Errorf(e.Span, "this argument of a part has no value")})
	return nil
}

func (r *rewriter) limitInstances(count int64) {
	if count > MaxExpansion {
		diag.Abort(diag.Usagef("a --part stands for more than %d instances", MaxExpansion))
	}
}

// rewriteUnit rewrites a unit once for each instance of its part.
func (r *rewriter) rewriteUnit(unit *syntax.Unit, substitute bool) {
	global := r.constants
	defer func() {
		r.constants = global
		r.trigger = nil
		r.origin = nil
	}()
	r.trigger = r.triggerOf(unit.Section)
	instances := r.instances[r.functorOf(unit.Section)]
	switch {
	case r.isStepping():
		r.constants = global.withVariable(unit.Section.Parameters[0])
		r.factsAsRules(unit)
		r.statements(unit, true)
	case unit.Section == nil || len(unit.Section.Parameters) == 0 && instances != nil:
		r.facts(unit, substitute)
		r.statements(unit, true)
	default:
		for i, args := range instances {
			r.constants = global.with(unit.Section.Parameters, args)
			r.origin = &core.Origin{Parameters: map[string]term.Term{}}
			for j, parameter := range unit.Section.Parameters {
				r.origin.Parameters[r.terms.Brief(parameter)] = args[j]
			}
			r.facts(unit, true)
			r.statements(unit, i == 0)
		}
		if instances == nil {
			r.signatures(unit)
		}
	}
}

// statements rewrites those of a unit. A query is asked once, whatever the number of instances.
func (r *rewriter) statements(unit *syntax.Unit, withQueries bool) {
	for i := range unit.Statements {
		r.job.Poll()
		if s := &unit.Statements[i]; withQueries || s.Kind != syntax.Query {
			r.statement(s)
		}
	}
}

// signatures takes from a part that is skipped what holds for the whole program, as in gringo.
func (r *rewriter) signatures(unit *syntax.Unit) {
	for i := range unit.Statements {
		switch s := &unit.Statements[i]; s.Kind {
		case syntax.ShowSignature, syntax.Defined, syntax.IncludeLibrary:
			r.statement(s)
		}
	}
}
