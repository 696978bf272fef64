package integration

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fp2ground/fp2ground/internal/dev/stable"
)

// The random programs are built from pieces that have a text and a meaning. The
// meaning is a ground formula, by the definitions of "Abstract Gringo" (Gebser et al., 2015).

// A value is an integer, or one of the terms below. They compare as terms do.
type value int

const infimum, symbolA, supremum value = -1000, 1000, 2000

func (v value) isInteger() bool { return v > infimum && v < symbolA }

func (v value) String() string {
	if v.isInteger() {
		return strconv.Itoa(int(v))
	}
	return map[value]string{infimum: "#inf", symbolA: "a", supremum: "#sup"}[v]
}

// universe holds all values that arguments take. Only an aggregate's own value may be another.
var universe = []value{1, 2, symbolA}

// A scope gives values to the variables, which are single letters.
type scope struct {
	*stable.Program
	variables [26]value
}

// each calls visit for all ways to give some variables values of the universe.
func (s scope) each(names string, visit func(scope)) {
	if names == "" {
		visit(s)
		return
	}
	for _, s.variables[names[0]-'A'] = range universe {
		s.each(names[1:], visit)
	}
}

// A term has any number of values: none if it is undefined, several if it has a pool.
type term struct {
	text   string
	values func(scope) []value
}

func constant(text string, values ...value) term {
	return term{text, func(scope) []value { return values }}
}

func variable(name string) term {
	return term{name, func(s scope) []value { return []value{s.variables[name[0]-'A']} }}
}

// computed applies arithmetic to a term, which stands at the %s of a format.
func computed(format string, operand term, compute func(value) value) term {
	return term{fmt.Sprintf(format, operand.text), func(s scope) (values []value) {
		for _, v := range operand.values(s) {
			if v.isInteger() {
				values = append(values, compute(v))
			}
		}
		return values
	}}
}

// combinations returns all ways to take a value of each term.
func combinations(terms []term, s scope) [][]value {
	rows := [][]value{nil}
	for _, t := range terms {
		var longer [][]value
		for _, row := range rows {
			for _, v := range t.values(s) {
				longer = append(longer, append(slices.Clip(row), v))
			}
		}
		rows = longer
	}
	return rows
}

func joinTexts[T any](items []T, separator string, text func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return strings.Join(texts, separator)
}

func commas(terms []term) string { return joinTexts(terms, ",", func(t term) string { return t.text }) }

func spell(name, args string) string {
	if args == "" {
		return name
	}
	return name + "(" + args + ")"
}

// An instance is a ground literal, and what identifies it when braces count it.
type instance struct {
	identity string
	formula  stable.Formula
}

// A literal has an instance for each combination of its terms' values.
type literal struct {
	text      string
	instances func(scope) []instance
}

func (l literal) formulas(s scope) (formulas []stable.Formula) {
	for _, i := range l.instances(s) {
		formulas = append(formulas, i.formula)
	}
	return formulas
}

// inBody holds if any instance does, and inHead if all do.
func (l literal) inBody(s scope) stable.Formula { return stable.Or(l.formulas(s)...) }
func (l literal) inHead(s scope) stable.Formula { return stable.And(l.formulas(s)...) }

func formula(text string, meaning func(scope) stable.Formula) literal {
	return literal{text, func(s scope) []instance { return []instance{{text, meaning(s)}} }}
}

func conjunction(literals []literal, s scope) stable.Formula {
	parts := make([]stable.Formula, len(literals))
	for i, l := range literals {
		parts[i] = l.inBody(s)
	}
	return stable.And(parts...)
}

// domain defines the predicates that no random statement does. Some have rules, so that they are grounded late.
const domain = "u(1;2;a). d(1..2). e(1,2). e(2,2). e(2,a).\n"

var domainFacts = strings.Fields("u(1) u(2) u(a) d(1) d(2) e(1,2) e(2,2) e(2,a)")

func atom(name string, args ...term) literal {
	return literal{spell(name, commas(args)), func(s scope) (instances []instance) {
		for _, row := range combinations(args, s) {
			text := spell(name, joinTexts(row, ",", value.String))
			if name == "u" || name == "d" || name == "e" {
				instances = append(instances, instance{text, stable.Truth(slices.Contains(domainFacts, text))})
			} else {
				instances = append(instances, instance{text, s.Atom(text)})
			}
		}
		return instances
	}}
}

// anonymous is "_". Its atom must be projected.
var anonymous = constant("_", universe...)

func projected(l literal) literal { return formula(l.text, l.inBody) }

// signed puts "", "not " or "not not " in front of a literal.
func signed(sign string, l literal) literal {
	return literal{sign + l.text, func(s scope) []instance {
		instances := l.instances(s)
		for i := range instances {
			instances[i].identity = sign + instances[i].identity
			for range strings.Count(sign, "not") {
				instances[i].formula = stable.Not(instances[i].formula)
			}
		}
		return instances
	}}
}

func compares(x value, relation string, y value) bool {
	return x < y && strings.Contains(relation, "<") || x > y && strings.Contains(relation, ">") ||
		x != y && relation == "!=" || x == y && strings.HasSuffix(relation, "=") && relation != "!="
}

// chain compares each term with the next.
func chain(terms []term, relations ...string) literal {
	text := terms[0].text
	for i, relation := range relations {
		text += relation + terms[i+1].text
	}
	return literal{text, func(s scope) (instances []instance) {
		for _, row := range combinations(terms, s) {
			holds := true
			for i, relation := range relations {
				holds = holds && compares(row[i], relation, row[i+1])
			}
			instances = append(instances, instance{fmt.Sprint(row), stable.Truth(holds)})
		}
		return instances
	}}
}

// An element is "tuple : literal : condition", with whichever parts its place has.
type element struct {
	locals    string
	tuple     []term
	literal   *literal
	condition []literal
}

func (e element) text() string {
	var parts []string
	if e.tuple != nil {
		parts = append(parts, commas(e.tuple))
	}
	if e.literal != nil {
		parts = append(parts, e.literal.text)
	}
	if e.condition != nil {
		parts = append(parts, joinTexts(e.condition, ", ", func(l literal) string { return l.text }))
	}
	return strings.Join(parts, " : ")
}

// conditional is an element as a literal of a body.
func (e element) conditional() literal {
	return formula(e.text(), func(s scope) stable.Formula {
		var parts []stable.Formula
		s.each(e.locals, func(s scope) {
			parts = append(parts, stable.Implies(conjunction(e.condition, s), e.literal.inBody(s)))
		})
		return stable.And(parts...)
	})
}

// alternative is an element as a part of a disjunctive head.
func (e element) alternative(s scope) stable.Formula {
	var parts []stable.Formula
	// The values of a local variable that only the condition has give one alternative together.
	locals, others := e.locals, ""
	if !strings.Contains(e.literal.text, e.locals) {
		locals = ""
		others = e.locals
	}
	s.each(locals, func(s scope) {
		var conditions []stable.Formula
		s.each(others, func(s scope) { conditions = append(conditions, conjunction(e.condition, s)) })
		condition := stable.Or(conditions...)
		supported := stable.And(stable.Not(stable.Not(condition)), stable.Implies(condition, e.literal.inHead(s)))
		parts = append(parts, supported)
	})
	return stable.Or(parts...)
}

type guard struct {
	relation string
	bound    term
}

// An aggregate has guards on its left and its right. With no function, it is written with bare braces.
type aggregate struct {
	function    string
	elements    []element
	left, right *guard
}

func (a aggregate) text() string {
	text := a.function + " { " + joinTexts(a.elements, "; ", element.text) + " }"
	if a.left != nil {
		text = a.left.bound.text + a.left.relation + text
	}
	if a.right != nil {
		text += a.right.relation + a.right.bound.text
	}
	return text
}

// tuples returns the first term and the condition of each distinct tuple.
func (a aggregate) tuples(s scope) (weights []value, conditions []stable.Formula) {
	numbers := map[string]int{}
	add := func(identity string, weight value, condition stable.Formula) {
		if _, known := numbers[identity]; !known {
			numbers[identity] = len(weights)
			weights = append(weights, weight)
			conditions = append(conditions, stable.False)
		}
		conditions[numbers[identity]] = stable.Or(conditions[numbers[identity]], condition)
	}
	for _, e := range a.elements {
		s.each(e.locals, func(s scope) {
			condition := conjunction(e.condition, s)
			if a.function == "" {
				for _, i := range e.literal.instances(s) {
					add(i.identity, 1, stable.And(i.formula, condition))
				}
				return
			}
			if e.literal != nil {
				condition = stable.And(condition, e.literal.inBody(s))
			}
			for _, row := range combinations(e.tuple, s) {
				add(fmt.Sprint(row), row[0], condition)
			}
		})
	}
	return weights, conditions
}

func (a aggregate) valueOf(weights []value, holding []bool) value {
	result := map[string]value{"#min": supremum, "#max": infimum}[a.function]
	for i, weight := range weights {
		switch {
		case !holding[i]:
		case a.function == "#min":
			result = min(result, weight)
		case a.function == "#max":
			result = max(result, weight)
		case a.function == "" || a.function == "#count":
			result++
		case weight.isInteger() && (weight > 0 || a.function == "#sum"):
			result += weight
		}
	}
	return result
}

func (a aggregate) meaning(s scope) stable.Formula {
	weights, conditions := a.tuples(s)
	return stable.Aggregate(conditions, func(holding []bool) bool {
		result := a.valueOf(weights, holding)
		return (a.left == nil || compares(a.left.bound.values(s)[0], a.left.relation, result)) &&
			(a.right == nil || compares(result, a.right.relation, a.right.bound.values(s)[0]))
	})
}

// possibleValues returns the values that the aggregate has for some of its tuples.
func (a aggregate) possibleValues(s scope) []value {
	weights, _ := a.tuples(s)
	var values []value
	for subset := range 1 << len(weights) {
		holding := make([]bool, len(weights))
		for i := range holding {
			holding[i] = subset>>i&1 != 0
		}
		values = append(values, a.valueOf(weights, holding))
	}
	slices.Sort(values)
	return slices.Compact(values)
}

// choose adds the rules of an aggregate in a head.
func (a aggregate) choose(s scope, body stable.Formula) {
	for _, e := range a.elements {
		s.each(e.locals, func(s scope) {
			// As in gringo, an element of a sum that has no weight is dropped.
			if strings.HasPrefix(a.function, "#sum") && !e.tuple[0].values(s)[0].isInteger() {
				return
			}
			for _, chosen := range e.literal.formulas(s) {
				s.Add(stable.Or(chosen, stable.Not(chosen)), stable.And(body, conjunction(e.condition, s)))
			}
		})
	}
	s.Add(stable.False, stable.And(body, stable.Not(a.meaning(s))))
}
