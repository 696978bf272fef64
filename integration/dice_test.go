package integration

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"pgregory.net/rapid"
)

// dice makes the random choices of one statement.
type dice struct{ *rand.Rand }

// statements draws one seed for each statement, so that rapid shrinks a program by leaving statements out.
func statements(t *rapid.T, label string, least, most int, build func(dice) string) []string {
	salt := rapid.Uint64().Draw(t, "salt")
	var texts []string
	for _, seed := range rapid.SliceOfNDistinct(rapid.Uint64(), least, most, rapid.ID).Draw(t, label) {
		texts = append(texts, build(dice{rand.New(rand.NewPCG(seed, salt))}))
	}
	return texts
}

func (d dice) of(choices ...string) string { return choices[d.IntN(len(choices))] }

func (d dice) chance(percent int) bool { return d.IntN(100) < percent }

func (d dice) number(low, high int) string { return fmt.Sprint(low + d.IntN(high-low+1)) }

// some joins between least and most results of build.
func (d dice) some(least, most int, separator string, build func() string) string {
	parts := make([]string, least+d.IntN(most-least+1))
	for i := range parts {
		parts[i] = build()
	}
	return strings.Join(parts, separator)
}
