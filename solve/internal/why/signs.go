package why

import (
	"regexp"
	"strings"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// negations matches those in front of a literal, in either language.
var negations = regexp.MustCompile(`^(?:(?:not\b|\\\+)\s*)+`)

// isFromHead reports whether a goal is a conditional literal of a head. No other has a sign of its own.
func isFromHead(g plan.Goal) bool {
	return g.Kind == core.Aggregates && g.Aggregate.Function == core.All && g.Sign != core.Positive
}

// asInBody returns the text of a goal with the sign that it has there.
// A literal of a head that derives nothing has moved to the body, with the opposite sign.
func asInBody(written string, g plan.Goal) string {
	switch {
	case isFromHead(g):
		return opposite(written) + " : ..." // its span leaves the condition out
	case g.Kind != core.Holds || g.Sign == core.Positive || !strings.HasPrefix(written, "not "):
		return written
	case g.Sign == core.NotNot:
		return "not not " + negations.ReplaceAllString(written, "")
	}
	return "not " + negations.ReplaceAllString(written, "")
}

func opposite(literal string) string {
	if strings.HasPrefix(literal, "not not ") {
		return strings.TrimPrefix(literal, "not ")
	}
	return "not " + literal
}
