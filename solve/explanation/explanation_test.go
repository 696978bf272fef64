package explanation_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground/solve/explanation"
)

// instances returns one of a constraint for each value of its variable.
func instances(values ...string) (items []explanation.Item) {
	for _, value := range values {
		item := explanation.Item{File: "in.lp", Line: 2, Source: ":- p(X).", Values: map[string]string{"X": value}}
		items = append(items, item)
	}
	return items
}

func integers(from, to, stride int) (values []string) {
	for i := from; i <= to; i += stride {
		values = append(values, strconv.Itoa(i))
	}
	return values
}

func minimal(items ...explanation.Item) *explanation.Conflict {
	return &explanation.Conflict{Items: items, Minimal: true}
}

// A wording is a text with something that it must say, and perhaps something that it must not.
type wording struct{ text, says, never string }

func check(t *testing.T, cases map[string]wording) {
	t.Helper()
	for name, c := range cases {
		if !strings.Contains(c.text, c.says) || c.never != "" && strings.Contains(c.text, c.never) {
			t.Errorf("%s: want %q and not %q in:\n%s", name, c.says, c.never, c.text)
		}
	}
}

func TestLongConflictsAreSummedUp(t *testing.T) {
	text := func(values ...string) string { return minimal(instances(values...)...).Text() }
	rare := explanation.Item{File: "in.lp", Line: 3, Source: ":- q(Y).", Values: map[string]string{"Y": "a"}}
	mixed := minimal(append(instances(integers(1, 30, 1)...), rare)...).Text()
	check(t, map[string]wording{
		"short":     {text(integers(1, 20, 1)...), "with X = 20\n", "--json"},
		"long":      {text(integers(1, 21, 1)...), "21 instances\n        X takes 1..21\n", "with X"},
		"pointer":   {text(integers(1, 21, 1)...), "--json lists every instance", ""},
		"scattered": {text(integers(2, 60, 2)...), "X takes 2, 4, 6, 8, 10, 12, 14, 16 and 22 more\n", ""},
		"any terms": {text(append(integers(-2, 20, 1), "f(1)", "30", `"7"`)...), `-2..20, 30, "7", f(1)`, ""},
		"rare":      {mixed, "with Y = a\n", "with X"},
	})
}

func TestNeededIsDefinedWhereItIsClaimed(t *testing.T) {
	two := instances("1", "2")
	rule := explanation.Item{File: "in.lp", Line: 3, Source: "f :- not f.", IsRule: true}
	check(t, map[string]wording{
		"constraints": {minimal(two...).Text(), "Needed: delete any one", "rule"},
		"a rule":      {minimal(two[0], rule).Text(), "If that one is a rule", ""},
		"one":         {minimal(two[0]).Text(), "This alone leaves none", "Needed"},
		"stopped":     {explanation.Conflict{Items: two}.Text(), "may not be minimal", "Needed"},
		"none":        {explanation.Conflict{Satisfiable: true}.Text(), "has an answer set", "Needed"},
	})
}

func falseAtom(conflict *explanation.Conflict) explanation.Tree {
	return explanation.Tree{Root: &explanation.Claim{Subject: "a", Reason: explanation.Underived}, Conflict: conflict}
}

func TestATreeEndsInItsConflict(t *testing.T) {
	two := instances("1", "2")
	inSteps := falseAtom(&explanation.Conflict{Minimal: true, LastStep: new(int32(3))})
	inSteps.LastStep = inSteps.Conflict.LastStep
	check(t, map[string]wording{
		"two":           {falseAtom(minimal(two...)).Text(), "head\n\nThese 2 forbid it together", ""},
		"empty":         {falseAtom(minimal()).Text(), "No constraint forbids it", ""},
		"stopped early": {falseAtom(&explanation.Conflict{}).Text(), "This is incomplete", "No constraint"},
		"stopped late":  {falseAtom(&explanation.Conflict{Items: two}).Text(), "may not be minimal", "Needed"},
		"in steps":      {inSteps.Text(), "Step 3 is the last.\nNo answer set has it", "\nStep"},
		"no answer set": {explanation.Tree{}.Text(), "unsatisfiable", "forbid"},
	})
}

func TestDrawings(t *testing.T) {
	fact := &explanation.Claim{Subject: "b", Holds: true, Reason: explanation.Fact}
	twice := &explanation.Claim{Subject: "a", Holds: true, Reason: explanation.Derived}
	twice.Below = []*explanation.Claim{fact, fact}
	quoted := falseAtom(minimal(instances(`"x"`)...)).DOT()
	check(t, map[string]wording{
		"one box for a fact": {explanation.Tree{Root: twice}.DOT(), "s1 -> s2;\n  s1 -> s2;", "s3"},
		"quotes":             {quoted, `label=":- p(X).\nwith X = \"x\"\nin.lp:2"`, ""},
		"arrows":             {quoted, "s2 -> s3;\n  s1 -> s2;\n}", ""},
		"no answer set":      {explanation.Tree{}.DOT(), "digraph", "s1"},
	})
}
