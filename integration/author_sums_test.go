package integration

import (
	"fmt"
	"strings"

	"github.com/fp2ground/fp2ground/internal/dev/stable"
)

// plus adds two terms. It has no value unless both are integers.
func plus(left, right term) term {
	return term{left.text + "+" + right.text, func(s scope) (values []value) {
		for _, pair := range combinations([]term{left, right}, s) {
			if pair[0].isInteger() && pair[1].isInteger() {
				values = append(values, pair[0]+pair[1])
			}
		}
		return values
	}}
}

// shifted returns a term as it is, or with a value added that may be a symbol.
func (a author) shifted(t term) term {
	if a.chance(65) {
		return t
	}
	return plus(t, a.valueFrom(a.variables))
}

// testOf returns a literal that reads the value of a sum.
func (a author) testOf(sum term) literal {
	if a.chance(12) {
		return signed(a.of("not ", "not ", ""), atom("d", sum))
	}
	bound := pick(a.dice, a.integer(-1, 4), a.integer(1, 3), a.valueFrom(a.variables))
	return chain([]term{a.shifted(sum), bound}, a.relation())
}

// summing returns a statement that assigns a sum to N, and only tests or minimises that.
// A hidden predicate may pass the value on, as M.
func (a author) summing() (string, func(*reference, scope, stable.Formula)) {
	n, m := variable("N"), variable("M")
	elements := several(a.dice, 1, 2, func() element { return a.element(withTuple) })
	sum := aggregate{function: a.of("#count", "#sum", "#sum", "#sum+"), elements: elements, left: &guard{"=", n}}
	passed := a.shifted(n)
	tests := several(a.dice, 0, 2, func() literal { return a.testOf(m) })

	h := a.head()
	reader, add := h.text+" :- BODY.", func(_ *reference, s scope, body stable.Formula) { h.add(s, body) }
	if a.chance(30) {
		reader, add = a.costOf(a.shifted(m))
		tests = tests[:len(tests)/2]
	}
	text := strings.Replace(reader, "BODY", sum.text()+"; M = "+passed.text+"; "+bodyText(tests)+"; BODY", 1)
	// A loose variable may be left unsafe only in a plain head, which the other form cannot tell.
	if a.loose != "" || a.chance(60) {
		hidden := fmt.Sprintf("h%d(%s", a.Uint32(), strings.Join(strings.SplitAfter(a.variables+a.loose+" ", ""), ","))
		text = hidden + passed.text + ") :- " + sum.text() + "; BODY.\n" +
			strings.Replace(reader, "BODY", hidden+"M); "+bodyText(tests), 1)
	}
	return text, func(r *reference, s scope, body stable.Formula) {
		for _, s.variables['N'-'A'] = range sum.possibleValues(s) {
			for _, s.variables['M'-'A'] = range passed.values(s) {
				add(r, s, stable.And(body, sum.meaning(s), conjunction(tests, s)))
			}
		}
	}
}
