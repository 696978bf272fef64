// Package config holds what goes into a run and what it reports: sources,
// options, diagnostics and statistics. The root package has the same types under the same names.
package config

import (
	"io"
	"time"
)

// A Source is a part of a program: a file or a glob, or, if Reader is set, a
// stream that messages call by Name. A name that ends in .pl stands for Prolog.
type Source struct {
	Name   string
	Reader io.Reader
}

// A Dialect is an input language.
type Dialect string

// The dialects. With none, each source's name decides.
const (
	ASP    Dialect = "asp"
	Prolog Dialect = "prolog"
	// SCASP has Prolog's syntax, but the order of goals means nothing in it.
	SCASP Dialect = "scasp"
)

// A Shrink is a setting of --shrink. None changes the answer sets.
type Shrink string

// The settings.
const (
	ShrinkAuto   Shrink = "auto" // where the actual relations show a clear gain
	ShrinkNever  Shrink = "never"
	ShrinkAlways Shrink = "always" // wherever it is valid, for tests
)

// A Lazy is a setting of --lazy, for package solve. None changes the answer sets.
type Lazy string

// The settings.
const (
	LazyAuto   Lazy = "auto" // the constraints that are still huge after shrinking, for as long as that pays
	LazyNever  Lazy = "never"
	LazyAlways Lazy = "always" // every constraint, for tests
)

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
	// It applies to each call of a function or method.
	Timeout time.Duration

	// Warnings holds the arguments of -W, such as "error" or "no-atom-undefined".
	Warnings []string
	// Warn, if set, is called for each warning and note.
	Warn func(Diagnostic)
	// Diagnostics is the style of their text: "text", which is the default, "colour", "json" or "github".
	Diagnostics string

	// QueryFiles holds the paths of files with one query a line.
	QueryFiles []string
	Dialect    Dialect

	// Shrink says which rules are rewritten to have fewer ground instances. The default is ShrinkAuto.
	Shrink Shrink
	// Lazy says which constraints solve.Run grounds only where a candidate breaks them. The default is LazyAuto.
	Lazy Lazy

	// Parts names the #program parts to ground beside base, such as "step(1..3)".
	Parts []string

	// Functions holds functions by name. They win over those from Python, which win over the built-in ones.
	Functions map[string]Function
	// FunctionFiles holds the paths of Python files that define functions.
	FunctionFiles []string
	// Scripts allows the code of #script to run.
	Scripts bool

	// Verdicts makes package solve say of each query without variables whether it holds.
	Verdicts bool
	// Why is the atom for solve.Why to explain. It is asked as a query, and switches shrinking off.
	Why string

	// Stats, if set, is called a few times a second while a stage runs, and once when it has ended.
	Stats func(Stats)
	// Profile adds the cost of each statement to those, and slows the run.
	Profile bool
}
