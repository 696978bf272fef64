package foreign

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// mostSymbols bounds the arguments of a call. A term with shared parts can be too large to spell out at all.
const mostSymbols = 200_000

// export spells terms out, and takes their symbols from room.
func export(store *term.Store, terms []term.Term, room *int) []config.Term {
	*room -= len(terms)
	if *room < 0 {
		what := fmt.Sprintf("a function's arguments have more than %d symbols", mostSymbols)
		diag.Abort(&diag.Exceeded{What: what, Hint: "pass it less"})
	}
	exported := make([]config.Term, len(terms))
	for i, t := range terms {
		switch store.Kind(t) {
		case term.Integer:
			exported[i].Number, _ = store.Int(t)
		case term.String:
			exported[i] = config.Term{Kind: config.String, Text: strings.Clone(store.Unquote(t))}
		case term.Infimum:
			exported[i].Kind = config.Infimum
		case term.Supremum:
			exported[i].Kind = config.Supremum
		default:
			f, args, _ := store.Split(t)
			name := strings.Clone(store.Text(store.NameOf(f)))
			exported[i] = config.Term{Kind: config.Compound, Text: name, Negative: f.Negative()}
			exported[i].Args = export(store, args, room)
		}
	}
	return exported
}

// adopt is the inverse of export. It refuses what no output could spell.
func adopt(b *term.Builder, terms []config.Term) ([]term.Term, error) {
	adopted := make([]term.Term, len(terms))
	for i, t := range terms {
		if strings.Contains(t.Text, "\x00") || !utf8.ValidString(t.Text) {
			return nil, errors.New("it returned text with a NUL or with bytes that are not UTF-8")
		}
		var err error
		switch t.Kind {
		case config.Number:
			adopted[i] = b.MakeInt(t.Number)
		case config.String:
			adopted[i] = b.Quote(t.Text)
		case config.Infimum:
			adopted[i] = b.Inf
		case config.Supremum:
			adopted[i] = b.Sup
		case config.Compound:
			adopted[i], err = adoptCompound(b, t)
		default:
			err = errors.New("it returned a term of no known kind")
		}
		if err != nil {
			return nil, err
		}
	}
	return adopted, nil
}

func adoptCompound(b *term.Builder, t config.Term) (term.Term, error) {
	f := b.Functor(b.Name(t.Text), len(t.Args))
	isList := !t.Negative && (f == b.Cons || t.Text == "[]" && len(t.Args) == 0)
	if t.Text != "" && !isList && !term.IsIdentifier(t.Text) {
		return term.None, fmt.Errorf("it returned a term named %.40q, which is no constant; return a string", t.Text)
	}
	args, err := adopt(b, t.Args)
	if err != nil {
		return term.None, err
	}
	if t.Negative {
		f = f.Negate()
	}
	return b.Make(f, args), nil
}
