package compose_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/fp2ground/fp2ground/compose"
	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/emit/text"
	"github.com/fp2ground/fp2ground/frontend"
)

func ExampleSplit() {
	ctx := context.Background()
	const evens = `even(0). even(s(s(X))) :- even(X). even(s(s(0)))?`
	source := config.Source{Name: "even.lp", Reader: strings.NewReader(evens)}
	program, err := frontend.Load(ctx, []config.Source{source}, config.Options{})
	if err != nil {
		log.Fatal(err)
	}
	plan, err := compose.Split(ctx, program)
	if err != nil {
		log.Fatal(err)
	}
	for _, component := range plan.Outline().Components {
		fmt.Println(component.Predicates, component.Treatment)
	}
	if err := plan.Ground(ctx, text.New(os.Stdout)); err != nil {
		log.Fatal(err)
	}
	// Output:
	// [even/1] on demand
	// [#show] whole
	// %* ground by fp2ground
	// *%
	// #show even(s(s(0))).
	// #show.
}
