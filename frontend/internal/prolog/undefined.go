package prolog

import (
	_ "embed"
	"strconv"
	"strings"
	"sync"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// undefined returns the predicate for a goal that nothing defines. It is empty, with a
// note from a later stage, unless Prolog would know it: then it must not pass for an empty one.
func (p *program) undefined(goal *node) *predicate {
	s := goal.signature()
	if known := p.unknown[s]; known != nil && (known.problem != nil || !goal.inLibrary) {
		return known
	}
	pred := &predicate{signature: s, firstMention: goal}
	switch why, isRefused := refusals()[s]; {
	case isRefused:
		pred.refuseCalls(why.what, why.hint)
	case len(p.libraries) > 0:
		pred.problem = p.refuseLibraries
	case standard()[s.String()] || goal.inLibrary:
		pred.refuseCalls("fp2ground's library does not have it", "define it in the program")
	}
	p.unknown[s] = pred
	return pred
}

// refuseLibraries refuses a goal that may be meant for one of the libraries which are not built in.
func (p *program) refuseLibraries(goal *node) {
	var names []string
	for _, library := range p.libraries {
		names = append(names, "<"+libraryName(library)+">")
	}
	const problem = "nothing defines %s, and the library %s is not supported"
	diag.Abort(diag.Errorf(goal.span, problem, goal.signature(), strings.Join(names, " or ")).
		Note(p.libraries[0].span, "it is imported here").
		Hintf("define the predicate in the program"))
}

type refusal struct{ what, hint string }

const changingNames = "assert/1 asserta/1 assertz/1 retract/1 retractall/1 abolish/1"

// refusals holds the built-ins that have no meaning as rules.
var refusals = sync.OnceValue(func() map[signature]refusal {
	table := map[signature]refusal{}
	for names, why := range map[string]refusal{
		changingNames + " nb_setval/2 nb_getval/2 b_setval/2 b_getval/2 setarg/3 nb_setarg/3 flag/3": {
			"assert and its kin change the program", "pass the state as an argument",
		},
		"write/1 write/2 writeln/1 writeq/1 print/1 nl/0 nl/1 tab/1 format/1 format/2 " +
			"read/1 read_term/2 get_char/1 put_char/1 " +
			"open/3 open/4 close/1 see/1 seen/0 tell/1 told/0 halt/0 halt/1 consult/1": {
			"it is I/O", "ask for results with a query",
		},
		"catch/3":  {"there are no exceptions", "let the goal fail"},
		"repeat/0": {"it has endlessly many solutions", "write a recursion"},
		"label/1 labeling/2 indomain/1 ins/2 global_cardinality/2 tuples_in/2 element/3": {
			"the constraints of library(clpfd) work on known values, and do not search", searchHint,
		},
		"#<>/2 .=./2 .<>./2 .<./2 .>./2 .=<./2 .>=./2": {
			"there are no constraint domains and no floats", "use is and comparisons on integers",
		},
	} {
		for _, s := range signaturesIn(names) {
			table[s] = why
		}
	}
	return table
})

//go:embed standard.txt
var standardNames string

// standard holds the predicates that Prolog systems have.
var standard = sync.OnceValue(func() map[string]bool {
	names := map[string]bool{}
	_, list, _ := strings.Cut(standardNames, "\n") // the first line says what the file holds
	for name := range strings.FieldsSeq(list) {
		names[name] = true
	}
	return names
})

// signaturesIn reads words such as "member/2".
func signaturesIn(words string) (signatures []signature) {
	for word := range strings.FieldsSeq(words) {
		slash := strings.LastIndexByte(word, '/')
		arity, _ := strconv.Atoi(word[slash+1:])
		signatures = append(signatures, signature{word[:slash], arity})
	}
	return signatures
}
