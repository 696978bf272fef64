package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/fp2ground/fp2ground/internal/dev/workload"
)

// compareAnswers prints the table of the times until the solver answers, or starts to search.
func compareAnswers(names []string, binary, folder string) error {
	fmt.Println("| Workload | Encoding | Until | fp2ground and clasp | clingo alone | Speed-up |")
	fmt.Println("| --- | --- | --- | --- | --- | --- |")
	path := filepath.Join(folder, "program.lp")
	for _, w := range workload.All {
		isListed := w.Encoding != workload.GroundingOnly && w.Encoding != workload.Cyclic
		if !isListed || len(names) > 0 && !slices.Contains(names, w.Name) {
			continue
		}
		if err := os.WriteFile(path, []byte(w.Program(w.Size, false)), 0o600); err != nil {
			return err
		}
		ours := `"$0" -W none --output=aspif "$1" | clingo --mode=clasp -q $2`
		until := "the answer"
		limit := ""
		switch w.Encoding {
		case workload.Tuned:
			until = "the search"
			limit = "--solve-limit=0"
		case workload.Incremental:
			ours = `"$0" --solve "$1"`
		}
		// A solver's status is its verdict. From 33 on, it is an error.
		script := func(line string) []string {
			return []string{"sh", "-c", line + "; test $? -lt 33", binary, path, limit}
		}
		costs, err := measure(script(ours), script(`clingo -q -W none "$1" $2`))
		if err != nil {
			return fmt.Errorf("%s: %w", w.Name, err)
		}
		fmt.Printf("| %s | %s | %s | %.2f s | %.2f s | %.1fx |\n",
			w.Name, w.Encoding, until, costs[0].seconds, costs[1].seconds, costs[1].seconds/costs[0].seconds)
	}
	return nil
}
