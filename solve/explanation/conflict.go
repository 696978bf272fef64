package explanation

import (
	"fmt"
	"slices"
	"strings"
)

// A Conflict says why a program has no answer set, or, in a Tree, none with the atom.
type Conflict struct {
	// Satisfiable says that it has one, so that there is no conflict.
	Satisfiable bool
	// Items leave no such answer set, even without the constraints that are not among them.
	// They are in the order of the source.
	Items []Item
	// Minimal says that none of them can be dropped. It is false if the search did not finish.
	Minimal bool
	// LastStep is the step that is explained, if the program is incremental.
	LastStep *int32
}

// An Item is one instance in a conflict. Its JSON fields are stable.
type Item struct {
	File string `json:"file"`
	Line int    `json:"line"`
	// Instance is the statement with the values of its variables.
	Instance string            `json:"instance"`
	Values   map[string]string `json:"values"`
	// Source is the statement as it was written.
	Source string `json:"source"`
	// IsRule marks a rule on an odd loop, a head with conditions or a theory atom, or an #edge.
	// Any other item is a constraint.
	IsRule bool `json:"rule,omitempty"`
}

// Text returns the conflict for people. A long one is summed up by statement.
func (c Conflict) Text() string {
	return stepHeading(c.LastStep) + c.heading() + c.body("an answer set")
}

func (c Conflict) heading() string {
	switch {
	case c.Satisfiable:
		return "The program has an answer set, so there is no conflict to show.\n"
	case len(c.Items) == 0 && !c.Minimal:
		return "The search for a conflict did not finish.\n"
	case len(c.Items) == 0:
		return "No answer set, even with no constraint, bound or odd loop left.\n"
	case !c.Minimal:
		return "No answer set. These leave none, but the search was stopped, so they may not be minimal:\n"
	case len(c.Items) == 1:
		return "No answer set. This alone leaves none:\n"
	}
	return fmt.Sprintf("No answer set. These %d leave none together, and each is needed for that:\n", len(c.Items))
}

// atomHeading is the heading of a conflict with an atom.
func (c Conflict) atomHeading() string {
	switch {
	case len(c.Items) == 0 && c.Minimal:
		return "No constraint forbids it: no choice makes it true.\n"
	case len(c.Items) == 0:
		return "This is incomplete: the search for what forbids it did not finish.\n"
	case !c.Minimal:
		return "These forbid it, but the search did not finish, so they may not be minimal:\n"
	case len(c.Items) == 1:
		return "This alone forbids it:\n"
	}
	return fmt.Sprintf("These %d forbid it together, and each is needed for that:\n", len(c.Items))
}

// body returns what follows the heading. Lacking names what the conflict rules out.
func (c Conflict) body(lacking string) string {
	var out strings.Builder
	statements := byStatement(c.Items)
	for _, s := range statements {
		out.WriteString("\n" + s.text())
	}
	notes := c.meaningOfNeeded(lacking)
	if slices.ContainsFunc(statements, func(s statement) bool { return s.isSummedUp }) {
		notes += "--json lists every instance.\n"
	}
	if notes != "" {
		out.WriteString("\n" + notes)
	}
	return out.String()
}

// meaningOfNeeded defines the word of the heading, which could be read as a promise that one deletion is a cure.
func (c Conflict) meaningOfNeeded(lacking string) string {
	if !c.Minimal || len(c.Items) < 2 {
		return ""
	}
	meaning := "Needed: delete any one, and all constraints that are not listed, and there is " + lacking + ".\n"
	if slices.ContainsFunc(c.Items, func(item Item) bool { return item.IsRule }) {
		meaning += "If that one is a rule, other rules that can remove answer sets may have to go with it.\n"
	}
	return meaning
}
