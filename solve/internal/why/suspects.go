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

// A suspect is an instance of a statement that could remove answer sets, or all its instances.
type suspect struct {
	rule   *core.Rule
	values []term.Term
	// off is true where the instance is left out. It is 0 if the facts alone break the instance.
	off emit.Atom
}

// instrumented returns the program for the next round. It turns ":- B." into "off :- B.",
// and gives any other suspect the literal "not off", with a free choice of off.
// Assuming that off is false then brings it back, and assuming more can only remove answer sets.
func (s *search) instrumented() *job.Program {
	left := map[*core.Rule][]suspect{}
	for _, item := range slices.Concat(s.conflict...) {
		left[item.rule] = append(left[item.rule], item)
	}
	clone := s.program.Clone()
	if s.lastStep != nil {
		clone.Steps.SolveOnceAfter(*s.lastStep)
	}
	clone.ShowAll = false
	for _, pred := range clone.Predicates {
		pred.Shown = false
	}
	odd := map[*core.Component]bool{}
	for _, c := range s.program.Components {
		odd[c] = s.isWhole(c) && mayBeOdd(c) || s.isOddInProlog(c)
	}

	s.switches = map[*core.Predicate]*core.Rule{}
	rules := clone.Rules
	clone.Rules = nil
	for i, rule := range rules {
		original := s.program.Rules[i]
		isConstraint := len(rule.Head) == 0
		isWanted := s.depth == 0 || left[original] != nil
		switch {
		case isConstraint && isWanted:
			rule.Head = []core.Atom{s.newSwitch(clone, original, s.depth, true)}
			if s.depth > 1 {
				rule.Body = append(rule.Body, s.oneOf(clone, left[original]))
			}
			clone.AddRule(rule)
		case isConstraint:
		case removesAnswers(original, odd):
			off := s.newSwitch(clone, original, len(rule.Vars), isWanted)
			possible := slices.Clone(rule.Body)
			for j := range possible {
				possible[j].DomainOnly = possible[j].Kind == core.Holds
			}
			head := []core.Atom{off}
			clone.AddRule(&core.Rule{Kind: core.Choose, Head: head, Body: possible, Vars: rule.Vars, Span: rule.Span})
			rule.Body = append(rule.Body, core.Literal{Sign: core.Not, Atom: off})
			clone.Rules = append(clone.Rules, rule)
		default:
			clone.Rules = append(clone.Rules, rule)
		}
	}
	depend.Link(clone)
	return job.NewProgram(s.setup, clone)
}

// firstVariables returns as many of a rule's written variables as it has, up to a count.
func firstVariables(rule *core.Rule, count int) (variables []core.Expr) {
	for v := range core.Var(len(rule.Vars)) {
		if rule.IsWritten(v) && len(variables) < count {
			variables = append(variables, v.Expr())
		}
	}
	return variables
}

// newSwitch returns the atom that switches off the instances of a rule with some first variables.
// Only one that is shown is ever assumed.
func (s *search) newSwitch(clone *core.Program, rule *core.Rule, variables int, shown bool) core.Atom {
	args := firstVariables(rule, variables)
	pred := clone.NewPredicate(rule.Subject(), len(args), core.User, rule.Span)
	pred.Functor = clone.Terms.Functor(clone.Terms.Name("off"), len(args))
	pred.Shown = shown
	pred.Pinned = &diag.Related{Span: rule.Span, Text: "it could remove answer sets"}
	if shown {
		s.switches[pred] = rule
	}
	return core.Atom{Pred: pred, Args: args}
}

// oneOf returns a literal that keeps a constraint to what the last round has left of it.
func (s *search) oneOf(clone *core.Program, left []suspect) core.Literal {
	rule := left[0].rule
	args := firstVariables(rule, s.depth-1)
	pred := clone.NewPredicate(rule.Subject(), len(args), core.Helper, rule.Span)
	for _, item := range left {
		row := make([]term.Term, len(args))
		for i, arg := range args {
			row[i] = item.values[arg.Var]
		}
		pred.AddFact(row)
	}
	return core.Literal{Atom: core.Atom{Pred: pred, Args: args}}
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
		mayNegate := outer.Sign != core.Positive || outer.Kind == core.Aggregates
		closesLoop = closesLoop || mayNegate && atom.Pred.Component == head.Component
	})
	return closesLoop && odd[head.Component] && rule.Kind == core.Derive
}

// isOddInProlog reports whether a component is on demand only because it is Prolog, and leaves odd loops to the solver.
func (s *search) isOddInProlog(c *core.Component) bool {
	isPlain := func(rule *core.Rule) bool {
		if len(rule.Head) != 1 || rule.Head[0].Pred.Search != (core.Search{Order: core.PreferWritten}) {
			return false
		}
		bound := make(core.Bindings, len(rule.Vars))
		for _, l := range rule.Literals() {
			if l.Generates() && l.Pred.Component != c || l.Kind == core.Range {
				bound.Bind(l.Args)
			}
		}
		return !slices.Contains(bound, false)
	}
	isOther := func(rule *core.Rule) bool { return !isPlain(rule) }
	return len(c.Rules) > 0 && !s.isWhole(c) && !slices.ContainsFunc(c.Rules, isOther) && mayBeOdd(c)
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
