// Package digits writes decimal numbers, which are most of the output. Its
// benchmark sets it beside strconv.
package digits

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"strconv"
)

// Append appends n in decimal.
func Append(out []byte, n int32) []byte {
	u := uint64(n)
	if n < 0 {
		out = append(out, '-')
		u = uint64(-int64(n))
	}
	if u < 10 {
		return append(out, byte('0'+u))
	}
	if u >= 1e8 {
		return strconv.AppendUint(out, u, 10)
	}
	// Divide in all lanes of one word at once: two halves of four digits, then
	// four pairs, then eight digits, with the first digit in the lowest byte.
	halves := u/1e4 | u%1e4<<32
	hundreds := halves * 10486 >> 20 & 0x0000007F_0000007F
	pairs := hundreds | (halves-100*hundreds)<<16
	tens := pairs * 103 >> 10 & 0x000F_000F_000F_000F
	word := tens | (pairs-10*tens)<<8
	leadingZeros := bits.TrailingZeros64(word) / 8
	start := len(out)
	if cap(out)-start < 8 {
		out = slices.Grow(out, 8)
	}
	binary.LittleEndian.PutUint64(out[start:start+8], (word|0x30303030_30303030)>>(8*leadingZeros))
	return out[:start+8-leadingZeros]
}
