package prolog

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// readingDirectiveFor returns what obeys a directive that acts while a file is read, or nil for any other goal.
func readingDirectiveFor(goal *node) func(*loader, *node) {
	switch {
	case goal.kind == listNode || goal.is("[]", 0):
		return (*loader).importAll
	case isImport(goal):
		return (*loader).obeyImport
	case goal.is("op", 3):
		return func(l *loader, n *node) { l.declare(n, declarationsOf(n), l.out.module != "") }
	case goal.is("module", 2):
		return (*loader).startModule
	case goal.is("encoding", 1):
		return (*loader).checkEncoding
	case goal.is("set_prolog_flag", 2):
		return (*loader).setFlag
	case goal.is("style_check", 1):
		return func(*loader, *node) {} // it only switches warnings
	}
	return nil
}

// actsOnReading reports whether a goal consists of such directives alone.
func actsOnReading(goal *node) bool {
	return !slices.ContainsFunc(goal.conjuncts(), func(part *node) bool { return readingDirectiveFor(part) == nil })
}

func (l *loader) obey(goal *node) {
	for _, part := range goal.conjuncts() {
		readingDirectiveFor(part)(l, part)
	}
}

func (l *loader) declare(directive *node, declarations []declaration, isLocal bool) {
	for _, d := range declarations {
		l.operators.define(d)
		l.out.legacy.declarations = append(l.out.legacy.declarations, fileDeclaration{d, directive, isLocal})
	}
}

func (l *loader) startModule(n *node) {
	exports, isList := n.args[1].items()
	if !isPlainAtom(n.args[0]) || !isList {
		refuse(n, "this is no declaration of a module", "write module(Name,[Name/Arity,...])")
	}
	l.out.module = n.args[0].name
	// A module starts with the usual flags, whatever other files have set.
	l.quotes = usualQuotes
	for _, export := range exports {
		if export.is("op", 3) {
			l.declare(export, declarationsOf(export), false)
		} else {
			l.out.exports[signatureIn(export)] = true
		}
	}
}

// checkEncoding accepts another encoding than UTF-8 for ASCII text, which reads the same in it.
func (l *loader) checkEncoding(n *node) {
	encoding := n.args[len(n.args)-1]
	isPastASCII := func(r rune) bool { return r >= utf8.RuneSelf }
	if !encoding.is("utf8", 0) && !encoding.is("UTF-8", 0) && strings.ContainsFunc(l.src, isPastASCII) {
		refuse(n, "the encoding "+encoding.name+" is not supported", "save the file as UTF-8, and write encoding(utf8)")
	}
}
