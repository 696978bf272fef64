package match_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/dev/stages"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A factModel is the answer set of some facts. It is asked for the predicate "asked" and for aggregates.
// An atom of "maybe" has a condition, which holds in every other row.
type factModel struct {
	tracer *match.Tracer
	terms  *term.Builder
	facts  func(plan.Goal) *relation.Relation
}

func (m *factModel) stored(_ *plan.Clause, g plan.Goal) *relation.Relation {
	switch g.Pred.Name {
	case "asked/1":
		return nil
	case "maybe/1":
		r := &relation.Relation{Table: relation.Table{Arity: g.Pred.Arity}, Complete: true}
		g.Pred.EachFact(func(args []term.Term) {
			row, _ := r.Insert(args)
			r.SetNewCondition(relation.Placeholder(int(row)))
		})
		return r
	}
	return m.facts(g)
}

func (m *factModel) Meets(c relation.Condition) bool {
	row, _ := c.PlaceholderIndex()
	return row%2 == 0
}

func (m *factModel) Atoms(g plan.Goal, _ []term.Term) (rows [][]term.Term) {
	g.Pred.EachFact(func(args []term.Term) { rows = append(rows, args) })
	for _, rule := range g.Pred.Rules {
		m.tracer.Run(inWrittenOrder(rule), noValues(rule), m, match.Observer{Matched: func(values []term.Term) bool {
			rows = append(rows, m.tracer.Arguments(&rule.Head[0], values))
			return true
		}})
	}
	return rows
}

// spell lists the variables that have values.
func (m *factModel) spell(rule *core.Rule, values []term.Term) string {
	var named []string
	for name, value := range rule.Named(values) {
		named = append(named, name+"="+m.terms.Brief(value))
	}
	slices.Sort(named)
	return strings.Join(named, ",")
}

func noValues(rule *core.Rule) []term.Term { return make([]term.Term, len(rule.Vars)) }

func inWrittenOrder(rule *core.Rule) *plan.Clause {
	var goals []plan.Goal
	for _, l := range rule.Literals() {
		goals = append(goals, plan.Goal{Literal: l})
	}
	ready, _ := plan.Evaluable(goals, make(core.Bindings, len(rule.Vars)))
	return &plan.Clause{Rule: rule, Goals: ready}
}

// withTracer gives a test the rule for h.
func withTracer(t *testing.T, text string, test func(*factModel, *core.Rule)) {
	t.Helper()
	const facts = "n(1). n(2). n(3). e(1,2). e(a,f(3)). asked(1). asked(f(2)). maybe(1). maybe(2). "
	setup, program := stages.Read(t, facts+text, config.Options{})
	i := slices.IndexFunc(program.Rules, func(r *core.Rule) bool { return strings.HasPrefix(r.Subject(), "h/") })
	stages.Run(t, setup, func(j *job.Job) {
		m := &factModel{terms: program.Terms, facts: stages.Facts()}
		m.tracer = match.NewTracer(j, program.Terms, m.stored)
		test(m, program.Rules[i])
	})
}

// Each instance is listed with its values, after the position of the goal that fails if one does.
func TestTraces(t *testing.T) {
	for text, want := range map[string]string{
		"h :- n(X), X > 1, e(Y,X).":                           "1:X=1 X=2,Y=1 2:X=3",
		"h :- e(X,_), n(Y), Y < 3.":                           "X=1,Y=1 X=1,Y=2 2:X=1,Y=3 X=a,Y=1 X=a,Y=2 2:X=a,Y=3",
		"h :- n(X), not e(X,2).":                              "1:X=1 X=2 X=3",
		"h :- n(X), X = 2*Y+1.":                               "X=1,Y=0 1:X=2 X=3,Y=1",
		"h :- n(X), asked(f(X)).":                             "1:X=1 X=2 1:X=3",
		"h :- n(X), not asked(X).":                            "1:X=1 X=2 X=3",
		"h :- n(X), not not asked(X).":                        "X=1 1:X=2 1:X=3",
		"h :- maybe(X).":                                      "X=1",
		"h :- n(X), maybe(X).":                                "X=1 1:X=2 1:X=3",
		"h :- n(X), not maybe(X).":                            "1:X=1 X=2 X=3",
		"h :- S = #sum { X : n(X) }.":                         "S=6",
		"h :- n(Y), not #count { X : asked(X) } >= Y.":        "1:Y=1 1:Y=2 Y=3",
		"h :- e(X,_), Y = X+1.":                               "X=1,Y=2 1:X=a",
		"h :- n(X), Y = X*2000000000.":                        "X=1,Y=2000000000 1:X=2 1:X=3",
		"h :- S = #sum { 2000000000,X : n(X) }.":              "0:",
		"h :- n(Y), Y > 2, #sum { 2000000000,X : n(X) } > Y.": "1:Y=1 1:Y=2 Y=3",
	} {
		withTracer(t, text, func(m *factModel, rule *core.Rule) {
			var told []string
			m.tracer.Run(inWrittenOrder(rule), noValues(rule), m, match.Observer{
				Matched: func(values []term.Term) bool {
					told = append(told, m.spell(rule, values))
					return true
				},
				Failed: func(position int, values []term.Term) {
					told = append(told, fmt.Sprintf("%d:%s", position, m.spell(rule, values)))
				},
			})
			if got := strings.Join(told, " "); got != want {
				t.Errorf("%s gives %q, want %q", text, got, want)
			}
		})
	}
}

func TestATraceStopsWhenNoMoreIsWanted(t *testing.T) {
	withTracer(t, "h :- n(X), asked(Y), Z = 1..100000000.", func(m *factModel, rule *core.Rule) {
		matches := 0
		m.tracer.Run(inWrittenOrder(rule), noValues(rule), m, match.Observer{Matched: func([]term.Term) bool {
			matches++
			return false
		}})
		if matches != 1 {
			t.Errorf("%d matches", matches)
		}
	})
}

func TestAHeadGivesATraceItsValues(t *testing.T) {
	withTracer(t, "h(X,f(Y),X,0) :- n(X), n(Y), X < Y.", func(m *factModel, rule *core.Rule) {
		one, two := term.SmallInt(1), term.SmallInt(2)
		head, clause := &rule.Head[0], inWrittenOrder(rule)
		fOfTwo := m.terms.Make(head.Args[1].Functor, []term.Term{two})
		// A join is kept from its second use on, so each must be right three times.
		for range 3 {
			for _, c := range []struct {
				args []term.Term
				want string
			}{
				{[]term.Term{one, term.None, term.None, term.None}, "X=1,Y=2 X=1,Y=3"},
				{[]term.Term{two, term.None, term.None, term.None}, "X=2,Y=3"},
				{[]term.Term{term.None, fOfTwo, term.None, term.None}, "X=1,Y=2"},
				{[]term.Term{one, term.None, two, term.None}, ""},
				{[]term.Term{one, two, term.None, term.None}, ""},
				{[]term.Term{one, term.None, term.None, one}, ""},
			} {
				var found []string
				if values := noValues(rule); m.tracer.Match(head, c.args, values) {
					if args := m.tracer.Arguments(head, values); args[0] != c.args[0] || args[1] != c.args[1] {
						t.Errorf("%v comes back as %v", c.args, args)
					}
					m.tracer.Run(clause, values, m, match.Observer{Matched: func(values []term.Term) bool {
						found = append(found, m.spell(rule, values))
						return true
					}})
				}
				if got := strings.Join(found, " "); got != c.want {
					t.Errorf("%v gives %q, want %q", c.args, got, c.want)
				}
			}
		}
	})
}
