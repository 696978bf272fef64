package frontend

import (
	"context"
	"embed"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/frontend/internal/prolog"
	"github.com/fp2ground/fp2ground/frontend/internal/source"
	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

//go:embed library
var library embed.FS

// loader reads each file once, and parses the files of one level of inclusion together.
type loader struct {
	job     *job.Job
	terms   *term.Builder
	symbols []*syntax.Symbols // one for each worker

	seen      map[string]bool
	inputs    []string
	unparsed  []*document
	libraries []*document
	// prolog holds the user's Prolog files, and prologQueries the queries from the options.
	// They are translated together.
	prolog, prologQueries []*prolog.File
	// queryDialect is the language of queries from flags: that of the first source.
	queryDialect config.Dialect
}

// A document is one source text.
type document struct {
	file    *diag.File
	dialect config.Dialect
	library syntax.Library
	pieces  []*syntax.Piece
	units   []*syntax.Unit
	prolog  *prolog.File
	// included holds the document that each #include brought in.
	included map[*syntax.Statement]*document
}

func newLoader(j *job.Job) *loader {
	l := &loader{job: j, terms: term.NewStore(), seen: map[string]bool{}, queryDialect: j.Dialect}
	l.symbols = make([]*syntax.Symbols, j.Workers)
	l.symbols[0] = l.newSymbols(l.terms)
	return l
}

func (l *loader) newSymbols(terms *term.Builder) *syntax.Symbols {
	symbols := syntax.NewSymbols(terms, l.job.AllowNesting)
	symbols.KeepsPlaces = l.job.Why != ""
	return symbols
}

func (l *loader) loadSources(sources []config.Source) []*syntax.Unit {
	for _, s := range sources {
		l.openSource(s)
	}
	roots := slices.Clone(l.unparsed)
	if len(roots) > 0 {
		l.queryDialect = roots[0].dialect
	}
	l.parseAll()
	var units []*syntax.Unit
	for _, doc := range append(l.libraries, roots...) {
		units = doc.flatten(units, nil)
	}
	return units
}

// parseAll parses the documents that are open, and those that they include.
func (l *loader) parseAll() {
	for len(l.unparsed) > 0 {
		level := l.unparsed
		l.unparsed = nil
		l.parse(level)
		for _, doc := range level {
			l.openIncludes(doc)
		}
	}
}

func (l *loader) openSource(s config.Source) {
	if s.Reader != nil {
		data, err := l.unlessStopped(func() ([]byte, error) { return io.ReadAll(s.Reader) })
		if err != nil {
			diag.Abort(diag.Usagef("cannot read %s: %v", s.Name, err))
		}
		l.add(s.Name, data, l.dialectOf(s.Name, config.ASP))
		return
	}
	paths, err := source.Expand(l.job.Log, s.Name)
	diag.Check(err)
	for _, path := range paths {
		l.openFile(path, diag.Span{}, l.dialectOf(path, config.ASP))
	}
}

// dialectOf returns the dialect that the user chose, or else the one that a file's name implies.
func (l *loader) dialectOf(path string, otherwise config.Dialect) config.Dialect {
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case l.job.Dialect != "":
		return l.job.Dialect
	case extension == ".pl":
		return config.Prolog
	case extension == ".lp":
		return config.ASP
	}
	return otherwise
}

// unlessStopped waits for a read until the job ends. A read from a pipe may never return, and is then left behind.
func (l *loader) unlessStopped(read func() ([]byte, error)) ([]byte, error) {
	var data []byte
	done := make(chan error, 1)
	go func() {
		done <- diag.Guard(func() {
			var err error
			data, err = read()
			diag.Check(err)
		})
	}()
	select {
	case err := <-done:
		return data, err
	case <-l.job.Context().Done():
		diag.Abort(context.Cause(l.job.Context()))
		return nil, nil
	}
}

// once reports whether name is met for the first time.
func (l *loader) once(name string) bool {
	first := !l.seen[name]
	l.seen[name] = true
	return first
}

func (l *loader) read(path string, namedAt diag.Span) []byte {
	l.job.Poll()
	data, err := l.unlessStopped(func() ([]byte, error) { return source.Read(path, namedAt) })
	diag.Check(err)
	l.inputs = append(l.inputs, path)
	return data
}

func (l *loader) openFile(path string, namedAt diag.Span, dialect config.Dialect) *document {
	if !l.once(source.Identity(path)) {
		return nil
	}
	return l.add(path, l.read(path, namedAt), dialect)
}

func (l *loader) add(name string, data []byte, dialect config.Dialect) *document {
	file := source.Decode(l.job.Log, name, data)
	if file == nil {
		return nil
	}
	doc := &document{file: file, dialect: dialect, included: map[*syntax.Statement]*document{}}
	l.unparsed = append(l.unparsed, doc)
	return doc
}

func (l *loader) parse(level []*document) {
	var tasks []func(*syntax.Symbols)
	for _, doc := range level {
		if isProlog(doc.dialect) {
			tasks = append(tasks, doc.readProlog)
			continue
		}
		doc.pieces = syntax.Cut(doc.file)
		for _, piece := range doc.pieces {
			tasks = append(tasks, piece.Parse)
		}
	}
	l.job.Each(len(tasks), func(worker, task int) {
		l.job.Poll()
		if l.symbols[worker] == nil {
			l.symbols[worker] = l.newSymbols(l.terms.NewBuilder())
		}
		tasks[task](l.symbols[worker])
	})
	for _, doc := range level {
		doc.units = append(doc.units, syntax.Join(doc.pieces, l.symbols[0])...)
		if doc.prolog != nil {
			l.prolog = append(l.prolog, doc.prolog)
		}
	}
}

func (doc *document) readProlog(symbols *syntax.Symbols) {
	doc.prolog = prolog.Read(doc.file, symbols)
	doc.units = []*syntax.Unit{doc.prolog.Unit}
}

// readQuery returns the unit of a query, and whether there is none.
func (l *loader) readQuery(file *diag.File, start, end int) (unit *syntax.Unit, isEmpty bool) {
	if !isProlog(l.queryDialect) {
		unit = syntax.ParseQuery(file, start, end, l.symbols[0])
		return unit, len(unit.Statements)+len(unit.Errors) == 0
	}
	query := prolog.ReadQuery(file, start, end, l.symbols[0], l.prolog)
	l.prologQueries = append(l.prologQueries, query)
	return query.Unit, query.IsEmpty()
}

// loadOptions reads the parts, queries and constants that the options give.
func (l *loader) loadOptions() []*syntax.Unit {
	symbols := l.symbols[0]

	units := l.loadParts()
	for _, text := range l.job.Queries {
		unit, isEmpty := l.readQuery(l.job.Files.Add("<query>", text), 0, len(text))
		if isEmpty {
			diag.Abort(diag.Usagef("a query is empty"))
		}
		units = append(units, unit)
	}
	if atom := l.job.Why; atom != "" {
		unit, _ := l.readQuery(l.job.Files.Add(job.WhySource, atom), 0, len(atom))
		units = append(units, unit)
	}
	for _, path := range l.job.QueryFiles {
		file := source.Decode(l.job.Log, path, l.read(path, diag.Span{}))
		for start := 0; file != nil && start < len(file.Text); {
			line, _, _ := strings.Cut(file.Text[start:], "\n")
			unit, _ := l.readQuery(file, start, start+len(line))
			units = append(units, unit)
			start += len(line) + 1
		}
	}
	for _, name := range slices.Sorted(maps.Keys(l.job.Consts)) {
		text := name + "=" + l.job.Consts[name]
		unit := syntax.ParseConst(l.job.Files.Add("<const>", text), symbols)
		if len(unit.Errors) > 0 {
			diag.Abort(diag.Usage{Diagnostic: unit.Errors[0].Hintf("write --const NAME=TERM")})
		}
		units = append(units, unit)
	}
	return units
}

func isProlog(dialect config.Dialect) bool {
	return dialect == config.Prolog || dialect == config.SCASP
}

// withProlog appends the translation of the Prolog files to the units of all others.
func (l *loader) withProlog(units []*syntax.Unit) []*syntax.Unit {
	if len(l.prolog)+len(l.prologQueries) == 0 {
		return units
	}
	setting := prolog.Setting{
		Symbols: l.symbols[0], Log: l.job.Log, Poll: l.job.Poll,
		IsLogical: l.job.Dialect == config.SCASP,
		ASP:       syntax.TakeCensus(units, l.terms.Store),
	}
	// A query file with no lines asks for nothing, rather than for everything.
	setting.ASP.SaysWhatToShow = setting.ASP.SaysWhatToShow || len(l.job.QueryFiles) > 0
	// A clause with a syntax error is missing, and translating without it would only add errors.
	if slices.ContainsFunc(units, func(unit *syntax.Unit) bool { return len(unit.Errors) > 0 }) {
		return units
	}
	return append(units, prolog.Translate(slices.Concat(l.prolog, l.prologQueries), setting))
}

func (l *loader) usage() *syntax.Usage {
	all := &syntax.Usage{}
	for _, symbols := range l.symbols {
		if symbols != nil {
			all.Merge(&symbols.Usage)
		}
	}
	return all
}
