package dlv

import (
	"testing"

	"github.com/fp2ground/fp2ground/emit/internal/sinktest"
)

func TestStatements(t *testing.T) {
	sinktest.Check(t, New, `:- 1=2
.
{ fp2_aux(1); fp2_aux(2) }.
fp2_aux(3) | fp2_aux(1) :- not fp2_aux(2).
fp2_aux(w1) :- fp2_aux(1).
fp2_aux(w2) :- not fp2_aux(3), fp2_aux(w1).
:- fp2_aux(w2).
a :- fp2_aux(1).
t :- not fp2_aux(2).
:~ not fp2_aux(1). [2@1,1]
`)
}
