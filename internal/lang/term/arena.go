package term

import (
	"sync/atomic"

	"golang.org/x/sys/cpu"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// A Cell is the address of a word in an Arena. No record starts at cell 0.
type Cell uint32

const (
	chunkBits  = 18
	chunkWords = 1 << chunkBits
	// reservedCells keeps the lowest addresses free to serve as tags.
	reservedCells = 16
)

// An Arena holds records of 32-bit words. Records never move, so one goroutine
// may read them while another allocates, and they hold no pointers, so the
// garbage collector never scans them.
type Arena struct {
	// chunks[i] runs to the end of the block that chunk i lies in, so a record
	// larger than a chunk is still one slice.
	chunks [][]Term
	used   atomic.Int64
}

// NewArena returns an arena whose addresses fit in the given number of bits.
func NewArena(addressBits int) *Arena {
	return &Arena{chunks: make([][]Term, 1<<(addressBits-chunkBits))}
}

// At returns the words from c onward. The caller knows where the record ends.
func (a *Arena) At(c Cell) []Term {
	return a.chunks[c>>chunkBits][c&(chunkWords-1):]
}

// Frontier returns an address above every record so far, and below every
// record of an Allocator made later.
func (a *Arena) Frontier() Cell {
	return Cell(a.used.Load() << chunkBits)
}

// An Allocator hands out an arena's words to one goroutine.
type Allocator struct {
	arena *Arena
	free  []Term
	next  Cell
	// size is that of the latest block. The first ones are small, as many allocators need little.
	size int
	_    cpu.CacheLinePad // each belongs to another goroutine
}

// NewAllocator returns an allocator for one goroutine.
func (a *Arena) NewAllocator() Allocator {
	return Allocator{arena: a}
}

// Alloc returns the address and the words of a new record.
func (al *Allocator) Alloc(words int) (Cell, []Term) {
	if words >= len(al.free) {
		al.refill(words)
	}
	cell, record := al.next, al.free[:words]
	al.free = al.free[words:]
	al.next += Cell(words)
	return cell, record
}

func (al *Allocator) refill(words int) {
	a := al.arena
	count := (words+reservedCells)/chunkWords + 1
	end := int(a.used.Add(int64(count)))
	if end >= len(a.chunks) {
		diag.Abort(&diag.Exceeded{What: "the table of terms and calls is full"})
	}
	al.size = min(max(4*al.size, chunkWords/64, 2*(words+reservedCells)), count*chunkWords)
	block := make([]Term, al.size)
	for i := range count {
		a.chunks[end-count+i] = block[min(i*chunkWords, al.size):]
	}
	al.free = block[reservedCells:]
	al.next = Cell((end-count)<<chunkBits + reservedCells)
}
