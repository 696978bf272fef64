package emit

// A Sink may also implement any of the interfaces in this file.

// A Wrapper is a sink that passes statements on to another. Whatever optional
// interface it lacks is looked for in that one, so wrapping loses nothing.
type Wrapper interface {
	Unwrap() Sink
}

// As finds an optional interface in a sink, or in the sinks that it wraps.
func As[Optional any](sink Sink) (Optional, bool) {
	for {
		found, ok := sink.(Optional)
		wrapper, wraps := sink.(Wrapper)
		if ok || !wraps {
			return found, ok
		}
		sink = wrapper.Unwrap()
	}
}

// An Opener can write its start before the program is read. A solver takes an
// empty input for a whole program, so without that, a run that dies early would pass for one.
type Opener interface {
	// Open writes something that is no whole program. Calling it again does nothing.
	Open() error
}

// An AtomNamer spells atoms by name, the hidden ones too.
type AtomNamer interface {
	// Name comes before the atom's first use. Atoms that the grounder made up, and very long ones, get no name.
	Name(atom Atom, name []byte)
}

// A TupleNamer writes for a reader that knows no tuples. It is given (a,b) as tuple(a,b).
type TupleNamer interface {
	NamesTuples()
}

// A NameLimiter writes for a reader that cuts long names. The user is warned of those.
type NameLimiter interface {
	// LongestName returns the most bytes that are safe.
	LongestName() int
}
