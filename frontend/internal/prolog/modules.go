package prolog

import (
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// All files share one set of predicates. This file has what keeps that from differing from SWI-Prolog in silence.

// A placedClause is a clause with the file that owns it. That of included text is the including one.
type placedClause struct {
	*node
	file *File
	// module is that of the file, or of the one that loaded it.
	module string
}

// inReadingOrder returns the clauses of some files, with those of a loaded file in the place of its directive.
func (p *program) inReadingOrder(files []*File) (all []placedClause) {
	seen := map[*File]bool{}
	var add func(f, owner *File, module string)
	add = func(f, owner *File, module string) {
		if f == nil || seen[f] {
			return
		}
		seen[f] = true
		if f.module != "" {
			module = f.module
		}
		for _, c := range f.clauses {
			switch other := f.included[c.span]; {
			case !c.is(includedMark, 0):
				all = append(all, placedClause{c, owner, module})
			case f.isTextual[c.span] && other == nil:
				const differs = "this file has been read already, where SWI-Prolog would add its clauses once more"
				p.log.Add(diag.Warnf(diag.Prolog, c.span, differs).Hintf("use ensure_loaded to read it once in both"))
			case f.isTextual[c.span]:
				add(other, owner, module)
			default:
				add(other, other, module)
			}
		}
	}
	for _, f := range files {
		add(f, f, "")
	}
	return all
}

// place notes where a further clause of a predicate comes from.
func (pred *predicate) place(head *node, file *File, module string) {
	if module == "user" {
		module = ""
	}
	switch {
	case len(pred.clauses) == 0:
		pred.module = module
		pred.file = file
		pred.firstMention = head
	case pred.module != module:
		pred.refuseCalls("two modules define it", "rename one of them")
	case pred.file != file && pred.inSecondFile == nil:
		pred.inSecondFile = head
	}
}

// noteIfJoined says where the clauses of two files count, and only the later file's would in SWI-Prolog.
func (p *program) noteIfJoined(pred *predicate) {
	if pred.inSecondFile != nil && !pred.isMultifile && !p.isLogical {
		const differs = "the clauses of %s in two files are joined, where SWI-Prolog would keep only the later ones"
		p.log.Add(diag.Warnf(diag.Prolog, pred.inSecondFile.span, differs, pred).
			Hintf("declare it with :- multifile %s.", pred))
	}
}

// hidePrivatePredicates lets the goals outside a module mean the library's
// predicate, where the module has one of the same name that it does not export.
func (p *program) hidePrivatePredicates(all []placedClause) {
	hidden := map[signature]string{}
	for _, pred := range p.inOrder {
		if pred.module != "" && p.library[pred.signature] != nil && !pred.file.exports[pred.signature] {
			hidden[pred.signature] = pred.module
		}
	}
	if len(hidden) == 0 {
		return
	}
	for _, c := range all {
		c.each(func(n *node) {
			module, isHidden := hidden[n.signature()]
			n.inLibrary = n.inLibrary || isHidden && module != c.module
			p.refuseIfCompleted(n, c.module, hidden)
		})
	}
}

// refuseIfCompleted refuses a hidden predicate if a term outside its module may become a
// call of it, as a closure or a nonterminal does. By then it is not known where the term stood.
func (p *program) refuseIfCompleted(n *node, module string, hidden map[signature]string) {
	for s, owner := range hidden {
		if n.kind == callNode && n.name == s.name && len(n.args) < s.arity && owner != module {
			p.predicates[s].refuseCalls("a module hides the library's predicate, which a closure outside may mean",
				"rename the module's predicate")
		}
	}
}

// refuseSharedDynamics refuses a predicate that one module keeps to itself and another declares as its own.
func (p *program) refuseSharedDynamics() {
	for _, pred := range p.inOrder {
		isOther := func(module string) bool { return module != pred.module }
		if len(pred.clauses) > 0 && !pred.file.exports[pred.signature] && slices.ContainsFunc(pred.dynamicIn, isOther) {
			pred.refuseCalls("two modules define it", "rename one of them")
		}
	}
}

// libraryModules holds the modules whose predicates are the built-in ones.
var libraryModules = strings.Fields(
	"system lists apply aggregate pairs ordsets assoc strings error yall clpfd solution_sequences")

// qualified expands Module:Goal. The program's own modules share their predicates.
func (w *walker) qualified(goal *node, b *branch) *node {
	module := b.follow(goal.args[0])
	inner := b.follow(goal.args[1])
	isOwn := module.is("user", 0) || module.kind == callNode && w.modules[module.name]
	switch {
	case isOwn:
		return scoped(inner)
	case module.kind != callNode || !slices.Contains(libraryModules, module.name):
		refuse(goal, "the module "+module.writtenName()+" is not supported", "call the predicate without it")
	case inner.kind != callNode || isPrivate(inner.name) || hasCut(inner) || inner.is(",", 2) || isDisjunction(inner):
		refuse(goal, "only one predicate of the module "+module.name+" can be called in this way", "")
	case w.predicates[inner.signature()] != nil:
		// SWI-Prolog then calls the one or the other, depending on whether the library has been loaded yet.
		refuse(goal, "the module "+module.name+" is not supported here: the program defines "+
			inner.signature().String(), "rename the program's predicate")
	}
	inLibrary := inner.withArgs(inner.args)
	inLibrary.inLibrary = true
	return inLibrary
}
