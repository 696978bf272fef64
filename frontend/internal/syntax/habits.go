package syntax

import (
	"regexp"
	"sync"
)

// A habit is a spelling from another system, with what to write instead.
type habit struct {
	// around matches the text around the token at which reading failed, which has a NUL in front.
	around *regexp.Regexp
	hint   string
}

var habits = sync.OnceValue(func() (all []habit) {
	for _, row := range [][2]string{
		{`\d\x00\.\d|\d\.\x00\d`, "there are no decimal fractions: scale the numbers to integers"},
		{`\x00(#(\s|#|$)|//)|/\x00/`, "a comment starts with %, or stands between %* and *%"},
		{`\x00/\*`, "a comment stands between %* and *%; if this is Prolog, use --dialect=prolog"},
		{`\x00(\\\+|is\b)`, "this looks like Prolog: use --dialect=prolog, or write not and ="},
		{`\x00v\s`, "a disjunction is written a | b, or a ; b"},
		{`(?s):~.*\[[^\]]*\x00:`,
			"a weak constraint ends in [weight@level], with the terms that tell its instances apart after a comma"},
		{`\x00#hide\b`, "#hide is not supported: list what you want to see with #show, and the rest is hidden"},
		{`\x00#domain\b`, "#domain is not supported: add the atom to the body of each rule that has the variable"},
		{`\x00#(base|cumulative|volatile)\b`,
			"this is not supported: use #include <incmode>. with #program step(t). and #program check(t)."},
		{`\x00#compute\b`, "#compute is not supported: write constraints"},
		{`\x00#maxint\b`, "#maxint is not supported, and not needed: bound a variable as in X = 0..9"},
		{`\x00#(int|succ|mod|absdiff)\b`, "write integers as arithmetic and intervals: X = 0..9, Y = X+1, Z = X\\2"},
		{`\x00#(member|append|length|reverse|last|head|tail|flatten|getnth|insLast|insNth|delnth|delete|subList)\b`,
			"add #include <lists>. and call its predicates without the #, such as member(X,L)"},
		{`\x00#(count|sum|min|max|list)\b`,
			"an aggregate is no term: assign it first, as in N = #count { ... }, and then use N"},
		{`(#\w+|[\w)])\s*\x00\[`,
			"weights stand in braces, before their literal: #sum { 1,a : a; 2,b : b }, or #minimize { 1,a : a }"},
		{`\{[^{}:]*\x00,`, "the elements in braces are separated by ; as in 1 { a; b } 1"},
		{`=\x00<`, "write <= for Prolog's =<"},
		{`\\\x00=|=\x00\\=|\x00\\=`, `write != for Prolog's \=`},
		{`=\x00:=`, "write = for Prolog's =:="},
		{`\.\x00(<|>|=|<>)=?<?\.|\x00#[<>=]`, "there are no constraint domains: compare integers with < <= = != >= >"},
		{`[\w)]\?\s*\x00|[\w)]\x00\?`, "a query of several literals is written ?- p(X), q(X)."},
	} {
		all = append(all, habit{regexp.MustCompile(row[0]), row[1]})
	}
	return all
})

// habitAt returns the hint for a habit that shows at one of some offsets, or "".
func (p *parser) habitAt(offsets ...int) string {
	const reach = 200
	for _, offset := range offsets {
		offset = min(offset, len(p.src))
		around := p.src[max(0, offset-reach):offset] + "\x00" + p.src[offset:min(len(p.src), offset+reach)]
		for _, h := range habits() {
			if h.around.MatchString(around) {
				return h.hint
			}
		}
	}
	return ""
}
