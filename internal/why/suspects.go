// Package why explains a solver's verdict in the user's terms: why there is no
// answer set, and why an atom is in one or not. It runs no solver itself.
package why

import (
	"slices"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/base/graph"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/depend"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Solver has been given a ground program, and says whether an answer set has some literals.
type Solver interface {
	emit.Sink
	// Ask returns the shown names of such an answer set, if there is one.
	Ask(assumed []emit.Literal) (shown []string, satisfiable bool, err error)
}

// A Statement is a statement of the program, by its place.
type Statement = diag.Span

// A suspect is an instance of a statement that could remove answer sets, or all its instances.
type suspect struct {
	rule   *core.Rule
	values []term.Term
	// off is true where the instance is left out. It is 0 if the facts alone break the instance.
	off emit.Atom
}

// A Search narrows down a conflict. At any time, Conflict returns the smallest one found.
type Search struct {
	setup   *job.Setup
	program *core.Program
	// switches holds the rule that each predicate of the latest instrumented program switches off.
	switches map[*core.Predicate]*core.Rule
	conflict []suspect

	// Satisfiable says that there is no conflict, and Minimal that none of its items can be dropped.
	Satisfiable, Minimal bool
}

// NewSearch starts a search in a program.
func NewSearch(program *job.Program) *Search {
	setup, rules := job.Unwrap(program)
	quiet := *setup
	quiet.Warnings = []string{"none"} // planning the program itself has given them
	quiet.Strict = false
	return &Search{setup: &quiet, program: rules}
}

// ByStatement returns the program in which each statement that could remove answer sets can be switched off.
func (s *Search) ByStatement(isWhole func(*core.Component) bool) *job.Program {
	return s.instrument(isWhole, nil)
}

// ByInstance returns the program in which each instance of the statements of the conflict so far can be.
func (s *Search) ByInstance(isWhole func(*core.Component) bool) *job.Program {
	statements := map[Statement]bool{}
	for _, item := range s.conflict {
		statements[item.rule.Span] = true
	}
	return s.instrument(isWhole, statements)
}

// instrument turns ":- B." into "off :- B.", and gives any other suspect the literal "not off", with a free choice of off.
// Assuming that off is false then brings it back, and assuming more can only remove answer sets.
func (s *Search) instrument(isWhole func(*core.Component) bool, statements map[Statement]bool) *job.Program {
	clone := s.program.Clone()
	clone.ShowAll = false
	for _, pred := range clone.Predicates {
		pred.Shown = false
	}
	odd := map[*core.Component]bool{}
	for _, c := range s.program.Components {
		odd[c] = isWhole(c) && mayBeOdd(c)
	}

	s.switches = map[*core.Predicate]*core.Rule{}
	rules := clone.Rules
	clone.Rules = nil
	for i, rule := range rules {
		original := s.program.Rules[i]
		isConstraint := len(rule.Head) == 0
		isWanted := statements == nil || statements[rule.Span]
		switch {
		case isConstraint && isWanted:
			rule.Head = []core.Atom{s.newSwitch(clone, original, statements != nil, true)}
			clone.AddRule(rule)
		case isConstraint:
		case removesAnswers(original, odd):
			off := s.newSwitch(clone, original, true, isWanted)
			possible := slices.Clone(rule.Body)
			for j := range possible {
				possible[j].DomainOnly = possible[j].Kind == core.Holds
			}
			clone.AddRule(&core.Rule{Kind: core.Choose, Head: []core.Atom{off}, Body: possible, Vars: rule.Vars, Span: rule.Span})
			rule.Body = append(rule.Body, core.Literal{Sign: core.Not, Atom: off})
			clone.Rules = append(clone.Rules, rule)
		default:
			clone.Rules = append(clone.Rules, rule)
		}
	}
	depend.Link(clone)
	return job.NewProgram(s.setup, clone)
}

// newSwitch returns the atom that switches a rule off. Only one that is shown is ever assumed.
func (s *Search) newSwitch(clone *core.Program, rule *core.Rule, byInstance, shown bool) core.Atom {
	var args []core.Expr
	for v := range core.Var(len(rule.Vars)) {
		// A fixed width keeps each variable in its place.
		if byInstance && rule.IsWritten(v) {
			args = append(args, v.Expr())
		} else if byInstance {
			args = append(args, core.Const(clone.Terms.Nil))
		}
	}
	pred := clone.NewPredicate(rule.Subject(), len(args), core.User, rule.Span)
	pred.Functor = clone.Terms.Functor(clone.Terms.Name("off"), len(args))
	pred.Shown = shown
	pred.Pinned = &diag.Related{Span: rule.Span, Text: "it could remove answer sets"}
	if shown {
		s.switches[pred] = rule
	}
	return core.Atom{Pred: pred, Args: args}
}

// removesAnswers reports whether a rule with a head could do so.
func removesAnswers(rule *core.Rule, odd map[*core.Component]bool) bool {
	head := rule.Head[0].Pred
	// A head with conditions is a constraint where none of them holds.
	if head.Role == core.Edge || head.Role == core.Disjunction {
		return true
	}
	closesLoop := false
	rule.EachAtom(func(atom, outer *core.Literal) {
		closesLoop = closesLoop || atom.Pred.Component == head.Component && (outer.Sign != core.Positive || outer.Kind == core.Aggregates)
	})
	return closesLoop && odd[head.Component] && rule.Kind == core.Derive
}

// mayBeOdd reports whether a component may lack an answer set: its predicates cannot be put on two
// sides such that just the negations cross, or it has recursion through an aggregate.
func mayBeOdd(c *core.Component) bool {
	number := map[*core.Predicate]int{}
	for i, pred := range c.Preds {
		number[pred] = 2 * i
	}
	sides := make(graph.Graph, 2*len(c.Preds))
	tie := func(a, b int) {
		for _, pair := range [][2]int{{a, b}, {b, a}, {a ^ 1, b ^ 1}, {b ^ 1, a ^ 1}} {
			sides.Add(pair[0], pair[1])
		}
	}
	throughAggregate := false
	for _, rule := range c.Rules {
		for _, head := range rule.Head {
			tie(number[head.Pred], number[rule.Head[0].Pred])
			rule.EachAtom(func(atom, outer *core.Literal) {
				to, isInside := number[atom.Pred]
				if atom.Sign == core.Not {
					to++
				}
				if isInside {
					tie(number[head.Pred], to)
					throughAggregate = throughAggregate || outer.Kind == core.Aggregates
				}
			})
		}
	}
	_, group := sides.Components()
	return throughAggregate || len(group) > 0 && group[0] == group[1]
}
