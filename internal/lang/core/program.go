// Package core is the small language that the front end rewrites programs into.
// Once the front end has returned a program, nothing changes it.
package core

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Role says why a predicate exists.
type Role uint8

// The roles.
const (
	// User is a predicate of the program.
	User Role = iota
	// Helper is a hidden predicate that rewriting made.
	Helper
	// Tuples holds the global variables of an aggregate, then one of its tuples.
	Tuples
	// Show(term).
	Show
	// Minimize(weight, priority, terms...).
	Minimize
	// Edge(from, to).
	Edge
	// External(arguments of Target..., value).
	External
	// Heuristic(arguments of Target..., bias, priority, modifier).
	Heuristic
	// Project(arguments of Target...).
	Project
	// Disjunction(globals...) is the body of a rule with conditions in its head.
	Disjunction
	// Option(globals..., key, arguments of Target...) is a head atom of the
	// Disjunction in Parent. Atoms with one key are true together. With no Target,
	// it is the condition of that key.
	Option
	// TheoryHead(name, guard, globals...) is the body of a rule with a theory atom for its head.
	// The guard is its operator applied to its term, or the empty tuple.
	TheoryHead
	// TheoryTest and TheoryDirective have the same arguments. They are theory atoms in a body, and alone.
	TheoryTest
	TheoryDirective
	// TheoryElement(arguments of Parent..., tuple) is the condition of an element.
	TheoryElement
	// OtherHead holds when the user's atom with its arguments does.
	// Under not, it marks that atom as a head of the ground rule.
	OtherHead
)

var roles = [...]struct {
	name string
	// directive says that the role's atoms become statements of the output, and written that users write it as such.
	directive, written bool
}{
	User: {"user", false, true}, Helper: {"helper", false, false}, Tuples: {"tuples", false, false},
	OtherHead: {"other_head", false, false},
	Show:      {"show", true, true}, Minimize: {"minimize", true, true}, Edge: {"edge", true, true},
	External: {"external", true, true}, Heuristic: {"heuristic", true, true}, Project: {"project", true, true},
	Disjunction: {"disjunction", true, false}, Option: {"option", true, false},
	TheoryHead: {"theory_head", true, false}, TheoryTest: {"theory_test", true, false},
	TheoryDirective: {"theory_directive", true, false}, TheoryElement: {"theory_element", true, false},
}

func (r Role) String() string { return roles[r].name }

// IsDirective reports whether the role's atoms become statements of the output.
func (r Role) IsDirective() bool { return roles[r].directive }

// IsWritten reports whether users know the role's predicates by name.
func (r Role) IsWritten() bool { return roles[r].written }

// A Predicate is a name and an arity with all that defines it.
type Predicate struct {
	ID      int
	Name    string // as messages call it
	Functor term.Functor
	Arity   int
	Role    Role
	Span    diag.Span // its first mention

	Rules []*Rule
	// Facts holds the arguments of FactCount ground facts, in batches of whole rows.
	Facts     [][]term.Term
	FactCount int
	// FactPlaces holds where each fact is written, if the job keeps that.
	FactPlaces []diag.Span

	Shown   bool // all its atoms are shown
	Library bool // it comes from the built-in library
	// Variant says that it is another form of the user's predicate of its name. Its atoms have no names.
	Variant bool
	// StandsFor, if set, is the user's atom for a variant whose arguments differ from it. Variable i is argument i.
	StandsFor *Expr
	// Pinned, if set, says what obliges the predicate to be grounded whole.
	Pinned *diag.Related
	Search Search

	Target, Parent *Predicate // see the roles
	// Component is nil for Tuples, and for the helpers that later stages make.
	Component *Component
}

// AddFact adds one ground fact.
func (p *Predicate) AddFact(args []term.Term) {
	if len(p.Facts) == 0 {
		p.Facts = [][]term.Term{nil}
	}
	last := &p.Facts[len(p.Facts)-1]
	*last = append(*last, args...)
	p.FactCount++
}

// EachFact calls visit with the arguments of every fact.
func (p *Predicate) EachFact(visit func([]term.Term)) {
	if p.Arity == 0 {
		if p.FactCount > 0 {
			visit(nil)
		}
		return
	}
	for _, batch := range p.Facts {
		for ; len(batch) > 0; batch = batch[p.Arity:] {
			visit(batch[:p.Arity])
		}
	}
}

// FactPlace returns where a fact is written, by its number in EachFact, or else the predicate's first mention.
func (p *Predicate) FactPlace(number int) diag.Span {
	if len(p.FactPlaces) != p.FactCount {
		return p.Span
	}
	return p.FactPlaces[number]
}

// Defined reports whether any rule or fact has p in its head.
func (p *Predicate) Defined() bool { return p.FactCount > 0 || len(p.Rules) > 0 }

// A Program is everything that was read, in the core language.
type Program struct {
	Terms      *term.Builder
	Predicates []*Predicate
	// Rules holds all rules but those of Tuples predicates, which belong to their aggregates.
	Rules []*Rule

	// Components holds all components, lowest first.
	Components []*Component

	HasQuery bool
	// ShowAll says that neither a query nor #show has chosen what to show.
	ShowAll bool
	// GroundQueries holds the term that each query without variables shows if it holds.
	GroundQueries []GroundQuery
	// Steps is set if the program is incremental.
	Steps     *Steps
	HasTheory bool
	// TheorySolver, if set, names the solver whose theory the program includes.
	TheorySolver *diag.Related

	// Inputs holds the paths of the files that were read.
	Inputs   []string
	Spelling term.Spelling
}

// A GroundQuery is a query that has a yes or a no for an answer.
type GroundQuery struct {
	Shows term.Term
	// Verdict is shown when the query holds, if the options ask for verdicts and the sink is a solver.
	Verdict term.Term
	// IsAtom says that Shows is the query itself.
	IsAtom bool
	// Pred is that atom's.
	Pred *Predicate
	Span diag.Span
}

// Extend returns a program to which a later stage can add predicates, and
// rules for those, while p stays as it is.
func (p *Program) Extend() *Program {
	extended := *p
	extended.Terms = p.Terms.NewBuilder()
	extended.Predicates = slices.Clip(p.Predicates)
	extended.Rules = slices.Clip(p.Rules)
	extended.Components = slices.Clip(p.Components)
	return &extended
}

// NewPredicate adds a predicate.
func (p *Program) NewPredicate(name string, arity int, role Role, span diag.Span) *Predicate {
	pred := &Predicate{ID: len(p.Predicates), Name: name, Arity: arity, Role: role, Span: span}
	p.Predicates = append(p.Predicates, pred)
	return pred
}

// AddRule adds r to the program and to the predicates of its head.
func (p *Program) AddRule(r *Rule) {
	if len(r.Head) == 0 || r.Head[0].Pred.Role != Tuples {
		p.Rules = append(p.Rules, r)
	}
	for _, head := range r.Head {
		if rules := head.Pred.Rules; len(rules) == 0 || rules[len(rules)-1] != r {
			head.Pred.Rules = append(rules, r)
		}
	}
}

// A Component is a strongly connected component of the predicate graph, or one constraint.
type Component struct {
	Index int // lower components come first
	Preds []*Predicate
	Rules []*Rule
	// Disjunctive says that some of its rules are shifted.
	Disjunctive bool
}

// CalledRules returns the rules that a call of p runs.
func (p *Predicate) CalledRules() (rules []*Rule) {
	for _, rule := range p.Rules {
		if rule.Shifted == nil {
			rules = append(rules, rule)
		}
		for _, shifted := range rule.Shifted {
			if shifted.Head[0].Pred == p {
				rules = append(rules, shifted)
			}
		}
	}
	return rules
}

// General returns the atom of p whose arguments are distinct variables.
func (p *Predicate) General() Atom { return Atom{Pred: p, Args: Variables(p.Arity)} }
