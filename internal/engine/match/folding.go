package match

import (
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// folding is a machine's state while it evaluates a fold. Elements make no calls, so there is one at a time.
type folding struct {
	*fold
	terms  *term.Builder
	inputs []term.Term
	// guards holds the known ones.
	guards []guard
	total  subtotal
	// mayStop says that more tuples can move the value only one way, and that it is only compared.
	mayStop bool
	seen    relation.Table

	frame     Frame
	registers []term.Term
	record    []term.Term
	intervals intervals
	memos     map[*fold]*memo
}

type guard struct {
	comparison term.Comparison
	bound      term.Term
}

// A subtotal is what some tuples of a fold come to: a sum or a count, or the best value of #min or #max.
type subtotal struct {
	sum  int64
	best term.Term
	// isComplete says that they are all its tuples.
	isComplete bool
}

// A memo holds the subtotals of a fold by its inputs, as the table of calls would.
type memo struct {
	inputs relation.Table
	totals []subtotal
}

const (
	// leastRemembered is from how many candidates on finding a subtotal costs more than keeping it.
	leastRemembered = 8
	// maxMemos bounds the folds that a machine remembers. It is not told when one has run for the last time.
	maxMemos = 256
)

// answerByFold answers a frame that waits for an aggregate. It reports false if that takes the call after all.
func (m *Machine) answerByFold(f *Frame, s *loop) bool {
	w := &m.folding
	w.begin(m, f, s)
	isTotal, isMonotone := w.intervals.check(m.Terms.Store, w.checks, w.inputs, nil)
	if !isTotal {
		return false
	}
	assigns := s.width > 1
	w.mayStop = isMonotone && !assigns
	m.findSubtotal()
	// The call reports a sum that is too large to assign, and compares one in 64 bits.
	if !term.Fits(w.total.sum) {
		return false
	}

	value := w.value()
	holds := true
	for _, g := range w.guards {
		holds = holds && g.comparison.Accepts(m.Terms.Compare(value, g.bound))
	}
	for i, r := range s.guards {
		holds = holds && (r != 0 || s.literal.Aggregate.Guards[i].Comparison.Accepts(0))
	}
	condition := relation.Impossible
	if holds != (s.literal.Sign == core.Not) {
		condition = relation.Certain
	} else if w.cutoff != nil && (w.cutoff.ofGuard || isMonotone && w.isDecided()) {
		m.cutOff(f)
	}
	w.record = append(w.record[:0], value)
	m.Assume(f, condition, w.record)
	return true
}

func (w *folding) begin(m *Machine, f *Frame, s *loop) {
	w.fold = s.fold
	w.terms = m.Terms
	w.inputs = append(w.inputs[:0], m.gather(s.key, f.registers)...)
	w.guards = w.guards[:0]
	if w.isConditional {
		w.guards = append(w.guards, guard{term.Equal, term.SmallInt(0)})
	}
	for i, r := range s.guards {
		if r != 0 {
			w.guards = append(w.guards, guard{s.literal.Aggregate.Guards[i].Comparison, f.registers[r]})
		}
	}
}

// findSubtotal adds up enough tuples to answer, unless the machine remembers them.
func (m *Machine) findSubtotal() {
	w := &m.folding
	known := w.memos[w.fold]
	if known != nil {
		if row, found := known.inputs.Find(w.inputs); found {
			w.total = known.totals[row]
			if !w.total.isComplete && !w.stops() {
				// Yet other guards may follow. Going to the end keeps the work within twice that of a call.
				w.mayStop = false
				m.addTuples()
				known.totals[row] = w.total
			}
			return
		}
	}
	before := m.Ticks
	m.addTuples()
	if m.Ticks-before < leastRemembered {
		return
	}
	if known == nil {
		if w.memos == nil || len(w.memos) == maxMemos {
			w.memos = map[*fold]*memo{}
		}
		known = &memo{inputs: relation.Table{Arity: len(w.inputs)}}
		w.memos[w.fold] = known
	}
	known.inputs.Insert(w.inputs)
	known.totals = append(known.totals, w.total)
}

// addTuples starts from nothing, and goes through the elements until the guards are decided.
func (m *Machine) addTuples() {
	w := &m.folding
	w.total = subtotal{best: w.worst(m.Terms.Store)}
	w.seen.Reset(w.width)
	for _, e := range w.elements {
		if w.stops() {
			return
		}
		isAdded := e.sorted != nil && m.addSorted(e.sorted)
		if !isAdded && !m.addMatches(e.join) {
			return
		}
	}
	w.total.isComplete = true
}

// addMatches adds the tuples of an element one by one, and reports whether it came to their end.
func (m *Machine) addMatches(join *Join) bool {
	w := &m.folding
	for m.startElement(join); m.nextTuple(); {
		if w.isExtreme() {
			w.total.best = w.better(m.Terms.Store, w.total.best, w.record[0])
		} else if w.isConditional || w.isNew() {
			w.total.sum += w.weight(m.Terms.Store, w.record)
		}
		if w.stops() {
			return false
		}
		if join.bestFirst != 0 {
			w.frame.endLoop(join.bestFirst)
		}
	}
	return true
}

func (m *Machine) startElement(join *Join) {
	w := &m.folding
	if len(w.registers) < join.Registers() {
		w.registers = make([]term.Term, 2*join.Registers())
	}
	m.Start(&w.frame, join, w.registers[:join.Registers()], w.inputs)
}

// nextTuple puts the next match of the element in the record, and reports whether there is one.
func (m *Machine) nextTuple() bool {
	w := &m.folding
	if m.next(&w.frame) != Matched {
		return false
	}
	w.record = w.frame.AppendMatch(w.record[:0])
	return true
}

// isNew reports whether the tuple in the record comes for the first time.
func (w *folding) isNew() bool {
	_, added := w.seen.Insert(w.record)
	return added
}

func (w *folding) value() term.Term {
	if w.isExtreme() {
		return w.total.best
	}
	return w.terms.MakeInt(int32(w.total.sum))
}

func (w *folding) stops() bool { return w.mayStop && term.Fits(w.total.sum) && w.isDecided() }

// isDecided reports whether the guards say the same of the subtotal and of all values beyond it.
func (w *folding) isDecided() bool {
	value := w.value()
	beyond := w.growth().order()
	allDecided := true
	for _, g := range w.guards {
		order := w.terms.Compare(value, g.bound)
		holds := g.comparison.Accepts(order)
		isDecided := order != -beyond && holds == g.comparison.Accepts(beyond)
		if isDecided && !holds {
			return true
		}
		allDecided = allDecided && isDecided
	}
	return allDecided
}

// weight returns what a tuple adds to a count or a sum.
func (f *fold) weight(terms *term.Store, tuple []term.Term) int64 {
	if f.function == core.Count {
		return 1
	}
	weight, _ := terms.Int(tuple[0])
	return int64(weight)
}

// worst returns the value of #min or #max without tuples.
func (f *fold) worst(terms *term.Store) term.Term {
	if f.function == core.Min {
		return terms.Sup
	}
	return terms.Inf
}

// better returns the value of #min or #max for two terms.
func (f *fold) better(terms *term.Store, x, y term.Term) term.Term {
	if terms.Compare(y, x) == f.growth().order() {
		return y
	}
	return x
}
