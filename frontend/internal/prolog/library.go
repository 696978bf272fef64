package prolog

import (
	"embed"
	"io/fs"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// The library is Prolog, and is translated with the program, for the calls that reach it.
//
//go:embed library/*.pl
var libraryFiles embed.FS

func libraryText() string {
	paths, err := fs.Glob(libraryFiles, "library/*.pl")
	diag.Check(err)
	var text strings.Builder
	for _, path := range paths {
		data, err := libraryFiles.ReadFile(path)
		diag.Check(err)
		text.Write(data)
	}
	return text.String()
}

// loadLibrary returns the library's predicates.
func (p *program) loadLibrary(files *diag.Files) (all []*predicate) {
	file := files.Add("<prolog>", libraryText())
	p.librarySpan = file.Span(0, len(file.Text))
	for _, c := range readLibrary(file) {
		c = p.withoutGrammar(c)
		head, body := c.headAndBody()
		if c != head {
			c = c.withArgs([]*node{head, withCalls(body)})
		}
		c.each(func(n *node) {
			n.inLibrary = true
			// These refuse in the name of their predicate, which is lost once that is written out.
			if n.kind == callNode && (n.name == "$unbound" || n.name == "$apply") {
				n.args = append(n.args, n.with(subjectOf(head)))
			}
		})
		c.markClosed()
		s := head.signature()
		if p.library[s] == nil {
			p.library[s] = &predicate{signature: s, firstMention: head, inLibrary: true}
			all = append(all, p.library[s])
		}
		p.library[s].clauses = append(p.library[s].clauses, c)
	}
	for _, pred := range all {
		pred.isInline = isOneGeneralClause(pred)
	}
	for _, pred := range all {
		pred.isInline = pred.isInline && !p.leadsInlineTo(pred, pred, map[*predicate]bool{})
	}
	return all
}

func subjectOf(head *node) string {
	if isPrivate(head.name) {
		return "this goal"
	}
	return head.signature().String()
}

// isOneGeneralClause reports whether a predicate is a single clause without a cut, that any call matches.
func isOneGeneralClause(pred *predicate) bool {
	head, body := pred.clauses[0].headAndBody()
	scratch := newBindings()
	isVariable := func(n *node) bool { return n.isVariable() }
	return len(pred.clauses) == 1 && !hasCut(body) &&
		!slices.ContainsFunc(head.args, func(n *node) bool { return !isVariable(n) }) &&
		len(scratch.unbound(head)) == len(head.args)
}

// leadsInlineTo reports whether writing out a predicate would write out a target too.
func (p *program) leadsInlineTo(pred, target *predicate, seen map[*predicate]bool) (found bool) {
	_, body := pred.clauses[0].headAndBody()
	body.each(func(n *node) {
		callee := p.library[n.signature()]
		if n.kind != callNode || callee == nil || !callee.isInline || seen[callee] {
			return
		}
		seen[callee] = true
		found = found || callee == target || p.leadsInlineTo(callee, target, seen)
	})
	return found
}

func (p *program) isInLibrary(span diag.Span) bool {
	return span.Start >= p.librarySpan.Start && span.Start < p.librarySpan.End
}
