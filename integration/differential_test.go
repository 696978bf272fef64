package integration

import (
	"slices"
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground"
	"pgregory.net/rapid"
)

// An author writes random statements in the language that every clingo 5 reads.
// Few predicates over few values make them depend on each other in every way.
type author struct {
	dice
	variables []string
	// settled keeps conditions to predicates that no statement defines. gringo
	// loses answer sets when a condition in a bounded or disjunctive head is recursive.
	settled bool
}

const domain = "d(1..2). e(1,2). e(2,2). e(2,a). { f(1) }. f(2).\n"

func (a author) value() string {
	if len(a.variables) > 0 && a.chance(75) {
		return a.of(a.variables...)
	}
	return a.of("1", "2", "2", "a")
}

// argument stays within the domain's values, so that every program is finite.
func (a author) argument(rich bool) string {
	switch v := a.value(); {
	case !rich || a.chance(80):
		return v
	case v == "a":
		return a.of("(1;a)", "1..2")
	default:
		return a.of("("+v+";1)", "1..2", "("+v+`+1)\2+1`, "|"+v+"-3|\\3", "("+v+"&1)+1")
	}
}

func (a author) atom(rich bool) string {
	switch name := a.of("a", "b", "c", "p", "p", "q", "q", "r", "-p"); name {
	case "a", "b", "c":
		return name
	case "r":
		return "r(" + a.argument(rich) + "," + a.argument(false) + ")"
	default:
		return name + "(" + a.argument(rich) + ")"
	}
}

func (a author) relation() string { return a.of("=", "!=", "<", "<=", ">", ">=") }

func (a author) literal() string {
	switch {
	case a.chance(10):
		return a.of("", "not ") + a.value() + a.relation() + a.value()
	case a.chance(8):
		return a.of("", "not ", "not not ") + a.of("r("+a.value()+",_)", "q(_)", "e(_,"+a.value()+")")
	case a.chance(2):
		return a.of("#true", "#false", "not #false")
	}
	return a.of("", "", "", "not ", "not ", "not not ") + a.atom(true)
}

// scoped returns an author with one more variable, and a condition that binds it.
func (a author) scoped(name string) (author, string) {
	binder := a.of("d(V)", "d(V)", "p(V)", "q(V)", "V=1..2", "e(V,_)", "e(2,V)", "r(V,1)", "d(V+1),d(V)")
	if a.settled {
		binder = a.of("d(V)", "f(V)", "V=1..2", "e(2,V)")
	}
	a.variables = append(slices.Clip(a.variables), name)
	return a, strings.ReplaceAll(binder, "V", name)
}

// element writes something with a condition, which may bind a variable of its own.
func (a author) element(front func(author) string) string {
	var condition []string
	if a.chance(60) {
		var binder string
		a, binder = a.scoped("L")
		condition = append(condition, binder)
	}
	switch {
	case a.chance(50):
	case a.settled:
		condition = append(condition, a.of("", "not ")+"f("+a.value()+")")
	default:
		condition = append(condition, a.literal())
	}
	if len(condition) == 0 {
		return front(a)
	}
	return front(a) + " : " + strings.Join(condition, ", ")
}

func (a author) tuple() string {
	return a.of(a.value(), a.number(-2, 3), "1") + a.of("", ","+a.value(), ",x")
}

func (a author) function() string { return a.of("#count", "#sum", "#sum", "#sum+", "#min", "#max") }

func (a author) guarded(aggregate string) string {
	bound := func() string { return a.of(a.number(-1, 3), a.number(0, 2), a.value()) }
	// There is always a guard: gringo 5.4 is unreliable on "not { a }".
	left := a.chance(50)
	if left {
		aggregate = bound() + a.of(" ", a.relation()) + aggregate
	}
	if !left || a.chance(35) {
		aggregate += a.of(" ", a.relation()) + bound()
	}
	return aggregate
}

func (a author) tuples() string {
	return a.function() + " { " + a.some(0, 3, "; ", func() string { return a.element(author.tuple) }) + " }"
}

func (a author) premise() string {
	switch {
	case a.chance(55):
		return a.literal()
	case a.chance(30):
		return a.element(author.literal)
	case a.chance(33):
		return a.signed(a.guarded("{ " + a.some(1, 3, "; ", func() string { return a.element(author.plainLiteral) }) + " }"))
	}
	return a.signed(a.guarded(a.tuples()))
}

// signed leaves != alone: gringo gets it wrong under not when the aggregate is recursive.
func (a author) signed(aggregate string) string {
	if strings.Contains(aggregate, "!=") {
		return aggregate
	}
	return a.of("", "", "", "not ", "not not ") + aggregate
}

func (a author) plainLiteral() string { return a.of("", "", "not ") + a.atom(true) }

func (a author) head() string {
	atom := func(a author) string { return a.atom(true) }
	switch {
	case a.chance(45):
		return a.atom(true)
	case a.chance(35):
		return "{ " + a.some(1, 2, "; ", func() string { return a.element(atom) }) + " }"
	}
	switch a.settled = true; {
	case a.chance(30):
		return a.guarded("{ " + a.some(1, 3, "; ", func() string { return a.element(author.plainLiteral) }) + " }")
	case a.chance(20):
		weighted := func(a author) string { return a.tuple() + " : " + a.atom(false) }
		// Not #sum+: in a head, gringo counts its negative weights.
		return a.guarded(a.of("#count", "#sum", "#min", "#max") + " { " + a.some(1, 3, "; ", func() string { return a.element(weighted) }) + " }")
	case a.chance(40):
		return a.some(2, 3, " | ", func() string { return a.of("", "", "", "not ") + a.atom(false) })
	case a.chance(60):
		return a.some(1, 2, "; ", func() string { return a.element(func(a author) string { return a.atom(false) }) })
	}
	return ""
}

func (a author) statement() string {
	var body []string
	for _, name := range []string{"X", "Y"} {
		if a.chance(45) {
			var binder string
			a, binder = a.scoped(name)
			body = append(body, binder)
		}
	}
	if premises := a.some(0, 2, "; ", a.premise); premises != "" {
		body = append(body, premises)
	}
	a.Shuffle(len(body), func(i, j int) { body[i], body[j] = body[j], body[i] })
	if len(body) == 0 {
		body = []string{"#true"}
	}
	text := strings.Join(body, "; ")
	switch {
	case a.chance(6):
		return a.of("value(N)", "value(N)", "q(N\\2)") + " :- N = " + a.tuples() + "; " + text + "."
	case a.chance(4):
		// The fact keeps the priority in the costs, however much is simplified.
		level := a.number(0, 1)
		return ":~ " + text + ". [" + a.of(a.value(), a.number(-2, 2)) + "@" + level + a.of("", ","+a.value()) + "] :~ . [0@" + level + ",z]"
	case a.chance(3):
		return "#show t(" + a.value() + ") : " + text + "."
	case a.chance(1):
		return a.of("#show p/1.", "#show a/0.", "#show -p/1.", "#show.")
	}
	return a.head() + " :- " + text + "."
}

func randomProgram(t *rapid.T) string {
	lines := statements(t, "statements", 1, 9, func(d dice) string { return author{dice: d}.statement() })
	return domain + rapid.SampledFrom([]string{"{ a; p(1) }.", "{ b; q(2); r(1,1) }.", "p(2). { c }.", ""}).Draw(t, "choices") + "\n" + strings.Join(lines, "\n") + "\n"
}

// allPossible changes no answer set, but makes every atom possible before gringo
// looks at any rule. Without that, it can miss instances of rules with recursive aggregates.
const allPossible = `#external never.
{ a; b; c; p(V); -p(V); q(V); r(V,W) } :- never, V = (-1..2;a), W = (-1..2;a).
`

func TestRandomProgramsAgreeWithClingo(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		program := randomProgram(t)
		want := solve(t, allPossible+program)
		for _, format := range []string{"aspif", "text"} {
			requireSame(t, format+" of\n"+program, answers(t, program, format, fp2ground.Options{}), want)
		}
		for _, format := range []string{"lparse", "dlv"} {
			if format == "dlv" && strings.Contains(program, "N = #m") {
				continue // DLV has no #inf and #sup
			}
			requireSame(t, format+" of\n"+program, withoutCosts(answers(t, program, format, fp2ground.Options{})), withoutCosts(want))
		}
	})
}

// With a query, parts of the program are skipped or grounded on demand.
func TestRandomQueriesAgreeWithClingo(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		program := randomProgram(t)
		asked := rapid.SliceOfN(rapid.SampledFrom([]string{"a", "b", "p(1)", "q(2)", "q(X)", "r(1,X)", "r(2,2)", "r(X,1)", "value(1)"}), 1, 3).Draw(t, "queries")
		twin := allPossible + program + "#show."
		for _, query := range asked {
			twin += "#show " + query + " : " + query + "."
		}
		got := answers(t, program, "aspif", fp2ground.Options{Queries: asked})
		requireSame(t, program+strings.Join(asked, "? "), distinct(got), distinct(solve(t, twin)))
	})
}
