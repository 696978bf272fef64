package explanation

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// lines returns what is claimed, and why.
func (c *Claim) lines() (what, because string) {
	what = c.Subject + map[bool]string{true: " holds", false: " is false"}[c.Holds]
	switch c.Reason {
	case Fact:
		because = "a fact"
	case Derived:
		because = "by " + c.Detail
	case Chosen:
		because = strings.TrimSuffix("chosen by "+c.Detail, " by ")
	case External:
		because = "it is external"
	case Theory:
		because = "the solver decides a theory atom"
	case Library:
		because = "by the list library"
	case Aggregate:
		because = c.aggregateReason()
	case Underived:
		because = "no rule for it applies"
		if len(c.Below) == 0 {
			because = "no fact or rule has it for its head"
		}
	case Blocked:
		return c.Subject, "fails at " + c.Detail
	case Beaten:
		return c.Subject, "does not count: another solution comes first, or is better"
	case NotChosen:
		return c.Subject, "allows it, but this answer set leaves it out"
	case Declared:
		return c.Subject, "declares it, but does not make it true"
	case NoStep:
		return c.Subject, "is for a step that is not grounded"
	case Later:
		because = "it does not exist until step " + c.Detail
	case NoMatch:
		because = "for all values"
	case Repeated:
		because = "see above"
	case Cut:
		return c.Subject, "left out; ask with --why for the atom that you want"
	}
	return what, because
}

func (c *Claim) aggregateReason() string {
	switch {
	case c.Detail != "":
		return "its value is " + c.Detail
	case len(c.Below) == 0 && c.Holds:
		return "no case breaks it" // a conditional literal has no value
	}
	return "for each case below"
}

func (c *Claim) place() string {
	if c.Line == 0 {
		return ""
	}
	return fmt.Sprintf("%s:%d", c.File, c.Line)
}

// Text returns an explanation as an indented tree.
func (c *Claim) Text() string {
	var out strings.Builder
	var write func(c *Claim, indent string)
	write = func(c *Claim, indent string) {
		what, because := c.lines()
		line := what + ": " + because
		if slices.Contains([]Reason{Blocked, NotChosen, Declared, NoStep}, c.Reason) {
			line = what + " " + because
		}
		if c.Line > 0 {
			line += "  (" + c.place() + ")"
		}
		out.WriteString(indent + diag.Escaped(line) + "\n")
		for _, below := range c.Below {
			write(below, indent+"  ")
		}
	}
	write(c, "")
	return out.String()
}
