// Command bench measures fp2ground beside gringo, and prints the table of docs/performance.md.
package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fp2ground/fp2ground/internal/workload"
	"github.com/spf13/pflag"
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
	if out, err := exec.Command("go", "build", "-o", ours, "github.com/fp2ground/fp2ground/cmd/fp2ground").CombinedOutput(); err != nil {
		return fmt.Errorf("cannot build fp2ground: %w\n%s", err, out)
	}
	fmt.Println("| Workload | fp2ground | gringo | Speed-up | Memory | Output | Gain from workers |\n| --- | --- | --- | --- | --- | --- | --- |")
	ratios := map[bool][]ratio{}
	for _, w := range workload.All {
		if len(names) > 0 && !slices.Contains(names, w.Name) {
			continue
		}
		r, err := compare(w, ours, folder)
		if err != nil {
			return fmt.Errorf("%s: %w", w.Name, err)
		}
		ratios[w.HasQueries()] = append(ratios[w.HasQueries()], r)
	}
	printMean("finite", ratios[false])
	printMean("queries", ratios[true])
	return nil
}

// A ratio compares fp2ground with gringo, and with itself on one worker.
type ratio struct{ speed, memory, output, workers float64 }

func (r ratio) String() string {
	return fmt.Sprintf("%.1fx | %.2f | %.2f | %.1fx |", r.speed, r.memory, r.output, r.workers)
}

func printMean(kind string, ratios []ratio) {
	mean := ratio{1, 1, 1, 1}
	root := func(x float64) float64 { return math.Pow(x, 1/float64(len(ratios))) }
	for _, r := range ratios {
		mean = ratio{mean.speed * root(r.speed), mean.memory * root(r.memory), mean.output * root(r.output), mean.workers * root(r.workers)}
	}
	if len(ratios) > 0 {
		fmt.Printf("| **%s, geometric mean** | | | %v\n", kind, mean)
	}
}

func compare(w workload.Workload, binary, folder string) (ratio, error) {
	ours, theirs := filepath.Join(folder, "ours.lp"), filepath.Join(folder, "theirs.lp")
	if err := errors.Join(os.WriteFile(ours, []byte(w.Program(w.Size, false)), 0o600), os.WriteFile(theirs, []byte(w.Program(w.Size, true)), 0o600)); err != nil {
		return ratio{}, err
	}
	costs, err := measure([]string{binary, "--output=aspif", ours}, []string{binary, "--output=aspif", "--jobs=1", ours}, []string{*gringo, theirs})
	if err != nil {
		return ratio{}, err
	}
	all, one, peer := costs[0], costs[1], costs[2]
	r := ratio{peer.seconds / all.seconds, all.mebibytes / peer.mebibytes, all.bytes / peer.bytes, one.seconds / all.seconds}
	fmt.Printf("| %s | %.2f s, %.0f MiB | %.2f s, %.0f MiB | %v\n", w.Name, all.seconds, all.mebibytes, peer.seconds, peer.mebibytes, r)
	return r, nil
}

type cost struct{ seconds, mebibytes, bytes float64 }

// measure runs the commands in turns, so that a slow spell of the machine hits them all.
func measure(commands ...[]string) ([]cost, error) {
	seconds, mebibytes := make([][]float64, len(commands)), make([][]float64, len(commands))
	for range *runs {
		for i, command := range commands {
			var report strings.Builder
			timed := exec.Command(*timer, append([]string{"-f", "%M"}, command...)...)
			timed.Stderr = &report
			began := time.Now()
			err := timed.Run()
			seconds[i] = append(seconds[i], time.Since(began).Seconds())
			kibibytes, parseErr := strconv.ParseFloat(strings.TrimSpace(report.String()), 64)
			if err = errors.Join(err, parseErr); err != nil {
				return nil, fmt.Errorf("%w\n%s", err, &report)
			}
			mebibytes[i] = append(mebibytes[i], kibibytes/1024)
		}
	}
	costs := make([]cost, len(commands))
	for i, command := range commands {
		bytes, err := outputBytes(command)
		if err != nil {
			return nil, err
		}
		costs[i] = cost{median(seconds[i]), median(mebibytes[i]), float64(bytes)}
	}
	return costs, nil
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func outputBytes(args []string) (int64, error) {
	command := exec.Command(args[0], args[1:]...)
	out, err := command.StdoutPipe()
	if err = errors.Join(err, command.Start()); err != nil {
		return 0, err
	}
	count, err := io.Copy(io.Discard, out)
	return count, errors.Join(err, command.Wait())
}
