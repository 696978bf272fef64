package term

import (
	"math"
	"testing"
)

// edges holds the integers near which operators change their behaviour, in ascending order.
var edges = []int64{math.MinInt32, -65536, -3, -2, -1, 0, 1, 2, 3, 31, 65536, math.MaxInt32}

// eachInterval calls visit with each interval between two edges, and the edges in it.
func eachInterval(visit func(Interval, []int64)) {
	for low := range edges {
		for high := low; high < len(edges); high++ {
			visit(Interval{edges[low], edges[high]}, edges[low:high+1])
		}
	}
}

func TestRangesHoldAllResults(t *testing.T) {
	for op := range Op(len(operators)) {
		eachInterval(func(x Interval, lefts []int64) {
			eachInterval(func(y Interval, rights []int64) {
				results, alwaysDefined := op.Range(x, y)
				for _, left := range lefts {
					for _, right := range rights {
						value, isDefined := operators[op].value(left, right)
						hasValue := isDefined && Fits(value)
						isOutside := hasValue && (value < results.Low || value > results.High)
						if isOutside || !hasValue && alwaysDefined && results.Fits() {
							t.Fatalf("%d %v %d is %d, but %v and %v give %v", left, op, right, value, x, y, results)
						}
					}
				}
			})
		})
	}
}

func TestInversesGiveTheOperandBack(t *testing.T) {
	operands := [2]int64{7, -3}
	for op := range Op(len(operators)) {
		result, _ := operators[op].value(operands[0], operands[1])
		for unknown := range operators[op].inverses {
			inverse := op.MustInverse(unknown)
			x, y := result, operands[1-unknown]
			if inverse.ResultLast {
				x, y = y, x
			}
			if got, _ := operators[inverse.Op].value(x, y); got != operands[unknown] {
				t.Errorf("operand %d of %v is %d, want %d", unknown, op, got, operands[unknown])
			}
		}
	}
}
