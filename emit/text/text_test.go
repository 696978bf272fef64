package text

import (
	"testing"

	"github.com/fp2ground/fp2ground/emit/internal/sinktest"
)

func TestStatements(t *testing.T) {
	sinktest.Check(t, New, `%* ground by fp2ground
*%
{ a; fp2_aux(2) }.
fp2_aux(3) | a :- not fp2_aux(2).
:- #sum { 1,0 : a; 2,1 : not fp2_aux(3) } >= 3.
:~ a. [-2@1,1]
#show t : not fp2_aux(2).
#show a/0.
`)
}
