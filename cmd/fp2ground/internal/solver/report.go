package solver

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
)

// An Answer is the shown atoms of an answer set, or the consequences of all.
type Answer struct {
	Atoms []string
	Costs []int64
}

// A witness is an answer as clasp's JSON has it, with numbers for names.
type witness struct {
	Value []string
	Costs []int64
}

// A summary is the field "Models" of clasp's JSON.
type summary struct {
	Number, Optimal                int
	More, Optimum, Brave, Cautious string
}

// A report follows the JSON that the solver prints, while it prints it.
type report struct {
	json  *json.Decoder
	names func() []string
	// each receives an answer set as soon as it is known to be wanted. It is nil for consequences.
	each func(Answer)

	// held holds the answers that a later one may replace: the cheapest so far, or the latest consequences.
	held    []Answer
	summary summary
	result  string
}

func newReport(p *process, request Request, sink *numbering) *report {
	r := &report{json: json.NewDecoder(p.output), names: func() []string { return sink.names }}
	if request.Mode == Models {
		r.each = request.Each
	}
	return r
}

// read reads the whole report, or one of its calls.
func (r *report) read() error { return r.object(r.field) }

// field reads a field of the report or of one of its calls.
func (r *report) field(key string) error {
	switch key {
	case "Call":
		return r.array(r.read)
	case "Witnesses":
		return r.array(r.witness)
	case "Models":
		return r.json.Decode(&r.summary)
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
	atoms, err := decode(w.Value, r.names())
	if err != nil {
		return err
	}
	answer := Answer{atoms, w.Costs}
	switch {
	case r.each != nil && w.Costs == nil:
		r.each(answer)
	case r.each == nil || len(r.held) == 0 || slices.Compare(w.Costs, r.held[0].Costs) < 0:
		r.held = []Answer{answer}
	case slices.Equal(w.Costs, r.held[0].Costs):
		r.held = append(r.held, answer)
	}
	return nil
}

// cheapest returns the answers that were held. Having proved the optimum, the
// solver may list the optimal answer sets afresh, the one that it had among them.
func (r *report) cheapest() []Answer {
	if listed := r.summary.Optimal; listed > 0 && listed < len(r.held) {
		return r.held[len(r.held)-listed:]
	}
	return r.held
}

// decode returns the names of some numbers, in the order of the ground program.
func decode(words, names []string) ([]string, error) {
	numbers := make([]int, len(words))
	for i, word := range words {
		number, err := strconv.Atoi(word)
		if err != nil || number < 0 || number >= len(names) {
			return nil, fmt.Errorf("it shows %.40q, which the program does not", word)
		}
		numbers[i] = number
	}
	slices.Sort(numbers)
	atoms := []string{}
	for _, number := range slices.Compact(numbers) {
		atoms = append(atoms, names[number])
	}
	return atoms, nil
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
