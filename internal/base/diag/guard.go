package diag

import (
	"fmt"
	"path"
	"runtime"
	"strings"
)

type abort struct{ err error }

// Abort ends the work under the nearest Guard with err. It spares the inner
// loops an error result that is nearly always nil.
func Abort(err error) { panic(abort{err}) }

// Guard runs work and turns an Abort, or a panic, into an error. Every
// goroutine that reads, plans, grounds or calls a sink runs under one.
func Guard(work func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case abort:
			err = cause.err
		default:
			text, _, _ := strings.Cut(fmt.Sprint(cause), "\n")
			err = &Internal{Text: text + panicSite()}
		}
	}()
	work()
	return nil
}

// Check aborts if err is not nil.
func Check(err error) {
	if err != nil {
		Abort(err)
	}
}

func panicSite() string {
	var callers [16]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers[:])])
	for {
		frame, more := frames.Next()
		if !strings.HasPrefix(frame.Function, "runtime.") {
			return fmt.Sprintf(" (%s:%d)", path.Base(frame.File), frame.Line)
		}
		if !more {
			return ""
		}
	}
}
