package why_test

import (
	"fmt"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground/solve/explanation"
	"github.com/fp2ground/fp2ground/solve/internal/why"
)

func TestDeepCallsDoNotFillTheStack(t *testing.T) {
	// On one stack, these calls would need several times as much.
	defer debug.SetMaxStack(debug.SetMaxStack(16 << 20))
	root := explain(t, "down(0). down(N) :- N > 0, down(N-1).", "down(30000)", why.Abridged).Root
	if root.Reason != explanation.Derived {
		t.Error(root.Text())
	}
}

func TestManyGroundRulesKeepTheirOrder(t *testing.T) {
	var program strings.Builder
	program.WriteString("p(0). early(7). late(9).\np(X) :- early(X).\n")
	for i := range 20 {
		fmt.Fprintf(&program, "p(%d) :- p(0).\n", i+1)
	}
	program.WriteString("p(X) :- late(X).\n")
	for atom, line := range map[string]int{"p(7)": 2, "p(8)": 10, "p(9)": 11} {
		if root := explain(t, program.String(), atom, why.Abridged).Root; root.Line != line {
			t.Errorf("want line %d: %s", line, root.Text())
		}
	}
}

func TestASumMayPass32Bits(t *testing.T) {
	const program = "{ a; b }. c :- #sum { 2000000000,1 : a; 2000000000,2 : b } > 2000000000."
	if sum := explain(t, program, "c", why.Abridged).Root.Below[0]; !sum.Holds || sum.Detail != "beyond 32 bits" {
		t.Error(sum.Text())
	}
}
