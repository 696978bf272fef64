package solver

import (
	"context"
	"os/exec"
	"regexp"
	"strconv"
	"time"
)

// versionDeadline is how long a solver may take to print its version.
const versionDeadline = 3 * time.Second

var versionLine = regexp.MustCompile(`(\S+) version (\d+)\.(\d+)`)

// A version is what a solver says of itself. It is zero if that says nothing.
type version struct {
	name         string
	major, minor int
}

func askVersion(ctx context.Context, path string) (v version, inTime bool) {
	ctx, cancel := context.WithTimeout(ctx, versionDeadline)
	defer cancel()
	command := exec.CommandContext(ctx, path, "--version")
	command.WaitDelay = 100 * time.Millisecond
	text, _ := command.Output() // with no solver, there is no version either
	match := versionLine.FindStringSubmatch(string(text))
	if match == nil {
		return version{}, ctx.Err() == nil
	}
	major, _ := strconv.Atoi(match[2])
	minor, _ := strconv.Atoi(match[3])
	return version{match[1], major, minor}, true
}

// isClingo counts the one that comes with clingo's Python module too.
func (v version) isClingo() bool { return v.name == "clingo" || v.name == "pyclingo" }

func (v version) isPlain() bool { return v.isClingo() || v.name == "clasp" }

// ClingoNeedsText reports whether the clingo on PATH reads aspif only with
// --mode=clasp, as those before 5.6 do. One that does not answer in time is
// taken to be old, since every clingo reads text.
func ClingoNeedsText(ctx context.Context) bool {
	v, inTime := askVersion(ctx, "clingo")
	return !inTime || v.isClingo() && (v.major < 5 || v.major == 5 && v.minor < 6)
}

// MayKnowTheories reports whether a solver could give theory atoms a meaning, which plain clingo and clasp do not.
// It asks the solver, as the name of a script says nothing.
func MayKnowTheories(ctx context.Context, path string) bool {
	v, _ := askVersion(ctx, path)
	return !v.isPlain()
}

// Pipeline returns the command that solves a ground program soonest, and with the meaning of its theory atoms.
// Included is the solver whose definitions the program includes, if any.
func Pipeline(included string, hasTheoryAtoms bool) string {
	const grounding = "fp2ground --output=aspif FILES | "
	switch {
	case !hasTheoryAtoms:
		return grounding + "clingo --mode=clasp"
	case included != "":
		return grounding + included
	}
	return grounding + "SOLVER, with a solver that knows the program's #theory"
}
