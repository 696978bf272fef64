package analysis

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/dev/stable"
	"github.com/fp2ground/fp2ground/internal/dev/stages"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/proof/ranking"
)

// A groundRule has atoms in its head, and atoms after any number of "not " in its body.
type groundRule struct {
	head, body []string
	isChoice   bool
}

func textOf(rules []groundRule) (text string) {
	for _, r := range rules {
		head := strings.Join(r.head, "; ")
		if r.isChoice {
			head = "{ " + head + " }"
		}
		text += head + " :- " + strings.Join(append([]string{"#true"}, r.body...), ", ") + ".\n"
	}
	return text
}

func hasAnswerSet(rules []groundRule) bool {
	var p stable.Program
	for _, r := range rules {
		var heads, body []stable.Formula
		for _, literal := range r.body {
			f := p.Atom(strings.ReplaceAll(literal, "not ", ""))
			for range strings.Count(literal, "not ") {
				f = stable.Not(f)
			}
			body = append(body, f)
		}
		for _, atom := range r.head {
			heads = append(heads, p.Atom(atom))
		}
		if !r.isChoice {
			p.Add(stable.Or(heads...), stable.And(body...))
			continue
		}
		for _, head := range heads {
			p.Add(stable.Or(head, stable.Not(head)), stable.And(body...))
		}
	}
	const steps = 1 << 20 // far more than six atoms take
	sets, _ := p.AnswerSets(steps)
	return len(sets) > 0
}

func hasHazard(t *testing.T, text string) (found bool) {
	t.Helper()
	setup, program := stages.Read(t, text, config.Options{})
	stages.Run(t, setup, func(j *job.Job) {
		a := New(j, ranking.NewProver(program))
		found = slices.ContainsFunc(program.Components, func(c *core.Component) bool {
			return a.Hazard(c, true) != nil
		})
	})
	return found
}

// sidesOver returns all sets of up to three rules that derive two atoms from at most one negation of two others.
func sidesOver(x, y, u, v string) [][]groundRule {
	const mostRules = 3
	sides := [][]groundRule{nil}
	for _, head := range [][]string{{x}, {y}, {x, y}} {
		for _, body := range [][]string{nil, {"not " + u}, {"not " + v}} {
			for _, side := range sides {
				if len(side) < mostRules {
					sides = append(sides, append(slices.Clip(side), groundRule{head: head, body: body}))
				}
			}
		}
	}
	return sides
}

// None of these programs has an odd cycle.
func TestEachSmallSignedProgramWithoutAnswerSetHasAHazard(t *testing.T) {
	without := 0
	for _, left := range sidesOver("a", "b", "c", "d") {
		for _, right := range sidesOver("c", "d", "a", "b") {
			rules := slices.Concat(left, right)
			if hasAnswerSet(rules) {
				continue
			}
			without++
			if !hasHazard(t, textOf(rules)) {
				t.Fatalf("no hazard is found in:\n%s", textOf(rules))
			}
		}
	}
	if without == 0 {
		t.Error("every program has an answer set, so the test shows nothing")
	}
}

// signedRule has its heads on one side, and only its negations on the other.
func signedRule(t *rapid.T, own, other []string, mostHeads int) groundRule {
	var literals []string
	for i := range own {
		literals = append(literals, own[i], "not not "+own[i], "not "+other[i], "not "+other[i])
	}
	return groundRule{
		head:     rapid.SliceOfNDistinct(rapid.SampledFrom(own), 1, mostHeads, rapid.ID).Draw(t, "head"),
		body:     rapid.SliceOfN(rapid.SampledFrom(literals), 0, 2).Draw(t, "body"),
		isChoice: rapid.IntRange(0, 7).Draw(t, "kind") == 7,
	}
}

func TestDisjunctionsOnOneSideLeaveAnAnswerSet(test *testing.T) {
	left, right := []string{"a", "b", "c"}, []string{"d", "e", "f"}
	rapid.Check(test, func(t *rapid.T) {
		var rules []groundRule
		for range 5 {
			rules = append(rules, signedRule(t, left, right, 3), signedRule(t, right, left, 1))
		}
		if !hasAnswerSet(rules) || hasHazard(test, textOf(rules)) {
			t.Fatalf("there is a hazard, or no answer set:\n%s", textOf(rules))
		}
	})
}

func TestOpposedDisjunctionsAreHarmlessAcrossAShrinkingCall(t *testing.T) {
	const level = "a(X) ; b(X) :- not c(X).  c(X) ; d(X) :- not a(X)."
	const shrinking = "a(s(X)) ; b(s(X)) :- not c(X).  c(X) ; d(X) :- not a(X)."
	if !hasHazard(t, level) || hasHazard(t, shrinking) {
		t.Errorf("want a hazard in %s and none in %s", level, shrinking)
	}
}
