package solver

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Calls says how often one solver solves.
type Calls uint8

// The numbers of calls.
const (
	OneCall Calls = iota
	// ManyCalls are the steps of an incremental program, or questions about one program.
	ManyCalls
)

// A search is what the solver is asked to do.
type search struct {
	path  string
	mode  Mode
	calls Calls
	args  []string
	// models is the value of -n, or unset.
	models int
	// optMode is the value of --opt-mode, in small letters: a name, and perhaps a bound after a comma.
	optMode string
	// projection is the user's --project, and skipsSupersets says that they have asked for --enum-mode=domRec.
	projection     string
	skipsSupersets bool
	// equivalences is the value of --eq.
	equivalences string
	// needsWholeProgram says that the user's flags rule out rounds.
	needsWholeProgram bool
	// wantsEach passes on the answer sets that lead up to an optimum too.
	wantsEach bool
	theory    Theory
	// hasCosts and ignoresCosts are as in the request.
	hasCosts, ignoresCosts bool
	// minimized is the variable of --minimize-variable, and boundsMinimized says that it comes with a bound.
	minimized       string
	boundsMinimized bool
	// deadline is zero unless the user has given the solver a time limit.
	deadline time.Time
}

const unset = -1

// arguments returns the solver's command line.
func (s *search) arguments() []string {
	args := []string{"--outf=2"}
	if s.theory == "" && !strings.HasPrefix(filepath.Base(s.path), "clasp") {
		args = append(args, "--mode=clasp")
	}
	if s.calls == ManyCalls {
		// The solver has no status for a call. This makes it report the same for each.
		args = append(args, "--quiet=0,0,0")
		// clasp 3.3.5 can get a later call wrong if that uses atoms which it has found to be equivalent.
		args = append(args, "--eq=0")
	} else if s.equivalences != "" {
		args = append(args, "--eq="+s.equivalences)
	}
	if s.mode != Models {
		args = append(args, "--enum-mode="+string(s.mode))
	}
	if s.models != unset {
		args = append(args, "--models="+strconv.Itoa(s.models))
	}
	switch {
	case s.optMode != "":
		args = append(args, "--opt-mode="+s.optMode)
	case s.listsOptimal():
		// Only optimal answer sets count, for consequences and towards -n.
		args = append(args, "--opt-mode=optN")
	}
	if !s.deadline.IsZero() {
		args = append(args, fmt.Sprint("--time-limit=", max(1, int64(math.Ceil(time.Until(s.deadline).Seconds())))))
	}
	return slices.Concat(args, s.theoryArguments(), s.args)
}

// allowsRounds reports whether the search is for optimal answer sets as such, each of which a round can find.
func (s *search) allowsRounds() bool {
	saysHowMany := s.optMode == "optn" && (s.models != unset || s.mode != Models)
	findsOptimum := s.optMode == "opt" && s.models == unset
	// Rounds rule out the answer sets that they have found. Cores may then never prove that no other is optimal.
	defeatsCores := s.hasCosts && s.mayUseCores() && (s.mode != Models || s.wanted() != 1)
	return s.theory == "" && !s.needsWholeProgram && !defeatsCores && (s.optMode == "" || saysHowMany || findsOptimum)
}

func (s *search) mayUseCores() bool {
	return slices.ContainsFunc(s.args, func(arg string) bool {
		starts := func(prefix string) bool { return strings.HasPrefix(arg, prefix) }
		// Some configurations use them, and so do some threads of a portfolio.
		return slices.ContainsFunc([]string{"--opt-s", "--conf", "--par", "-t"}, starts)
	})
}

// wanted returns how many answer sets are asked for, or 0 for all.
func (s *search) wanted() int {
	if s.models == unset {
		return 1
	}
	return s.models
}

// listsOptimal reports whether the solver lists the optimal answer sets once it has proved their costs.
func (s *search) listsOptimal() bool {
	return strings.HasPrefix(s.optMode, "optn") || s.optMode == "" && (s.mode != Models || s.models != unset)
}

// minimizes reports whether only the cheapest answer sets are wanted, if they have costs.
func (s *search) minimizes() bool {
	name, _, _ := strings.Cut(s.optMode, ",")
	return name != "enum" && name != "ignore"
}

func (s *search) hasBound() bool { return strings.Contains(s.optMode, ",") || s.boundsMinimized }

// isFinished reports whether the solver has done all that was asked. It has if
// it exhausted the search, or else if it found as many answer sets as were wanted.
func (s *search) isFinished(exhausted bool, summary summary) bool {
	wanted := s.wanted()
	found := summary.Number
	listsAnyCosts := s.optMode != "" && !strings.HasPrefix(s.optMode, "optn") && s.models != unset
	if summary.Optimum != "" && !listsAnyCosts {
		found = summary.Optimal
	}
	return exhausted || s.mode == Models && wanted > 0 && found >= wanted
}
