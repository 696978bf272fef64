package integration

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/dev/stable"
	"github.com/fp2ground/fp2ground/internal/job"
)

// priorities is how many levels the costs of a random program have.
const priorities = 2

// A reference is the ground program that a random program means.
type reference struct {
	stable.Program
	shown map[string]stable.Formula
	costs map[cost]stable.Formula
}

type cost struct {
	priority int
	weight   value
	tuple    string
}

func (r *reference) show(name string, condition stable.Formula) {
	r.shown[name] = stable.Or(r.shown[name], condition)
}

func (r *reference) charge(priority int, tuple []value, condition stable.Formula) {
	if tuple[0].isInteger() {
		key := cost{priority, tuple[0], fmt.Sprint(tuple)}
		r.costs[key] = stable.Or(r.costs[key], condition)
	}
}

// A sample is a random program.
type sample struct {
	statements []statement
	hasQuery   bool
}

func randomSample(t *rapid.T) sample {
	layered := rapid.Bool().Draw(t, "layered")
	s := sample{hasQuery: layered || rapid.IntRange(0, 3).Draw(t, "asked") == 0}
	hasTheory := rapid.IntRange(0, 5).Draw(t, "theory") == 5
	s.statements = draws(t, "statements", 1, 10, func(d dice) statement {
		a := author{dice: d, hasTheory: hasTheory}
		if layered {
			a.level = 1 + d.IntN(len(predicates)-2)
		}
		return a.statement()
	})
	s.statements = append(s.statements, draws(t, "choices", 1, 1, someChoices)...)
	s.statements = append(s.statements, draws(t, "inputs", 1, 1, someInputs)...)
	if hasTheory {
		s.statements = append(s.statements, someTheory)
	}
	if s.hasQuery {
		number := 0
		s.statements = append(s.statements, draws(t, "queries", 1, 3, func(d dice) statement {
			number++
			return author{dice: d}.query(number)
		})...)
	}
	return s
}

// someChoices gives the other statements something to work on.
func someChoices(d dice) statement {
	names := []string{"f(1)", "f(2)"}
	for _, name := range []string{"f(a)", "a", "p(1)", "q(2)", "r(1,1)", "r(2,1)"} {
		if d.chance(25) {
			names = append(names, name)
		}
	}
	d.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	return statement{names[0] + ". { " + strings.Join(names[1:], "; ") + " }.", func(r *reference) {
		r.Add(r.Atom(names[0]), stable.True)
		for _, name := range names[1:] {
			r.Add(stable.Or(r.Atom(name), stable.Not(r.Atom(name))), stable.True)
		}
	}}
}

var guards = regexp.MustCompile("«(.*?)»")

// text returns the program, with or without the literals that only make it safe.
func (s sample) text(safe bool) string {
	text := domain + joinTexts(s.statements, "\n", func(s statement) string { return s.text }) + "\n"
	if !s.hasQuery {
		show := func(p predicate) string { return fmt.Sprintf(" #show %s/%d.", p.name, p.arity) }
		text += "#show value/1. #show x/1. #show on/0." + joinTexts(predicates, "", show)
	}
	// These keep both priorities in the costs, however much is simplified.
	text += "\n:~ . [0@0,z] :~ . [0@1,z]\n"
	if safe {
		return guards.ReplaceAllString(text, "$1")
	}
	return guards.ReplaceAllString(text, "")
}

// answers returns the answer sets by the definition, as allAnswers spells them, or false if they are too many.
func (s sample) answers() ([]string, bool) {
	const steps = 30_000
	r := &reference{shown: map[string]stable.Formula{}, costs: map[cost]stable.Formula{}}
	for _, statement := range s.statements {
		statement.ground(r)
	}
	for _, v := range universe {
		r.Add(stable.False, stable.And(r.Atom("p("+v.String()+")"), r.Atom("-p("+v.String()+")")))
	}
	sets, found := r.AnswerSets(steps)
	models := []string{}
	for _, set := range sets {
		var names []string
		if !s.hasQuery {
			names = r.Names(set)
		}
		for name, condition := range r.shown {
			if condition.Holds(set) {
				names = append(names, name)
			}
		}
		var total [priorities]value
		for c, condition := range r.costs {
			if condition.Holds(set) {
				total[c.priority] += c.weight
			}
		}
		models = append(models, fmt.Sprintf("%s | %d %d", model(strings.Join(names, " ")), total[1], total[0]))
	}
	return s.comparable(models), found
}

// comparable sorts answer sets. Under a query, several may look alike, and their number is not promised.
func (s sample) comparable(models []string) []string {
	if s.hasQuery {
		return distinct(models)
	}
	return slices.Sorted(slices.Values(models))
}

// A way is one way to run a program. None may change an answer.
type way struct {
	format  string
	options fp2ground.Options
	// eager takes all fast paths, which a small program would not reach.
	eager bool
	// allowance, if not zero, replaces that of shrinking on those paths.
	allowance int64
}

func (w way) String() string {
	const format = "%s (eager %v, allowance %d, supports %v, shrink %q)"
	return fmt.Sprintf(format, w.format, w.eager, w.allowance, w.options.Supports, w.options.Shrink)
}

func (w way) ground(program string) (string, error) {
	if !w.eager {
		return tryGround(program, w.format, w.options)
	}
	thresholds := job.Lowest
	thresholds.ShrinkAllowance = cmp.Or(w.allowance, thresholds.ShrinkAllowance)
	return groundUnder(thresholds, program, w.format, w.options)
}

// loweredAuto is the default shrinking, under which small clauses look large. Its allowance may run out at any point.
func loweredAuto(t *rapid.T) way {
	allowance := rapid.SampledFrom([]int64{0, 0, 30_000, 100_000, 300_000}).Draw(t, "allowance")
	return way{format: "aspif", eager: true, allowance: allowance, options: fp2ground.Options{Jobs: 3}}
}

func (s sample) require(t *rapid.T, program string, w way, want []string) string {
	out, err := w.ground(program)
	// DLV has no #inf, #sup and #external, and neither format has theory atoms.
	mayRefuse := w.format == "dlv" || w.format == "lparse" && strings.Contains(program, "#theory")
	if err != nil && mayRefuse && strings.Contains(err.Error(), "cannot express") {
		return ""
	}
	if err != nil {
		t.Fatalf("%v: %v\nin:\n%s", w, err, program)
	}
	got := allAnswers(t, out, readerArgs[w.format]...)
	if w.format == "lparse" || w.format == "dlv" {
		// These shift the costs.
		got = withoutCosts(got)
		want = s.comparable(withoutCosts(want))
	}
	requireSame(t, fmt.Sprintf("%v of\n%s", w, program), s.comparable(got), want)
	return out
}

// One generator mixes all features, as faults hide where they meet.
func TestRandomProgramsMeanWhatTheyShould(t *testing.T) {
	t.Parallel()
	checked := 0
	unsafe := 0
	tried := 0
	rapid.Check(t, func(t *rapid.T) {
		for range samplesPerCheck {
			tried++
			s := randomSample(t)
			want, settled := s.answers()
			if !settled {
				continue
			}
			checked++
			program := s.text(false)
			if _, err := tryGround(program, "aspif", fp2ground.Options{}); errors.Is(err, fp2ground.ErrRefused) {
				program = s.text(true)
			} else if program != s.text(true) {
				unsafe++
			}
			s.requireInAllWays(t, program, want)
		}
	})
	requireShare(t, checked, tried, 85)
	requireShare(t, unsafe, tried, 3)
}

// samplesPerCheck makes the most of rapid's hundred checks.
const samplesPerCheck = 3

func (s sample) requireInAllWays(t *rapid.T, program string, want []string) {
	s.require(t, program, way{format: "aspif"}, want)
	always := way{format: "aspif", eager: true, options: fp2ground.Options{Jobs: 3, Shrink: config.ShrinkAlways}}
	for _, w := range []way{always, loweredAuto(t)} {
		out := s.require(t, program, w, want)
		w.options.Jobs = 1
		if alone, _ := w.ground(program); alone != out {
			t.Fatalf("%v: three workers write other bytes than one for:\n%s", w, program)
		}
	}
	requireLazily(t, program, want, s.hasQuery)
	s.require(t, program, rapid.SampledFrom([]way{
		{format: "text"}, {format: "text", eager: true}, {format: "lparse"}, {format: "dlv"},
		{format: "aspif", eager: true, options: fp2ground.Options{Shrink: config.ShrinkNever}},
		{format: "aspif", options: fp2ground.Options{Supports: true}},
	}).Draw(t, "way"), want)
}

// clingo is wrong on a few programs, mostly with recursion through aggregates
// or conditional heads. On the others, it shows the definitions here to be right.
func TestDefinitionsAgreeWithClingo(t *testing.T) {
	t.Parallel()
	agreed, tried := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		s := sample{statements: draws(t, "statements", 1, 8, func(d dice) statement {
			return author{dice: d}.statement()
		})}
		s.statements = append(s.statements, draws(t, "choices", 1, 1, someChoices)...)
		s.statements = append(s.statements, draws(t, "inputs", 1, 1, someInputs)...)
		want, settled := s.answers()
		// Before 5.6, clingo reads no chain of comparisons, and it has no built-in functions.
		result := run(t, s.text(true), "clingo", "-W", "none", "--text")
		if settled && result.status == 0 && !strings.Contains(s.text(true), "@min") {
			tried++
			if slices.Equal(allAnswers(t, s.text(true)), want) {
				agreed++
			}
		}
	})
	requireShare(t, agreed, tried, 94)
}
