package solver

import (
	"bufio"
	"io"
	"slices"
	"strconv"
	"strings"
)

// An Answer is the shown atoms of an answer set, or the consequences of all.
type Answer struct {
	Atoms []string
	Costs []int64
}

// A Result is what a solver found in the end.
type Result struct {
	Satisfiable bool
	// Optimal says that the answers have been proved to have the least costs.
	Optimal bool
	// More says that there may be answer sets that were not asked for.
	More bool
	// Consequences is set in the modes Brave and Cautious.
	Consequences Answer
}

// answerReader follows clasp's text output. An answer is passed on once the
// next line shows that it has no costs; of those with costs, only the cheapest are.
type answerReader struct {
	Request
	result   Result
	pending  *Answer
	cheapest []Answer
	// enumerating says that the search for the optimum is over.
	enumerating bool
}

func readAnswers(output io.Reader, names []string, request Request) Result {
	r := &answerReader{Request: request}
	lines := bufio.NewReader(output)
	for {
		line, err := lines.ReadString('\n')
		switch word, rest, _ := strings.Cut(strings.TrimSpace(line), " "); word {
		case "Answer:":
			r.settle()
			line, err = lines.ReadString('\n')
			r.pending = &Answer{Atoms: decode(line, names)}
		case "Optimization:":
			r.addCosts(rest)
		case "SATISFIABLE", "OPTIMUM":
			r.result.Satisfiable, r.result.Optimal = true, word == "OPTIMUM"
		case "Models":
			r.result.More = strings.HasSuffix(rest, "+")
		}
		if err != nil {
			break
		}
	}
	r.settle()
	for _, answer := range r.cheapest {
		r.Each(answer)
	}
	return r.result
}

func decode(line string, names []string) []string {
	var numbers []int
	for word := range strings.FieldsSeq(line) {
		if n, err := strconv.Atoi(word); err == nil && n >= 0 && n < len(names) {
			numbers = append(numbers, n)
		}
	}
	slices.Sort(numbers)
	atoms := []string{}
	for _, n := range slices.Compact(numbers) {
		atoms = append(atoms, names[n])
	}
	return atoms
}

func (r *answerReader) addCosts(text string) {
	for word := range strings.FieldsSeq(text) {
		if cost, err := strconv.ParseInt(word, 10, 64); err == nil && r.pending != nil {
			r.pending.Costs = append(r.pending.Costs, cost)
		}
	}
}

func (r *answerReader) settle() {
	answer := r.pending
	switch r.pending = nil; {
	case answer == nil:
	case r.Mode != Models:
		r.result.Consequences = *answer
	case answer.Costs == nil:
		r.Each(*answer)
	case len(r.cheapest) == 0 || slices.Compare(answer.Costs, r.cheapest[0].Costs) < 0:
		r.cheapest, r.enumerating = []Answer{*answer}, false
	case !slices.Equal(answer.Costs, r.cheapest[0].Costs):
	case !r.enumerating && r.repeatsOptimum():
		r.cheapest, r.enumerating = []Answer{*answer}, true
	default:
		r.cheapest = append(r.cheapest, *answer)
	}
}

// repeatsOptimum reports whether the solver, having found the optimum, lists all optimal answer sets afresh.
func (r *answerReader) repeatsOptimum() bool {
	return strings.Contains(strings.ToLower(strings.Join(r.Args, " ")), "optn")
}
