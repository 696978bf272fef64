// Package match is the body matcher of both engines. A clause compiles into a
// Join: nested loops over a register array, with tests placed as early as they
// can run. A Machine runs joins, and can leave one at any match or call and
// come back to it, so that no engine needs the Go stack.
package match

import (
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A register is an index into a frame's words. Register 0 stands for none.
type register int32

// A CalleeID is an engine's number for a procedure.
type CalleeID int32

// A Join is a compiled clause.
type Join struct {
	Clause *plan.Clause
	// Work estimates how many candidates a run tries.
	Work float64
	// A match is a record of Values head arguments, then the arguments of each
	// of Undecided, then conditions (relation.Condition) up to Width words.
	Values, Width int
	// Undecided holds the negated atoms that may yet be derived. The engine looks them up.
	Undecided []*core.Literal
	// Named holds the variables whose values end the record. A constraint has them if the facts alone might break it.
	Named []core.Var

	loops []loop
	// template holds the registers as a run starts: the constants, and zeros.
	template  []term.Term
	record    []register
	variables []register
	views     []*view
	cost      *job.Cost
	// bestFirst is the loop of an element of #min or #max whose later candidates cannot beat a match, or 0.
	bestFirst int
}

type loopKind uint8

const (
	start  loopKind = iota // one candidate: the inputs of the call
	scan                   // the rows of a view
	probe                  // the rows of a view that have a key
	count                  // the integers of a range
	apply                  // the values of a function
	call                   // the answers to a call
	finish                 // a match
)

// A loop is one loop. For each candidate it loads some columns and runs its operations.
type loop struct {
	kind loopKind
	// number is its place in the join.
	number int
	// backjump is the loop to resume when this one has no more candidates. It skips
	// the loops whose other candidates could change nothing from here on.
	backjump int32
	// cursor is where the words of its cursor start.
	cursor register
	// ref receives the candidate's condition, unless it is 0.
	ref   register
	loads []load
	ops   []operation

	// key holds the key of a probe, the ends of a range, or the inputs of a call or a function.
	key  []register
	view *view
	// limits narrow a probe of a sorted index.
	limits []limit

	callee CalleeID
	// width is the number of words in an answer to a call.
	width int
	// guards holds the bounds of an aggregate. Those that it assigns are 0.
	guards  []register
	literal *core.Literal
	// fold is set for an aggregate that the machine may evaluate without a call.
	fold *fold
}

// A cursor is where a loop stands: its next candidate and the end. They are rows,
// places in an index, integers or cells, as the kind of the loop has it.
type cursor [2]term.Term

func (s *loop) cursorIn(registers []term.Term) *cursor { return (*cursor)(registers[s.cursor:]) }

func (c *cursor) set(next, end uint32) { *c = cursor{term.Term(next), term.Term(end)} }

func (c *cursor) get() (next, end uint32) { return uint32(c[0]), uint32(c[1]) }

type load struct {
	column int32
	to     register
}

// A limit says that the sorted value stands in a relation to a register.
type limit struct {
	comparison term.Comparison
	bound      register
}

type opcode uint8

const (
	opEqual      opcode = iota // a = b
	opCompare                  // a comparison b
	opCompareAll               // the first half of args comparison the second, as tuples
	opApply                    // to = a op b
	opUnscale                  // to = a / b, if that leaves no remainder
	opUnpack                   // a has the functor; its count arguments go to "to" and on
	opBuild                    // to = functor(args)
	opIs                       // the kind of a is in the class
	opWithin                   // args[0] lies in args[1]..args[2]
	opFind                     // the view has args; to = its condition under the sign
)

// An operation computes or tests, and never has more than one outcome.
type operation struct {
	code       opcode
	op         term.Op
	comparison term.Comparison
	class      term.Class
	sign       core.Sign
	to, a, b   register
	count      int32
	functor    term.Functor
	args       []register
	view       *view
	stride     register // where the words of its stride start
	// site is set for arithmetic as the user wrote it. Arithmetic that solves an equation fails quietly.
	site *site
}

// A site locates an operation, for a message.
type site struct {
	span        diag.Span
	loop, index int
	prolog      bool
}

func (o *operation) eachInput(visit func(register)) {
	visit(o.a)
	visit(o.b)
	for _, r := range o.args {
		visit(r)
	}
}

func (o *operation) eachOutput(visit func(register)) {
	for i := range register(o.count) {
		visit(o.to + i)
	}
}

func (s *loop) eachInput(visit func(register)) {
	for _, r := range s.key {
		visit(r)
	}
	for _, r := range s.guards {
		visit(r)
	}
	for _, l := range s.limits {
		visit(l.bound)
	}
}

func (s *loop) eachOutput(visit func(register)) {
	if s.ref != 0 {
		visit(s.ref)
	}
	for _, l := range s.loads {
		visit(l.to)
	}
}

// Registers returns the size of a frame for the join.
func (p *Join) Registers() int { return len(p.template) }
