// Package workload holds the programs on which speed is measured.
package workload

import (
	"embed"
	"fmt"
	"math/rand/v2"
	"strings"
)

//go:embed programs
var programs embed.FS

// A Workload is a program with generated facts.
type Workload struct {
	Name string
	// Size is that of the benchmark, and Small one that can be solved at once.
	Size, Small int
	Encoding    Encoding
	facts       func(w *writer, size int)
}

// An Encoding says how a workload is written, and so what is measured of it.
type Encoding string

// The encodings. Plain, incremental and cyclic ones are measured only until the answer.
const (
	GroundingOnly Encoding = ""
	Tuned         Encoding = "tuned"
	Plain         Encoding = "plain"
	Incremental   Encoding = "incremental"
	// Cyclic ones have a constraint that no rewriting shrinks, and that is lazy under --solve.
	Cyclic Encoding = "cyclic"
)

// MeasuresGrounding reports whether grounding alone is measured. The recorded profile is trained on those workloads.
func (w Workload) MeasuresGrounding() bool { return w.Encoding == GroundingOnly || w.Encoding == Tuned }

// All lists the workloads.
var All = []Workload{
	{"inspections", 365, 30, Plain, func(w *writer, n int) { w.add("days(%d).", n) }},
	{"cables", 50, 3, Plain, func(w *writer, n int) { w.add("sites(%d).", n) }},
	{"trucks", 36, 4, Plain, func(w *writer, n int) {
		w.each(n, func(i int) { w.add("parcel(%d,%d).", i, 1+w.IntN(60)) })
	}},
	{"sweeper", 30, 3, Incremental, func(w *writer, n int) { w.add("#program base. side(%d).", n) }},
	{"duplicates", 200, 5, Cyclic, func(w *writer, n int) {
		w.add("record(1..%d).", n)
		w.each(n/2, func(int) { w.add("alike(%d,%d).", 1+w.IntN(n), 1+w.IntN(n)) })
		w.each(4*n, func(int) { w.add("apart(%d,%d).", 1+w.IntN(n), 1+w.IntN(n)) })
	}},
	{"channels", 100, 3, Cyclic, func(w *writer, n int) { w.add("station(1..%d).", n) }},
	{"reach", 1200, 10, GroundingOnly, func(w *writer, n int) {
		w.each(3*n, func(int) { w.add("link(%d,%d).", w.IntN(n), w.IntN(n)) })
	}},
	{"cousins", 1000, 12, GroundingOnly, func(w *writer, n int) {
		w.each(2*n, func(i int) { w.add("parent(%d,%d).", i/2+1, w.IntN(i/2+1)) })
	}},
	{"aliases", 400, 10, GroundingOnly, func(w *writer, n int) {
		variable := func() int { return w.IntN(4 * n) }
		w.each(4*n, func(int) { w.add("copy(x%d,x%d).", variable(), variable()) })
		w.each(n, func(i int) {
			w.add("new(x%d,site%d).", variable(), i)
			w.add("put(x%d,f%d,x%d).", variable(), w.IntN(4), variable())
			w.add("get(x%d,x%d,f%d).", variable(), variable(), w.IntN(4))
		})
	}},
	{"ruler", 120, 6, GroundingOnly, func(w *writer, n int) { w.add("length(%d).", n) }},
	{"frequencies", 15_000, 3, Tuned, func(w *writer, n int) {
		w.each(4*n, func(i int) { w.add("near(%d,%d).", i/4, (i/4+1+w.IntN(n-1))%n) })
	}},
	{"couriers", 70, 0, Tuned, func(w *writer, n int) { w.add("steps(%d).", n) }},
	{"shipping", 2000, 1, Tuned, func(w *writer, n int) {
		w.each(n, func(i int) { w.add("parcel(%d,%d).", i, 1+w.IntN(12)) })
	}},
	{"ledger", 500_000, 100, GroundingOnly, func(w *writer, n int) {
		w.each(n/20, func(i int) { w.add(`account(%d,"holder %[1]d").`, i) })
		w.each(n, func(i int) { w.add("transfer(%d,%d,sum(c%d,%d)).", i, w.IntN(n/20), w.IntN(50), w.IntN(1000)) })
	}},
	{"sorting", 1500, 8, GroundingOnly, func(w *writer, n int) { w.add("input(%s).", w.list(n, 1_000_000)) }},
	{"distances", 800, 3, GroundingOnly, func(w *writer, n int) {
		w.each(n, func(i int) {
			w.add("words(%d,%s,%s).", i, w.list(28, 5), w.list(28, 5))
			if !w.forGringo {
				w.add("distance(%d,N)?", i)
			}
		})
	}},
}

// HasQueries reports whether gringo needs another encoding, with the demand spelled out by hand.
func (w Workload) HasQueries() bool {
	_, err := programs.ReadFile("programs/" + w.Name + ".twin.lp")
	return err == nil
}

// Program returns the workload at a size, for fp2ground or for gringo.
func (w Workload) Program(size int, forGringo bool) string {
	name := w.Name
	if forGringo && w.HasQueries() {
		name += ".twin"
	}
	rules, _ := programs.ReadFile("programs/" + name + ".lp") // the tests read them all
	out := &writer{Rand: rand.New(rand.NewPCG(1, 2)), forGringo: forGringo}
	out.text.Write(rules)
	w.facts(out, size)
	return out.text.String()
}

type writer struct {
	*rand.Rand
	text      strings.Builder
	forGringo bool
}

func (w *writer) add(format string, args ...any) { fmt.Fprintf(&w.text, format+"\n", args...) }

func (*writer) each(count int, add func(int)) {
	for i := range count {
		add(i)
	}
}

// list returns random numbers below limit, as a list or as nested cells.
func (w *writer) list(length, limit int) string {
	items := make([]string, length)
	for i := range items {
		items[i] = fmt.Sprint(w.IntN(limit))
	}
	if w.forGringo {
		return "c(" + strings.Join(items, ",c(") + ",nil" + strings.Repeat(")", length)
	}
	return "[" + strings.Join(items, ",") + "]"
}
