package fp2ground

import (
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/fp2ground/fp2ground/internal/job"
)

// A Source is a part of a program. One whose name ends in .pl is read as Prolog.
type Source struct{ source job.Source }

// File returns the source for a path or a glob.
func File(pattern string) Source { return Source{job.Source{Name: pattern}} }

// Reader returns a source that is read once. Messages call it by name.
func Reader(name string, r io.Reader) Source { return Source{job.Source{Name: name, Reader: r}} }

// Text returns a source that is read once from a string.
func Text(name, text string) Source { return Reader(name, strings.NewReader(text)) }

// Options are the choices that the command's flags of the same names make. The zero value is the default.
type Options struct {
	Queries     []string
	Consts      map[string]string
	IncludePath []string

	Strict       bool
	Supports     bool
	BracketLists bool
	Jobs         int

	// MaxAtoms and MaxDepth apply to all components if positive, and to none if
	// negative. At zero, defaults apply to the components that are not proved to end.
	MaxAtoms, MaxDepth int64
	// MaxMemory, in bytes, counts all memory of the process. Zero sets no limit.
	MaxMemory int64
	// Timeout, unlike a context's deadline, gives an error that names the rule being grounded.
	Timeout time.Duration

	// Warnings holds the arguments of -W, such as "error" or "no-atom-undefined".
	Warnings []string
	// Warn, if set, is called for each warning and note.
	Warn func(Diagnostic)
}

func (o Options) settings(sources []Source) job.Settings {
	s := job.Settings{
		Queries: o.Queries, IncludePath: o.IncludePath, Warnings: o.Warnings,
		Strict: o.Strict, Supports: o.Supports, BracketLists: o.BracketLists, Workers: o.Jobs,
		Limits: job.Limits{Timeout: o.Timeout, Memory: o.MaxMemory, Atoms: o.MaxAtoms, Depth: o.MaxDepth},
	}
	for _, source := range sources {
		s.Sources = append(s.Sources, source.source)
	}
	for _, name := range slices.Sorted(maps.Keys(o.Consts)) {
		s.Consts = append(s.Consts, name+"="+o.Consts[name])
	}
	return s
}
