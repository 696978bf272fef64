package compose

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/emit/text"
	"github.com/fp2ground/fp2ground/frontend"
	"github.com/fp2ground/fp2ground/internal/dev/snapshot"
	"github.com/fp2ground/fp2ground/internal/job"
)

// TestSnapshots follows each program through all stages. Update with: go test ./compose -update
func TestSnapshots(t *testing.T) {
	snapshot.Each(t, "testdata/*.txtar", func(t *testing.T, input txtar.File) []txtar.File {
		var orders []string
		options := config.Options{Profile: true, Stats: func(stats config.Stats) {
			for _, cost := range stats.Profile {
				for _, order := range cost.JoinOrders {
					orders = append(orders, fmt.Sprintf("line %2d: %s\n", cost.Line, order))
				}
			}
		}}
		p := split(t, input.Name, string(input.Data), options)
		_, rules := job.Unwrap(p.Program())
		ground := groundText(t, p)
		slices.Sort(orders)
		return []txtar.File{
			{Name: "core rules", Data: []byte(rules.String())},
			{Name: "outline", Data: []byte(p.Outline().Text())},
			{Name: "plan", Data: []byte(p.planned().made.Plan.String())},
			{Name: "join orders", Data: []byte(strings.Join(orders, ""))},
			{Name: "ground text", Data: []byte(ground)},
		}
	})
}

func split(t *testing.T, name, source string, options config.Options) *Plan {
	t.Helper()
	sources := []config.Source{{Name: name, Reader: strings.NewReader(source)}}
	program, err := frontend.Load(t.Context(), sources, options)
	if err != nil {
		t.Fatal(err)
	}
	p, err := Split(t.Context(), program)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func groundText(t *testing.T, p *Plan) string {
	t.Helper()
	var out strings.Builder
	if err := p.Ground(t.Context(), text.New(&out)); err != nil {
		t.Error(err)
	}
	return out.String()
}

// Under the race detector, this also shows that no stage writes to what it is given.
func TestStagesChangeNothing(t *testing.T) {
	first := split(t, "in.lp", `e(1,2). e(2,3). { on(X) } :- e(X,_).  r(X,Y) :- e(X,Y), on(X).
		r(X,Z) :- r(X,Y), r(Y,Z).
		n(0). n(s(X)) :- n(X).  big :- #count { X : r(X,_); z : big } > 1.  r(1,Y)? big? n(s(0))?`, config.Options{})
	want := groundText(t, first)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			again, err := Split(t.Context(), first.Program())
			if err != nil || groundText(t, again) != want || groundText(t, first) != want {
				t.Errorf("another run differs from the first, or fails: %v", err)
			}
		})
	}
	group.Wait()
}

func TestOptionalDemandFallsBack(t *testing.T) {
	const counter = "n(0). n(X+1) :- n(X), X >= 0, X != %d. n(4)? n(%d)?"
	for name, program := range map[string]string{
		"few atoms, many calls": fmt.Sprintf(counter, 5, 300_000_000),
		"many atoms, few calls": fmt.Sprintf(counter, 300_000_000, 200_000),
	} {
		var last config.Stats
		out := groundText(t, split(t, "in.lp", program, config.Options{Stats: func(s config.Stats) { last = s }}))
		if !strings.Contains(out, "#show n(4).") || last.Calls+last.Atoms > 1_000_000 {
			t.Errorf("%s: %d calls and %d atoms give\n%s", name, last.Calls, last.Atoms, out)
		}
	}
}
