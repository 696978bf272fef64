package prolog

import (
	_ "embed"
	"slices"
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
	case p.importsConstraints() && isOfConstraintLibrary(s):
		pred.refuseCalls("the constraints of library(clpfd) work on known values, and do not search", searchHint)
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

// protectedNames holds the built-ins of ISO Prolog that a program is likely to define for itself.
const protectedNames = "length/2 sort/2 keysort/2 compare/3 arg/3 functor/3 copy_term/2 term_variables/2 " +
	"atom/1 atomic/1 compound/1 callable/1 integer/1 number/1 float/1 ground/1 var/1 nonvar/1 " +
	"atom_length/2 atom_chars/2 atom_codes/2 atom_concat/3 sub_atom/5 char_code/2 number_chars/2 number_codes/2 " +
	"findall/3 bagof/3 setof/3 once/1 phrase/2 phrase/3 call/1 catch/3 throw/1 clause/2 repeat/0 true/0 fail/0 " +
	"write/1 read/1 nl/0 open/3 close/1 halt/0 is/2 =/2"

var protected = sync.OnceValue(func() []signature { return signaturesIn(protectedNames) })

// noteIfProtected says where the program's own definition wins here, and would not in SWI-Prolog.
func (p *program) noteIfProtected(pred *predicate) {
	if !pred.inLibrary && len(pred.clauses) > 0 && !p.isLogical && slices.Contains(protected(), pred.signature) {
		const differs = "these clauses of %s are used, where SWI-Prolog would reject them and call its built-in"
		p.log.Add(diag.Warnf(diag.Prolog, pred.firstMention.span, differs, pred).
			Hintf("give the predicate another name"))
	}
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
