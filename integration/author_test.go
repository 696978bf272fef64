package integration

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/fp2ground/fp2ground/internal/dev/stable"
)

// An author writes random statements. Few predicates over few values make them
// depend on each other in every way, and no value leaves the universe.
type author struct {
	dice
	// variables are bound by the body. The loose ones are bound only by the universe, which an unsafe rule leaves out.
	variables, loose string
	// level, if not zero, keeps most atoms to the first so many predicates. Such
	// programs have layers, which can be skipped or grounded on demand.
	level int
	// hasTheory says that the program defines the theory atom.
	hasTheory bool
}

type predicate struct {
	name  string
	arity int
}

var predicates = []predicate{{"f", 1}, {"a", 0}, {"q", 1}, {"r", 2}, {"b", 0}, {"p", 1}, {"c", 0}, {"-p", 1}}

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

func several[T any](d dice, least, most int, build func() T) (items []T) {
	for range least + d.IntN(most-least+1) {
		items = append(items, build())
	}
	return items
}

func (a author) integer(low, high int) term {
	n := value(low + a.IntN(high-low+1))
	return constant(n.String(), n)
}

func (a author) valueFrom(variables string) term {
	if variables != "" && a.chance(75) {
		return variable(string(variables[a.IntN(len(variables))]))
	}
	v := pick(a.dice, 1, 2, 2, symbolA)
	return constant(v.String(), v)
}

func (a author) value() term { return a.valueFrom(a.variables + a.loose) }

func (a author) argument() term {
	v := a.value()
	if a.chance(80) {
		return v
	}
	return pick(a.dice,
		term{"(" + v.text + ";1)", func(s scope) []value { return append(v.values(s), 1) }},
		constant("1..2", 1, 2),
		computed(`(%s+1)\2+1`, v, func(n value) value { return (n+1)%2 + 1 }),
		computed(`|%s-3|\3`, v, func(n value) value { return 3 - n }),
		term{"@min(" + v.text + ",2)", func(s scope) (least []value) {
			for _, n := range v.values(s) {
				least = append(least, min(n, 2))
			}
			return least
		}},
		computed("(%s&1)+1", v, func(n value) value { return n&1 + 1 }),
	)
}

func (a author) atomOf(p predicate, first func() term) literal {
	args := several(a.dice, p.arity, p.arity, a.value)
	if p.arity > 0 {
		args[0] = first()
	}
	return atom(p.name, args...)
}

// callee is mostly a predicate below the rule's own.
func (a author) callee() predicate {
	switch {
	case a.level == 0 || a.chance(5):
		return pick(a.dice, predicates...)
	case a.chance(20):
		return predicates[a.level]
	}
	return pick(a.dice, predicates[:a.level]...)
}

func (a author) defined() predicate {
	if a.level == 0 {
		return pick(a.dice, predicates...)
	}
	return predicates[a.level]
}

func (a author) relation() string { return a.of("=", "!=", "<", "<=", ">", ">=") }

func (a author) literal() literal {
	switch {
	case a.chance(10):
		return signed(a.of("", "not "), chain([]term{a.value(), a.value()}, a.relation()))
	case a.chance(2):
		return signed(a.of("", "not "), chain([]term{a.value(), a.value(), a.value()}, a.relation(), a.relation()))
	case a.chance(8):
		sign := a.of("", "not ", "not not ")
		chosen := pick(a.dice, atom("r", a.value(), anonymous), atom("q", anonymous), atom("e", anonymous, a.value()))
		return signed(sign, projected(chosen))
	case a.chance(6):
		return signed(a.of("", "", "not "), atom("x", a.value()))
	case a.chance(3):
		holds := a.chance(60)
		return formula(fmt.Sprint("#", holds), func(scope) stable.Formula { return stable.Truth(holds) })
	}
	return signed(a.of("", "", "", "not ", "not ", "not not "), a.atomOf(a.callee(), a.argument))
}

// scoped returns an author with one more variable, and a literal that binds it.
func (a author) scoped(name string) (author, literal) {
	v := variable(name)
	binder := pick(a.dice,
		atom("d", v), atom("d", v), atom("u", v), atom("f", v), chain([]term{v, constant("1..2", 1, 2)}, "="),
		projected(atom("e", v, anonymous)), atom("e", a.value(), v),
	)
	if p := a.callee(); p.arity > 0 && a.chance(40) {
		binder = a.atomOf(p, func() term { return v })
	}
	a.variables += name
	return a, binder
}

// element has a condition, which may bind a variable of its own. Front fills in what stands before that.
func (a author) element(front func(author, *element)) (e element) {
	if a.chance(60) {
		var binder literal
		a, binder = a.scoped("L")
		e.locals = "L"
		e.condition = append(e.condition, binder)
	}
	if a.chance(50) {
		e.condition = append(e.condition, a.literal())
	}
	front(a, &e)
	return e
}

func (a author) elements(least int, front func(author, *element)) []element {
	return several(a.dice, least, 3, func() element { return a.element(front) })
}

func withTuple(a author, e *element) {
	first := pick(a.dice, a.value(), a.integer(-2, 3), constant("1", 1))
	e.tuple = append([]term{first}, several(a.dice, 0, 1, a.value)...)
}

func withLiteral(a author, e *element) { e.literal = new(a.literal()) }

func withCounted(a author, e *element) {
	e.literal = new(signed(a.of("", "", "not "), a.atomOf(a.callee(), a.argument)))
}

func withChosen(a author, e *element) { e.literal = new(a.atomOf(a.defined(), a.argument)) }

func withAlternative(a author, e *element) {
	e.literal = new(signed(a.of("", "", "", "not "), a.atomOf(pick(a.dice, a.defined(), a.callee()), a.argument)))
}

func withWeighted(a author, e *element) {
	withTuple(a, e)
	e.literal = new(a.atomOf(a.defined(), a.value))
}

func (a author) function() string { return a.of("#count", "#sum", "#sum", "#sum+", "#min", "#max") }

func (a author) guarded(function string, elements []element) aggregate {
	// A loose variable is no bound: the aggregate would give it values outside the universe.
	newGuard := func() *guard {
		return &guard{a.relation(), pick(a.dice, a.integer(-1, 3), a.integer(0, 2), a.valueFrom(a.variables))}
	}
	result := aggregate{function: function, elements: elements}
	if a.chance(55) {
		result.left = newGuard()
	}
	if result.left == nil || a.chance(35) {
		result.right = newGuard()
	}
	return result
}

func (a author) premise() literal {
	var chosen aggregate
	switch {
	case a.hasTheory && a.chance(15):
		return signed(a.of("", "not "), theoryAtom)
	case a.chance(3):
		return signed(a.of("", "not "), a.list())
	case a.chance(60):
		return a.literal()
	case a.chance(30):
		return a.element(withLiteral).conditional()
	case a.chance(33):
		chosen = a.guarded("", a.elements(1, withCounted))
	default:
		chosen = a.guarded(a.function(), a.elements(0, withTuple))
	}
	return signed(a.of("", "", "", "not ", "not not "), formula(chosen.text(), chosen.meaning))
}

// A head adds its ground rules, given the body of an instance.
type head struct {
	text string
	add  func(s scope, body stable.Formula)
}

func derives(l literal) head {
	return head{l.text, func(s scope, body stable.Formula) { s.Add(l.inHead(s), body) }}
}

func (a author) head() head {
	plain := 45
	if a.level > 0 {
		plain = 75
	}
	var chosen aggregate
	switch {
	case a.chance(plain):
		return derives(a.atomOf(a.defined(), a.argument))
	case a.chance(plain - 10):
		chosen.elements = several(a.dice, 1, 2, func() element { return a.element(withChosen) })
	case a.chance(30):
		chosen = a.guarded("", a.elements(1, withChosen))
	case a.chance(20):
		chosen = a.guarded(a.function(), a.elements(1, withWeighted))
	case a.chance(75):
		return a.disjunction()
	default:
		return head{"", func(s scope, body stable.Formula) { s.Add(stable.False, body) }}
	}
	return head{chosen.text(), chosen.choose}
}

func (a author) disjunction() head {
	elements := a.elements(1, withAlternative)
	if a.chance(50) {
		elements = several(a.dice, 2, 3, func() (e element) {
			withAlternative(a, &e)
			return e
		})
	}
	return head{joinTexts(elements, "; ", element.text), func(s scope, body stable.Formula) {
		var alternatives []stable.Formula
		for _, e := range elements {
			alternatives = append(alternatives, e.alternative(s))
		}
		s.Add(stable.Or(alternatives...), body)
	}}
}

// A statement has what only a safe program needs between « and ».
type statement struct {
	text   string
	ground func(*reference)
}

// withBody returns a body, and an author that has its variables.
func (a author) withBody() (author, []literal) {
	var body []literal
	for _, name := range []string{"X", "Y", "Z"} {
		switch {
		case name == "Z" && a.chance(80):
		case a.level > 0 && a.chance(25):
			a.loose += name
		case a.chance(45):
			var binder literal
			a, binder = a.scoped(name)
			body = append(body, binder)
		}
	}
	body = append(body, several(a.dice, 0, 2, a.premise)...)
	a.Shuffle(len(body), func(i, j int) { body[i], body[j] = body[j], body[i] })
	return a, body
}

func bodyText(body []literal) string {
	return cmp.Or(joinTexts(body, "; ", func(l literal) string { return l.text }), "#true")
}

func (a author) statement() statement {
	a, body := a.withBody()
	instances := func(format string, add func(*reference, scope, stable.Formula)) statement {
		text := strings.ReplaceAll(format, "BODY", bodyText(body)+a.guardsAfter(format))
		return statement{text, func(r *reference) {
			scope{Program: &r.Program}.each(a.variables+a.loose, func(s scope) { add(r, s, conjunction(body, s)) })
		}}
	}
	switch {
	case a.chance(8):
		h := a.assignment()
		return instances(h.text+"; BODY.", func(_ *reference, s scope, body stable.Formula) { h.add(s, body) })
	case a.chance(12):
		return instances(a.summing())
	case a.chance(5):
		return instances(a.cost())
	case a.chance(3):
		shown := a.value()
		return instances("#show t("+shown.text+") : BODY.", func(r *reference, s scope, body stable.Formula) {
			r.show("t("+shown.values(s)[0].String()+")", body)
		})
	}
	h := a.head()
	return instances(h.text+" :- BODY.", func(_ *reference, s scope, body stable.Formula) { h.add(s, body) })
}

// guardsAfter returns the atoms that bind the loose variables of a statement. One
// may be left out only if its variable stands in a plain head: elsewhere it would become local.
func (a author) guardsAfter(format string) (text string) {
	head, _, _ := strings.Cut(format, ":-")
	for _, name := range a.loose {
		guard := "; u(" + string(name) + ")"
		if strings.ContainsRune(head, name) && !strings.ContainsAny(head, ":;<=>") {
			guard = "«" + guard + "»"
		}
		text += guard
	}
	return text
}

// assignment is a head together with the aggregate that gives it its value.
func (a author) assignment() head {
	n := variable("N")
	assigned := aggregate{
		function: a.function(),
		elements: several(a.dice, 0, 2, func() element { return a.element(withTuple) }),
		left:     &guard{"=", n},
	}
	if a.chance(20) {
		assigned.right = &guard{a.relation(), a.integer(0, 2)}
	}
	derived := atom("value", n)
	if a.chance(40) {
		derived = a.atomOf(a.defined(), func() term {
			return computed(`|%s|\2+1`, n, func(n value) value { return max(n, -n)%2 + 1 })
		})
	}
	return head{derived.text + " :- " + assigned.text(), func(s scope, body stable.Formula) {
		for _, s.variables['N'-'A'] = range assigned.possibleValues(s) {
			s.Add(derived.inHead(s), stable.And(body, assigned.meaning(s)))
		}
	}}
}

func (a author) cost() (string, func(*reference, scope, stable.Formula)) {
	return a.costOf(pick(a.dice, a.value(), a.integer(-2, 2)))
}

func (a author) costOf(weight term) (string, func(*reference, scope, stable.Formula)) {
	priority := a.IntN(priorities)
	tuple := append([]term{weight}, several(a.dice, 0, 1, a.value)...)
	text := fmt.Sprintf(":~ BODY. [%s@%d%s]", weight.text, priority, strings.TrimPrefix(commas(tuple), weight.text))
	return text, func(r *reference, s scope, body stable.Formula) {
		for _, values := range combinations(tuple, s) {
			r.charge(priority, values, body)
		}
	}
}

// query returns a query of one atom, or of two literals.
func (a author) query(number int) statement {
	a.variables = a.of("", "", "X")
	first := a.atomOf(pick(a.dice, predicates[1:]...), a.value)
	names := ""
	if strings.Contains(first.text, "X") {
		names = "X"
	}
	if a.chance(70) {
		return statement{first.text + "?", func(r *reference) {
			scope{Program: &r.Program}.each(names, func(s scope) {
				r.show(first.instances(s)[0].identity, first.inBody(s))
			})
		}}
	}
	a.variables = names
	goal := []literal{first, signed(a.of("", "not "), a.atomOf(a.callee(), a.value))}
	args := []term{constant("", value(number))}
	if names != "" {
		args = append(args, variable(names))
	}
	return statement{"?- " + goal[0].text + ", " + goal[1].text + ".", func(r *reference) {
		scope{Program: &r.Program}.each(names, func(s scope) {
			r.show(spell("query", joinTexts(combinations(args, s)[0], ",", value.String)), conjunction(goal, s))
		})
	}}
}
