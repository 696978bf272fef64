package term

// A Filter is a Bloom filter of constants, with one bit for each. Constants may share a bit.
type Filter [1024]uint64

func (f *Filter) bit(t Term) (word *uint64, mask uint64) {
	cell := t >> 1
	return &f[cell/64%Term(len(f))], 1 << (cell % 64)
}

// Add adds a constant.
func (f *Filter) Add(t Term) {
	word, mask := f.bit(t)
	*word |= mask
}

// MayHave reports false if the constant has not been added.
func (f *Filter) MayHave(t Term) bool {
	word, mask := f.bit(t)
	return *word&mask != 0
}

// Merge adds all constants of another filter.
func (f *Filter) Merge(other *Filter) {
	for i, word := range other {
		f[i] |= word
	}
}
