package cli

import (
	"fmt"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/fp2ground/fp2ground/internal/diag"
	"github.com/fp2ground/fp2ground/internal/job"
)

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// A console is standard error: messages, and below them a live line.
type console struct {
	file *os.File
	// style is the value of --diagnostics.
	style            string
	terminal, colour bool

	mu sync.Mutex
	// live says that the live line is on the screen, and over that it will not come back.
	live, over bool
	// ready, if set, is called before anything is written.
	ready func()
}

func newConsole(file *os.File, style string) *console {
	terminal := isTerminal(file) && os.Getenv("TERM") != "dumb"
	return &console{file: file, style: style, terminal: terminal, colour: terminal && os.Getenv("NO_COLOR") == ""}
}

func (c *console) isPlain() bool { return c.style == "" || c.style == "text" }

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
	if c.live = live; text != "" {
		_, _ = c.file.WriteString(text) // there is nowhere else to report to
	}
}

func (c *console) message(m diag.Message) {
	switch c.style {
	case "json":
		c.write(m.JSON(), false)
	case "github":
		c.write(m.GitHub(), false)
	default:
		c.write(m.Plain(c.colour), false)
	}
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

// showProgress keeps the live line up to date from the second second on, until endProgress.
func (c *console) showProgress(j *job.Job) {
	if !c.terminal || !c.isPlain() {
		return
	}
	began := time.Now()
	go func() {
		for wait := time.Second; ; wait = 200 * time.Millisecond {
			select {
			case <-j.Context().Done():
				return
			case <-time.After(wait):
				c.write(c.fit(progress(j, time.Since(began))), true)
			}
		}
	}()
}

// endProgress takes the live line away for good.
func (c *console) endProgress() {
	c.mu.Lock()
	c.over = true
	c.mu.Unlock()
	c.write("", false)
}

func progress(j *job.Job, elapsed time.Duration) string {
	m := &j.Meter
	text := fmt.Sprintf("%.0fs  %s atoms  %s calls  %s rules  %d MiB", elapsed.Seconds(),
		short(m.Atoms.Load()), short(m.Calls.Load()), short(m.Rules.Load()), job.MemoryInUse()>>20)
	if rule := m.Current.Load(); rule != nil {
		place := j.Log.Place(rule.Span)
		text += fmt.Sprintf("  %s:%d  %s", place.File, place.Line, j.Log.Text(rule.Span))
	}
	return diag.Printable(text)
}

// fit cuts text so that it does not wrap: a wrapped line cannot be erased.
func (c *console) fit(text string) string {
	width, _, err := term.GetSize(int(c.file.Fd()))
	if err != nil || width <= 0 {
		width = 80
	}
	for offset, r := range text {
		if width--; r >= 0x1100 {
			width-- // it may take two cells
		}
		if width < len("^C ") {
			return text[:offset]
		}
	}
	return text
}

func short(n int64) string {
	switch {
	case n >= 1e6:
		return fmt.Sprintf("%.1fM", float64(n)/1e6)
	case n >= 1e4:
		return fmt.Sprintf("%dk", n/1e3)
	}
	return fmt.Sprint(n)
}
