// Package cli is the fp2ground command, less its signals and its exit.
package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"runtime/debug"
	"slices"
	"sync"
	"syscall"
	"time"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/compose/outline"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/base/limits"
)

// A Status is an exit status.
type Status int

// The exit statuses.
const (
	Done         Status = 0
	Refused      Status = 1
	Failed       Status = 2
	LimitReached Status = 3
	// PipeClosed is what a shell reports for a process that SIGPIPE ended.
	PipeClosed Status = 141
)

// version is set when a release is built.
var version string

// Version returns the release, or else what the Go tool recorded of the source.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		return info.Main.Version
	}
	return version
}

// Streams are the standard streams.
type Streams struct{ In, Out, Err *os.File }

// A command is one run.
type command struct {
	*options
	streams Streams
	console *console
	reports *reports
	stdout  *stream
	outputs func() (outputs, error)
	pending pendingFiles
	// findings is standard output, in a run that solves.
	findings *findings
}

// Run runs the command. It is meant for a process that exits right after.
func Run(ctx context.Context, args []string, streams Streams) Status {
	o, err := parse(args)
	c := &command{options: o, streams: streams, console: newConsole(streams.Err, o.Diagnostics)}
	c.reports = newReports()
	c.stdout = newStream(streams.Out, "the output")
	c.findings = &findings{out: c.stdout}
	c.outputs = sync.OnceValues(c.openOutputs)
	if isTerminal(streams.Out) {
		c.stdout.beforeWrite = c.console.endProgress
	}
	switch {
	case err != nil:
	case o.help:
		_, err = io.WriteString(c.stdout, usage())
	case o.version:
		_, err = io.WriteString(c.stdout, "fp2ground "+Version()+"\n")
	default:
		err = c.supervise(ctx)
		c.console.endProgress()
		c.printReports()
	}
	if err == nil {
		return Done
	}
	c.pending.discard()
	if errors.Is(err, syscall.EPIPE) {
		return PipeClosed
	}
	if isStop(err) {
		c.reportNothingFound()
	}
	c.console.failure(err)
	c.markFailure()
	return statuses[diag.Classify(err)]
}

var statuses = map[diag.Failure]Status{
	diag.Foreign:      Failed,
	diag.Refusal:      Refused,
	diag.WrongUsage:   Failed,
	diag.LimitReached: LimitReached,
}

// readerPatience is how long a run that has failed waits for the reader of a FIFO to come.
const readerPatience = 2 * time.Second

// markFailure lets the reader of the ground program know.
func (c *command) markFailure() {
	within(readerPatience, func() {
		o, _ := c.outputs() // what could not be opened has no reader
		if c.writesProgram() && o.program != nil && !isTerminal(o.program.file) {
			o.program.markFailure()
		}
	})
}

// grace is how long a run that has been told to stop may take. One that waits
// for a reader cannot notice, and is left behind.
const grace = 300 * time.Millisecond

// supervise does the command's work, under one time limit for grounding and solving.
func (c *command) supervise(ctx context.Context) error {
	ctx, cancel := limits.WithTime(ctx, c.Timeout)
	defer cancel()
	c.MaxMemory = tuneMemory(c.MaxMemory)
	c.Diagnostics = c.console.style
	c.Warn = c.console.diagnostic
	c.Stats = c.onStats

	done := make(chan error, 1)
	go func() { done <- diag.Guard(func() { diag.Check(c.work(ctx)) }) }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return c.findings.await(done, context.Cause(ctx))
	}
}

func (c *command) work(ctx context.Context) error {
	o, err := c.outputs()
	if err != nil {
		return err
	}
	var newSink sinkMaker
	if c.writesProgram() {
		newSink, err = c.openFormat(ctx, o.program)
	}
	if err != nil {
		return err
	}

	plan, refusal := fp2ground.Prepare(ctx, c.sources(), c.Options)
	if plan == nil {
		return refusal
	}
	inputs := plan.Program().Files
	if err := c.protectInputs(inputs()); err != nil {
		return err
	}
	switch {
	case c.explain != "" && c.solve != "" && refusal == nil:
		return c.explainSolved(ctx, plan)
	case c.explain != "":
		write := func(w io.Writer) error { return c.writeOutline(w, plan.Explain(ctx)) }
		return cmp.Or(c.deliver(inputs, write), refusal)
	case refusal != nil || c.check:
		return refusal
	case c.solve != "":
		return c.runSolver(ctx, plan)
	}
	return c.deliver(inputs, func(w io.Writer) error { return plan.Ground(ctx, newSink(w, plan.Program())) })
}

func (c *command) sources() (sources []fp2ground.Source) {
	files := c.files
	if len(files) == 0 {
		files = []string{"-"}
		if isTerminal(c.streams.In) {
			c.console.note("reading the program from the terminal; end it with Ctrl-D, or see fp2ground --help")
		}
	}
	for i, name := range files {
		if name != "-" {
			sources = append(sources, fp2ground.File(name))
		} else if slices.Index(files, name) == i {
			sources = append(sources, fp2ground.Reader("<stdin>", c.streams.In))
		}
	}
	return sources
}

func (c *command) writeOutline(w io.Writer, outline outline.Outline) (err error) {
	switch c.explain {
	case "dot":
		_, err = io.WriteString(w, outline.DOT())
	case "json":
		_, err = io.WriteString(w, outline.JSON())
	default:
		_, err = io.WriteString(w, outline.Text())
	}
	return err
}
