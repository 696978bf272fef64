package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/fp2ground/fp2ground/internal/dev/workload"
)

// compareLaziness prints the table of the times until the answer, with and without lazy constraints.
func compareLaziness(names []string, binary, folder string) error {
	fmt.Println("\n| Workload | `--solve` | with `--lazy=never` | clingo alone | Over `never` | Over clingo |")
	fmt.Println("| --- | --- | --- | --- | --- | --- |")
	path := filepath.Join(folder, "program.lp")
	for _, w := range workload.All {
		if w.Encoding != workload.Cyclic || len(names) > 0 && !slices.Contains(names, w.Name) {
			continue
		}
		if err := os.WriteFile(path, []byte(w.Program(w.Size, false)), 0o600); err != nil {
			return err
		}
		costs, err := measure(
			[]string{binary, "-W", "none", "--solve", path},
			[]string{binary, "-W", "none", "--solve", "--lazy=never", path},
			// A solver's status is its verdict. From 33 on, it is an error.
			[]string{"sh", "-c", `clingo -q -W none "$0"; test $? -lt 33`, path},
		)
		if err != nil {
			return fmt.Errorf("%s: %w", w.Name, err)
		}
		lazy, never, alone := costs[0].seconds, costs[1].seconds, costs[2].seconds
		fmt.Printf("| %s | %.2f s | %.2f s | %.2f s | %.1fx | %.1fx |\n",
			w.Name, lazy, never, alone, never/lazy, alone/lazy)
	}
	return nil
}
