package cli

import (
	"errors"
	"fmt"
	"os"
	"sync"

	"golang.org/x/term"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/internal/base/diag"
)

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// A console is standard error: messages, and below them a live line.
type console struct {
	file *os.File
	// style is the value of --diagnostics, or "colour".
	style    string
	terminal bool

	mu sync.Mutex
	// live says that the live line is on the screen, and over that it will not come back.
	live, over bool
	// ready, if set, is called before anything is written.
	ready func()
}

func newConsole(file *os.File, style string) *console {
	terminal := isTerminal(file) && os.Getenv("TERM") != "dumb"
	c := &console{file: file, style: style, terminal: terminal}
	if c.isPlain() && terminal && os.Getenv("NO_COLOR") == "" {
		c.style = "colour"
	}
	return c
}

func (c *console) isPlain() bool { return c.style != "json" && c.style != "github" }

const eraseLine = "\r\x1b[K"

func (c *console) waitFor(ready func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.ready = ready
}

// write puts text in the place of the live line.
func (c *console) write(text string, live bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if live && c.over {
		return
	}
	if c.ready != nil && text != "" {
		c.ready()
	}
	if c.live {
		text = eraseLine + text
	}
	c.live = live
	if text != "" {
		_, _ = c.file.WriteString(text) // there is nowhere else to report to
	}
}

func (c *console) diagnostic(d fp2ground.Diagnostic) { c.write(d.Text+"\n", false) }

func (c *console) message(m diag.Message) { c.write(m.Render(c.style), false) }

// failure reports the error that ended the run.
func (c *console) failure(err error) {
	if explained, ok := errors.AsType[*fp2ground.Error](err); ok {
		c.write(explained.Error()+"\n", false)
		return
	}
	c.message(new(diag.Files).Resolve(diag.Explain(err)))
}

func (c *console) note(text string) { c.message(diag.Message{Severity: diag.Note, Text: text}) }

// line writes a line of a report, as a note if a tool is reading.
func (c *console) line(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); c.isPlain() {
		c.write(diag.Printable(text)+"\n", false)
	} else {
		c.note(text)
	}
}

// showProgress puts text on the live line, if there is a terminal to see it.
func (c *console) showProgress(text string) {
	if c.terminal && c.isPlain() {
		c.write(c.fit(diag.Printable(text)), true)
	}
}

// endProgress takes the live line away for good.
func (c *console) endProgress() {
	c.mu.Lock()
	c.over = true
	c.mu.Unlock()
	c.write("", false)
}

// fit cuts text so that it does not wrap: a wrapped line cannot be erased.
func (c *console) fit(text string) string {
	width, _, err := term.GetSize(int(c.file.Fd()))
	if err != nil || width <= 0 {
		width = 80
	}
	for offset, r := range text {
		width -= diag.Cells(string(r))
		if width < len("^C ") {
			return text[:offset]
		}
	}
	return text
}
