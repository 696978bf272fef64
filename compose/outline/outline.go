// Package outline prints a plan and its proofs, for people and for tools.
package outline

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// An Outline lists a program's components, each after those it calls. Its JSON fields are stable.
type Outline struct {
	Components []Component `json:"components"`
	// Rewritings lists the statements that are shrunk. Partial says that later ones were not looked at.
	Rewritings []Rewriting `json:"rewritings,omitempty"`
	Partial    bool        `json:"partial,omitempty"`
	// Obstacles lists the statements that stay large.
	Obstacles []Obstacle `json:"obstacles,omitempty"`
	// Lazy lists the constraints that a run with a solver would leave out at first.
	Lazy []Lazy `json:"lazy,omitempty"`
}

// A Lazy constraint is grounded only where the solver's candidates break it.
type Lazy struct {
	File      string `json:"file"`
	Line      int    `json:"line"`
	Statement string `json:"statement"`
	// Instances estimates all that it has.
	Instances int64 `json:"instances"`
	// Needed counts those that the rounds have added. It is nil unless the program has been solved.
	Needed *int64 `json:"needed,omitempty"`
	// InFull says that it has then been grounded after all.
	InFull bool `json:"in_full,omitempty"`
}

func (l Lazy) describe() string {
	switch {
	case l.Needed == nil:
		return fmt.Sprintf("lazy under --solve: about %d instances are left out", l.Instances)
	case l.InFull:
		return fmt.Sprintf("lazy: %d of about %d instances added, then grounded in full", *l.Needed, l.Instances)
	}
	return fmt.Sprintf("lazy: %d of about %d instances needed", *l.Needed, l.Instances)
}

// An Obstacle says why a large statement is not shrunk, or not further, and what would help.
type Obstacle struct {
	File      string `json:"file"`
	Line      int    `json:"line"`
	Statement string `json:"statement"`
	Why       string `json:"why"`
	Help      string `json:"help"`
}

// A Rewriting says how a statement is shrunk.
type Rewriting struct {
	File      string `json:"file"`
	Line      int    `json:"line"`
	Statement string `json:"statement"`
	How       string `json:"how"`
	// Before and After estimate its ground rules. They are 0 for a rewriting that needs no estimate.
	Before int64 `json:"before"`
	After  int64 `json:"after"`
}

// A Treatment is how a component is grounded.
type Treatment string

// The treatments.
const (
	Whole    Treatment = "whole"
	OnDemand Treatment = "on demand"
	Skipped  Treatment = "skipped"
	Refused  Treatment = "refused"
)

// A Component is some predicates that depend on each other, a constraint, or a kind of directive.
type Component struct {
	ID         int       `json:"id"`
	Predicates []string  `json:"predicates"`
	File       string    `json:"file"`
	Line       int       `json:"line"`
	Treatment  Treatment `json:"treatment"`
	Why        string    `json:"why"`
	Calls      []int     `json:"calls"`
	// Proof is set if it is grounded whole, and Patterns if it is on demand.
	Proof    *Proof    `json:"proof,omitempty"`
	Patterns []Pattern `json:"patterns,omitempty"`
}

// A Pattern is one way in which a predicate is called.
type Pattern struct {
	Predicate string `json:"predicate"`
	// Modes has a letter for each argument: b known, i known to be an integer, f free.
	Modes string `json:"modes"`

	Proof Proof `json:"proof"`
}

// A Proof gives the reasons why a recursion ends, or why that is not shown.
type Proof struct {
	Proved  bool     `json:"proved"`
	Reasons []string `json:"reasons"`
	Cycle   *Cycle   `json:"cycle,omitempty"`
}

// A Cycle is the recursion that defeats a proof.
type Cycle struct {
	File string `json:"file"`
	Line int    `json:"line"`
	Text string `json:"text"`
}

// JSON returns the outline as one object.
func (o Outline) JSON() string {
	text, _ := json.MarshalIndent(o, "", "  ") // strings and integers always encode
	return string(text) + "\n"
}

// Text returns the outline in plain words.
func (o Outline) Text() string {
	var out strings.Builder
	line := func(format string, args ...any) { out.WriteString(diag.Printable(fmt.Sprintf(format, args...)) + "\n") }
	proof := func(indent string, p Proof) {
		if p.Proved {
			line("%sends: %s", indent, strings.Join(p.Reasons, "; "))
			return
		}
		line("%smay not end: %s", indent, p.Reasons[0])
		line("%sthe cycle: %s (%s:%d)", indent, p.Cycle.Text, p.Cycle.File, p.Cycle.Line)
	}
	for _, c := range o.Components {
		line("%s (%s:%d)", strings.Join(c.Predicates, ", "), c.File, c.Line)
		line("  %s: %s", c.Treatment, c.Why)
		if c.Proof != nil && c.Why != onlyFacts {
			proof("  ", *c.Proof)
		}
		for _, p := range c.Patterns {
			line("  %s with %s", p.Predicate, plan.CallPattern(p.Modes).Describe())
			proof("    ", p.Proof)
		}
	}
	for _, r := range o.Rewritings {
		line("%s (%s:%d)", r.Statement, r.File, r.Line)
		line("  shrunk: %s", r.How)
	}
	for _, obstacle := range o.Obstacles {
		line("%s (%s:%d)", obstacle.Statement, obstacle.File, obstacle.Line)
		line("  left large: %s", obstacle.Why)
		line("  hint: %s", obstacle.Help)
	}
	for _, lazy := range o.Lazy {
		line("%s (%s:%d)", lazy.Statement, lazy.File, lazy.Line)
		line("  %s", lazy.describe())
	}
	if o.Partial && len(o.Rewritings)+len(o.Obstacles) > 0 {
		line("More may be shrunk: --profile shows all.")
	}
	return out.String()
}

// The planner puts the first in the place of a constraint's predicates, and gives the second as a reason.
const constraint, onlyFacts = "constraint", "it has only facts"

var (
	dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	dotStyles  = map[Treatment]string{
		Whole:    `style=filled, fillcolor="#d6e6f7"`,
		OnDemand: `style="filled,rounded", fillcolor="#fde8c4"`,
		Skipped:  `style=dashed, color="#888888", fontcolor="#888888"`,
		Refused:  `style=filled, fillcolor="#f7c9c9"`,
	}
)

// DOT returns the outline as a Graphviz graph, with an arrow from each component to those it calls.
func (o Outline) DOT() string {
	const mostLines = 8
	var out strings.Builder
	out.WriteString("digraph plan {\n  node [shape=box, fontname=\"Helvetica\", fontsize=11];\n" +
		"  edge [color=\"#555555\"];\n")
	for _, c := range o.Components {
		lines := c.Predicates
		proved := c.Proof == nil || c.Proof.Proved
		switch {
		case c.Treatment == OnDemand:
			lines = nil
		case lines[0] == constraint:
			lines = []string{fmt.Sprintf("%s, line %d", constraint, c.Line)}
		}
		for _, p := range c.Patterns {
			lines = append(lines, p.Predicate+" ("+p.Modes+")")
			proved = proved && p.Proof.Proved
		}
		var label []string
		for _, text := range lines[:min(len(lines), mostLines)] {
			label = append(label, dotEscaper.Replace(diag.Printable(text)))
		}
		if len(lines) > mostLines {
			label = append(label, fmt.Sprintf("and %d more", len(lines)-mostLines))
		}
		style := dotStyles[c.Treatment]
		treatment := string(c.Treatment)
		if !proved {
			style += `, color="#c62828", penwidth=2`
			treatment += ", may not end"
		}
		fmt.Fprintf(&out, "  c%d [label=\"%s\\n[%s]\", %s];\n", c.ID, strings.Join(label, `\n`), treatment, style)
		for _, callee := range c.Calls {
			fmt.Fprintf(&out, "  c%d -> c%d;\n", c.ID, callee)
		}
	}
	return out.String() + legend() + "}\n"
}

// legend returns a box with one node in each style.
func legend() string {
	var out strings.Builder
	out.WriteString("  subgraph cluster_legend {\n" +
		"    label=\"legend\\nan arrow points to what is used; " +
		"a call knows (b), knows as an integer (i) or finds (f) each argument\";\n")
	out.WriteString("    fontname=\"Helvetica\"; fontsize=10; color=\"#bbbbbb\";\n")
	for i, treatment := range []Treatment{Whole, OnDemand, Skipped} {
		fmt.Fprintf(&out, "    legend%d [label=\"%s\", %s];\n", i, treatment, dotStyles[treatment])
	}
	out.WriteString("    legend [label=\"may not end\", color=\"#c62828\", penwidth=2];\n  }\n")
	return out.String()
}
