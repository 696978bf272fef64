package relation

import (
	"math/bits"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A grid finds the rows of a dense table: one that holds a good share of all the combinations of its
// columns' values. Each combination has a cell of its own, so a lookup compares no tuples and meets no
// collision, and tuples that were derived together lie together.
//
// The address of a cell is the sum of one offset for each column. A column owns some bits of the address,
// and takes the next free one when its values have used those up. So a grid grows without moving a cell.
type grid struct {
	axes []axis
	// span is the number of addresses, a power of two, and values that of the offsets given out.
	span, values uint64
	// pages holds the cells. A page in which no tuple lies is nil.
	pages     []*page
	usedPages uint64
}

// An address is the place of a cell in a grid.
type address uint32

// A page holds a row plus one in each cell that has a tuple.
type page [pageCells]Row

const pageCells, mostAddresses = 1 << 10, 1 << 31

// A grid is given up where it would take much more memory than hashing, which has up to 2.7 slots for a row.
const (
	mostCellsPerRow = 4
	// A table may have as many cells again, up to mostExtraCells. A growing one then becomes a grid sooner.
	mostExtraCells = 1 << 20
	// mostAddressesPerRow bounds the list of pages. It also rules out a sparse table after a few of its rows.
	mostAddressesPerRow = 64
	// A value takes up to eight words of its axis. The first few are not counted, nor is the first page.
	leastRowsPerValue, freeValues = 4, 16
)

func mostValues(rows Row) uint64 { return freeValues + uint64(rows)/leastRowsPerValue }

// newGrid returns a grid of the rows of a table, or nil if that is not dense.
func newGrid(t *Table) *grid {
	g := &grid{axes: make([]axis, t.Arity), span: 1, pages: make([]*page, 1)}
	for i := range g.axes {
		g.axes[i].resize(leastAxisSlots)
	}
	// Pages are only counted at first, so that a failure leaves little garbage.
	wanted := new(page)
	// The first rows of any table have mostly new values, so an eighth of all rows is counted in advance.
	const headStart = 8
	for row := range t.count {
		at, fits := g.place(t.At(row), t.count)
		// A column with a new value in nearly every row is a key. It shows early, before its axis is large.
		if !fits || g.values > mostValues(row+t.count/headStart) {
			return nil
		}
		if g.pages[at/pageCells] == nil {
			if !g.countPage(t.count) {
				return nil
			}
			g.pages[at/pageCells] = wanted
		}
	}
	for i, p := range g.pages {
		if p != nil {
			g.pages[i] = new(page)
		}
	}
	for row := range t.count {
		at, _ := g.locate(t.At(row))
		g.pages[at/pageCells][at%pageCells] = row + 1
	}
	return g
}

// locate returns the address of a tuple, unless one of its values is new to its column.
func (g *grid) locate(tuple []term.Term) (at address, known bool) {
	axes := g.axes[:len(tuple)]
	for i, value := range tuple {
		slot := axes[i].slotOf(value)
		if slot.offsetPlusOne == 0 {
			return 0, false
		}
		at += slot.offsetPlusOne - 1
	}
	return at, true
}

// get returns the row at an address plus one, or zero.
func (g *grid) get(at address) Row {
	if p := g.pages[at/pageCells]; p != nil {
		return p[at%pageCells]
	}
	return 0
}

// find returns the row of a tuple.
func (g *grid) find(tuple []term.Term) (Row, bool) {
	at, known := g.locate(tuple)
	if !known {
		return 0, false
	}
	cell := g.get(at)
	return rowOrFirst(cell), cell != 0
}

// cellFor returns the cell of a tuple, or nil if a table of so many rows is too sparse with it.
func (g *grid) cellFor(tuple []term.Term, rows Row) *Row {
	at, fits := g.place(tuple, rows)
	if !fits {
		return nil
	}
	if g.pages[at/pageCells] == nil {
		if !g.countPage(rows) {
			return nil
		}
		g.pages[at/pageCells] = new(page)
	}
	return &g.pages[at/pageCells][at%pageCells]
}

// place is locate, but gives new values their offsets as long as a table of so many rows can afford that.
func (g *grid) place(tuple []term.Term, rows Row) (at address, fits bool) {
	axes := g.axes[:len(tuple)]
	for i, value := range tuple {
		slot := axes[i].slotOf(value)
		if slot.offsetPlusOne == 0 {
			if !g.addValue(&axes[i], value, rows) {
				return 0, false
			}
			slot = axes[i].slotOf(value)
		}
		at += slot.offsetPlusOne - 1
	}
	return at, true
}

func (g *grid) addValue(a *axis, value term.Term, rows Row) bool {
	g.values++
	if g.values > mostValues(rows) {
		return false
	}
	if a.isFull() {
		if 2*g.span > min(mostAddressesPerRow*uint64(rows), mostAddresses) {
			return false
		}
		a.owned |= address(g.span)
		g.span *= 2
		g.pages = append(g.pages, make([]*page, max(1, int(g.span/pageCells))-len(g.pages))...)
	}
	a.add(value)
	return true
}

// countPage counts one more page, and reports whether a table of so many rows can afford it.
func (g *grid) countPage(rows Row) bool {
	g.usedPages++
	cells := mostCellsPerRow * uint64(rows)
	return (g.usedPages-1)*pageCells <= cells+min(cells, mostExtraCells)
}

// An axis gives each value of a column its offset. They go by the order of the rows, never by a term's address.
type axis struct {
	// slots is a hash table that is at most half full. A hash loses its lowest shift bits.
	slots []axisSlot
	shift uint8
	count int
	// owned holds the bits that offsets may have, and last is the latest offset.
	owned, last address
}

type axisSlot struct {
	value         term.Term
	offsetPlusOne address
}

const leastAxisSlots = 16

// slotOf returns the slot of a value, or else the free one for it.
func (a *axis) slotOf(value term.Term) *axisSlot {
	// The golden ratio spreads evenly spaced values, as those of a column often are, with hardly a collision.
	const multiplier = 0x9E3779B9
	for i := int(uint32(value) * multiplier >> (a.shift % 32)); ; i = (i + 1) & (len(a.slots) - 1) {
		if slot := &a.slots[i]; slot.value == value || slot.offsetPlusOne == 0 {
			return slot
		}
	}
}

func (a *axis) isFull() bool { return a.count > 0 && a.last == a.owned }

// add gives a new value the next offset. The axis must not be full.
func (a *axis) add(value term.Term) {
	if a.count > 0 {
		// With the bits of other axes set, the carry passes through them.
		a.last = ((a.last | ^a.owned) + 1) & a.owned
	}
	a.count++
	if 2*a.count > len(a.slots) {
		a.resize(2 * len(a.slots))
	}
	*a.slotOf(value) = axisSlot{value, a.last + 1}
}

func (a *axis) resize(size int) {
	old := a.slots
	a.slots = make([]axisSlot, size)
	a.shift = uint8(32 - bits.TrailingZeros(uint(size)))
	for _, slot := range old {
		if slot.offsetPlusOne != 0 {
			*a.slotOf(slot.value) = slot
		}
	}
}
