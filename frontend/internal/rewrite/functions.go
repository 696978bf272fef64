package rewrite

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/function"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// descriptor returns the function that a call names, or nil after an error.
func (r *rewriter) descriptor(call core.Expr) *function.Descriptor {
	name := r.terms.Text(r.terms.NameOf(call.Functor))
	f := r.surroundings.Functions[name]
	switch {
	case f == nil:
		problem := diag.Errorf(call.Span, "there is no function @%s", name).
			Hintf("define it in a Python file, and name that with --functions")
		if near := diag.Nearest(name, slices.Sorted(maps.Keys(r.surroundings.Functions))); near != "" {
			problem.Hintf("did you mean @%s?", near)
		}
		r.job.Log.Add(problem)
		return nil
	case len(call.Args) < f.Least || len(call.Args) > f.Most:
		wanted := strconv.Itoa(f.Least)
		if f.Most > f.Least {
			wanted += " or more"
		}
		r.job.Log.Add(diag.Errorf(call.Span, "the number of arguments of @%s must be %s", name, wanted))
		return nil
	}
	return f
}

// addCall adds the call of a function to the body, and returns the variable for its value.
func (d *draft) addCall(call core.Expr) core.Expr {
	value := d.fresh(call.Span)
	args := append([]core.Expr{value}, d.patterns(call.Args)...)
	if f := d.descriptor(call); f != nil {
		applies := core.Literal{Kind: core.Applies, Calls: f, Atom: core.Atom{Args: args}, Span: call.Span}
		d.body = append(d.body, applies)
	}
	return value
}

// callNow makes a call for the value of a constant, which must have exactly one.
func (r *rewriter) callNow(call core.Expr) core.Expr {
	f := r.descriptor(call)
	args, ground := core.GroundTerms(call.Args)
	if f == nil || !ground {
		diag.Abort(diag.Errorf(call.Span, "this call gives the constant no value"))
	}
	value := term.None
	if f.User == nil {
		value = f.Apply(r.terms, args)
	} else {
		if err := f.User.Call(r.job.Context(), r.terms, [][]term.Term{args}); err != nil {
			failure := diag.Errorf(call.Span, "a call of @%s failed: %v", f.Name, err)
			diag.Abort(cmp.Or[error](context.Cause(r.job.Context()), failure))
		}
		outcome, _ := f.User.Recall(args)
		if outcome.Failure != "" {
			diag.Abort(diag.Errorf(call.Span, "@%s failed: %s", f.Name, outcome.Failure))
		}
		if values, _ := r.terms.Items(outcome.Values); len(values) == 1 {
			value = values[0]
		}
	}
	if value == term.None {
		diag.Abort(diag.Errorf(call.Span, "a constant needs exactly one value, and this call has none or several"))
	}
	return core.Expr{Term: value, Span: call.Span}
}
