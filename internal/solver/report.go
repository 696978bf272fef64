package solver

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// An Answer is the shown atoms of an answer set, or the consequences of all.
type Answer struct {
	Atoms []string
	Costs []int64
	// True holds those of the watched atoms that hold.
	True []emit.Atom
	// Values is nil unless the solver has a theory.
	Values []Value
}

func (a Answer) looksLike(other Answer) bool {
	return slices.Equal(a.Atoms, other.Atoms) && slices.Equal(a.Values, other.Values)
}

// A witness is an answer as clasp's JSON has it, with numbers for names.
type witness struct {
	Value []string
	Costs []int64
	// Consequences is missing from the answer sets that lead up to the optimum.
	Consequences *struct{}
}

// A summary is the field "Models" of clasp's JSON.
type summary struct {
	Number, Optimal                int
	More, Optimum, Brave, Cautious string
}

// A report follows the JSON that the solver prints, while it prints it.
type report struct {
	json   *json.Decoder
	search *search
	shown  *numbering
	// each receives an answer set as soon as it is known to be wanted.
	each func(Answer)

	findings
}

// findings are what the solver has reported of one call.
type findings struct {
	found bool
	// hasOwnCosts says that a theory optimises by itself, of which the summary knows nothing.
	hasOwnCosts bool
	// best is the first answer set with the least costs so far, which a later one may replace.
	best *Answer
	// listed counts the later ones with those costs. Having proved the optimum, the solver
	// lists the optimal answer sets afresh, unless it knew that of best at once.
	listed int
	// isBestListed says that one of them looks like best.
	isBestListed bool
	// isOutOfTime says that the solver's time limit has ended it.
	isOutOfTime bool
	// consequences are those of the answer sets so far.
	consequences *Answer
	summary      summary
	result       string
}

func newReport(output io.Reader, s *search, shown *numbering) *report {
	return &report{json: json.NewDecoder(output), search: s, shown: shown}
}

// read reads the whole report, or one of its calls.
func (r *report) read() error { return r.object(r.field) }

// readCall reads the next item of the field "Call".
func (r *report) readCall(isFirst bool) error {
	for inCalls := !isFirst; !inCalls; {
		token, err := r.json.Token()
		if err != nil {
			return err
		}
		if token == "Call" {
			_, err = r.json.Token()
			inCalls = err == nil
		}
	}
	return r.read()
}

// field reads a field of the report or of one of its calls.
func (r *report) field(key string) error {
	switch key {
	case "Call":
		return r.array(r.read)
	case "Witnesses":
		return r.array(r.witness)
	case "Models":
		return r.json.Decode(&r.summary)
	case "TIME LIMIT":
		r.isOutOfTime = true
	case "Result":
		return r.json.Decode(&r.result)
	}
	return r.skip()
}

func (r *report) witness() error {
	var w witness
	if err := r.json.Decode(&w); err != nil {
		return err
	}
	// From 3.4 on, clasp lists the lower bounds that it proves among the witnesses.
	if w.Value == nil {
		return nil
	}
	values := r.splitValues(&w)
	answer, err := r.shown.decode(w.Value)
	if err != nil {
		return err
	}
	answer.Costs = w.Costs
	answer.Values = values
	r.found = true
	switch {
	case w.Consequences != nil:
		r.consequences = &answer
	case w.Costs == nil || r.search.wantsEach || !r.search.minimizes():
		diag.Check(r.deliver(answer)) // a failure to print is no fault of the report
	case r.best == nil || slices.Compare(w.Costs, r.best.Costs) < 0:
		r.best = &answer
	case slices.Equal(w.Costs, r.best.Costs) && r.search.listsOptimal():
		r.listed++
		r.isBestListed = r.isBestListed || answer.looksLike(*r.best)
		diag.Check(r.deliver(answer))
	}
	return nil
}

func (r *report) object(field func(key string) error) error {
	return r.sequence('{', func() error {
		token, err := r.json.Token()
		if err != nil {
			return err
		}
		key, _ := token.(string) // the decoder allows nothing else here
		return field(key)
	})
}

func (r *report) array(item func() error) error { return r.sequence('[', item) }

func (r *report) sequence(opener json.Delim, item func() error) error {
	token, err := r.json.Token()
	if err != nil {
		return err
	}
	if token != opener {
		return fmt.Errorf("expected %v", opener)
	}
	for r.json.More() {
		if err := item(); err != nil {
			return err
		}
	}
	_, err = r.json.Token()
	return err
}

func (r *report) skip() error { return r.json.Decode(new(json.RawMessage)) }
