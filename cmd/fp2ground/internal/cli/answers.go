package cli

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/solve"
)

// solution is what --solve --json prints. Its fields are stable.
type solution struct {
	Mode   solve.Mode `json:"mode"`
	Result outcome    `json:"result"`
	// Answers holds a list of atoms for each answer set, or, for consequences, the atoms.
	Answers []json.RawMessage `json:"answers"`
	// Costs are those of the last answer.
	Costs   []int64         `json:"costs,omitempty"`
	Queries []solve.Verdict `json:"queries"`
	// Complete is false if the search was stopped.
	Complete bool `json:"complete"`
	// AllCosts holds the costs of each answer set, if those differ.
	AllCosts [][]int64 `json:"all_costs,omitempty"`
	// Candidates holds the atoms that a stopped search for cautious consequences has not ruled out.
	Candidates []string `json:"candidates,omitempty"`
	// Values holds those of a theory's variables in each answer set.
	Values []map[string]float64 `json:"values,omitempty"`
	// Steps holds the step of each answer set of an incremental program, and Step the last that was solved.
	Steps []int32 `json:"steps,omitempty"`
	Step  *int32  `json:"step,omitempty"`
}

func (solution) isReport() {}

func newSolution(mode solve.Mode) solution {
	return solution{Mode: mode, Result: unknown, Answers: []json.RawMessage{}, Queries: []solve.Verdict{}}
}

// An answerPrinter prints answers as they come, or collects them for JSON.
type answerPrinter struct {
	out    *findings
	asJSON bool
	count  int
	solution
}

func encode[T string | []string](value T) json.RawMessage {
	text, _ := json.Marshal(value) // strings always encode
	return text
}

func (p *answerPrinter) answerSet(a solve.Answer) error {
	p.count++
	p.Costs = a.Costs
	if !p.asJSON {
		return p.printList(fmt.Sprintf("Answer set %d", p.count), a)
	}
	p.Answers = append(p.Answers, encode(a.Atoms))
	if a.Values != nil {
		values := map[string]float64{}
		for _, value := range a.Values {
			values[value.Variable] = value.Number
		}
		p.Values = append(p.Values, values)
	}
	if a.Step != nil {
		p.Steps = append(p.Steps, *a.Step)
	}
	p.AllCosts = append(p.AllCosts, append([]int64{}, a.Costs...))
	return nil
}

// consequences takes those of all answer sets, or of the ones that a stopped search has found.
// Further answer sets could only add to the brave ones, and only take from the cautious ones.
func (p *answerPrinter) consequences(a solve.Answer) error {
	p.Costs = a.Costs
	switch {
	case !p.asJSON:
		return p.printList(p.heading(), a)
	case p.Complete || p.Mode == solve.Brave:
		for _, atom := range a.Atoms {
			p.Answers = append(p.Answers, encode(atom))
		}
	default:
		p.Candidates = a.Atoms
	}
	return nil
}

func (p *answerPrinter) heading() string {
	switch {
	case p.Mode == solve.Brave && p.Complete:
		return "In some answer set"
	case p.Mode == solve.Brave:
		return "Found so far, each in some answer set"
	case p.Complete:
		return "In every answer set"
	}
	return "Not ruled out so far"
}

func reply(v solve.Verdict) string {
	switch {
	case v.Unknown:
		return v.Query + "? unknown"
	case v.Holds:
		return v.Query + "? yes"
	}
	return v.Query + "? no"
}

// linesOf returns the atoms of an answer, its values, and the replies to the queries.
// A reply also stands for what its query shows.
func linesOf(a solve.Answer) []string {
	replied := map[string]bool{}
	for _, v := range a.Verdicts {
		replied[v.Shows] = replied[v.Shows] || v.Holds || v.Unknown
	}
	lines := slices.DeleteFunc(slices.Clone(a.Atoms), func(atom string) bool { return replied[atom] })
	for _, value := range a.Values {
		lines = append(lines, value.Variable+" = "+strconv.FormatFloat(value.Number, 'f', -1, 64))
	}
	for _, v := range a.Verdicts {
		lines = append(lines, reply(v))
	}
	if len(lines) == 0 {
		return []string{"(nothing is shown)"}
	}
	return lines
}

func (p *answerPrinter) printList(heading string, a solve.Answer) error {
	var text strings.Builder
	text.WriteString(heading)
	var remarks []string
	if a.Step != nil {
		remarks = append(remarks, fmt.Sprint("step ", *a.Step))
	}
	if a.Costs != nil {
		remarks = append(remarks, "cost "+strings.Trim(fmt.Sprint(a.Costs), "[]"))
	}
	if len(remarks) > 0 {
		text.WriteString(" (" + strings.Join(remarks, ", ") + ")")
	}
	text.WriteString(":\n")
	for _, line := range linesOf(a) {
		text.WriteString("  " + diag.Escaped(line) + "\n")
	}
	return p.out.print(text.String())
}

func (p *answerPrinter) finish(result solve.Result) error {
	p.Queries = append(p.Queries, result.Verdicts...)
	p.Step = result.Step
	if result.Consequences != nil {
		if err := p.consequences(*result.Consequences); err != nil {
			return err
		}
	}
	var closing string
	if p.Complete {
		p.Result, closing = p.concludeFinished(result)
	} else {
		p.Result, closing = p.concludeStopped(result)
	}
	if !p.asJSON {
		return p.out.print(closing)
	}
	if !slices.ContainsFunc(p.AllCosts, func(costs []int64) bool { return !slices.Equal(costs, p.Costs) }) {
		p.AllCosts = nil
	}
	return p.out.printJSON(p.solution)
}

func (p *answerPrinter) concludeFinished(result solve.Result) (_ outcome, closing string) {
	switch {
	case !result.Satisfiable && result.Bounded:
		return unsatisfiable, "No answer set is within the bound on the costs.\n"
	case !result.Satisfiable:
		return unsatisfiable, "No answer set: the program is unsatisfiable.\n"
	case result.Optimal:
		return optimum, "No answer set costs less.\n"
	case result.More && p.Mode == solve.Models:
		return satisfiable, "There may be more answer sets: add -- -n 0 for all.\n"
	}
	return satisfiable, ""
}

func (p *answerPrinter) concludeStopped(result solve.Result) (_ outcome, closing string) {
	const stopped = "The search was stopped"
	switch {
	case !result.Satisfiable && p.count == 0: // an earlier step may have had answer sets
		return unknown, ""
	case p.Mode != solve.Models && result.Consequences == nil:
		return satisfiable, stopped + " before the least costs were proved, so no consequence is known.\n"
	case p.Mode == solve.Brave:
		return satisfiable, stopped + ", so this list may lack brave consequences.\n"
	case p.Mode == solve.Cautious:
		return satisfiable, stopped + ", so these need not be cautious consequences.\n"
	case result.MayImprove:
		return satisfiable, stopped + ". This is the best answer set so far, and another may cost less.\n"
	case result.Optimal:
		return satisfiable, stopped + ". No answer set costs less, but more may cost the same.\n"
	}
	return satisfiable, stopped + ", so there may be more answer sets.\n"
}
