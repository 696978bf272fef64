// Package sinktest plays one small ground program to a writer under test.
package sinktest

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground/emit"
)

// Check requires a writer to give some text for the statements that every format has:
//
//	{ a; b }.  c | a :- not b.  :- 3 <= #sum { 1 : a; 2 : not c }.  :~ a. [-2@1]  #show a/0.  #show t : not b.
func Check(t *testing.T, open func(io.Writer) emit.Sink, want string) {
	t.Helper()
	var out strings.Builder
	sink := open(&out)
	if namer, ok := emit.As[emit.AtomNamer](sink); ok {
		namer.Name(1, []byte("a"))
	}
	err := errors.Join(
		sink.Choice([]emit.Atom{1, 2}, nil),
		sink.Rule([]emit.Atom{3, 1}, []emit.Literal{-2}),
		sink.WeightRule(nil, 3, []emit.Weighted{{Literal: 1, Weight: 1}, {Literal: -3, Weight: 2}}),
		sink.Minimize(1, []emit.Weighted{{Literal: 1, Weight: -2}}),
		sink.ShowAtom([]byte("a"), 0, 1),
		sink.ShowTerm([]byte("t"), -2),
		sink.Close(),
	)
	if err != nil || out.String() != want {
		t.Errorf("error %v, and\n%s\nwant\n%s", err, &out, want)
	}
}
