package why

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Step says why one literal holds or fails. Its JSON fields are stable.
type Step struct {
	// Subject is an atom, an aggregate, a comparison, or the instance of a rule.
	Subject string `json:"subject"`
	Holds   bool   `json:"holds"`
	Reason  Reason `json:"reason"`
	// Detail is the instance that derives it, the literal that fails, or the value of an aggregate.
	Detail string  `json:"detail,omitempty"`
	File   string  `json:"file,omitempty"`
	Line   int     `json:"line,omitempty"`
	Steps  []*Step `json:"steps,omitempty"`
}

// A Reason is the kind of a Step.
type Reason string

// The reasons.
const (
	Fact      Reason = "fact"
	Derived   Reason = "derived"
	Chosen    Reason = "chosen"
	External  Reason = "external"
	Aggregate Reason = "aggregate"
	// Library is an atom of the list library, whose rules would tell the user nothing.
	Library Reason = "library"
	// Underived has a step for each rule that could derive the atom, which is Blocked or NotChosen.
	Underived Reason = "underived"
	Blocked   Reason = "blocked"
	NotChosen Reason = "not chosen"
	NoMatch   Reason = "no match"
	// Repeated is explained above, and Cut is left out for its length.
	Repeated Reason = "repeated"
	Cut      Reason = "cut"
)

// An explanation is cut at so many steps, at this depth, and at so many steps of one kind side by side.
const mostSteps, deepest, mostAlike = 400, 30, 8

type explainer struct {
	*model
	seen  map[atomKey]bool
	steps int
}

// Explain returns why the atom of a query is in an answer set or not, or nil if there is no answer set.
func Explain(ctx context.Context, program *job.Program, query core.GroundQuery, solver Solver, ground func(emit.Sink) error) (root *Step, err error) {
	setup, rules := job.Unwrap(program)
	defer setup.Release()
	quiet := *setup
	quiet.Stats = nil
	err = quiet.Run(ctx, "explain", func(j *job.Job) error {
		m, err := solve(j, solver, query, ground)
		if m == nil {
			return err
		}
		e := &explainer{model: m, seen: map[atomKey]bool{}}
		_, args, _ := rules.Terms.Split(query.Shows)
		root = e.atom(e.goalFor(query.Pred, args), args, 0)
		return nil
	})
	return root, err
}

// goalFor returns the goal with which the query calls its atom.
func (e *explainer) goalFor(pred *core.Predicate, args []term.Term) plan.Goal {
	g := plan.Goal{Literal: &core.Literal{Atom: core.Atom{Pred: pred}}}
	for _, p := range e.plan.Procedures {
		// A procedure that knows less finds the atom too. One for integers is proved to end only on those.
		fits := p.Pred == pred && (g.Callee == nil || len(p.Pattern.Positions(true)) > len(g.Callee.Pattern.Positions(true)))
		for i := 0; fits && i < len(args); i++ {
			fits = p.Pattern.Mode(i) != plan.KnownToInt || e.terms.Kind(args[i]) == term.Integer
		}
		if fits {
			g.Callee = p
		}
	}
	return g
}

func (e *explainer) newStep(subject string, holds bool, reason Reason, span diag.Span) *Step {
	e.steps++
	place := e.job.Files.Place(span)
	return &Step{Subject: subject, Holds: holds, Reason: reason, File: place.File, Line: place.Line}
}

func (e *explainer) text(in instance, span diag.Span) string {
	return diag.Instantiate(e.job.Files.Source(span), in.clause.Rule.Spell(e.terms.Store, in.values))
}

func (e *explainer) holds(g plan.Goal, args []term.Term) bool {
	g.Literal = &core.Literal{Atom: g.Atom}
	return slices.ContainsFunc(e.atoms(g, args), func(row []term.Term) bool { return slices.Equal(row, args) })
}

// atom explains a ground atom of the user's.
func (e *explainer) atom(g plan.Goal, args []term.Term, depth int) *Step {
	a := atom{g.Pred, args}
	step := e.newStep(e.terms.BriefAtom(a.pred.Functor, args), e.holds(g, args), Underived, diag.Span{})
	if a.pred.Library {
		step.Reason = Library
		return step
	}
	if place, isFact := e.factPlace(a); isFact {
		return e.newStep(step.Subject, true, Fact, place)
	}
	switch {
	case e.seen[a.key()]:
		step.Reason = Repeated
		return step
	case e.steps > mostSteps || depth > deepest:
		step.Reason = Cut
		return step
	}
	e.seen[a.key()] = true
	if !step.Holds {
		step.Steps = e.failures(g, a, depth+1)
		return step
	}

	reason, found := e.reasonFor(a)
	if !found {
		return e.newStep(step.Subject, true, Chosen, a.pred.Span)
	}
	rule := reason.clause.Rule
	// A rule that only passes the atom on to a variant is none of the user's.
	if below := reason.clause.Goals; len(below) == 1 && below[0].Generates() && below[0].Pred.Name == a.pred.Name && below[0].Span == rule.Span {
		return e.atom(below[0], e.all(below[0].Args, reason.values), depth)
	}
	step = e.newStep(step.Subject, true, kindOf(rule), rule.Span)
	step.Detail = rule.Instance(e.job.Files, e.terms.Store, reason.values)
	step.Steps = e.premises(reason, depth+1)
	return step
}

func kindOf(rule *core.Rule) Reason {
	isOtherHead := func(l core.Literal) bool { return l.Kind == core.Holds && l.Pred.Role == core.OtherHead }
	switch {
	case rule.Kind == core.Declare && rule.Body[0].Kind == core.Holds && rule.Body[0].Pred.Role == core.External:
		return External
	case rule.Kind != core.Derive || len(rule.Head) > 1 || slices.ContainsFunc(rule.Body, isOtherHead):
		return Chosen
	case len(rule.Body) == 0:
		return Fact
	}
	return Derived
}

// premises explains the atoms and aggregates of a body that holds, in the order in which they are written.
func (e *explainer) premises(in instance, depth int) (steps []*Step) {
	if in.clause == nil {
		return nil
	}
	for _, g := range slices.SortedStableFunc(slices.Values(in.clause.Goals), func(a, b plan.Goal) int { return cmp.Compare(a.Span.Start, b.Span.Start) }) {
		// An atom under "not not" is assumed, not derived first. It may well be the head.
		if g.Kind == core.Holds && g.Sign == core.NotNot && e.seen[atom{g.Pred, e.all(g.Args, in.values)}.key()] {
			continue
		}
		steps = append(steps, e.literal(in, g, depth)...)
	}
	return steps
}

// literal explains the atom or the aggregate of a goal, whether that holds or not. A helper stands for what it rests on.
func (e *explainer) literal(in instance, g plan.Goal, depth int) []*Step {
	if g.Kind == core.Aggregates {
		return []*Step{e.aggregate(in, g, depth)}
	}
	if g.Kind != core.Holds || g.Pred.Role == core.OtherHead {
		return nil
	}
	args := e.all(g.Args, in.values)
	a := atom{g.Pred, args}
	isGround := !slices.Contains(args, term.None)
	switch {
	case isGround && g.Pred.Role == core.User:
		return []*Step{e.atom(g, args, depth)}
	case isGround && e.holds(g, args) && depth <= deepest:
		return e.premises(e.reasons[a.key()], depth+1)
	}
	subject := strings.TrimPrefix(strings.TrimPrefix(e.text(in, g.Span), "not "), `\+ `)
	return []*Step{e.newStep(subject, false, NoMatch, diag.Span{})}
}

func (e *explainer) aggregate(in instance, g plan.Goal, depth int) *Step {
	value, _, rows := e.tally(g, in.values)
	positive := g
	positive.Literal = new(*g.Literal)
	positive.Sign = core.Positive
	subject := strings.TrimPrefix(e.text(in, g.Span), "not ")
	step := e.newStep(subject, len(e.aggregateWays(positive, in.values)) > 0, Aggregate, g.Span)
	if value != term.None {
		step.Detail = e.terms.Brief(value)
	}
	if g.Aggregate.Function == core.All {
		rows = implications(rows, len(g.Args), step.Holds)
	}
	for i, row := range rows {
		if i == mostAlike {
			step.Steps = append(step.Steps, e.newStep(fmt.Sprintf("%d more", len(rows)-i), true, Cut, diag.Span{}))
			break
		}
		step.Steps = append(step.Steps, e.premises(e.reasons[atom{g.Pred, row}.key()], depth+1)...)
	}
	return step
}

// implications returns the conclusions of a conditional literal that holds, and else the premises that have none.
func implications(rows [][]term.Term, globals int, holds bool) [][]term.Term {
	concluded := map[string]bool{}
	for _, row := range rows {
		concluded[keyOf(row[globals+1:])] = concluded[keyOf(row[globals+1:])] || row[globals] == core.Conclusion
	}
	return slices.DeleteFunc(rows, func(row []term.Term) bool {
		return holds && row[globals] == core.Premise || !holds && concluded[keyOf(row[globals+1:])]
	})
}

// failures explains, for each rule that could derive a false atom, the instances that come nearest.
func (e *explainer) failures(g plan.Goal, a atom, depth int) (steps []*Step) {
	clauses := e.clauses[a.pred]
	if g.Callee != nil {
		clauses = slices.DeleteFunc(slices.Clone(g.Callee.Clauses), func(c *plan.Clause) bool {
			return len(c.Goals) == 1 && c.Goals[0].Pred == a.pred && c.Goals[0].Callee == nil // it looks among the facts
		})
	}
	for _, clause := range clauses {
		var nearest []instance
		furthest := -1
		note := func(in instance, position int) {
			if position > furthest {
				nearest = nil
				furthest = position
			}
			if position == furthest {
				nearest = append(nearest, in)
			}
		}
		e.eachInstance(a, []*plan.Clause{clause}, note, func(in instance, _ atom) { note(in, len(clause.Goals)) })
		const mostInstances = 3
		for _, in := range nearest[:min(len(nearest), mostInstances)] {
			steps = append(steps, e.failure(in, furthest, depth)...)
		}
		if more := len(nearest) - mostInstances; more > 0 {
			steps = append(steps, e.newStep(fmt.Sprintf("%d more instances", more), false, Cut, clause.Rule.Span))
		}
	}
	return steps
}

func (e *explainer) failure(in instance, position, depth int) []*Step {
	rule := in.clause.Rule
	step := e.newStep(rule.Instance(e.job.Files, e.terms.Store, in.values), false, NotChosen, rule.Span)
	if position == len(in.clause.Goals) {
		return []*Step{step}
	}
	g := in.clause.Goals[position]
	step.Reason = Blocked
	step.Detail = e.text(in, cmp.Or(g.Span, rule.Span))
	step.Steps = e.literal(in, g, depth+1)
	if g.Generates() && g.Span == rule.Span && len(step.Steps) == 1 && step.Steps[0].Reason == Underived {
		return step.Steps[0].Steps // as in atom, this rule is none of the user's
	}
	return []*Step{step}
}
