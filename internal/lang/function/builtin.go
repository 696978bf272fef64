package function

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// MaxText bounds a computed string, in bytes.
// One that doubles in a recursion would fill the memory before any other limit is looked at.
const MaxText = 16 << 20

var builtins = []*Descriptor{
	{Name: "concat", Most: Any, Apply: concat},
	{Name: "format", Least: 1, Most: Any, Apply: format},
	{Name: "str", Least: 1, Most: 1, Apply: concat},
	{Name: "length", Least: 1, Most: 1, Result: Natural, Apply: length},
	{Name: "substr", Least: 3, Most: 3, Apply: substring},
	{Name: "upper", Least: 1, Most: 1, Apply: onText(strings.ToUpper)},
	{Name: "lower", Least: 1, Most: 1, Apply: onText(strings.ToLower)},
	{Name: "split", Least: 2, Most: 2, Apply: split},
	{Name: "chars", Least: 1, Most: 1, Apply: characters},
	{Name: "int", Least: 1, Most: 1, Result: Integer, Apply: spelledInteger},
	{Name: "symbol", Least: 1, Most: 1, Apply: spelledSymbol},
	{Name: "name", Least: 1, Most: 1, Apply: nameOf},
	{Name: "args", Least: 1, Most: 1, Apply: argumentsOf},
	{Name: "make", Least: 2, Most: 2, Apply: build},
	{Name: "min", Least: 1, Most: Any, Result: OneArgument, Apply: least},
	{Name: "max", Least: 1, Most: Any, Result: OneArgument, Apply: greatest},
	{Name: "gcd", Least: 2, Most: 2, Result: Natural, Apply: gcd},
	{Name: "sqrt", Least: 1, Most: 1, Result: Natural, Apply: squareRoot},
}

// Builtins returns the built-in functions by name. The caller may add to the map.
func Builtins() map[string]*Descriptor {
	byName := map[string]*Descriptor{}
	for _, d := range builtins {
		byName[d.Name] = d
	}
	for _, d := range prologBuiltins {
		byName[PrologPrefix+d.Name] = forProlog(*d)
	}
	return byName
}

func tooLong() {
	diag.Abort(&diag.Exceeded{
		What: fmt.Sprintf("a string longer than %d MiB", MaxText>>20),
		Hint: "bound the recursion that builds it",
	})
}

// textOf returns the characters of a string, and any other term as it is written.
func textOf(b *term.Builder, t term.Term) string {
	switch b.Kind(t) {
	case term.String:
		return b.Unquote(t)
	case term.Integer:
		n, _ := b.Int(t)
		return strconv.Itoa(int(n))
	}
	if f, args, named := b.Split(t); named && len(args) == 0 && !f.Negative() {
		return b.Text(b.NameOf(f))
	}
	written, fits := b.NewPrinter(term.Spelling{}).Append(nil, t, MaxText)
	if !fits {
		tooLong()
	}
	return string(written)
}

func appendText(b *term.Builder, out []byte, t term.Term) []byte {
	out = append(out, textOf(b, t)...)
	if len(out) > MaxText {
		tooLong()
	}
	return out
}

func concat(b *term.Builder, args []term.Term) term.Term {
	var out []byte
	for _, arg := range args {
		out = appendText(b, out, arg)
	}
	return b.Quote(string(out))
}

// format fills "{}" with the next argument and "{N}" with argument N. A doubled brace stands for itself.
func format(b *term.Builder, args []term.Term) term.Term {
	rest := textOf(b, args[0])
	values := args[1:]
	var out []byte
	for next := 0; rest != ""; {
		switch {
		case strings.HasPrefix(rest, "{{") || strings.HasPrefix(rest, "}}"):
			out = append(out, rest[0])
			rest = rest[2:]
		case rest[0] == '{':
			field, after, closed := strings.Cut(rest[1:], "}")
			if field == "" {
				field = strconv.Itoa(next)
				next++
			}
			index, err := strconv.Atoi(field)
			if !closed || err != nil || index < 0 || index >= len(values) {
				return term.None
			}
			out = appendText(b, out, values[index])
			rest = after
		default:
			out = append(out, rest[0])
			rest = rest[1:]
		}
	}
	return b.Quote(string(out))
}

func length(b *term.Builder, args []term.Term) term.Term {
	return b.MakeInt(int32(utf8.RuneCountInString(textOf(b, args[0]))))
}

// substring gives as much as there is, if the text ends sooner.
func substring(b *term.Builder, args []term.Term) term.Term {
	from, fromIsInt := b.Int(args[1])
	count, countIsInt := b.Int(args[2])
	if !fromIsInt || !countIsInt || from < 0 || count < 0 {
		return term.None
	}
	runes := []rune(textOf(b, args[0]))
	runes = runes[min(int(from), len(runes)):]
	return b.Quote(string(runes[:min(int(count), len(runes))]))
}

func onText(change func(string) string) func(*term.Builder, []term.Term) term.Term {
	return func(b *term.Builder, args []term.Term) term.Term { return b.Quote(change(textOf(b, args[0]))) }
}

func listOf(b *term.Builder, texts []string, each func(string) term.Term) term.Term {
	items := make([]term.Term, len(texts))
	for i, piece := range texts {
		items[i] = each(piece)
	}
	return b.List(items, b.Nil)
}

func split(b *term.Builder, args []term.Term) term.Term {
	separator := textOf(b, args[1])
	if separator == "" {
		return term.None
	}
	return listOf(b, strings.Split(textOf(b, args[0]), separator), b.Quote)
}

func characters(b *term.Builder, args []term.Term) term.Term {
	return listOf(b, strings.Split(textOf(b, args[0]), ""), b.Quote)
}

func spelledInteger(b *term.Builder, args []term.Term) term.Term {
	n, err := strconv.ParseInt(textOf(b, args[0]), 10, 32)
	if err != nil {
		return term.None
	}
	return b.MakeInt(int32(n))
}

func spelledSymbol(b *term.Builder, args []term.Term) term.Term {
	name := textOf(b, args[0])
	if !term.IsIdentifier(name) {
		return term.None
	}
	return b.Symbol(name)
}

// nameOf returns a string, as that of a tuple is empty. A classical minus is part of it.
func nameOf(b *term.Builder, args []term.Term) term.Term {
	f, _, named := b.Split(args[0])
	switch {
	case !named:
		return term.None
	case f.Negative():
		return b.Quote("-" + b.Text(b.NameOf(f)))
	}
	return b.Quote(b.Text(b.NameOf(f)))
}

func argumentsOf(b *term.Builder, args []term.Term) term.Term {
	_, arguments, named := b.Split(args[0])
	if !named {
		return term.None
	}
	return b.List(arguments, b.Nil)
}

// build is the inverse of nameOf and argumentsOf.
func build(b *term.Builder, args []term.Term) term.Term {
	name, negative := strings.CutPrefix(textOf(b, args[0]), "-")
	items, proper := b.Items(args[1])
	f := b.Functor(b.Name(name), len(items))
	isList := f == b.Cons || name == "[]" && len(items) == 0
	if !proper || name != "" && !term.IsIdentifier(name) && (negative || !isList) {
		return term.None
	}
	if negative {
		f = f.Negate()
	}
	return b.Make(f, items)
}

func least(b *term.Builder, args []term.Term) term.Term    { return slices.MinFunc(args, b.Compare) }
func greatest(b *term.Builder, args []term.Term) term.Term { return slices.MaxFunc(args, b.Compare) }

func gcd(b *term.Builder, args []term.Term) term.Term {
	x, xIsInt := b.Int(args[0])
	y, yIsInt := b.Int(args[1])
	divisor := new(big.Int).GCD(nil, nil, big.NewInt(int64(x)), big.NewInt(int64(y))).Int64()
	if !xIsInt || !yIsInt || !term.Fits(divisor) {
		return term.None
	}
	return b.MakeInt(int32(divisor))
}

func squareRoot(b *term.Builder, args []term.Term) term.Term {
	n, isInt := b.Int(args[0])
	if !isInt || n < 0 {
		return term.None
	}
	return b.MakeInt(int32(math.Sqrt(float64(n)))) // a float64 holds every such root closely enough
}
