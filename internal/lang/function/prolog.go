package function

import (
	"github.com/fp2ground/fp2ground/internal/lang/function/swi"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// PrologPrefix starts the names of the functions behind Prolog's built-ins. No program can write or replace those.
const PrologPrefix = "prolog:"

// prologBuiltins holds what the translator of Prolog and its library call as '$apply'(Name,Value,Arguments...).
var prologBuiltins = []*Descriptor{
	{Name: "evaluate", Result: Integer, Try: swi.Evaluate},
	{Name: "holds", Try: swi.Holds},
	{Name: "raise", Try: swi.Raise},

	{Name: "compare", Try: swi.Compare},
	{Name: "sort", Result: Rearranged, Try: swi.Sort},
	{Name: "unique", Result: Rearranged, Try: swi.Unique},
	{Name: "in_set", Try: swi.InSet},
	{Name: "values", Try: swi.Values},
	{Name: "tree", Try: swi.Tree},

	{Name: "parts", Try: swi.Parts},
	{Name: "whole", Try: swi.Whole},
	{Name: "compound", Try: swi.Compound},
	{Name: "arity", Result: Natural, Try: swi.Arity},
	{Name: "argument", Try: swi.Argument},

	{Name: "text", Try: swi.Text},
	{Name: "length", Result: Natural, Try: swi.Length},
	{Name: "number", Result: Integer, Try: swi.Number},
	{Name: "join", Try: swi.Join},
	{Name: "pieces", Try: swi.Pieces},
	{Name: "fields", Try: swi.Fields},
	{Name: "slice", Try: swi.Slice},
	{Name: "places", Try: swi.Places},
	{Name: "normalized", Try: swi.Normalized},
	{Name: "written", Try: swi.Written},
	{Name: "format", Try: swi.Format},

	{Name: "in_class", Try: swi.InClass},
	{Name: "type_argument", Try: swi.TypeArgument},
	{Name: "code", Result: Natural, Try: swi.Code},
	{Name: "upper", Try: swi.Upper},
	{Name: "lower", Try: swi.Lower},
}

// forProlog fills in what the rows of prologBuiltins have in common.
func forProlog(d Descriptor) *Descriptor {
	d.Most = Any
	d.Quiet = true
	d.Apply = func(b *term.Builder, args []term.Term) term.Term {
		value, err := d.Try(b, args)
		if err != nil {
			return term.None
		}
		return value
	}
	return &d
}
