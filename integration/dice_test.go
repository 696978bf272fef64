package integration

import (
	"math/rand/v2"

	"pgregory.net/rapid"
)

// dice makes the random choices of one statement.
type dice struct{ *rand.Rand }

// draws draws one seed for each item, so that rapid shrinks a program by leaving statements out.
func draws[T any](t *rapid.T, label string, least, most int, build func(dice) T) (items []T) {
	salt := rapid.Uint64().Draw(t, "salt")
	for _, seed := range rapid.SliceOfNDistinct(rapid.Uint64(), least, most, rapid.ID).Draw(t, label) {
		items = append(items, build(dice{rand.New(rand.NewPCG(seed, salt))}))
	}
	return items
}

func (d dice) of(choices ...string) string { return choices[d.IntN(len(choices))] }

func (d dice) chance(percent int) bool { return d.IntN(100) < percent }
