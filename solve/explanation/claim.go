// Package explanation holds what solve.Why and solve.WhyUnsat return, and writes it for people.
package explanation

import "fmt"

// A Claim says why one literal holds or fails. Its JSON fields are stable.
type Claim struct {
	// Subject is an atom, an aggregate, or the instance of a rule or of a conditional literal.
	Subject string `json:"subject"`
	Holds   bool   `json:"holds"`
	Reason  Reason `json:"reason"`
	// Detail is the instance that derives it, the literal that fails, the value of an aggregate, or a step.
	Detail string `json:"detail,omitempty"`
	File   string `json:"file,omitempty"`
	Line   int    `json:"line,omitempty"`
	// Below holds the claims that it rests on.
	Below []*Claim `json:"steps,omitempty"`
}

// A Reason is the kind of a Claim.
type Reason string

// The reasons.
const (
	Fact     Reason = "fact"
	Derived  Reason = "derived"
	Chosen   Reason = "chosen"
	External Reason = "external"
	// Theory is a theory atom, true or false.
	Theory Reason = "theory"
	// Declared is an #external statement whose atom is false.
	Declared  Reason = "declared"
	Aggregate Reason = "aggregate"
	// Library is an atom of the list library, whose rules would tell the user nothing.
	Library Reason = "library"
	// Underived has a claim for each rule that could derive the atom, which is Blocked, NotChosen or NoStep.
	Underived Reason = "underived"
	Blocked   Reason = "blocked"
	NotChosen Reason = "not chosen"
	NoMatch   Reason = "no match"
	// Beaten is a solution of a Prolog goal that loses to an earlier one at a cut, or to a better one in a table.
	Beaten Reason = "beaten"
	// NoStep is an instance for a step that is not grounded.
	NoStep Reason = "no step"
	// Later is an atom that is false for the rule that reads it, as only a later step derives it.
	Later Reason = "later"
	// Repeated is explained elsewhere, Continued in a tree of its own, and Cut is left out for its length.
	Repeated  Reason = "repeated"
	Continued Reason = "continued"
	Cut       Reason = "cut"
)

// A Tree says why an atom is in an answer set or not.
type Tree struct {
	// Root is nil if there is no answer set.
	Root *Claim
	// Continued explains each atom that has that reason in Root, or earlier in this list.
	Continued []*Claim
	// Conflict says what forbids the atom. It is nil unless there are answer sets, and none has the atom.
	// If it is minimal and has no items, no choice makes the atom true.
	Conflict *Conflict
	// LastStep is the step that is explained, if the program is incremental.
	LastStep *int32
}

// Text returns the explanation for people. The conflict comes last, and changes nothing before it.
func (t Tree) Text() string {
	switch {
	case t.Root == nil:
		return stepHeading(t.LastStep) + "No answer set: the program is unsatisfiable.\n"
	case t.Root.Holds:
		return stepHeading(t.LastStep) + "In some answer set:\n" + t.Root.Text()
	}
	text := stepHeading(t.LastStep) + "No answer set has it. In one of them:\n" + t.Root.Text()
	if t.Conflict != nil {
		text += "\n" + t.Conflict.atomHeading() + t.Conflict.body("an answer set with it")
	}
	return text
}

func stepHeading(lastStep *int32) string {
	if lastStep == nil {
		return ""
	}
	return fmt.Sprintf("Step %d is the last.\n", *lastStep)
}
