package solver

import (
	"context"
	"os/exec"
	"regexp"
	"strconv"
	"time"
)

// versionDeadline is how long clingo may take to print its version.
const versionDeadline = 3 * time.Second

var versionLine = regexp.MustCompile(`clingo version (\d+)\.(\d+)`)

// ClingoNeedsText reports whether the clingo on PATH reads aspif only with
// --mode=clasp, as those before 5.6 do. One that does not answer in time is
// taken to be old, since every clingo reads text.
func ClingoNeedsText(ctx context.Context) bool {
	ctx, cancel := context.WithTimeout(ctx, versionDeadline)
	defer cancel()
	command := exec.CommandContext(ctx, "clingo", "--version")
	command.WaitDelay = 100 * time.Millisecond
	text, _ := command.Output() // with no clingo, there is no version either
	version := versionLine.FindSubmatch(text)
	if version == nil {
		return ctx.Err() != nil
	}
	major, _ := strconv.Atoi(string(version[1]))
	minor, _ := strconv.Atoi(string(version[2]))
	return major < 5 || major == 5 && minor < 6
}
