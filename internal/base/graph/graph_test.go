package graph

import (
	"math/rand/v2"
	"testing"
)

func TestComponentsAgreeWithPaths(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		g := make(Graph, 8)
		for range random.IntN(16) {
			g.Add(random.IntN(len(g)), random.IntN(len(g)))
		}
		_, of := g.Components()
		for from := range g {
			for to := range g {
				there := g.Path(from, to) != nil
				back := g.Path(to, from) != nil
				if (of[from] == of[to]) != (there && back) || there && of[from] < of[to] {
					t.Fatalf("%v: components %v are wrong for %d and %d", g, of, from, to)
				}
			}
		}
	}
}
