package solve_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/compose"
	"github.com/fp2ground/fp2ground/solve"
)

func prepare(program string, options fp2ground.Options) *compose.Plan {
	sources := []fp2ground.Source{fp2ground.Text("trip.lp", program)}
	plan, err := fp2ground.Prepare(context.Background(), sources, options)
	if err != nil {
		log.Fatal(err)
	}
	return plan
}

const trip = `price(bus,3). price(train,5).
1 { take(W) : price(W,_) } 1.
#minimize { P : take(W), price(W,P) }.
#show take/1.
`

func ExampleRun() {
	plan := prepare(trip, fp2ground.Options{})
	result, err := solve.Run(context.Background(), plan, solve.Options{}, func(a solve.Answer) error {
		fmt.Println(a.Atoms, "costs", a.Costs)
		return nil
	})
	fmt.Println("optimal:", result.Optimal, err)
	// Output:
	// [take(bus)] costs [3]
	// optimal: true <nil>
}

func ExampleRun_consequences() {
	options := fp2ground.Options{Queries: []string{"out", "sun"}, Verdicts: true}
	plan := prepare("sun | rain. out :- sun. out :- rain.", options)
	result, err := solve.Run(context.Background(), plan, solve.Options{Mode: solve.Cautious}, nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, verdict := range result.Verdicts {
		fmt.Println(verdict.Query, verdict.Holds)
	}
	// Output:
	// out true
	// sun false
}

func ExampleRun_steps() {
	const walk = `#include <incmode>. at(0,0). #show at/2.
		#program step(t). at(P+2,t) :- at(P,t-1).
		#program check(t). :- query(t), not at(4,t).`
	_, err := solve.Run(context.Background(), prepare(walk, fp2ground.Options{}), solve.Options{},
		func(a solve.Answer) error {
			fmt.Println("step", *a.Step, a.Atoms)
			return nil
		})
	if err != nil {
		log.Fatal(err)
	}
	// Output: step 2 [at(0,0) at(2,1) at(4,2)]
}

func ExampleWhy() {
	plan := prepare("rain.\nwet :- rain.", fp2ground.Options{Why: "wet"})
	tree, err := solve.Why(context.Background(), plan, solve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(tree.Root.Text())
	// Output:
	// wet holds: by wet :- rain.  (trip.lp:2)
	//   rain holds: a fact  (trip.lp:1)
}

func ExampleWhyUnsat() {
	plan := prepare(trip+":- take(W).", fp2ground.Options{})
	conflict, err := solve.WhyUnsat(context.Background(), plan, solve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, item := range conflict.Items {
		fmt.Println(item.Line, item.Instance)
	}
	// Output:
	// 2 1 { take(W) : price(W,_) } 1.
	// 5 :- take(bus).
	// 5 :- take(train).
}
