package digits

import (
	"math"
	"strconv"
	"testing"
)

func TestAgreesWithStrconv(t *testing.T) {
	numbers := []int32{math.MaxInt32, math.MinInt32}
	for n := int64(0); n <= math.MaxInt32; n += 1 + n/5000 {
		numbers = append(numbers, int32(n), int32(-n))
	}
	for power := int32(10); power <= 1e8; power *= 10 {
		numbers = append(numbers, power-1, power, 10*power-1)
	}
	for _, n := range numbers {
		if got, want := string(Append([]byte("x"), n)), "x"+strconv.Itoa(int(n)); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
}

func BenchmarkAppend(b *testing.B) {
	buffer := make([]byte, 0, 64)
	b.Run("digits", func(b *testing.B) {
		for n := int32(0); b.Loop(); n = (n + 7919) % 1_000_000 {
			buffer = Append(buffer[:0], n)
		}
	})
	b.Run("strconv", func(b *testing.B) {
		for n := int32(0); b.Loop(); n = (n + 7919) % 1_000_000 {
			buffer = strconv.AppendInt(buffer[:0], int64(n), 10)
		}
	})
}
