package integration

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/job"
	solving "github.com/fp2ground/fp2ground/solve"
)

// A lazyWay is one way to solve with lazy constraints. None may change an answer.
type lazyWay struct {
	options    fp2ground.Options
	thresholds job.Thresholds
}

// randomLazyWay takes every constraint, or lets small ones look large and gives them up at any point.
func randomLazyWay(t *rapid.T) lazyWay {
	w := lazyWay{thresholds: job.Lowest}
	w.options.Lazy = rapid.SampledFrom([]config.Lazy{config.LazyAlways, config.LazyAuto}).Draw(t, "lazy")
	shrinks := []config.Shrink{config.ShrinkNever, config.ShrinkAuto, config.ShrinkAlways}
	w.options.Shrink = rapid.SampledFrom(shrinks).Draw(t, "shrink")
	w.options.Jobs = rapid.SampledFrom([]int{1, 3}).Draw(t, "workers")
	w.options.BracketLists = true
	times := []time.Duration{0, 500 * time.Microsecond, 3 * time.Millisecond, time.Second}
	w.thresholds.LazyInstanceTime = rapid.SampledFrom(times).Draw(t, "time for an instance")
	return w
}

// run returns the answer sets or the consequences, as allAnswers spells them.
func (w lazyWay) run(t tester, program string, mode solving.Mode, args ...string) (models []string) {
	t.Helper()
	plan, err := planUnder(w.thresholds, program, w.options)
	if err != nil {
		t.Fatalf("%v in:\n%s", err, program)
	}
	add := func(a solving.Answer) error {
		spelled := model(strings.Join(a.Atoms, " "))
		if a.Costs != nil {
			spelled += " | " + strings.Trim(fmt.Sprint(a.Costs), "[]")
		}
		models = append(models, spelled)
		return nil
	}
	result, err := solving.Run(context.Background(), plan, solving.Options{Mode: mode, Args: args}, add)
	if result.Consequences != nil {
		_ = add(*result.Consequences)
	}
	hasCosts := len(models) > 0 && strings.Contains(models[0], " | ")
	if err != nil || result.Satisfiable != (len(models) > 0) || result.Optimal != hasCosts {
		t.Fatalf("%s %v gives %+v, %v in:\n%s", mode, args, result, err, program)
	}
	return slices.Sorted(slices.Values(models))
}

func costsOf(model string) (costs []int) {
	_, text, _ := strings.Cut(model, " | ")
	for _, word := range strings.Fields(text) {
		cost, _ := strconv.Atoi(word)
		costs = append(costs, cost)
	}
	return costs
}

// cheapest returns the optimal ones of some answer sets.
func cheapest(models []string) []string {
	byCosts := func(a, b string) int { return slices.Compare(costsOf(a), costsOf(b)) }
	if len(models) == 0 {
		return nil
	}
	best := slices.MinFunc(models, byCosts)
	return slices.DeleteFunc(slices.Clone(models), func(m string) bool { return byCosts(m, best) != 0 })
}

// consequencesOf returns those of some optimal answer sets, as one more.
func consequencesOf(models []string, mode solving.Mode) []string {
	if len(models) == 0 {
		return nil
	}
	counts := map[string]int{}
	for _, m := range withoutCosts(models) {
		for _, atom := range word.FindAllString(m, -1) {
			counts[atom]++
		}
	}
	var atoms []string
	for atom, count := range counts {
		if mode == solving.Brave || count == len(models) {
			atoms = append(atoms, atom)
		}
	}
	costs := strings.TrimPrefix(models[0], withoutCosts(models[:1])[0])
	return []string{model(strings.Join(atoms, " ")) + costs}
}

// requireLazily asks one question of a program, all of whose answer sets are known. Under
// a query, several may look alike, and their number is not promised.
func requireLazily(t *rapid.T, program string, all []string, hasQuery bool) {
	w := randomLazyWay(t)
	want := cheapest(all)
	if strings.Contains(fmt.Sprint(want), "list") {
		// Solving spells lists as they are typed.
		plain := lazyWay{fp2ground.Options{Lazy: config.LazyNever}, job.Lowest}
		want = plain.run(t, program, solving.Models, "-n", "0")
	}
	what := fmt.Sprintf("%+v of\n%s", w.options, program)
	switch question := rapid.SampledFrom([]string{"0", "0", "3", "", "brave", "cautious"}).Draw(t, "ask"); question {
	case "brave", "cautious":
		mode := solving.Mode(question)
		requireSame(t, what, w.run(t, program, mode), consequencesOf(want, mode))
	case "0":
		got := w.run(t, program, solving.Models, "-n", "0")
		if hasQuery {
			got = distinct(got)
			want = distinct(want)
		}
		requireSame(t, what, got, want)
	default:
		count, _ := strconv.Atoi(cmp.Or(question, "1"))
		got := w.run(t, program, solving.Models, strings.Fields(question)...)
		isWrong := func(m string) bool { return !slices.Contains(want, m) }
		if len(got) > count || len(got) < min(count, len(want)) || slices.ContainsFunc(got, isWrong) {
			t.Fatalf("%s\ngot %q for %d of %q", what, got, count, want)
		}
	}
}

// Few of the other random programs have a constraint that some candidates break and others do not.
func TestRandomLazyConstraintsKeepTheAnswerSets(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		constraints := draws(t, "constraints", 1, 3, func(d dice) string {
			body, _ := joiningBody(d, "r", "hidden")
			return ":- " + body + d.of(", p(1)", ", not p(2)", ", e(2,3)", ", not not s(1)", "") + "."
		})
		rules := draws(t, "rules", 0, 3, joiningRule)
		program := joinsBase + "hidden(X) :- p(X), not s(X).\n" + strings.Join(append(rules, constraints...), "\n")
		switch costs := rapid.IntRange(0, 2).Draw(t, "costs"); {
		case costs == 0 && !strings.Contains(fmt.Sprint(rules), ":~"):
			program = strings.Replace(program, ":~ . [0]", "", 1)
		case costs == 1:
			program += "\n:~ p(X). [-X@2,X] :~ not e(3,1). [2@2] :~ s(X). [-1@-1,X]"
		}
		all := allAnswers(t, program)
		for range 2 {
			requireLazily(t, program, all, false)
		}
	})
}
