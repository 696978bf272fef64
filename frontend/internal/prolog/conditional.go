package prolog

import "github.com/fp2ground/fp2ground/internal/base/diag"

// A branchState says what becomes of the text between two directives of a conditional.
type branchState uint8

const (
	branchTaken   branchState = iota
	branchAwaited             // it is skipped, and a later branch may be taken
	branchPassed              // it is skipped, and so are all later ones
)

// A conditional is an ":- if" whose ":- endif" has not come yet.
type conditional struct {
	start *node
	state branchState
}

// conditionals holds the open ones, the innermost last.
type conditionals []conditional

func isConditional(goal *node) bool {
	return goal.is("if", 1) || goal.is("elif", 1) || goal.is("else", 0) || goal.is("endif", 0)
}

func (open *conditionals) isSkipping() bool {
	return len(*open) > 0 && (*open)[len(*open)-1].state != branchTaken
}

// obey handles if, elif, else or endif. It asks only about the conditions that SWI-Prolog would run.
func (open *conditionals) obey(directive *node, holds func(*node) bool) {
	if directive.name == "if" {
		state := branchAwaited
		if open.isSkipping() {
			state = branchPassed
		}
		*open = append(*open, conditional{directive, state})
	}
	if len(*open) == 0 {
		refuse(directive, "this :- "+directive.name+" has no :- if before it", "")
	}
	last := len(*open) - 1
	if directive.name == "endif" {
		*open = (*open)[:last]
		return
	}
	innermost := &(*open)[last]
	wasAwaited := innermost.state == branchAwaited
	// This stays if the condition is refused, so that no branch adds errors of its own.
	innermost.state = branchPassed
	switch {
	case !wasAwaited:
	case directive.name == "else" || holds(directive.args[0]):
		innermost.state = branchTaken
	default:
		innermost.state = branchAwaited
	}
}

// unclosed returns the error for a conditional that is open at the end of the file, if there is one.
func (open *conditionals) unclosed() *diag.Diagnostic {
	if len(*open) == 0 {
		return nil
	}
	return diag.Errorf((*open)[0].start.span, "this :- if is never closed").Hintf("end it with :- endif.")
}

// holds decides a condition as SWI-Prolog would, or refuses it.
func (l *loader) holds(condition *node) bool {
	args := condition.args
	switch {
	case condition.is("true", 0):
		return true
	case condition.is("fail", 0) || condition.is("false", 0):
		return false
	case condition.is(",", 2):
		return l.holds(args[0]) && l.holds(args[1])
	case condition.is(";", 2):
		return l.holds(args[0]) || l.holds(args[1])
	case condition.is(`\+`, 1):
		return !l.holds(args[0])
	case condition.is("exists_source", 1) && args[0].is("library", 1) && isShipped(libraryName(args[0].args[0])):
		return true
	case condition.is("current_prolog_flag", 2) && isPlainAtom(args[1]):
		if value := l.flagValue(args[0]); value != "" {
			return value == args[1].name
		}
	}
	refuse(condition, "the condition "+condition.signature().String()+" of :- if is not supported here",
		"a condition may ask for the flags dialect, bounded and double_quotes, and for a library that SWI-Prolog ships")
	return false
}

// flagValue returns the value that a flag has in SWI-Prolog, or "" if that is not known.
func (l *loader) flagValue(flag *node) string {
	switch {
	case flag.is("dialect", 0):
		return "swi"
	case flag.is("bounded", 0):
		return "false"
	case flag.is("double_quotes", 0):
		return string(l.quotes.orUsual().double)
	}
	return ""
}
