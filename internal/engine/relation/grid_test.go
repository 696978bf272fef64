package relation

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

type triple [3]term.Term

func tripleOf(x, y, z int32) triple {
	return triple{term.SmallInt(x), term.SmallInt(y), term.SmallInt(z)}
}

func TestGridAgreesWithAMap(t *testing.T) {
	const tuples = 40_000
	random := rand.New(rand.NewPCG(1, 1))
	below := random.Int32N
	dense := func(int32) triple { return tripleOf(below(40), below(5), below(100)) }
	for name, c := range map[string]struct {
		tuple func(i int32) triple
		// forms lists what the table is in turn, from 2000 tuples on.
		forms []string
	}{
		"a product in order": {func(i int32) triple { return tripleOf(i/150, i/50%3, i%50) }, []string{"grid"}},
		"a growing last column": {
			func(i int32) triple { return tripleOf(i%20, i/20%20, i/400) }, []string{"grid"},
		},
		"filling up": {dense, []string{"hash", "grid"}},
		"sparse":     {func(int32) triple { return tripleOf(below(999), below(999), below(99)) }, []string{"hash"}},
		"a key":      {func(i int32) triple { return tripleOf(i, i%2, 0) }, []string{"hash"}},
		"dense, then a diagonal": {func(i int32) triple {
			if i < tuples/2 {
				return dense(i)
			}
			return tripleOf(i, i, i)
		}, []string{"hash", "grid", "hash"}},
	} {
		table := Table{Arity: 3, GridRows: 1}
		rows := map[triple]Row{}
		var forms []string
		for i := range int32(tuples) {
			key := c.tuple(i)
			want, known := rows[key]
			if !known {
				want = Row(len(rows))
			}
			rows[key] = want
			_, found := table.Find(key[:])
			if row, added := table.Insert(key[:]); found != known || added == known || row != want {
				t.Fatalf("%s: %v has row %d, found %v, added %v; want row %d", name, key, row, found, added, want)
			}
			if i >= 2000 {
				forms = slices.Compact(append(forms, formOf(&table)))
			}
		}
		for key, want := range rows {
			if row, found := table.Find(key[:]); !found || row != want {
				t.Fatalf("%s: %v has row %d at the end, want %d", name, key, row, want)
			}
		}
		if !slices.Equal(forms, c.forms) {
			t.Errorf("%s: the table is %v, want %v", name, forms, c.forms)
		}
	}
}

func formOf(t *Table) string {
	if t.grid != nil {
		return "grid"
	}
	return "hash"
}

// Past its first rows, this table has so few values that only the count of pages tells that it is sparse.
func TestGridIsGivenUpForItsPages(t *testing.T) {
	const columns, fullRows = 1000, 40
	table := Table{Arity: 2, GridRows: 1}
	for i := range int32(columns * fullRows) {
		table.Insert([]term.Term{term.SmallInt(i / columns), term.SmallInt(i % columns)})
	}
	if table.grid == nil {
		t.Fatal("a full product is hashed")
	}
	for x := int32(fullRows); x < 1000; x++ {
		table.Insert([]term.Term{term.SmallInt(x), term.SmallInt(0)})
		if g := table.grid; g != nil && g.usedPages > 1+2*mostCellsPerRow*uint64(table.Len())/pageCells {
			t.Fatalf("%d pages for %d rows", g.usedPages, table.Len())
		}
	}
	if table.grid != nil {
		t.Error("a table with one in 25 combinations is a grid")
	}
}

func TestDropKnownKeepsTheNewTuplesInOrder(t *testing.T) {
	for form, gridRows := range map[string]Row{"hash": 0, "grid": 1} {
		random := rand.New(rand.NewPCG(1, 1))
		r := &Relation{Table: Table{Arity: 3, GridRows: gridRows}}
		var known, dropped int
		for block := range int32(400) {
			var tuples, want []term.Term
			for range PrefetchRecords {
				key := tripleOf(random.Int32N(1+block/4), random.Int32N(10), random.Int32N(10))
				tuples = append(tuples, key[:]...)
				if _, found := r.Find(key[:]); found {
					known++
				} else {
					want = append(want, key[:]...)
				}
			}
			kept := r.DropKnown(tuples)
			dropped += PrefetchRecords - len(kept)/3
			got := slices.Concat(slices.DeleteFunc(slices.Collect(slices.Chunk(kept, 3)), func(tuple []term.Term) bool {
				_, found := r.Find(tuple)
				return found
			})...)
			if !slices.Equal(got, want) {
				t.Fatalf("%s: the new tuples of block %d are %v, want %v", form, block, got, want)
			}
			for tuple := range slices.Chunk(kept, 3) {
				r.Insert(tuple)
			}
		}
		if formOf(&r.Table) != form || dropped < known*99/100 {
			t.Errorf("%s: a %s has dropped %d of %d known tuples", form, formOf(&r.Table), dropped, known)
		}
	}
}
