package match

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// MaxInterval is how many values an interval may stand for. Solvers take only about twice as many atoms.
const MaxInterval = 1 << 27

// open sets the cursor of a loop to its candidates.
func (m *Machine) open(s *loop, registers []term.Term) {
	var first, end uint32
	switch s.kind {
	case scan:
		first = uint32(s.view.low)
		end = uint32(s.view.high)
	case probe:
		first, end = m.openProbe(s, registers)
	case apply:
		first, end = m.openFunction(s, registers)
	default:
		first, end = m.openRange(s, registers)
	}
	s.cursorIn(registers).set(first, end)
}

func (m *Machine) openProbe(s *loop, registers []term.Term) (first, end uint32) {
	v, index := s.view, s.view.index
	first, end = index.Find(m.gather(s.key, registers))
	if first == end {
		return first, end
	}
	// The rows of a group ascend, so those of the window lie together.
	if v.low > 0 {
		hidden, _ := slices.BinarySearch(index.Rows[first:end], v.low)
		first += uint32(hidden)
	}
	if v.high < index.Covered() && index.Rows[end-1] >= v.high {
		visible, _ := slices.BinarySearch(index.Rows[first:end], v.high)
		end = first + uint32(visible)
	}
	for _, l := range s.limits {
		first, end = index.Narrow(first, end, l.comparison, registers[l.bound])
	}
	return first, end
}

// stopsAtFirst reports whether only the first match of a join counts, so that an interval is seldom used up.
func (p *Join) stopsAtFirst() bool {
	head := p.Clause.Rule.Head
	return len(head) == 1 && head[0].Pred.Search.Keep == core.KeepFirst
}

func (m *Machine) openRange(s *loop, registers []term.Term) (first, end uint32) {
	low, lowIsInt := m.Terms.Int(registers[s.key[0]])
	high, highIsInt := m.Terms.Int(registers[s.key[1]])
	switch {
	case !lowIsInt || !highIsInt:
		m.noteInterval(s.literal.Span, registers[s.key[0]], registers[s.key[1]])
		return 0, 0
	case high < low:
		return 0, 0
	case int64(high)-int64(low) >= MaxInterval && !m.frame.Join.stopsAtFirst():
		diag.Abort(diag.Errorf(s.literal.Span, "the interval %d..%d has more than %d values", low, high, MaxInterval).
			Hintf("narrow it, or bind its variable by an atom or a query, so that it only tests"))
	}
	return uint32(low), uint32(high) + 1
}
