// Command bench measures fp2ground beside gringo, and prints the tables of docs/performance.md.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/fp2ground/fp2ground/internal/dev/workload"
)

var (
	runs   = pflag.Int("runs", 3, "how often to run each command; the median counts")
	gringo = pflag.String("gringo", "gringo", "the gringo to compare with")
	timer  = pflag.String("time", "/usr/bin/time", "GNU time, which reports peak memory")
)

func main() {
	pflag.Parse()
	if err := run(pflag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(names []string) error {
	folder, err := os.MkdirTemp("", "fp2ground-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	ours := filepath.Join(folder, "fp2ground")
	build := exec.Command("go", "build", "-o", ours, "github.com/fp2ground/fp2ground/cmd/fp2ground")
	if out, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("cannot build fp2ground: %w\n%s", err, out)
	}
	if err := compareAnswers(names, ours, folder); err != nil {
		return err
	}
	if err := compareLaziness(names, ours, folder); err != nil {
		return err
	}
	fmt.Println("\n| Workload | fp2ground | gringo | Speed-up | Memory | Output | Gain from workers |")
	fmt.Println("| --- | --- | --- | --- | --- | --- | --- |")
	for _, w := range workload.All {
		if !w.MeasuresGrounding() || len(names) > 0 && !slices.Contains(names, w.Name) {
			continue
		}
		if err := compare(w, ours, folder); err != nil {
			return fmt.Errorf("%s: %w", w.Name, err)
		}
	}
	return nil
}

// compare prints the row of a workload.
func compare(w workload.Workload, binary, folder string) error {
	ours := filepath.Join(folder, "ours.lp")
	theirs := filepath.Join(folder, "theirs.lp")
	if err := errors.Join(
		os.WriteFile(ours, []byte(w.Program(w.Size, false)), 0o600),
		os.WriteFile(theirs, []byte(w.Program(w.Size, true)), 0o600),
	); err != nil {
		return err
	}
	costs, err := measure(
		[]string{binary, "-W", "none", "--output=aspif", ours},
		[]string{binary, "-W", "none", "--output=aspif", "--jobs=1", ours},
		[]string{*gringo, theirs},
	)
	if err != nil {
		return err
	}
	ourBytes, ourErr := outputBytes([]string{binary, "--output=aspif", ours})
	peerBytes, peerErr := outputBytes([]string{*gringo, theirs})
	if err := errors.Join(ourErr, peerErr); err != nil {
		return err
	}
	all := costs[0]
	one := costs[1]
	peer := costs[2]
	fmt.Printf("| %s | %.2f s, %.0f MiB | %.2f s, %.0f MiB | %.1fx | %.2f | %.2f | %.1fx |\n",
		w.Name, all.seconds, all.mebibytes, peer.seconds, peer.mebibytes,
		peer.seconds/all.seconds, all.mebibytes/peer.mebibytes,
		float64(ourBytes)/float64(peerBytes), one.seconds/all.seconds)
	return nil
}

type cost struct{ seconds, mebibytes float64 }

// measure runs the commands in turns, so that a slow spell of the machine hits them all.
func measure(commands ...[]string) ([]cost, error) {
	seconds := make([][]float64, len(commands))
	mebibytes := make([][]float64, len(commands))
	for range *runs {
		for i, command := range commands {
			var report strings.Builder
			timed := exec.Command(*timer, append([]string{"-f", "%M"}, command...)...)
			timed.Stderr = &report
			began := time.Now()
			err := timed.Run()
			seconds[i] = append(seconds[i], time.Since(began).Seconds())
			kibibytes, parseErr := strconv.ParseFloat(strings.TrimSpace(report.String()), 64)
			err = errors.Join(err, parseErr)
			if err != nil {
				return nil, fmt.Errorf("%w\n%s", err, &report)
			}
			mebibytes[i] = append(mebibytes[i], kibibytes/1024)
		}
	}
	costs := make([]cost, len(commands))
	for i := range commands {
		costs[i] = cost{median(seconds[i]), median(mebibytes[i])}
	}
	return costs, nil
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func outputBytes(args []string) (int64, error) {
	command := exec.Command(args[0], args[1:]...)
	out, err := command.StdoutPipe()
	err = errors.Join(err, command.Start())
	if err != nil {
		return 0, err
	}
	count, err := io.Copy(io.Discard, out)
	return count, errors.Join(err, command.Wait())
}
