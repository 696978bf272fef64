package cli

import (
	"bytes"
	"encoding/json"
	"io"
	"slices"
	"sync/atomic"
	"time"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/solve"
)

// isStop reports whether a limit or an interrupt has ended the run.
func isStop(err error) bool { return diag.Classify(err) == diag.LimitReached }

// findings is the output of a run that solves. What a stopped search has
// found is still to be printed, so it also knows whether to wait for that.
type findings struct {
	out io.Writer
	// expected is set once a solver is about to run, and begun once something is printed.
	expected, begun atomic.Bool
	encoding        atomic.Bool
	// pieces counts what the reader has taken.
	pieces atomic.Int64
}

// findingsPatience is how long a stopped run waits for its next output. It leaves the solver time to report.
const findingsPatience = 5 * time.Second

func (f *findings) expect() { f.expected.Store(true) }

func (f *findings) print(text string) error { return f.write([]byte(text)) }

// printJSON prints one of the command's reports, on one line.
func (f *findings) printJSON(report jsonReport) error {
	f.encoding.Store(true)
	var text bytes.Buffer
	err := json.NewEncoder(&text).Encode(report)
	f.encoding.Store(false)
	if err != nil {
		return err
	}
	return f.write(text.Bytes())
}

// write goes piece by piece, so that a slow reader can be told from one that takes nothing.
func (f *findings) write(data []byte) error {
	const pieceBytes = 16 << 10
	for piece := range slices.Chunk(data, pieceBytes) {
		f.begun.Store(true)
		if _, err := f.out.Write(piece); err != nil {
			return err
		}
		f.pieces.Add(1)
	}
	return nil
}

// await waits for a run that has been told to stop, for as long as its findings
// keep coming. If it gives up, it returns the cause of the stop.
func (f *findings) await(done <-chan error, cause error) error {
	patience := grace
	if f.expected.Load() {
		patience = findingsPatience
	}
	for {
		before := f.pieces.Load()
		select {
		case err := <-done:
			return err
		case <-time.After(patience):
		}
		if f.pieces.Load() == before && !f.encoding.Load() {
			return cause
		}
	}
}

// An outcome is the field "result" of the JSON.
type outcome string

const (
	satisfiable   outcome = "satisfiable"
	optimum       outcome = "optimum"
	unsatisfiable outcome = "unsatisfiable"
	unknown       outcome = "unknown"
)

// A jsonReport is what --json prints. The fields of each are stable.
type jsonReport interface{ isReport() }

// reportNothingFound prints the JSON of a run that was stopped before it had any.
func (c *command) reportNothingFound() {
	if !c.json || c.findings.begun.Load() {
		return
	}
	var report jsonReport
	switch {
	case c.whyUnsat:
		report = newConflictReport()
	case c.Why != "":
		report = atomReport{Result: unknown}
	default:
		report = newSolution(solve.Mode(c.solve))
	}
	within(grace, func() { _ = c.findings.printJSON(report) }) // the run has failed already
}
