package why

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// lines returns what a step claims, and why.
func (s *Step) lines() (claim, because string) {
	claim = s.Subject + map[bool]string{true: " holds", false: " is false"}[s.Holds]
	switch s.Reason {
	case Fact:
		because = "a fact"
	case Derived:
		because = "by " + s.Detail
	case Chosen:
		because = strings.TrimSuffix("chosen by "+s.Detail, " by ")
	case External:
		because = "it is external"
	case Library:
		because = "by the list library"
	case Aggregate:
		because = "for each case below"
		if s.Detail != "" {
			because = "its value is " + s.Detail
		}
	case Underived:
		because = "no rule for it applies"
		if len(s.Steps) == 0 {
			because = "no fact or rule has it for its head"
		}
	case Blocked:
		return s.Subject, "fails at " + s.Detail
	case NotChosen:
		return s.Subject, "allows it, but this answer set leaves it out"
	case NoMatch:
		because = "for all values"
	case Repeated:
		because = "see above"
	case Cut:
		return s.Subject, "left out; ask with --why for the atom that you want"
	}
	return claim, because
}

func (s *Step) place() string {
	if s.Line == 0 {
		return ""
	}
	return fmt.Sprintf("%s:%d", s.File, s.Line)
}

// Text returns an explanation as an indented tree.
func (s *Step) Text() string {
	var out strings.Builder
	var write func(s *Step, indent string)
	write = func(s *Step, indent string) {
		claim, because := s.lines()
		line := claim + ": " + because
		if s.Reason == Blocked || s.Reason == NotChosen {
			line = claim + " " + because
		}
		if s.Line > 0 {
			line += "  (" + s.place() + ")"
		}
		out.WriteString(indent + diag.Printable(line) + "\n")
		for _, below := range s.Steps {
			write(below, indent+"  ")
		}
	}
	write(s, "")
	return out.String()
}

var dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

// DOT returns an explanation as a graph for Graphviz. An atom that is repeated is one box.
func (s *Step) DOT() string {
	var out strings.Builder
	out.WriteString("digraph why {\n  rankdir=LR;\n  node [shape=box, style=filled, fontname=\"Helvetica\", fontsize=11];\n")
	out.WriteString("  label=\"green holds, red is false; an arrow points to a reason\"; fontname=\"Helvetica\"; fontsize=10;\n")
	boxes := map[string]int{}
	count := 0
	var write func(s *Step) int
	write = func(s *Step) int {
		if box, known := boxes[s.Subject]; known && (s.Reason == Repeated || s.Reason == Fact) {
			return box
		}
		count++
		box := count
		boxes[s.Subject] = box
		claim, because := s.lines()
		var label []string
		for _, line := range slices.DeleteFunc([]string{claim, because, s.place()}, func(line string) bool { return line == "" }) {
			label = append(label, dotEscaper.Replace(diag.Printable(line)))
		}
		colour := map[bool]string{true: "#dcedc8", false: "#ffcdd2"}[s.Holds]
		fmt.Fprintf(&out, "  s%d [label=\"%s\", fillcolor=\"%s\"];\n", box, strings.Join(label, `\n`), colour)
		for _, below := range s.Steps {
			target := write(below)
			fmt.Fprintf(&out, "  s%d -> s%d;\n", box, target)
		}
		return box
	}
	write(s)
	return out.String() + "}\n"
}
