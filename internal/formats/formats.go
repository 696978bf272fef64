// Package formats names the output formats. A new one is a package under emit and a row here.
package formats

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/emit/aspif"
	"github.com/fp2ground/fp2ground/emit/dlv"
	"github.com/fp2ground/fp2ground/emit/lparse"
	"github.com/fp2ground/fp2ground/emit/reify"
	"github.com/fp2ground/fp2ground/emit/text"
)

// A Format is a way to write a ground program.
type Format struct {
	// Names holds its name, then gringo's if that differs.
	Names      []string
	Extensions []string
	New        func(io.Writer) emit.Sink
}

// The formats that are chosen by default.
var (
	Aspif = &Format{[]string{"aspif", "intermediate"}, []string{".aspif"}, aspif.New}
	Text  = &Format{[]string{"text"}, []string{".lp", ".txt", ".text"}, text.New}
)

// Reify is the one format that has options.
var Reify = &Format{[]string{"reify"}, []string{".reify"}, reify.New}

var all = []*Format{
	Aspif,
	{[]string{"lparse", "smodels"}, []string{".lparse", ".smodels", ".sm"}, lparse.New},
	Text,
	{[]string{"dlv"}, []string{".dlv"}, dlv.New},
	Reify,
}

// Names returns the name of each format.
func Names() (names []string) {
	for _, f := range all {
		names = append(names, f.Names[0])
	}
	return names
}

// Named returns the format of a name, or nil.
func Named(name string) *Format {
	for _, f := range all {
		if slices.Contains(f.Names, name) {
			return f
		}
	}
	return nil
}

// ForFile returns the format that a file's extension implies, or else aspif.
func ForFile(path string) *Format {
	for _, f := range all {
		if slices.Contains(f.Extensions, strings.ToLower(filepath.Ext(path))) {
			return f
		}
	}
	return Aspif
}

// An Ending passes on a ground program, and can end it with a failure.
type Ending struct {
	To      io.Writer
	midLine bool
}

func (e *Ending) Write(data []byte) (int, error) {
	n, err := e.To.Write(data)
	if n > 0 {
		e.midLine = data[n-1] != '\n'
	}
	return n, err
}

// MarkFailure writes the line "7". Every solver stops at it with an error, in every format.
func (e *Ending) MarkFailure() {
	marker := "7\n"
	if e.midLine {
		marker = "\n" + marker
	}
	_, _ = io.WriteString(e.To, marker) // the run's own error says more than this one could
}

// Open writes the opening of a sink that has one.
func Open(sink emit.Sink) error {
	if opener, ok := emit.As[emit.Opener](sink); ok {
		return opener.Open()
	}
	return nil
}
