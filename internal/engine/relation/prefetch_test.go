package relation

import "testing"

// Many copies of the fact "a." reserve slots for a table that has no words.
func TestPrefetchTakesATableWithNoColumns(t *testing.T) {
	var r Relation
	r.Reserve(100)
	r.Insert(nil)
	r.Prefetch(nil, 0, 1)
	if _, found := r.Find(nil); !found {
		t.Error("the tuple is lost")
	}
}
