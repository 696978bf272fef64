package function

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/function/swi"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// PrologPrefix starts the names of the functions behind Prolog's built-ins. No program can write or replace those.
const PrologPrefix = "prolog:"

// Where one of these has no value, the Prolog goal just fails.
var prologBuiltins = []*Descriptor{
	{Name: "evaluate", Result: Integer, Try: swi.Evaluate},
	{Name: "holds", Try: swi.Holds},
	{Name: "compare", Try: swi.Compare},
	{Name: "sort", Result: Rearranged, Try: swi.Sort},
	{Name: "values", Try: swi.Values},
	{Name: "raise", Try: swi.Raise},

	{Name: "concat", Apply: concat},
	{Name: "length", Result: Natural, Apply: length},
	{Name: "upper", Apply: onText(strings.ToUpper)},
	{Name: "lower", Apply: onText(strings.ToLower)},
	{Name: "number", Result: Integer, Apply: spelledNumber},
	{Name: "atom", Apply: func(b *term.Builder, args []term.Term) term.Term { return b.Symbol(textOf(b, args[0])) }},
	{Name: "letters", Apply: letters},
	{Name: "codes", Apply: codes},
	{Name: "uncodes", Apply: uncodes},
	{Name: "join", Apply: join},
	{Name: "pieces", Apply: pieces},
	{Name: "cut", Apply: cut},
	{Name: "parts", Apply: parts},
	{Name: "whole", Apply: whole},
	{Name: "arity", Result: Natural, Apply: arity},
	{Name: "argument", Apply: argument},
}

// forProlog fills in what the rows of prologBuiltins have in common.
func forProlog(d Descriptor) *Descriptor {
	d.Most = Any
	d.Quiet = true
	if d.Try != nil {
		d.Apply = func(b *term.Builder, args []term.Term) term.Term {
			value, err := d.Try(b, args)
			if err != nil {
				return term.None
			}
			return value
		}
	}
	return &d
}

var otherNumber = regexp.MustCompile(`^\s*[-+]?\d+(\.\d+)?([eE][-+]?\d+)?$|^[-+]?0[xob']\w+$`)

// spelledNumber refuses a text that Prolog reads as a number and fp2ground cannot, rather than fail on it.
func spelledNumber(b *term.Builder, args []term.Term) term.Term {
	n := spelledInteger(b, args)
	if written := textOf(b, args[0]); n == term.None && otherNumber.MatchString(written) {
		const unsupported = "the number %.40s is not supported: numbers are 32-bit integers, in decimal"
		diag.Abort(diag.Errorf(diag.Span{}, unsupported, written))
	}
	return n
}

func letters(b *term.Builder, args []term.Term) term.Term {
	return listOf(b, strings.Split(textOf(b, args[0]), ""), b.Symbol)
}

func codes(b *term.Builder, args []term.Term) term.Term {
	code := func(letter string) term.Term { return b.MakeInt([]rune(letter)[0]) }
	return listOf(b, strings.Split(textOf(b, args[0]), ""), code)
}

func uncodes(b *term.Builder, args []term.Term) term.Term {
	items, proper := b.Items(args[0])
	runes := make([]rune, len(items))
	for i, item := range items {
		runes[i], _ = b.Int(item)
		proper = proper && runes[i] > 0
	}
	if !proper {
		return term.None
	}
	return b.Quote(string(runes))
}

func join(b *term.Builder, args []term.Term) term.Term {
	items, proper := b.Items(args[0])
	if !proper {
		return term.None
	}
	var out []byte
	for i, item := range items {
		if i > 0 {
			out = appendText(b, out, args[1])
		}
		out = appendText(b, out, item)
	}
	return b.Quote(string(out))
}

func pieces(b *term.Builder, args []term.Term) term.Term {
	separator := textOf(b, args[1])
	if separator == "" {
		return term.None
	}
	return listOf(b, strings.Split(textOf(b, args[0]), separator), b.Symbol)
}

// cut returns the pair of the text before a place and after it.
func cut(b *term.Builder, args []term.Term) term.Term {
	runes := []rune(textOf(b, args[0]))
	at, _ := b.Int(args[1])
	if at < 0 || int(at) > len(runes) {
		return term.None
	}
	return b.Make(b.Functor(b.Name(""), 2), []term.Term{b.Quote(string(runes[:at])), b.Quote(string(runes[at:]))})
}

// parts is =.. on a known term. Prolog's comma is stored as a pair.
func parts(b *term.Builder, args []term.Term) term.Term {
	f, arguments, _ := b.Split(args[0])
	if len(arguments) == 0 {
		return b.List(args[:1], b.Nil)
	}
	name := b.Symbol(cmp.Or(b.Text(b.NameOf(f)), ","))
	return b.List([]term.Term{name}, b.List(arguments, b.Nil))
}

func whole(b *term.Builder, args []term.Term) term.Term {
	items, proper := b.Items(args[0])
	switch {
	case proper && len(items) == 1:
		return items[0]
	case !proper || len(items) == 0 || b.Kind(items[0]) != term.Constant:
		return term.None
	}
	name := textOf(b, items[0])
	if name == "," && len(items) == 3 {
		name = ""
	}
	return b.Make(b.Functor(b.Name(name), len(items)-1), items[1:])
}

func arity(b *term.Builder, args []term.Term) term.Term {
	_, arguments, _ := b.Split(args[0])
	return b.MakeInt(int32(len(arguments)))
}

func argument(b *term.Builder, args []term.Term) term.Term {
	_, arguments, _ := b.Split(args[0])
	place, _ := b.Int(args[1])
	if place < 1 || int(place) > len(arguments) {
		return term.None
	}
	return arguments[place-1]
}
