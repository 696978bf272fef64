package why

import "github.com/fp2ground/fp2ground/internal/base/diag"

// callsPerStack is how many calls nest on the stack of one goroutine. At a few KiB each, that stays small.
const callsPerStack = 1024

// nested runs the work of a call. Calls nest as deep as the user's recursion goes, and Go ends the process
// when one stack is full. So they go on in another goroutine now and then, and only the limit on memory bounds them.
func (s *answerSet) nested(work func()) {
	s.nesting++
	if s.nesting%callsPerStack == 0 {
		done := make(chan error)
		go func() { done <- diag.Guard(work) }()
		diag.Check(<-done)
	} else {
		work()
	}
	s.nesting--
}
