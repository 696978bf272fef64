// Command fp2ground grounds answer set programs. See docs/command-line.md.
package main

import (
	"context"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"

	"github.com/fp2ground/fp2ground/cmd/fp2ground/internal/cli"
	"github.com/fp2ground/fp2ground/internal/base/diag"
)

func main() {
	cli.FitAddressSpace()
	// With SIGPIPE caught, a closed pipe is an error of the write, and the run can clean up.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	ctx, cancel := context.WithCancelCause(context.Background())
	var caught atomic.Int32
	go func() {
		if number, ok := (<-signals).(syscall.Signal); ok {
			caught.Store(int32(number))
		}
		cancel(&diag.Exceeded{What: "interrupted"})
	}()

	status := int(cli.Run(ctx, os.Args[1:], cli.Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}))
	if number := caught.Load(); number != 0 && status != 0 {
		status = 128 + int(number) // as shells report a signal
	}
	os.Exit(status)
}
