// Package cli is the fp2ground command, less its signals and its exit.
package cli

import (
	"context"
	"errors"
	"io"
	"os"
	"runtime/debug"
	"slices"
	"sync"
	"syscall"
	"time"

	"github.com/fp2ground/fp2ground/compose"
	"github.com/fp2ground/fp2ground/frontend"
	"github.com/fp2ground/fp2ground/internal/diag"
	"github.com/fp2ground/fp2ground/internal/job"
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
	job     *job.Job
	stdout  *stream
	outputs func() (outputs, error)
	pending pendingFiles
}

// Run runs the command. It is meant for a process that exits right after.
func Run(ctx context.Context, args []string, streams Streams) Status {
	o, err := parse(args)
	c := &command{options: o, streams: streams, console: newConsole(streams.Err, o.diagnostics), stdout: newStream(streams.Out, "the output")}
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
	}
	if err == nil {
		return Done
	}
	c.pending.discard()
	if errors.Is(err, syscall.EPIPE) {
		return PipeClosed
	}
	c.report(err)
	c.markFailure()
	return map[diag.Failure]Status{diag.Foreign: Failed, diag.Refusal: Refused, diag.WrongUsage: Failed, diag.LimitReached: LimitReached}[diag.Classify(err)]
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

func (c *command) report(err error) {
	files := &diag.Files{}
	if c.job != nil {
		files = &c.job.Log.Files
	}
	if !errors.Is(err, diag.ErrRefused) {
		c.console.message(files.Resolve(diag.Explain(err)))
	}
}

// grace is how long a job that has been told to stop may take. One that waits
// for input, or for a reader, cannot notice, and is left behind.
const grace = 300 * time.Millisecond

// supervise runs the pipeline, with the live line and the reports around it.
func (c *command) supervise(ctx context.Context) (err error) {
	c.Sources = c.sources()
	c.Limits.Memory = tuneMemory(c.Limits.Memory)
	var finish func()
	if c.job, finish, err = job.Start(ctx, c.Settings, c.console.message); err != nil {
		return err
	}
	defer finish()
	defer c.printReports()
	c.console.showProgress(c.job)
	defer c.console.endProgress()

	done := make(chan error, 1)
	go func() { done <- diag.Guard(func() { diag.Check(c.pipeline()) }) }()
	select {
	case err = <-done:
		return err
	case <-c.job.Context().Done():
	}
	select {
	case err = <-done:
		return err
	case <-time.After(grace):
		return c.job.BlameCurrent(context.Cause(c.job.Context()))
	}
}

func (c *command) sources() (sources []job.Source) {
	files := c.files
	if len(files) == 0 {
		if files = []string{"-"}; isTerminal(c.streams.In) {
			c.console.note("reading the program from the terminal; end it with Ctrl-D, or see fp2ground --help")
		}
	}
	for i, name := range files {
		if name != "-" {
			sources = append(sources, job.Source{Name: name})
		} else if slices.Index(files, name) == i {
			sources = append(sources, job.Source{Name: "<stdin>", Reader: c.streams.In})
		}
	}
	return sources
}

func (c *command) pipeline() error {
	o, err := c.outputs()
	if err != nil {
		return err
	}
	var newSink sinkMaker
	if c.writesProgram() {
		newSink, err = c.openFormat(o.program)
	}
	if err != nil {
		return err
	}
	program, err := frontend.Load(c.job)
	if err != nil {
		return err
	}
	if err := c.protectInputs(program.Inputs); err != nil {
		return err
	}
	plan, err := compose.Split(c.job, program)
	switch {
	case c.explain != "" && plan != nil:
		return errors.Join(c.deliver(program.Inputs, func(w io.Writer) error { return c.writeExplanation(w, plan) }), err)
	case err != nil || c.check:
		return err
	case c.solve != "":
		return c.runSolver(program, plan)
	}
	return c.deliver(program.Inputs, func(w io.Writer) error { return plan.Ground(newSink(w)) })
}

func (c *command) writeExplanation(w io.Writer, plan *compose.Plan) (err error) {
	switch outline := plan.Outline(); c.explain {
	case "dot":
		_, err = io.WriteString(w, outline.DOT())
	case "json":
		_, err = io.WriteString(w, outline.JSON())
	default:
		_, err = io.WriteString(w, outline.Text())
	}
	return err
}
