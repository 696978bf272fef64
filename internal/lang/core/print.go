package core

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Printer writes the core language much as clingo's. Hidden predicates are
// numbered as it meets them, and a domain-only atom has a question mark in front.
type Printer struct {
	terms  *term.Store
	hidden map[*Predicate]int
}

// NewPrinter returns a printer for the terms of a store.
func NewPrinter(terms *term.Store) *Printer {
	return &Printer{terms: terms, hidden: map[*Predicate]int{}}
}

// String returns the program's rules, and how many facts each predicate has.
func (p *Program) String() string {
	var out strings.Builder
	printer := NewPrinter(p.Terms.Store)
	for _, rule := range p.Rules {
		out.WriteString(printer.Rule(rule) + "\n")
	}
	for _, pred := range p.Predicates {
		if pred.FactCount > 0 {
			fmt.Fprintf(&out, "%% facts of %s: %d\n", printer.Name(pred), pred.FactCount)
		}
		for i := 0; pred.Role == Tuples && i < len(pred.Rules); i++ {
			out.WriteString(printer.Rule(pred.Rules[i]) + "\n")
		}
	}
	return out.String()
}

// Name returns the name of a predicate, without its arity.
func (p *Printer) Name(pred *Predicate) string {
	if pred.Role == User {
		return pred.Name[:strings.LastIndexByte(pred.Name, '/')]
	}
	if p.hidden[pred] == 0 {
		p.hidden[pred] = len(p.hidden) + 1
	}
	return fmt.Sprintf("#%s%d", pred.Role, p.hidden[pred])
}

// Rule returns a rule.
func (p *Printer) Rule(rule *Rule) string {
	body := make([]string, len(rule.Body))
	for i := range rule.Body {
		body[i] = p.Literal(rule, &rule.Body[i])
	}
	return p.RuleWith(rule, body)
}

// RuleWith returns a rule with a body that is written already.
func (p *Printer) RuleWith(rule *Rule, body []string) string {
	heads := make([]string, len(rule.Head))
	for i, head := range rule.Head {
		heads[i] = p.atom(rule, head)
	}
	format := [...]string{Derive: "%s", Choose: "{ %s }", Declare: "?%s"}[rule.Kind]
	head := fmt.Sprintf(format, strings.Join(heads, " | "))
	if len(body) == 0 && head != "" {
		return head + "."
	}
	return strings.TrimSpace(head+" :- "+strings.Join(body, ", ")) + "."
}

// Literal returns a literal of a rule.
func (p *Printer) Literal(rule *Rule, l *Literal) string {
	switch l.Kind {
	case Compare:
		return p.Expr(rule, &l.Args[0]) + " " + l.Comparison.String() + " " + p.Expr(rule, &l.Args[1])
	case Range:
		return p.Expr(rule, &l.Args[0]) + " = " + p.Expr(rule, &l.Args[1]) + ".." + p.Expr(rule, &l.Args[2])
	case Applies:
		return p.Expr(rule, &l.Args[0]) + " = @" + l.Calls.Name + "(" + p.exprs(rule, l.Args[1:]) + ")"
	case Is:
		return fmt.Sprintf("#is%d(%s)", l.Class, p.Expr(rule, &l.Args[0]))
	}
	text := p.atom(rule, l.Atom)
	if l.Kind == Aggregates {
		text = l.Aggregate.Function.String() + " { " + text + " }"
		for i, guard := range l.Aggregate.Guards {
			text += " " + guard.Comparison.String() + " " + p.Expr(rule, &l.Aggregate.Guards[i].Bound)
		}
	}
	if l.DomainOnly {
		text = "?" + text
	}
	return l.Sign.String() + text
}

func (p *Printer) atom(rule *Rule, atom Atom) string {
	if len(atom.Args) == 0 {
		return p.Name(atom.Pred)
	}
	return p.Name(atom.Pred) + "(" + p.exprs(rule, atom.Args) + ")"
}

func (p *Printer) exprs(rule *Rule, exprs []Expr) string {
	texts := make([]string, len(exprs))
	for i := range exprs {
		texts[i] = p.Expr(rule, &exprs[i])
	}
	return strings.Join(texts, ",")
}

// Expr returns a term of a rule. A variable that rewriting made is called by its number.
func (p *Printer) Expr(rule *Rule, e *Expr) string {
	switch {
	case e.Kind == Ground && e.Term == p.terms.Filler:
		return "#none"
	case e.Kind == Ground:
		return p.terms.Brief(e.Term)
	case e.Kind == Variable:
		return cmp.Or(rule.Vars[e.Var], fmt.Sprint("_", e.Var))
	case e.Kind == Compound && e.Functor == p.terms.Cons:
		return "[" + p.Expr(rule, &e.Args[0]) + "|" + p.Expr(rule, &e.Args[1]) + "]"
	case e.Kind == Compound:
		signature := p.terms.Signature(e.Functor)
		return signature[:strings.LastIndexByte(signature, '/')] + "(" + p.exprs(rule, e.Args) + ")"
	case e.Op == term.Absolute:
		return "|" + p.Expr(rule, &e.Args[0]) + "|"
	case e.Op.Unary():
		return e.Op.String() + p.Expr(rule, &e.Args[0])
	}
	return "(" + p.Expr(rule, &e.Args[0]) + e.Op.String() + p.Expr(rule, &e.Args[1]) + ")"
}

func (s Sign) String() string { return strings.Repeat("not ", int(s)) }

func (f Function) String() string {
	return [...]string{
		Count: "#count", Sum: "#sum", SumPlus: "#sum+", Min: "#min", Max: "#max", All: "#all", List: "#list",
	}[f]
}
