package swi

import "github.com/fp2ground/fp2ground/internal/lang/term"

// nameOf returns the name that Prolog knows a functor by. Its comma is stored as a pair, which has no name.
func nameOf(b *term.Builder, f term.Functor) string {
	name := b.Text(b.NameOf(f))
	if name == "" && b.Arity(f) == 2 {
		return ","
	}
	return name
}

// atomName returns the text of an atom. The empty list is none in SWI-Prolog.
func atomName(b *term.Builder, t term.Term) (string, bool) {
	f, args, named := b.Split(t)
	if !named || len(args) > 0 || t == b.Nil || f.Negative() {
		return "", false
	}
	return nameOf(b, f), true
}

// spelledNumber returns the text of '$number'("2.5"), which stands for a number of the source that is no Term.
func spelledNumber(b *term.Builder, t term.Term) (string, bool) {
	f, args, _ := b.Split(t)
	if len(args) != 1 || nameOf(b, f) != "$number" || b.Kind(args[0]) != term.String {
		return "", false
	}
	return b.Unquote(args[0]), true
}

func listItems(b *term.Builder, list term.Term) ([]term.Term, error) {
	items, proper := b.Items(list)
	if !proper {
		return nil, typeError(b, "list", list)
	}
	return items, nil
}

func pairFunctor(b *term.Builder) term.Functor { return b.Functor(b.Name("-"), 2) }

// Values gives the list of the V in a list of K-V.
func Values(b *term.Builder, args []term.Term) (term.Term, error) {
	items, err := listItems(b, args[0])
	if err != nil {
		return term.None, err
	}
	dash := pairFunctor(b)
	for i, item := range items {
		pair := b.Match(item, dash)
		if pair == nil {
			return term.None, typeError(b, "pair", item)
		}
		items[i] = pair[1]
	}
	return b.List(items, b.Nil), nil
}

// Parts gives the list that =.. makes of a term.
func Parts(b *term.Builder, args []term.Term) (term.Term, error) {
	f, arguments, _ := b.Split(args[0])
	if len(arguments) == 0 {
		return b.List(args[:1], b.Nil), nil
	}
	return b.List([]term.Term{b.Symbol(nameOf(b, f))}, b.List(arguments, b.Nil)), nil
}

// Whole gives the term that =.. makes of a list.
func Whole(b *term.Builder, args []term.Term) (term.Term, error) {
	items, proper := b.Items(args[0])
	switch {
	case !proper || len(items) == 0:
		return term.None, typeError(b, "list that is not empty", args[0])
	case len(items) == 1 && b.Kind(items[0]) != term.Compound:
		return items[0], nil
	case b.Kind(items[0]) != term.Constant:
		return term.None, typeError(b, "atom", items[0])
	}
	f, _, _ := b.Split(items[0])
	name := nameOf(b, f)
	arguments := items[1:]
	switch {
	case name == "":
		// It could not be told from a comma term, or from a tuple of ASP.
		return term.None, unsupported("give it a name", "a compound term named '' is not supported")
	case name == "," && len(arguments) == 2:
		name = ""
	}
	return b.Make(b.Functor(b.Name(name), len(arguments)), arguments), nil
}

// Compound is Whole for compound_name_arguments/3, which makes f() of a name alone.
func Compound(b *term.Builder, args []term.Term) (term.Term, error) {
	if cell := b.Match(args[0], b.Cons); cell != nil && cell[1] == b.Nil {
		return term.None, unsupported("use =.. to get an atom", "a compound term with no arguments is not supported")
	}
	return Whole(b, args)
}

// Arity gives the number of arguments of a term.
func Arity(b *term.Builder, args []term.Term) (term.Term, error) {
	_, arguments, _ := b.Split(args[0])
	return b.MakeInt(int32(len(arguments))), nil
}

// Argument takes Term and Place, and gives that argument if there is one.
func Argument(b *term.Builder, args []term.Term) (term.Term, error) {
	_, arguments, _ := b.Split(args[0])
	place, isInteger := b.Int(args[1])
	switch {
	case len(arguments) == 0:
		return term.None, typeError(b, "compound", args[0])
	case !isInteger || place < 0:
		return term.None, typeError(b, "natural number", args[1])
	case place == 0 || int(place) > len(arguments):
		return term.None, nil
	}
	return arguments[place-1], nil
}
