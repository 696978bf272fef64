package foreign

import (
	"errors"
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/lang/function"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// outcomeOf calls a function from Go with the argument 1, twice in each of two batches.
func outcomeOf(t *testing.T, b *term.Builder, f config.Function) function.Outcome {
	t.Helper()
	all := map[string]*function.Descriptor{}
	Go(all, map[string]config.Function{"f": f})
	args := []term.Term{term.SmallInt(1)}
	for range 2 {
		if err := all["f"].User.Call(t.Context(), b, [][]term.Term{args, args}); err != nil {
			t.Fatal(err)
		}
	}
	outcome, known := all["f"].User.Recall(args)
	if !known {
		t.Fatal("the call is not remembered")
	}
	return outcome
}

func TestEachCallRunsOnce(t *testing.T) {
	b := term.NewStore()
	calls := 0
	outcome := outcomeOf(t, b, func(args []config.Term) ([]config.Term, error) {
		calls++
		return []config.Term{text("s"), {Kind: config.Compound, Text: "g", Args: args, Negative: true}}, nil
	})
	if got := b.Brief(outcome.Values); got != `["s",-g(1)]` || calls != 1 {
		t.Errorf("%d calls give %s", calls, got)
	}
}

func TestFailuresOfFunctions(t *testing.T) {
	returns := func(value config.Term) config.Function {
		return func([]config.Term) ([]config.Term, error) { return []config.Term{value}, nil }
	}
	for want, f := range map[string]config.Function{
		"no gauge":      func([]config.Term) ([]config.Term, error) { return nil, errors.New("no gauge") },
		"no text":       func([]config.Term) ([]config.Term, error) { return nil, errors.New("") },
		"panic: broken": func([]config.Term) ([]config.Term, error) { panic("broken") },
		"NUL":           returns(text("a\x00")),
		"not UTF-8":     returns(text("\xff")),
		"no constant":   returns(config.Term{Kind: config.Compound, Text: "a). b(c"}),
		"no known kind": returns(config.Term{Kind: 99}),
	} {
		if got := outcomeOf(t, term.NewStore(), f); !strings.Contains(got.Failure, want) {
			t.Errorf("%q is missing from %+v", want, got)
		}
	}
}
