package relation

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

func TestTableAgreesWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var table Table
	for _, round := range []struct{ arity, values int32 }{{2, 200}, {3, 30}, {1, 5}, {0, 1}, {2, 100}} {
		table.Reset(int(round.arity))
		rows := map[[3]term.Term]Row{}
		for range 30_000 {
			var key [3]term.Term
			for i := range round.arity {
				key[i] = term.SmallInt(random.Int32N(round.values))
			}
			want, known := rows[key]
			if !known {
				want = Row(len(rows))
			}
			_, found := table.Find(key[:round.arity])
			row, added := table.Insert(key[:round.arity])
			rows[key] = want
			if found != known || added == known || row != want || !slices.Equal(table.At(row), key[:round.arity]) {
				t.Fatalf("%v: row %d, found %v, added %v; want row %d, known %v", key, row, found, added, want, known)
			}
		}
	}
}

func TestIndexFollowsGrowth(t *testing.T) {
	terms := term.NewStore()
	f := terms.Functor(terms.Name("f"), 1)
	r := &Relation{Table: Table{Arity: 2}}
	index := r.Index(terms, []Path{{Column: 1, Subterms: []Subterm{{f, 0}}}}, false)
	want := map[term.Term][]Row{}
	for i := range int32(10_000) {
		key := term.SmallInt(i % 7)
		if i%3 == 0 {
			r.Insert([]term.Term{term.SmallInt(i), key}) // another shape
			continue
		}
		row, _ := r.Insert([]term.Term{term.SmallInt(i), terms.Make(f, []term.Term{key})})
		want[key] = append(want[key], row)
		if i%100 == 1 {
			index.CatchUp()
		}
	}
	index.CatchUp()
	for key, rows := range want {
		if first, end := index.Find([]term.Term{key}); !slices.Equal(index.Rows[first:end], rows) {
			t.Errorf("key %d has %d rows, want %d", key.Small(), end-first, len(rows))
		}
	}
}

func BenchmarkInsert(b *testing.B) {
	const rows = 1 << 21
	for name, prefetch := range map[string]bool{"plain": false, "prefetched": true} {
		b.Run(name, func(b *testing.B) {
			r := &Relation{Table: Table{Arity: 1}}
			records := make([]term.Term, PrefetchRecords)
			random := rand.New(rand.NewPCG(1, 1))
			for b.Loop() {
				for i := range records {
					records[i] = term.Term(random.Int32N(rows))
				}
				if prefetch {
					r.Prefetch(records, 1, len(records))
				}
				for i := range records {
					r.Insert(records[i : i+1])
				}
			}
		})
	}
}
