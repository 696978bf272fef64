package solver

import (
	"context"
	"fmt"
	"math"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// A Theory names a solver that gives theory atoms their meaning. It is empty for plain clingo or clasp.
//
// Such a solver is not run with --mode=clasp, which would switch its theory off. It then reads
// only one step of aspif, so each of many calls has a process of its own, which is given all the program again.
type Theory string

// The theories.
const (
	DifferenceLogic Theory = "clingo-dl"
	Constraints     Theory = "clingcon"
)

// A Value is that of a theory's variable.
type Value struct {
	Variable string
	// Number is whole, except under clingo-dl's --rdl.
	Number float64
}

// valueOpenings holds how each solver starts a value among the shown names.
var valueOpenings = map[Theory]string{DifferenceLogic: "dl(", Constraints: "__csp("}

// costOpening starts the cost of clingcon's &minimize, if that has not been translated into clasp's.
const costOpening = `__csp_cost("`

// mostTranslated bounds the values of &minimize that clingcon spells out. A variable without &dom has two billion.
const mostTranslated = 1_000_000

// FindFor is Find for a theory. A named solver must say that it is that one, as any other would ignore the atoms.
func FindFor(ctx context.Context, theory Theory, name string) (string, error) {
	if name == "" {
		path, err := exec.LookPath(string(theory))
		if err != nil {
			return "", diag.Usagef("cannot find the solver %s, whose theory the program includes", theory).
				Hintf("install it (conda install -c potassco %s), or name it with --solver", theory)
		}
		return path, nil
	}
	path, err := Find(name)
	if err != nil {
		return "", err
	}
	if v, _ := askVersion(ctx, path); v.name != string(theory) {
		return "", diag.Errorf(diag.Span{}, "the solver %s would ignore the theory atoms of <%s>", name, theory).
			Hintf("name %s with --solver, or leave that out to take it from PATH", theory)
	}
	return path, nil
}

// A theory's own optimisation only looks for ever cheaper answer sets. It cannot list the optimal
// ones, and beside the costs of the program it stops at whichever it happens to find first.
func (s *search) suitsOwnOptimisation() bool {
	return s.mode == Models && s.models == unset && s.optMode == "" && !s.hasCosts && !s.needsWholeProgram
}

// theoryArguments has clingcon make ordinary costs of &minimize where its own optimisation would not do.
func (s *search) theoryArguments() []string {
	isGiven := func(arg string) bool { return strings.HasPrefix(arg, "--translate-o") }
	if s.theory != Constraints || s.suitsOwnOptimisation() || slices.ContainsFunc(s.args, isGiven) {
		return nil
	}
	return []string{fmt.Sprint("--translate-opt=", mostTranslated)}
}

// takeMinimized takes the value of clingo-dl's --minimize-variable: a term, and perhaps a bound after a comma.
func (s *search) takeMinimized(value string) {
	s.args = append(s.args, "--minimize-variable="+value)
	s.minimized = withoutSpaces(value)
	if i := strings.LastIndexByte(s.minimized, ','); i >= 0 && !strings.ContainsAny(s.minimized[i:], `)"`) {
		s.minimized = s.minimized[:i]
		s.boundsMinimized = true
	}
}

var stringOrSpace = regexp.MustCompile(`("(?:[^"\\]|\\.)*")|\s`)

// withoutSpaces spells a term as the solver does.
func withoutSpaces(text string) string { return stringOrSpace.ReplaceAllString(text, "$1") }

// isObjective reports whether an atom of a theory says what to optimise.
func (t Theory) isObjective(a emit.TheoryAtom) bool {
	return t == Constraints && (a.Name.Name == "minimize" || a.Name.Name == "maximize")
}

// splitValues takes what a theory has added out of the names of a witness, and gives that its own cost, if any.
func (r *report) splitValues(w *witness) (values []Value) {
	opening := valueOpenings[r.search.theory]
	if opening == "" {
		return nil
	}
	values = []Value{}
	w.Value = slices.DeleteFunc(w.Value, func(word string) bool {
		if cost, isCost := parseCost(word); isCost {
			r.takeOwnCost(w, cost)
			return true
		}
		value, isValue := parseValue(word, opening)
		if isValue {
			values = append(values, value)
		}
		return isValue
	})
	if name := r.search.minimized; name != "" {
		isIt := func(v Value) bool { return v.Variable == name }
		i := slices.IndexFunc(values, isIt)
		if i < 0 || values[i].Number != math.Trunc(values[i].Number) {
			diag.Abort(diag.Usagef("an answer set has no integer for %s, which is to be minimized", name))
		}
		r.takeOwnCost(w, int64(values[i].Number))
	}
	return values
}

func (r *report) takeOwnCost(w *witness, cost int64) {
	if !r.search.suitsOwnOptimisation() {
		const tooMany = "&minimize has too many values to go with consequences, other costs, -n or the like"
		diag.Abort(diag.Usagef(tooMany).Hintf("narrow its variables with &dom, or ask for one optimal answer set"))
	}
	w.Costs = []int64{cost}
	r.hasOwnCosts = true
}

func parseCost(word string) (cost int64, isCost bool) {
	text, isCost := strings.CutPrefix(word, costOpening)
	cost, err := strconv.ParseInt(strings.TrimSuffix(text, `")`), 10, 64)
	return cost, isCost && err == nil
}

// parseValue reads dl(X,N) or the like. A real number is in quotes.
func parseValue(word, opening string) (Value, bool) {
	arguments, isValue := strings.CutPrefix(word, opening)
	comma := strings.LastIndexByte(arguments, ',')
	if !isValue || comma < 0 {
		return Value{}, false
	}
	number, err := strconv.ParseFloat(strings.Trim(arguments[comma+1:], `")`), 64)
	return Value{arguments[:comma], number}, err == nil
}
