package prolog

import (
	"cmp"
	"slices"
	"strings"
)

// A textForm is the kind of term that quoted text is read as.
type textForm string

const (
	asString textForm = "string"
	asAtom   textForm = "atom"
	asCodes  textForm = "codes"
	asChars  textForm = "chars"
)

// quoteFlags holds the flags double_quotes and back_quotes. One that has not been set is empty.
type quoteFlags struct{ double, back textForm }

var usualQuotes = quoteFlags{double: asString, back: asCodes}

func (q quoteFlags) orUsual() quoteFlags {
	return quoteFlags{cmp.Or(q.double, usualQuotes.double), cmp.Or(q.back, usualQuotes.back)}
}

// harmlessFlags steer messages, debugging, speed and limits. Terms are finite here whatever occurs_check says,
// and unknown only chooses between an error and failure.
var harmlessFlags = strings.Fields(`answer_format answer_write_options autoload color_term debug debug_on_error
	debugger_write_options gc generate_debug_info last_call_optimisation occurs_check on_error on_warning optimise
	optimise_unify print_write_options report_error stack_limit table_space unknown verbose verbose_autoload
	verbose_file_search verbose_load warn_override_implicit_import`)

// usualFlags holds flags that would change answers, each with the value that it has anyway.
var usualFlags = map[string]string{
	"character_escapes": "true", "iso": "false", "prefer_rationals": "false", "var_prefix": "false",
}

// setFlag obeys set_prolog_flag(Flag,Value).
func (l *loader) setFlag(n *node) {
	flag := n.args[0]
	usual, hasUsual := usualFlags[flag.name]
	switch {
	case flag.is("double_quotes", 0):
		l.quotes.double = l.formIn(n, usualQuotes.double)
	case flag.is("back_quotes", 0):
		l.quotes.back = l.formIn(n, usualQuotes.back)
	case flag.is("encoding", 0):
		l.checkEncoding(n)
	case slices.Contains(harmlessFlags, flag.name) || strings.HasPrefix(flag.name, "toplevel_"):
	case strings.HasPrefix(flag.name, "scasp_"): // these choose among the algorithms of s(CASP)
	case hasUsual && n.args[1].is(usual, 0):
	default:
		refuse(n, "the flag "+flag.name+" is not supported", "")
	}
}

// formIn returns the value that a directive gives to a flag for quotes.
func (l *loader) formIn(n *node, usual textForm) textForm {
	form := textForm(n.args[1].name)
	if !isPlainAtom(n.args[1]) || !slices.Contains([]textForm{asString, asAtom, asCodes, asChars}, form) {
		refuse(n, "this value of the flag "+n.args[0].name+" is not supported", "write codes, chars, atom or string")
	}
	if form != usual {
		l.out.legacy.unusualQuotes = n
	}
	return form
}
