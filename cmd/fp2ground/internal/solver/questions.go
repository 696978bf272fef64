package solver

import (
	"context"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/formats/lines"
)

// A Conversation is a sink whose program can be solved many times, under different assumptions.
type Conversation struct {
	*stepping
	shown []string
}

// Converse starts the solver for talk. If that finds the program to have no
// answer set whatever is assumed, talk may be cut short, with no error.
func Converse(ctx context.Context, path string, args []string, talk func(*Conversation) error) error {
	c := &Conversation{}
	request := Request{Path: path, Mode: Models, Args: args, Each: func(a Answer) { c.shown = a.Atoms }}
	_, err := SolveSteps(ctx, request, func(sink emit.Sink) error {
		c.stepping, _ = sink.(*stepping)
		return talk(c)
	})
	return err
}

// Ask returns what an answer set with some literals shows, if there is one.
func (c *Conversation) Ask(assumed []emit.Literal) (shown []string, satisfiable bool, err error) {
	c.shown = nil
	c.opening.assumptions = append(lines.Numbers([]byte("6"), assumed), '\n')
	satisfiable, err = c.SolveStep()
	return c.shown, satisfiable, err
}
