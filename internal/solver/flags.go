package solver

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// A policy says what becomes of one of the user's flags.
type policy uint8

const (
	passed policy = iota
	// dropped flags only shape the solver's own output, which nobody sees.
	dropped
	refused
	// The others change what is searched for, and are weighed against the mode.
	modelCount
	enumMode
	optMode
	projection
	// equivalences are looked for only if there is one call.
	equivalences
	// timeLimit counts over all processes of one search.
	timeLimit
	// wholeProgram flags mean something else in rounds.
	wholeProgram
	// minimized names a variable of clingo-dl.
	minimized
)

// A flag is an option of clasp that bears on the verdict. The first that fits a name counts.
type flag struct {
	long, short string
	// needsValue says that the value may be the next argument.
	needsValue bool
	policy     policy
	why        string
}

var flags = []flag{
	{"mode", "", true, refused, "the solver is given a ground program"},
	{"models", "n", true, modelCount, ""},
	{"enum-mode", "e", true, enumMode, ""},
	{"opt-mode", "", true, optMode, ""},
	{"project", "", false, projection, ""},
	{"eq", "", true, equivalences, ""},
	{"time-limit", "", true, timeLimit, ""},
	{"minimize-variable", "", true, minimized, ""},
	{"dom-mod", "", true, wholeProgram, ""}, // it would take the watched atoms for shown ones
	{"opt-stop", "", true, wholeProgram, ""},
	{"quiet", "q", false, dropped, ""},
	{"verbose", "V", false, dropped, ""},
	{"outf", "", true, dropped, ""},
	{"out-ifs", "", true, dropped, ""},
	{"out-atomf", "", true, dropped, ""},
	{"out-hide-aux", "", false, dropped, ""},
	{"file", "f", true, refused, "the solver would read that file in place of the program"},
	{"const", "c", true, refused, "it is a flag of the grounder: put it before --"},
	{"compute", "", true, refused, "the numbers of atoms are fp2ground's own"},
	{"supp-models", "", false, refused, "it gives models that are no answer sets"},
	{"no-ufs-check", "", false, refused, "it gives models that are no answer sets"},
}

const byHand = "fp2ground --output=aspif FILES | clingo --mode=clasp FLAGS"

// newSearch weighs the user's flags, and refuses those under which the verdict would not be true.
func newSearch(request Request) (*search, error) {
	s := &search{path: request.Path, mode: request.Mode, calls: request.Calls, models: unset}
	s.theory = request.Theory
	s.hasCosts = request.HasCosts
	s.ignoresCosts = request.IgnoresCosts
	if s.theory != "" {
		s.calls = OneCall
	}
	userArgs := request.Args
	takesValue := false
	for len(userArgs) > 0 {
		arg := userArgs[0]
		userArgs = userArgs[1:]
		f, value, hasValue := identify(arg, takesValue)
		takesValue = f.policy == passed && strings.HasPrefix(arg, "-") && !strings.Contains(arg, "=") && !isSwitch(arg)
		if f.needsValue && !hasValue && len(userArgs) > 0 {
			value = userArgs[0]
			userArgs = userArgs[1:]
		}
		if why := s.take(f, arg, value); why != "" {
			return nil, diag.Usagef("--solve=%s cannot pass %s to the solver: %s", s.mode, arg, why).
				Hintf("leave it out, or run the solver yourself: %s", byHand)
		}
	}
	// For one answer set, projecting does nothing but end the search for the optimum early.
	name, _, _ := strings.Cut(s.optMode, ",")
	if wantsOne := name == "opt" || name == "" && s.models == unset; s.projection != "" && !wantsOne {
		s.args = append(s.args, s.projection)
		s.needsWholeProgram = true
	}
	if s.minimized != "" && !s.suitsOwnOptimisation() {
		return nil, diag.Usagef("--minimize-variable cannot go with consequences, other costs, -n or the like").
			Hintf("it finds one optimal answer set; for more, bound the variable by that optimum in the program")
	}
	return s, nil
}

// isSwitch reports whether a flag that is passed on surely leaves the next argument alone.
func isSwitch(arg string) bool {
	hasShortValue := !strings.HasPrefix(arg, "--") && len(arg) > len("-t")
	return hasShortValue || slices.Contains([]string{"-s", "--stats", "--fast-exit"}, arg)
}

// identify finds the flag that an argument names. clasp takes any unique start of a long name.
func identify(arg string, mayBeValue bool) (f flag, value string, hasValue bool) {
	if !strings.HasPrefix(arg, "-") {
		_, err := strconv.Atoi(arg)
		switch {
		case mayBeValue:
			return flag{}, "", false
		case err == nil:
			return flag{policy: modelCount}, arg, true
		}
		return flag{policy: refused, why: "it would be read in place of the program; files go before --"}, "", false
	}
	name, value, hasValue := strings.Cut(arg, "=")
	long, isLong := strings.CutPrefix(name, "--")
	for _, f := range flags {
		if isLong && len(long) > 1 && strings.HasPrefix(f.long, long) {
			return f, value, hasValue
		}
		if rest, isShort := strings.CutPrefix(arg, "-"+f.short); isShort && f.short != "" {
			return f, rest, rest != ""
		}
	}
	return flag{}, "", false
}

// take applies one flag, or says why it cannot.
func (s *search) take(f flag, arg, value string) (why string) {
	if f.policy == minimized {
		if !s.ignoresCosts {
			s.takeMinimized(value)
		}
		return ""
	}
	value = strings.ToLower(value)
	consequences := s.mode != Models
	switch f.policy {
	case passed:
		s.args = append(s.args, arg)
	case refused:
		return f.why
	case modelCount:
		count, err := strconv.Atoi(value)
		if err != nil || count < 0 {
			return "it needs a number of answer sets"
		}
		if consequences && count != 0 {
			return "consequences are those of all answer sets"
		}
		s.models = count
	case enumMode:
		return s.takeEnumMode(value)
	case optMode:
		if name, _, _ := strings.Cut(value, ","); consequences && name == "opt" {
			return "the consequences would depend on the order of the search"
		}
		s.optMode = value
	case projection:
		if consequences && value != "no" {
			return "atoms that are projected away would be missed"
		}
		if value != "no" {
			s.projection = arg
		}
	case timeLimit:
		seconds, err := strconv.ParseUint(value, 10, 32)
		if err != nil {
			return "it needs a number of seconds"
		}
		if seconds > 0 {
			s.deadline = time.Now().Add(time.Duration(seconds) * time.Second)
		}
	case equivalences:
		s.equivalences = value
	case wholeProgram:
		s.args = append(s.args, "--"+f.long+"="+value)
		s.needsWholeProgram = true
	}
	return ""
}

func (s *search) takeEnumMode(value string) (why string) {
	switch {
	case value == string(s.mode) || value == "auto":
	case s.mode != Models:
		return "it asks for something else"
	case value == string(Brave) || value == string(Cautious) || value == "query":
		return "consequences are no answer sets; use --solve=brave or --solve=cautious"
	default:
		s.args = append(s.args, "--enum-mode="+value)
		s.needsWholeProgram = true
		s.skipsSupersets = value == "domrec"
	}
	return ""
}
