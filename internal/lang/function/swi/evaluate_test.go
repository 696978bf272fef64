package swi

import (
	"testing"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

func TestEvaluate(t *testing.T) {
	check(t, Evaluate,
		row{`/(6,2)`, "3"},
		row{`ceiling(/(7,2))`, "4"},
		row{`truncate(sqrt(17))`, "4"},
		row{`floor(log10(1000))`, "3"},
		row{`floor(/(log(1000),log(10)))`, "2"},
		row{`mod(**(7,100),13)`, "9"},
		row{`//(10000000000,1000)`, "10000000"},
		row{`+(div(-7,2),mod(-7,2))`, "-3"},
		row{`min(inf,3)`, "3"},
		row{`-("b",[a])`, "1"},
		row{`/(1,0)`, "throws"},
		row{`+(a,1)`, "throws"},
		row{`//(2.0,1)`, "throws"},
		row{`/(7,2)`, "refused: floats"},
		row{`sqrt(4)`, "refused: floats"},
		row{`**(2,-1)`, "refused: 2 ** -1 is a fraction"},
		row{`**(2,31)`, "refused: overflow"},
		row{`**(2,**(2,30))`, "refused: overflow"},
		row{`<<(1,**(2,30))`, "refused: overflow"},
		row{`random(5)`, "refused: random/1"},
	)
}

func TestHolds(t *testing.T) {
	check(t, Holds,
		row{`<,1,2`, "true"},
		row{`=:=,/(1,2),0.5`, "true"},
		row{`<,2147483647,inf`, "true"},
		row{`>,sqrt(16),4`, "fails"},
		row{`<,a,1`, "throws"},
	)
}

func TestSharedPartsTakeNoLongTime(t *testing.T) {
	b := term.NewStore()
	sum := term.SmallInt(0)
	for range 100 {
		sum = b.Make(b.Functor(b.Name("+"), 2), []term.Term{sum, sum})
	}
	if _, err := Evaluate(b, []term.Term{sum}); err == nil || isThrown(err) {
		t.Errorf("evaluating gives %v", err)
	}
	if _, err := Raise(b, []term.Term{sum}); len(err.Error()) > 500 {
		t.Errorf("the message has %d bytes", len(err.Error()))
	}
}
