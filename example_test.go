package fp2ground_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"time"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/emit/aspif"
)

func ExampleWrite() {
	sources := []fp2ground.Source{fp2ground.Text("pick.lp", "#include <lists>. { pick(X) } :- member(X,[a,b]).")}
	options := fp2ground.Options{Strict: true}
	if err := fp2ground.Write(context.Background(), sources, options, "text", os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// %* ground by fp2ground
	// *%
	// { pick(a); pick(b) }.
	// #show pick/1.
}

// shownTerms prints the answers that need no solver, and leaves the rest to another sink.
type shownTerms struct{ emit.Sink }

func (shownTerms) ShowTerm(name []byte, condition emit.Literal) error {
	if condition == emit.Always {
		fmt.Println(string(name))
	}
	return nil
}

func ExampleGround() {
	sources := []fp2ground.Source{fp2ground.Text("in.lp", "#include <lists>.")}
	options := fp2ground.Options{
		Queries:      []string{"numlist(1,n,L)"},
		Consts:       map[string]string{"n": "3"},
		BracketLists: true,
	}
	if err := fp2ground.Ground(context.Background(), sources, options, shownTerms{aspif.New(io.Discard)}); err != nil {
		log.Fatal(err)
	}
	// Output: numlist(1,3,[1,2,3])
}

func ExampleGround_cancel() {
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Millisecond)
	defer cancel()
	slow := fp2ground.Text("slow.lp", `n(1..3000). :- n(A), n(B), n(C), n(D), (A*B+C*D)\7 > 7.`)
	fmt.Println(fp2ground.Ground(ctx, []fp2ground.Source{slow}, fp2ground.Options{}, aspif.New(io.Discard)))
	// Output: context deadline exceeded
}

func ExampleCheck() {
	sources := []fp2ground.Source{fp2ground.Text("count.lp", "t(0).\nt(T+1) :- t(T).")}
	err := fp2ground.Check(context.Background(), sources, fp2ground.Options{Strict: true})
	if problem, ok := errors.AsType[*fp2ground.Error](err); ok && errors.Is(err, fp2ground.ErrRefused) {
		fmt.Println(problem.Diagnostics[0].File, problem.Diagnostics[0].Line)
	}
	// Output: count.lp 2
}
