package why

import (
	"slices"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/depend"
	"github.com/fp2ground/fp2ground/internal/lang/term"
	"github.com/fp2ground/fp2ground/solve/internal/session"
)

// An instrumented program is a clone in which suspects have switches. It turns ":- B." into "off :- B.",
// and gives any other suspect the literal "not off", with a free choice of off.
// Assuming that off is false then brings it back, and assuming more can only remove answer sets.
type instrumented struct {
	program *core.Program
	// switches holds the original rule that each of these predicates switches off.
	switches map[*core.Predicate]*core.Rule
	// components holds the original component of each predicate, if rules have switches.
	components map[*core.Predicate]*core.Component
}

// instrumentConstraints returns the program for the next round.
func (s *search) instrumentConstraints() *instrumented { return s.instrument(s.rounds, nil) }

// instrumentRules returns a program with the constraints of the conflict, and a switch for each suspect rule.
func (s *search) instrumentRules() *instrumented { return s.instrument(0, s.suspectRules()) }

// instrument gives switches to some rules, and, by their first variables, to what is left of the constraints.
func (s *search) instrument(variables int, suspectRules map[*core.Rule]bool) *instrumented {
	left := map[*core.Rule][]suspect{}
	for _, member := range membersOf(s.constraints) {
		left[member.rule] = append(left[member.rule], member)
	}
	p := s.clone(len(suspectRules) > 0)
	keepsCalls := slices.ContainsFunc(s.program.Components, s.isOddWhereCalled)
	rules := p.program.Rules
	p.program.Rules = nil
	for i, rule := range rules {
		original := s.program.Rules[i]
		if len(rule.Head) > 0 {
			if suspectRules[original] {
				p.switchRule(rule, original, s.isWhole(original.Head[0].Pred.Component))
			}
			p.program.Rules = append(p.program.Rules, rule)
			continue
		}
		if keepsCalls {
			p.keepCalls(*rule)
		}
		if s.rounds == 0 || left[original] != nil {
			p.switchConstraint(rule, original, variables)
		}
		if s.rounds > 1 && left[original] != nil {
			rule.Body = append(rule.Body, p.oneOf(left[original], s.rounds-1))
		}
	}
	depend.Link(p.program)
	return p
}

// clone returns the program without switches so far. It shows as little as it can.
func (s *search) clone(notesComponents bool) *instrumented {
	p := &instrumented{program: s.program.Clone(), switches: map[*core.Predicate]*core.Rule{}}
	if s.lastStep != nil {
		p.program.Steps.SolveOnceAfter(*s.lastStep)
	}
	p.program.ShowAll = false
	for _, c := range s.program.Components {
		// An odd loop of Prolog is grounded only if something asks for it.
		staysShown := isProlog(c) && mayBeOdd(c)
		for _, pred := range c.Preds {
			p.program.Predicates[pred.ID].Shown = pred.Shown && staysShown
		}
	}
	if notesComponents {
		p.components = map[*core.Predicate]*core.Component{}
		for _, pred := range p.program.Predicates {
			p.components[pred] = s.program.Predicates[pred.ID].Component
		}
	}
	return p
}

func (p *instrumented) switchConstraint(rule, original *core.Rule, variables int) {
	off := p.newSwitch(original, variables, true)
	p.switches[off.Pred] = original
	rule.Head = []core.Atom{off}
	p.program.AddRule(rule)
}

// keepCalls adds a rule that makes the calls of a constraint, so that they reach the same odd loops without it.
func (p *instrumented) keepCalls(constraint core.Rule) {
	constraint.Head = []core.Atom{p.newSwitch(&constraint, 0, true)}
	constraint.Body = slices.Clone(constraint.Body)
	p.program.AddRule(&constraint)
}

func (p *instrumented) switchRule(rule, original *core.Rule, isWhole bool) {
	off := p.newSwitch(original, len(rule.Vars), isWhole)
	p.switches[off.Pred] = original
	choice := &core.Rule{Kind: core.Choose, Head: []core.Atom{off}, Vars: rule.Vars, Span: rule.Span}
	// A rule on demand calls its switch. A body for that would reach loops that the program does not.
	if isWhole {
		choice.Body = slices.Clone(rule.Body)
		for i := range choice.Body {
			choice.Body[i].DomainOnly = choice.Body[i].Kind == core.Holds
		}
	}
	p.program.AddRule(choice)
	rule.Body = append(rule.Body, core.Literal{Sign: core.Not, Atom: off})
}

// newSwitch returns an atom over the first variables of a rule.
func (p *instrumented) newSwitch(rule *core.Rule, variables int, isWhole bool) core.Atom {
	args := firstVariables(rule, variables)
	pred := p.program.NewPredicate(rule.Subject(), len(args), core.User, rule.Span)
	pred.Functor = p.program.Terms.Functor(p.program.Terms.Name("off"), len(args))
	if isWhole {
		pred.Shown = true
		pred.Pinned = &diag.Related{Span: rule.Span, Text: "it could remove answer sets"}
	}
	return core.Atom{Pred: pred, Args: args}
}

// oneOf returns a literal that keeps a constraint to what the last round has left of it.
func (p *instrumented) oneOf(left []suspect, variables int) core.Literal {
	rule := left[0].rule
	args := firstVariables(rule, variables)
	pred := p.program.NewPredicate(rule.Subject(), len(args), core.Helper, rule.Span)
	for _, member := range left {
		row := make([]term.Term, len(args))
		for i, arg := range args {
			row[i] = member.values[arg.Var]
		}
		pred.AddFact(row)
	}
	return core.Literal{Atom: core.Atom{Pred: pred, Args: args}}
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

// grounded is an instrumented program that a solver has read.
type grounded struct {
	// trial asks for the atom, if the conflict is with one. lacksAtom says that it is not even possible.
	trial     trial
	lacksAtom bool

	constraints, rules []suspect
	// atoms holds those of the user's that the solver decides, if rules have switches.
	atoms     []placedAtom
	isWatched bool
}

// A placedAtom is an atom of the output, with its component in the original program.
type placedAtom struct {
	number    emit.Atom
	component *core.Component
}

// ground gives the program to a solver. The verdict is that of the atom which answer sets must have, or term.None.
func (p *instrumented) ground(run *session.Session, verdict term.Term) (*grounded, error) {
	l := &listener{all: p.components != nil, verdict: verdict}
	g := &grounded{trial: trial{listener: l}}
	l.atom = func(pred *core.Predicate, args []term.Term, number emit.Atom) {
		if rule := p.switches[pred]; rule != nil {
			g.addSuspect(rule, args, number)
		} else if component := p.components[pred]; component != nil && number != 0 {
			g.atoms = append(g.atoms, placedAtom{number, component})
		}
	}
	err := l.ground(run)
	g.lacksAtom = verdict != term.None && !l.isPossible
	if l.wanted != emit.Always {
		g.trial.given = []emit.Literal{l.wanted}
	}
	return g, err
}

func (g *grounded) addSuspect(rule *core.Rule, args []term.Term, off emit.Atom) {
	found := suspect{rule, make([]term.Term, len(rule.Vars)), off}
	for i, v := range firstVariables(rule, len(args)) {
		found.values[v.Var] = args[i]
	}
	if len(rule.Head) == 0 {
		g.constraints = append(g.constraints, found)
	} else {
		g.rules = append(g.rules, found)
	}
}
