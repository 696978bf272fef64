package ranking

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/fp2ground/fp2ground/internal/dev/seeded"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

func TestMain(m *testing.M) {
	seeded.Fix()
	m.Run()
}

// An argument is a variable under some function symbols, and an atom is over p/1 or q/2.
type (
	argument struct{ variable, depth int }
	atom     []argument
	rule     struct {
		head atom
		body []atom
	}
)

// The positions are p[1], q[1] and q[2].
func (a atom) position(i int) int { return len(a) - 1 + i }

// satisfied is the definition of Lierler and Lifschitz.
func (r rule) satisfied(ranks [3]int) bool {
	for i, t := range r.head {
		if !slices.ContainsFunc(r.body, func(b atom) bool {
			for j, u := range b {
				if u.variable == t.variable && ranks[r.head.position(i)]-ranks[b.position(j)] >= t.depth-u.depth {
					return true
				}
			}
			return false
		}) {
			return false
		}
	}
	return true
}

func hasRanking(rules []rule) bool {
	const ranks = 12 // twice what the iteration allows
	for i := range ranks * ranks * ranks {
		isViolated := func(r rule) bool { return !r.satisfied([3]int{i % ranks, i / ranks % ranks, i / ranks / ranks}) }
		if !slices.ContainsFunc(rules, isViolated) {
			return true
		}
	}
	return false
}

func randomRule(t *rapid.T) rule {
	var used []int
	random := func(variable *rapid.Generator[int]) (a atom) {
		for range rapid.IntRange(1, 2).Draw(t, "arity") {
			a = append(a, argument{variable.Draw(t, "variable"), rapid.IntRange(0, 2).Draw(t, "depth")})
			used = append(used, a[len(a)-1].variable)
		}
		return a
	}
	var r rule
	for range rapid.IntRange(1, 2).Draw(t, "body") {
		r.body = append(r.body, random(rapid.IntRange(0, 2)))
	}
	r.head = random(rapid.SampledFrom(slices.Clone(used)))
	return r
}

func attemptFor(rules []rule) *attempt {
	program := &core.Program{Terms: term.NewStore()}
	f := program.Terms.Functor(program.Terms.Name("f"), 1)
	a := &attempt{Prover: NewProver(program), nodes: []*Node{NewNode(nil, []int{0}), NewNode(nil, []int{0, 1})}}
	use := func(from atom) *Use {
		var args []core.Expr
		for _, arg := range from {
			e := core.Var(arg.variable).Expr()
			for range arg.depth {
				e = core.Expr{Kind: core.Compound, Functor: f, Args: []core.Expr{e}}
			}
			args = append(args, e)
		}
		return a.nodes[len(from)-1].Use(args, nil)
	}
	for _, r := range rules {
		flow := &Flow{Clause: &plan.Clause{Rule: &core.Rule{Vars: make([]string, 3)}}, Head: use(r.head)}
		for _, b := range r.body {
			flow.Uses = append(flow.Uses, use(b))
		}
		a.flows = append(a.flows, flow)
	}
	a.Allow(len(rules))
	return a
}

func TestRankingAgainstBruteForce(t *testing.T) {
	outcomes := map[bool]int{}
	rapid.Check(t, func(t *rapid.T) {
		rules := rapid.SliceOfN(rapid.Custom(randomRule), 1, 4).Draw(t, "rules")
		a, want := attemptFor(rules), hasRanking(rules)
		a.rank()
		if (a.culprit == nil) != want {
			t.Fatalf("found a ranking: %v, want %v", a.culprit == nil, want)
		}
		found := [3]int{a.nodes[0].ranks[0], a.nodes[1].ranks[0], a.nodes[1].ranks[1]}
		outcomes[want]++
		if want && slices.ContainsFunc(rules, func(r rule) bool { return !r.satisfied(found) }) {
			t.Fatalf("%v is no ranking", found)
		}
	})
	if min(outcomes[true], outcomes[false]) < 10 {
		t.Errorf("the programs are too much alike: %v", outcomes)
	}
}
