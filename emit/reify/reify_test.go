package reify

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/emit/internal/sinktest"
)

const opening = "%* ground by fp2ground\n*%\n"

func TestStatements(t *testing.T) {
	sinktest.Check(t, New, opening+`atom_tuple(0).
atom_tuple(0,1).
atom_tuple(0,2).
literal_tuple(0).
rule(choice(0),normal(0)).
atom_tuple(1).
atom_tuple(1,1).
atom_tuple(1,3).
literal_tuple(1).
literal_tuple(1,-2).
rule(disjunction(1),normal(1)).
atom_tuple(2).
weighted_literal_tuple(0).
weighted_literal_tuple(0,-3,2).
weighted_literal_tuple(0,1,1).
rule(disjunction(2),sum(0,3)).
literal_tuple(2).
literal_tuple(2,1).
output(a,2).
output(t,1).
weighted_literal_tuple(1).
weighted_literal_tuple(1,1,-2).
minimize(1,1).
`)
}

// facts returns what a sink writes for some statements, or those of the facts that match a pattern.
func facts(t *testing.T, options Options, pattern string, play func(emit.Sink) error) []string {
	t.Helper()
	var out strings.Builder
	sink := options.New(&out)
	if err := errors.Join(play(sink), sink.Close()); err != nil {
		t.Fatal(err)
	}
	all := strings.Fields(strings.TrimPrefix(out.String(), opening))
	matches := regexp.MustCompile(pattern).MatchString
	return slices.DeleteFunc(all, func(fact string) bool { return !matches(fact) })
}

func requireFacts(t *testing.T, got []string, want string) {
	t.Helper()
	if !slices.Equal(got, strings.Fields(want)) {
		t.Errorf("got %s\nwant %s", got, want)
	}
}

func directives(s emit.Sink) error {
	symbol := func(name string) emit.TheoryTerm { return emit.TheoryTerm{Kind: emit.TheorySymbol, Name: name} }
	list := emit.TheoryTerm{Kind: emit.TheoryList, Args: []emit.TheoryTerm{{Number: 7}}}
	cost := []emit.Weighted{{Literal: 1, Weight: 2}}
	return errors.Join(
		s.External(1, emit.True),
		s.Heuristic(emit.Heuristic{Atom: 1, Modifier: emit.Sign, Bias: -1, Priority: 2}),
		s.Edge(3, 4, -1),
		s.Project([]emit.Atom{1}),
		s.Minimize(0, cost),
		s.Minimize(0, cost),
		s.(emit.TheorySink).TheoryAtom(emit.TheoryAtom{
			Atom:     2,
			Name:     emit.TheoryTerm{Kind: emit.TheoryFunction, Name: "t", Args: []emit.TheoryTerm{symbol(`"s"`)}},
			Elements: []emit.TheoryElement{{Tuple: []emit.TheoryTerm{list}}},
			Guard:    "<",
			Right:    emit.TheoryTerm{Number: 7},
		}),
	)
}

func TestDirectives(t *testing.T) {
	requireFacts(t, facts(t, Options{}, "^[ehpmw]", directives), `external(1,true). heuristic(1,sign,-1,2,0).
		edge(3,4,1). project(1). weighted_literal_tuple(0). weighted_literal_tuple(0,1,4). minimize(0,0).`)
	requireFacts(t, facts(t, Options{}, `^theory_[^t]*(tring)?\(|^theory_(atom|function|element)\(`, directives), `
		theory_string(0,"t"). theory_string(1,"\"s\""). theory_function(2,0,0). theory_number(3,7).
		theory_sequence(4,list,1). theory_element(0,2,0). theory_string(5,"<"). theory_atom(2,2,0,5,3).`)
}

// loops has the components {1,2} and {5,6,7}. Atoms 3 and 4 meet only under not, and 8 depends on itself.
func loops(s emit.Sink) error {
	return errors.Join(
		s.Rule([]emit.Atom{1, 3}, []emit.Literal{2}),
		s.Rule([]emit.Atom{2}, []emit.Literal{1, 4}),
		s.Rule([]emit.Atom{4}, []emit.Literal{-3}),
		s.Choice([]emit.Atom{5}, []emit.Literal{6, 1}),
		s.WeightRule([]emit.Atom{6}, 1, []emit.Weighted{{Literal: 7, Weight: 1}, {Literal: -8, Weight: 1}}),
		s.Rule([]emit.Atom{7}, []emit.Literal{5}),
		s.Rule([]emit.Atom{8}, []emit.Literal{8, 7}),
	)
}

func TestComponents(t *testing.T) {
	requireFacts(t, facts(t, Options{SCCs: true}, "^scc", loops), "scc(0,1). scc(0,2). scc(1,5). scc(1,6). scc(1,7).")
	requireFacts(t, facts(t, Options{}, "^scc", loops), "")
}

func TestStepsEndEveryFact(t *testing.T) {
	for _, play := range []func(emit.Sink) error{directives, loops} {
		plain := strings.Join(facts(t, Options{SCCs: true}, "", play), " ")
		requireFacts(t, facts(t, Options{SCCs: true, Steps: true}, "", play), strings.ReplaceAll(plain, ").", ",0)."))
	}
}
