package fp2_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/fp2"
	"github.com/fp2ground/fp2ground/frontend"
)

func ExampleAnalyse() {
	ctx := context.Background()
	source := config.Source{Name: "append.lp", Reader: strings.NewReader(`
		append([],L,L).
		append([X|A],B,[X|C]) :- append(A,B,C).
		append(A,B,[a,b])?`)}
	program, err := frontend.Load(ctx, []config.Source{source}, config.Options{})
	if err != nil {
		log.Fatal(err)
	}
	analysis, err := fp2.Analyse(ctx, program)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(analysis.InFP2())
	for _, p := range analysis.Patterns() {
		fmt.Println(p.Predicate, p.CallPattern, p.RecursionPattern)
	}
	// Output:
	// true
	// append/3 ffb [the size of argument 3 of append/3 shrinks in every recursive call]
}

func TestObstacles(t *testing.T) {
	for text, want := range map[string]string{
		"s(not(X)) :- not s(X). s(t).": "",
		"p(X) :- not p(X).":            "odd cycle",
		"p(X) :- p(f(X)).":             "p/1 has no recursion pattern",
		"p(X,Y). p(a,Z)?":              "p/2 is not call-safe with only argument 1 known",
		"{ a }. :- a.":                 "a constraint on line 1",
	} {
		sources := []config.Source{{Name: "in.lp", Reader: strings.NewReader(text)}}
		program, err := frontend.Load(t.Context(), sources, config.Options{})
		if err != nil {
			t.Fatal(err)
		}
		analysis, err := fp2.Analyse(t.Context(), program)
		if err != nil {
			t.Fatal(err)
		}
		got := strings.Join(analysis.Obstacles(), "; ")
		if analysis.InFP2() != (want == "") || !strings.Contains(got, want) {
			t.Errorf("%s: the obstacles are %q, want %q", text, got, want)
		}
	}
}
