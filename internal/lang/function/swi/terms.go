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
