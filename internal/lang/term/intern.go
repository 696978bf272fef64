package term

import (
	"sync"
	"sync/atomic"
)

const (
	// A goroutine that needs a shard while another moves it must wait. With
	// this many, a move is short, and the others seldom come by during it.
	shardBits  = 10
	firstSlots = 16
	// sampleRate is how many insertions one counted insertion stands for.
	// Counting them all would make the cores fight over the counter.
	sampleRate = 8
	// frozen closes an empty slot of a shard that is being moved.
	frozen = ^uint64(0)
)

// An Interner stores each sequence of words once. Any number of goroutines may
// use it at once. Addresses depend on their timing, so nothing that reaches the
// output may depend on the order of addresses.
type Interner struct {
	arena *Arena
	lead  int
	// A slot holds a record's hash in its upper half and its cell in the lower.
	slots  [1 << shardBits]atomic.Pointer[[]uint64]
	shards [1 << shardBits]struct {
		moving sync.Mutex
		count  atomic.Int64
	}
}

// NewInterner returns an interner whose records live in arena. Each record is
// preceded by lead zeroed words for the caller's own use.
func NewInterner(arena *Arena, lead int) *Interner {
	in := &Interner{arena: arena, lead: lead}
	tables := make([][]uint64, len(in.slots))
	slots := make([]uint64, len(in.slots)*firstSlots)
	for i := range tables {
		tables[i] = slots[i*firstSlots:][:firstSlots]
		in.slots[i].Store(&tables[i])
	}
	return in
}

// Hash mixes a seed and a sequence of words.
func Hash(seed Term, words []Term) uint64 {
	const multiplier = 0x9E3779B97F4A7C15
	h := (uint64(seed) + 1) * multiplier
	for _, w := range words {
		h = (h ^ h>>29 ^ uint64(w)) * multiplier
	}
	return (h ^ h>>32) * multiplier
}

// Intern returns the cell of the record head, rest..., adding it if it is new.
// The head, or the first word of rest, must determine the length of rest.
func (in *Interner) Intern(al *Allocator, head Term, rest []Term) (cell Cell, added bool) {
	hash := Hash(head, rest)
	shard := hash >> (64 - shardBits)
	tag := uint32(hash >> (32 - shardBits))
	var fresh Cell
	for {
		table := in.slots[shard].Load()
		slots := *table
		mask := uint32(len(slots) - 1)
		for i, left := tag&mask, len(slots)/2; left > 0; i, left = (i+1)&mask, left-1 {
			slot := atomic.LoadUint64(&slots[i])
			if slot == 0 {
				if fresh == 0 {
					fresh = in.write(al, head, rest)
				}
				if atomic.CompareAndSwapUint64(&slots[i], 0, uint64(tag)<<32|uint64(fresh)) {
					if hash>>16%sampleRate == 0 && in.shards[shard].count.Add(sampleRate) > int64(len(slots))*5/8 {
						in.grow(shard, table)
					}
					return fresh, true
				}
				slot = atomic.LoadUint64(&slots[i])
			}
			if slot == frozen {
				break
			}
			if uint32(slot>>32) == tag && in.holds(Cell(slot), head, rest) {
				return Cell(slot), false
			}
		}
		in.grow(shard, table)
	}
}

func (in *Interner) write(al *Allocator, head Term, rest []Term) Cell {
	cell, record := al.Alloc(in.lead + 1 + len(rest))
	record = record[in.lead:]
	record[0] = head
	for i, w := range rest {
		record[i+1] = w
	}
	return cell + Cell(in.lead)
}

func (in *Interner) holds(cell Cell, head Term, rest []Term) bool {
	record := in.arena.At(cell)
	if record[0] != head {
		return false
	}
	for i, w := range rest {
		if record[i+1] != w {
			return false
		}
	}
	return true
}

// grow moves a shard into a larger table, unless another goroutine already has.
func (in *Interner) grow(shard uint64, table *[]uint64) {
	in.shards[shard].moving.Lock()
	defer in.shards[shard].moving.Unlock()
	if in.slots[shard].Load() != table {
		return
	}
	old := *table
	slots := make([]uint64, 2*len(old))
	mask := uint32(len(slots) - 1)
	for i := range old {
		slot := atomic.LoadUint64(&old[i])
		if slot == 0 {
			if atomic.CompareAndSwapUint64(&old[i], 0, frozen) {
				continue
			}
			slot = atomic.LoadUint64(&old[i])
		}
		j := uint32(slot>>32) & mask
		for slots[j] != 0 {
			j = (j + 1) & mask
		}
		slots[j] = slot
	}
	in.slots[shard].Store(&slots)
}
