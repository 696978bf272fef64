package compact

import (
	"io"
	"slices"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/formats/lines"
)

// plainUpTo is the size, in atoms and literals, up to which a program is written as plain text, which people can read.
const plainUpTo = 4000

// A switching sink holds the statements back until it knows whether the program is large.
type switching struct {
	// Sink is the one that statements go to: a recording, and then the compact one.
	emit.Sink
	to    io.Writer
	plain emit.Sink
	// recording is nil once the program has turned out to be large.
	recording *recording
}

// New returns a sink that passes a small program on to plain, and writes a large one to w as facts.
// Plain must write clingo's language to w.
func New(w io.Writer, plain emit.Sink) emit.Sink {
	s := &switching{to: w, plain: plain}
	s.recording = &recording{full: s.becomeLarge}
	s.Sink = s.recording
	return s
}

func (s *switching) Open() error {
	opener, _ := emit.As[emit.Opener](s.plain)
	return opener.Open()
}

func (s *switching) becomeLarge() error {
	// The opening has gone out, or goes out now, by way of the plain sink.
	if err := s.Open(); err != nil {
		return err
	}
	s.Sink = newSink(lines.ContinueClingoWriter(s.to))
	held := s.recording
	s.recording = nil
	return held.play(s.Sink)
}

func (s *switching) Name(atom emit.Atom, name []byte) {
	if namer, names := emit.As[emit.AtomNamer](s.plain); names && s.recording != nil {
		namer.Name(atom, name)
	}
}

func (s *switching) Close() error {
	if s.recording == nil {
		return s.Sink.Close()
	}
	if err := s.recording.play(s.plain); err != nil {
		return err
	}
	return s.plain.Close()
}

// A recording keeps statements, and calls full when they pass plainUpTo.
type recording struct {
	statements []func(emit.Sink) error
	size       int
	full       func() error
}

func (r *recording) add(size int, statement func(emit.Sink) error) error {
	r.statements = append(r.statements, statement)
	r.size += 1 + size
	if r.size > plainUpTo {
		return r.full()
	}
	return nil
}

func (r *recording) play(to emit.Sink) error {
	for _, statement := range r.statements {
		if err := statement(to); err != nil {
			return err
		}
	}
	return nil
}

func (r *recording) Rule(head []emit.Atom, body []emit.Literal) error {
	head = slices.Clone(head)
	body = slices.Clone(body)
	return r.add(len(head)+len(body), func(s emit.Sink) error { return s.Rule(head, body) })
}

func (r *recording) Choice(head []emit.Atom, body []emit.Literal) error {
	head = slices.Clone(head)
	body = slices.Clone(body)
	return r.add(len(head)+len(body), func(s emit.Sink) error { return s.Choice(head, body) })
}

func (r *recording) WeightRule(head []emit.Atom, bound int32, body []emit.Weighted) error {
	head = slices.Clone(head)
	body = slices.Clone(body)
	return r.add(len(body), func(s emit.Sink) error { return s.WeightRule(head, bound, body) })
}

func (r *recording) Minimize(priority int32, terms []emit.Weighted) error {
	terms = slices.Clone(terms)
	return r.add(len(terms), func(s emit.Sink) error { return s.Minimize(priority, terms) })
}

func (r *recording) ShowAtom(name []byte, arity int, atom emit.Atom) error {
	name = slices.Clone(name)
	return r.add(0, func(s emit.Sink) error { return s.ShowAtom(name, arity, atom) })
}

func (r *recording) ShowTerm(name []byte, condition emit.Literal) error {
	name = slices.Clone(name)
	return r.add(0, func(s emit.Sink) error { return s.ShowTerm(name, condition) })
}

func (r *recording) External(atom emit.Atom, value emit.ExternalValue) error {
	return r.add(0, func(s emit.Sink) error { return s.External(atom, value) })
}

func (r *recording) Heuristic(h emit.Heuristic) error {
	return r.add(0, func(s emit.Sink) error { return s.Heuristic(h) })
}

func (r *recording) Edge(from, to int32, condition emit.Literal) error {
	return r.add(0, func(s emit.Sink) error { return s.Edge(from, to, condition) })
}

func (r *recording) Project(atoms []emit.Atom) error {
	atoms = slices.Clone(atoms)
	return r.add(len(atoms), func(s emit.Sink) error { return s.Project(atoms) })
}

func (r *recording) Close() error { return nil }
