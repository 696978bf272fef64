package solve

import (
	"math"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/compose"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Verdict says whether a query without variables holds. There are none unless the plan's options ask for Verdicts.
// Its JSON fields are stable.
type Verdict struct {
	Query string `json:"query"`
	Holds bool   `json:"holds"`
	// Unknown says that the search was stopped before it could tell. Holds is false then.
	Unknown bool `json:"unknown,omitempty"`
	// Shows is what an answer has among its atoms if the query holds. It may have that for other reasons too.
	Shows string `json:"-"`
}

// questions are the queries of a program that have verdicts.
type questions struct {
	// sofar says for each whether some answer set has had it.
	sofar []Verdict
	// positions holds the queries behind each name that the solver shows only for their verdict.
	positions map[string][]int
}

func newQuestions(plan *compose.Plan) *questions {
	q := &questions{positions: map[string][]int{}}
	setup, program := job.Unwrap(plan.Program())
	if !setup.Verdicts {
		return q
	}
	printer := program.Terms.NewPrinter(term.Spelling{})
	spell := func(t term.Term) string {
		text, _ := printer.Append(nil, t, math.MaxInt32) // it has been typed, so it fits
		return string(text)
	}
	for position, query := range program.GroundQueries {
		verdict := Verdict{Query: spell(query.Shows), Shows: spell(query.Shows)}
		if !query.IsAtom {
			written := diag.Instantiate(setup.Files.Source(query.Span), nil)
			verdict.Query = strings.TrimSuffix(strings.TrimSpace(strings.TrimPrefix(written, "?-")), ".")
		}
		q.sofar = append(q.sofar, verdict)
		name := spell(query.Verdict)
		q.positions[name] = append(q.positions[name], position)
	}
	return q
}

// split takes the verdicts out of what the solver has shown.
func (q *questions) split(shown []string) (atoms []string, verdicts []Verdict) {
	if len(q.sofar) == 0 {
		return shown, nil
	}
	verdicts = slices.Clone(q.sofar)
	for i := range verdicts {
		verdicts[i].Holds = false
	}
	atoms = make([]string, 0, len(shown))
	for _, name := range shown {
		positions, isVerdict := q.positions[name]
		for _, position := range positions {
			verdicts[position].Holds = true
		}
		if !isVerdict {
			atoms = append(atoms, name)
		}
	}
	return atoms, verdicts
}

// remember takes note of the verdicts of an answer set.
func (q *questions) remember(verdicts []Verdict) {
	for i, verdict := range verdicts {
		q.sofar[i].Holds = q.sofar[i].Holds || verdict.Holds
	}
}

// inSome says which queries hold in some answer set. After a stop, the others still might.
func (q *questions) inSome(isComplete bool) []Verdict {
	verdicts := slices.Clone(q.sofar)
	if !isComplete {
		unsettle(verdicts, Brave)
	}
	return verdicts
}

// unsettle marks the verdicts that a stopped search has left open. Further answer sets
// could only add to the brave consequences, and only take from the cautious ones.
func unsettle(verdicts []Verdict, mode Mode) {
	for i := range verdicts {
		if isSettled := verdicts[i].Holds == (mode == Brave); !isSettled {
			verdicts[i].Holds = false
			verdicts[i].Unknown = true
		}
	}
}
