package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/cmd/fp2ground/internal/solver"
	"github.com/fp2ground/fp2ground/compose"
	"github.com/fp2ground/fp2ground/emit"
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
			q.text = strings.TrimSuffix(strings.TrimSpace(strings.TrimPrefix(setup.Files.Text(query.Span), "?-")), ".")
		}
		questions = append(questions, q)
	}
	return questions
}

// solution is what --solve --json prints. Its fields are stable.
type solution struct {
	Mode   solver.Mode `json:"mode"`
	Result string      `json:"result"`
	// Answers holds a list of atoms for each answer set, or, for consequences, the atoms.
	Answers []json.RawMessage `json:"answers"`
	Costs   []int64           `json:"costs,omitempty"`
	Queries []verdict         `json:"queries"`
}

// A verdict says whether a ground query is a consequence, or holds in some answer set printed.
type verdict struct {
	Query string `json:"query"`
	Holds bool   `json:"holds"`
}

// An answerPrinter prints answers as they come, or collects them for JSON.
type answerPrinter struct {
	out       io.Writer
	asJSON    bool
	questions []question
	count     int
	solution
}

// findSolver returns the solver for a plan.
func (c *command) findSolver(plan *compose.Plan) (string, error) {
	_, program := job.Unwrap(plan.Program())
	if wanted := program.TheorySolver; wanted != nil && c.solver == "" {
		return "", diag.Errorf(diag.Span{}, "--solve would ignore the theory atoms of <%s>", wanted.Text).
			Hintf("use fp2ground --output=aspif FILES | %s", wanted.Text)
	}
	if program.HasTheory && c.solver == "" && !c.isMuted(diag.Other) {
		c.console.note("clingo alone gives theory atoms no meaning: it chooses freely those that no rule derives")
	}
	return solver.Find(c.solver)
}

func (c *command) runSolver(ctx context.Context, plan *compose.Plan) error {
	path, err := c.findSolver(plan)
	if err != nil {
		return err
	}
	p := &answerPrinter{out: c.stdout, asJSON: c.json, questions: questionsOf(plan)}
	p.solution = solution{Mode: solver.Mode(c.solve), Answers: []json.RawMessage{}, Queries: []verdict{}}
	for _, q := range p.questions {
		p.Queries = append(p.Queries, verdict{Query: q.text})
	}
	solve := solver.Solve
	if _, program := job.Unwrap(plan.Program()); program.Steps != nil {
		solve = solver.SolveSteps
	}
	result, err := solve(ctx, solver.Request{Path: path, Mode: p.Mode, Args: c.solverArgs, Each: p.answer}, func(sink emit.Sink) error { return plan.Ground(ctx, sink) })
	if err != nil {
		return err
	}
	err = diag.Guard(func() { p.finish(result) })
	if _, program := job.Unwrap(plan.Program()); !result.Satisfiable && program.Steps == nil {
		c.pointToWhyUnsat()
	}
	return err
}

func (p *answerPrinter) print(text string) {
	_, err := io.WriteString(p.out, text)
	diag.Check(err)
}

func encode[T any](value T) json.RawMessage {
	text, _ := json.Marshal(value) // strings and integers always encode
	return text
}

func (p *answerPrinter) answer(a solver.Answer) {
	p.count++
	p.Costs = a.Costs
	present := map[string]bool{}
	for _, atom := range a.Atoms {
		present[atom] = true
	}
	// A verdict's own term is never printed. In text, the yes also stands for what the query shows.
	hidden := map[string]bool{}
	var verdicts []string
	for i, q := range p.questions {
		hidden[q.verdict] = true
		reply := "no"
		if present[q.verdict] {
			reply = "yes"
			p.Queries[i].Holds = true
			hidden[q.shows] = !p.asJSON
		}
		verdicts = append(verdicts, q.text+"? "+reply)
	}
	atoms := slices.DeleteFunc(a.Atoms, func(atom string) bool { return hidden[atom] })
	switch {
	case !p.asJSON:
		p.printAnswer(append(atoms, verdicts...))
	case p.Mode == solver.Models:
		p.Answers = append(p.Answers, encode(atoms))
	default:
		for _, atom := range atoms {
			p.Answers = append(p.Answers, encode(atom))
		}
	}
}

func (p *answerPrinter) printAnswer(lines []string) {
	var text strings.Builder
	text.WriteString(map[solver.Mode]string{
		solver.Models: fmt.Sprintf("Answer set %d", p.count), solver.Brave: "In some answer set", solver.Cautious: "In every answer set",
	}[p.Mode])
	if p.Costs != nil {
		text.WriteString(" (cost " + strings.Trim(fmt.Sprint(p.Costs), "[]") + ")")
	}
	text.WriteString(":\n")
	if len(lines) == 0 {
		lines = []string{"(nothing is shown)"}
	}
	for _, line := range lines {
		text.WriteString("  " + diag.Printable(line) + "\n")
	}
	p.print(text.String())
}

func (p *answerPrinter) finish(result solver.Result) {
	if result.Satisfiable && p.Mode != solver.Models {
		p.answer(result.Consequences)
	}
	var closing string
	p.Result = "satisfiable"
	switch {
	case !result.Satisfiable:
		p.Result = "unsatisfiable"
		closing = noAnswerSet
	case result.Optimal:
		p.Result = "optimum"
		closing = "No answer set costs less.\n"
	case result.More && p.Mode == solver.Models:
		closing = "There may be more answer sets: add -- -n 0 for all.\n"
	}
	if p.asJSON {
		closing = string(encode(p.solution)) + "\n"
	}
	p.print(closing)
}
