package plan

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// A Mode says what a call knows of one argument.
type Mode byte

// The modes.
const (
	Free       Mode = 'f'
	Known      Mode = 'b'
	KnownToInt Mode = 'i' // known, and certainly an integer
)

// A CallPattern holds one Mode for each argument of a predicate.
type CallPattern string

// Uniform returns the pattern that has the same mode for all of arity arguments.
func Uniform(mode Mode, arity int) CallPattern {
	return CallPattern(strings.Repeat(string(mode), arity))
}

// Mode returns the mode of argument i.
func (p CallPattern) Mode(i int) Mode { return Mode(p[i]) }

// Positions returns the arguments that are known, or those that are not.
func (p CallPattern) Positions(known bool) []int {
	var positions []int
	for i := range len(p) {
		if (p.Mode(i) != Free) == known {
			positions = append(positions, i)
		}
	}
	return positions
}

// Inputs returns those of args that the call knows.
func (p CallPattern) Inputs(args []core.Expr) []core.Expr { return Select(args, p.Positions(true)) }

// Outputs returns those of args that the call computes.
func (p CallPattern) Outputs(args []core.Expr) []core.Expr {
	return Select(args, p.Positions(false))
}

// Describe says in words what the call knows.
func (p CallPattern) Describe() string {
	known := p.Positions(true)
	switch len(known) {
	case 0:
		return "no argument known"
	case len(p):
		return Arguments(known) + " known"
	}
	return "only " + Arguments(known) + " known"
}

// Select returns the arguments at the given positions.
func Select(args []core.Expr, positions []int) []core.Expr {
	selected := make([]core.Expr, len(positions))
	for i, position := range positions {
		selected[i] = args[position]
	}
	return selected
}

// Arguments names positions as people count them: "arguments 1, 2 and 4".
func Arguments(positions []int) string {
	words := make([]string, len(positions))
	for i, position := range positions {
		words[i] = strconv.Itoa(position + 1)
	}
	last := len(words) - 1
	if last == 0 {
		return "argument " + words[0]
	}
	return fmt.Sprintf("arguments %s and %s", strings.Join(words[:last], ", "), words[last])
}
