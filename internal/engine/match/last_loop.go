package match

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// AppendFollowing appends the records of up to most matches that follow the frame's latest one, and returns
// their number. It takes only those that need no search: the other candidates of a last loop over stored atoms
// that tests nothing. Matches, ticks and polls are those of Next, which goes on from there.
func (m *Machine) AppendFollowing(f *Frame, records []term.Term, most int) ([]term.Term, int) {
	join, registers := f.Join, f.registers
	s := &join.loops[f.at]
	isLast := int(f.at) == len(join.loops)-2 && f.at >= f.floor
	if !isLast || s.kind != scan && s.kind != probe || len(s.ops) > 0 || join.cost != nil {
		return records, 0
	}
	at := s.cursorIn(registers)
	next, end := at.get()
	// The candidate at which the machine polls is left to Next.
	count := min(int(end-next), most, TicksPerPoll-1-int(m.Ticks%TicksPerPoll))
	at.set(next+uint32(count), end)
	m.Ticks += int64(count)

	v, record := s.view, join.record
	written := len(records)
	records = slices.Grow(records, count*len(record))[:written+count*len(record)]
	for place := next; place < next+uint32(count); place++ {
		row := relation.Row(place)
		if s.kind == probe {
			row = v.index.Rows[place]
		}
		tuple := v.words.From(row, v.arity)
		for _, l := range s.loads {
			registers[l.to] = tuple[l.column]
		}
		if s.ref != 0 {
			registers[s.ref] = v.conditions.Get(row).Word()
		}
		for _, r := range record {
			records[written] = registers[r]
			written++
		}
	}
	return records, count
}
