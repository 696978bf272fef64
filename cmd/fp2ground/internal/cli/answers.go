package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/cmd/fp2ground/internal/solver"
	"github.com/fp2ground/fp2ground/compose"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A question is a query without variables.
type question struct {
	text string
	// An answer has both of these if the query holds. It may have the first for other reasons too.
	shows, verdict string
}

func questionsOf(plan *compose.Plan) (questions []question) {
	setup, program := job.Unwrap(plan.Program())
	printer := program.Terms.NewPrinter(term.Spelling{})
	for _, query := range program.GroundQueries {
		shows, _ := printer.Append(nil, query.Shows, math.MaxInt32)
		verdict, _ := printer.Append(nil, query.Verdict, math.MaxInt32)
		q := question{string(shows), string(shows), string(verdict)}
		if !query.IsAtom {
			written := diag.Instantiate(setup.Files.Source(query.Span), nil)
			q.text = strings.TrimSuffix(strings.TrimSpace(strings.TrimPrefix(written, "?-")), ".")
		}
		questions = append(questions, q)
	}
	return questions
}

// solution is what --solve --json prints. Its fields are stable.
type solution struct {
	Mode   solver.Mode `json:"mode"`
	Result outcome     `json:"result"`
	// Answers holds a list of atoms for each answer set, or, for consequences, the atoms.
	Answers []json.RawMessage `json:"answers"`
	// Costs are those of the last answer.
	Costs   []int64   `json:"costs,omitempty"`
	Queries []verdict `json:"queries"`
	// Complete is false if the search was stopped.
	Complete bool `json:"complete"`
	// AllCosts holds the costs of each answer set, if those differ.
	AllCosts [][]int64 `json:"all_costs,omitempty"`
	// Candidates holds the atoms that a stopped search for cautious consequences has not ruled out.
	Candidates []string `json:"candidates,omitempty"`
}

func (solution) isReport() {}

func newSolution(mode solver.Mode) solution {
	return solution{Mode: mode, Result: unknown, Answers: []json.RawMessage{}, Queries: []verdict{}}
}

// A verdict says whether a ground query is a consequence, or holds in some answer set printed.
type verdict struct {
	Query string `json:"query"`
	Holds bool   `json:"holds"`
	// Unknown says that the search was stopped before it could tell. Holds is false then.
	Unknown bool `json:"unknown,omitempty"`
}

// An answerPrinter prints answers as they come, or collects them for JSON.
type answerPrinter struct {
	out       *findings
	asJSON    bool
	questions []question
	count     int
	solution
}

func newAnswerPrinter(out *findings, mode solver.Mode, asJSON bool, questions []question) *answerPrinter {
	p := &answerPrinter{out: out, asJSON: asJSON, questions: questions, solution: newSolution(mode)}
	for _, q := range questions {
		p.Queries = append(p.Queries, verdict{Query: q.text})
	}
	return p
}

func encode[T string | []string](value T) json.RawMessage {
	text, _ := json.Marshal(value) // strings always encode
	return text
}

// split returns the atoms of an answer that are to be printed, and whether it has each question.
func (p *answerPrinter) split(a solver.Answer) (atoms []string, has []bool) {
	present := map[string]bool{}
	for _, atom := range a.Atoms {
		present[atom] = true
	}
	// A verdict's own term is never printed. In text, the reply also stands for what the query shows.
	hidden := map[string]bool{}
	for _, q := range p.questions {
		hidden[q.verdict] = true
		if present[q.verdict] {
			hidden[q.shows] = !p.asJSON
		}
		has = append(has, present[q.verdict])
	}
	return slices.DeleteFunc(slices.Clone(a.Atoms), func(atom string) bool { return hidden[atom] }), has
}

func (p *answerPrinter) answerSet(a solver.Answer) {
	p.count++
	p.Costs = a.Costs
	atoms, has := p.split(a)
	replies := slices.Clone(p.Queries)
	for i := range replies {
		replies[i].Holds = has[i]
		p.Queries[i].Holds = p.Queries[i].Holds || has[i]
	}
	if p.asJSON {
		p.Answers = append(p.Answers, encode(atoms))
		p.AllCosts = append(p.AllCosts, append([]int64{}, a.Costs...))
		return
	}
	p.printList(fmt.Sprintf("Answer set %d", p.count), atoms, replies)
}

// consequences takes those of all answer sets, or of the ones that a stopped search has found.
// Further answer sets could only add to the brave ones, and only take from the cautious ones.
func (p *answerPrinter) consequences(a solver.Answer) {
	p.Costs = a.Costs
	atoms, has := p.split(a)
	areSure := p.Complete || p.Mode == solver.Brave
	for i := range p.Queries {
		isSettled := p.Complete || has[i] == (p.Mode == solver.Brave)
		p.Queries[i].Holds = has[i] && isSettled
		p.Queries[i].Unknown = !isSettled
	}
	switch {
	case !p.asJSON:
		p.printList(p.heading(), atoms, p.Queries)
	case areSure:
		for _, atom := range atoms {
			p.Answers = append(p.Answers, encode(atom))
		}
	default:
		p.Candidates = atoms
	}
}

func (p *answerPrinter) heading() string {
	switch {
	case p.Mode == solver.Brave && p.Complete:
		return "In some answer set"
	case p.Mode == solver.Brave:
		return "Found so far, each in some answer set"
	case p.Complete:
		return "In every answer set"
	}
	return "Not ruled out so far"
}

func (v verdict) String() string {
	switch {
	case v.Unknown:
		return v.Query + "? unknown"
	case v.Holds:
		return v.Query + "? yes"
	}
	return v.Query + "? no"
}

func (p *answerPrinter) printList(heading string, lines []string, replies []verdict) {
	var text strings.Builder
	text.WriteString(heading)
	if p.Costs != nil {
		text.WriteString(" (cost " + strings.Trim(fmt.Sprint(p.Costs), "[]") + ")")
	}
	text.WriteString(":\n")
	for _, reply := range replies {
		lines = append(lines, reply.String())
	}
	if len(lines) == 0 {
		lines = []string{"(nothing is shown)"}
	}
	for _, line := range lines {
		text.WriteString("  " + diag.Escaped(line) + "\n")
	}
	diag.Check(p.out.print(text.String()))
}

func (p *answerPrinter) finish(result solver.Result) {
	for i := range p.Queries {
		p.Queries[i].Unknown = !p.Complete && !p.Queries[i].Holds
	}
	if result.Consequences != nil {
		p.consequences(*result.Consequences)
	}
	var closing string
	if p.Complete {
		p.Result, closing = p.concludeFinished(result)
	} else {
		p.Result, closing = p.concludeStopped(result)
	}
	if !p.asJSON {
		diag.Check(p.out.print(closing))
		return
	}
	if !slices.ContainsFunc(p.AllCosts, func(costs []int64) bool { return !slices.Equal(costs, p.Costs) }) {
		p.AllCosts = nil
	}
	diag.Check(p.out.printJSON(p.solution))
}

const noAnswerSet = "No answer set: the program is unsatisfiable.\n"

func (p *answerPrinter) concludeFinished(result solver.Result) (_ outcome, closing string) {
	switch {
	case !result.Satisfiable && result.Bounded:
		return unsatisfiable, "No answer set is within the bound on the costs.\n"
	case !result.Satisfiable:
		return unsatisfiable, noAnswerSet
	case result.Optimal:
		return optimum, "No answer set costs less.\n"
	case result.More && p.Mode == solver.Models:
		return satisfiable, "There may be more answer sets: add -- -n 0 for all.\n"
	}
	return satisfiable, ""
}

func (p *answerPrinter) concludeStopped(result solver.Result) (_ outcome, closing string) {
	const stopped = "The search was stopped"
	switch {
	case !result.Satisfiable && p.count == 0: // an earlier step may have had answer sets
		return unknown, ""
	case p.Mode != solver.Models && result.Consequences == nil:
		return satisfiable, stopped + " before the least costs were proved, so no consequence is known.\n"
	case p.Mode == solver.Brave:
		return satisfiable, stopped + ", so this list may lack brave consequences.\n"
	case p.Mode == solver.Cautious:
		return satisfiable, stopped + ", so these need not be cautious consequences.\n"
	case result.MayImprove:
		return satisfiable, stopped + ". This is the best answer set so far, and another may cost less.\n"
	case result.Optimal:
		return satisfiable, stopped + ". No answer set costs less, but more may cost the same.\n"
	}
	return satisfiable, stopped + ", so there may be more answer sets.\n"
}
