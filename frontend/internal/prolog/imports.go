package prolog

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
)

// includedMark names the atom that stands among a file's clauses for those of another file.
// It has the span of the Include statement.
const includedMark = "$included"

var (
	// ownLibraries are the grounder's own, which ASP files of the same run can use too.
	ownLibraries = strings.Fields("lists incmode clingo-dl clingcon")

	// builtInLibraries need no import: each of their predicates works, or is refused by name.
	builtInLibraries = strings.Fields(`aggregate apply apply_macros assoc clp/clpfd clpfd dcg dif error ordsets pairs
		scasp solution_sequences strings tabling yall`)

	// plainLibraries come with SWI-Prolog and change no clause, so they matter only to a query that calls them.
	plainLibraries = strings.Fields(`ansi_term backcomp base32 base64 broadcast charsio check clp/clpb clp/clpq
		clp/clpr clp/simplex clpb clpq clpr codesio crypto csv ctypes date dcg/basics dcg/high_order debug dicts
		edinburgh filesex gensym hashtable heaps http/dcg_basics http/html_write http/http_client http/http_cors
		http/http_dispatch http/http_error http/http_files http/http_header http/http_json http/http_open
		http/http_parameters http/http_path http/http_server http/http_session http/json http/thread_httpd
		http/websocket intercept iostream lazy_lists listing main make md5 memfile nb_rbtrees nb_set occurs operators
		option optparse oset pcre pio plunit porter_stem portray_text pprint process prolog_code prolog_stack
		pure_input quintus random rbtrees readln readutil sgml sha shell simplex socket sort statistics system
		terms thread time tty ugraphs unix uri url utf8 uuid varnumbers when writef yaml`)

	// borrowedLibraries are plain ones of other Prolog systems, whose predicates SWI-Prolog has without an import.
	borrowedLibraries = strings.Fields("between format")

	// rewritingLibraries come with SWI-Prolog and change what clauses mean.
	rewritingLibraries = strings.Fields("arithmetic chr coinduction persistency record settings")

	libraryOperators = map[string][]operatorRow{
		"clpfd": clpfdOperators, "clp/clpfd": clpfdOperators, "clpb": clpbOperators, "clp/clpb": clpbOperators,
	}
)

// isShipped reports whether SWI-Prolog is sure to come with a library.
func isShipped(library string) bool {
	isBuiltIn := slices.Contains(builtInLibraries, library) && library != "dcg" && library != "scasp"
	return library == "lists" || isBuiltIn ||
		slices.Contains(plainLibraries, library) || slices.Contains(rewritingLibraries, library)
}

// libraryName returns the path that names a library or a file, such as dcg/basics, or "" if the term is no path.
func libraryName(n *node) string {
	switch {
	case isPlainAtom(n) || n.kind == textNode:
		return n.name
	case n.is("/", 2) || n.is("-", 2):
		left := libraryName(n.args[0])
		right := libraryName(n.args[1])
		if left != "" && right != "" {
			return left + n.name + right
		}
	}
	return ""
}

func isImport(goal *node) bool {
	return goal.is("include", 1) || goal.is("consult", 1) || goal.is("ensure_loaded", 1) ||
		goal.is("use_module", 1) || goal.is("use_module", 2) || goal.is("reexport", 1) || goal.is("reexport", 2) ||
		goal.is("autoload", 1) || goal.is("autoload", 2)
}

func (l *loader) obeyImport(n *node) {
	for _, imports := range n.args[1:] {
		imports.each(func(part *node) {
			if part.is("as", 2) {
				refuse(part, "renaming an import with as is not supported", "call the predicate by its own name")
			}
		})
	}
	l.out.isTextual[n.args[0].span] = n.name == "include"
	l.importAll(n.args[0])
}

// importAll imports a file, a library, or a list of them.
func (l *loader) importAll(n *node) {
	items, isList := n.items()
	switch {
	case isList:
		for _, item := range items {
			l.importAll(item)
		}
	case n.is("library", 1):
		l.importLibrary(n)
	default:
		l.importFile(n)
	}
}

func (l *loader) importFile(n *node) {
	path := libraryName(n)
	if path == "" {
		refuse(n, "this way to name a file is not supported", "write its path, such as 'dir/file.pl'")
	}
	// The other file is read on its own, so the flags cannot be handed to it.
	if l.quotes.orUsual() != usualQuotes {
		refuse(n, "loading a file after the flag double_quotes or back_quotes has changed is not supported",
			"load the file first, and set the flag in both files")
	}
	if filepath.Ext(path) == "" {
		path += ".pl"
	}
	l.addStatement(syntax.Statement{Kind: syntax.Include, Path: path, Span: n.span})
	l.out.clauses = append(l.out.clauses, n.with(includedMark))
	// The other file may set the flags for the rest of this one.
	l.quotes = quoteFlags{}
}

func (l *loader) importLibrary(n *node) {
	library := libraryName(n.args[0])
	switch {
	case slices.Contains(ownLibraries, library):
		l.addStatement(syntax.Statement{Kind: syntax.IncludeLibrary, Path: library, Span: n.span})
	case slices.Contains(builtInLibraries, library):
		l.out.builtInImports = append(l.out.builtInImports, library)
	case slices.Contains(plainLibraries, library) || slices.Contains(borrowedLibraries, library):
		l.out.libraries = append(l.out.libraries, n.args[0])
	default:
		refuse(n, "the library <"+library+"> is not supported", "")
	}
	l.declare(n, declarationsIn(libraryOperators[library]), l.out.module != "")
}

func (l *loader) addStatement(s syntax.Statement) {
	l.out.Unit.Statements = append(l.out.Unit.Statements, s)
}
