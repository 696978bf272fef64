// Package solvers gives tests the solvers to run.
package solvers

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// Each runs a test with clingo, and with clasp if that is on PATH.
func Each(t *testing.T, test func(t *testing.T, path string)) {
	t.Parallel()
	for _, name := range []string{"clingo", "clasp"} {
		t.Run(name, func(t *testing.T) {
			path, err := exec.LookPath(name)
			if err != nil && name != "clingo" {
				t.Skip(err)
			} else if err != nil {
				t.Fatal(err)
			}
			test(t, path)
		})
	}
}

// Script returns the path of a shell script.
func Script(t *testing.T, text string) string {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("it needs a shell")
	}
	// A file that we wrote ourselves could still be open in a parallel test's child, and then not start.
	path := filepath.Join(t.TempDir(), "wrapper")
	write := exec.Command("sh", "-c", `cat > "$0" && chmod +x "$0"`, path)
	write.Stdin = strings.NewReader("#!/bin/sh\n" + text + "\n")
	write.Stderr = os.Stderr
	if err := write.Run(); err != nil {
		t.Fatal(err)
	}
	return path
}
