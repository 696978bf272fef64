package frontend_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"strings"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/frontend"
)

func ExampleLoad() {
	sources := []config.Source{{Name: "../examples/lists.lp"}}
	program, err := frontend.Load(context.Background(), sources, config.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(program.Files())

	broken := config.Source{Name: "broken.lp", Reader: strings.NewReader("p(1")}
	_, err = frontend.Load(context.Background(), []config.Source{broken}, config.Options{})
	if problem, ok := errors.AsType[*config.Error](err); ok {
		fmt.Println(problem.Diagnostics[0].Message)
	}
	// Output:
	// [../examples/lists.lp]
	// syntax error: the input ends where ")" is missing
}
