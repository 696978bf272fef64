// Package snapshot compares what a test produces with a file that is kept beside it.
package snapshot

import (
	"flag"
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/rogpeppe/go-internal/txtar"
)

var update = flag.Bool("update", false, "write the snapshots, rather than compare with them")

// Each runs a subtest for each txtar archive that matches a pattern. The
// archive's first file is the input, and the others are what produce must return for it.
func Each(t *testing.T, pattern string, produce func(t *testing.T, input txtar.File) []txtar.File) {
	t.Helper()
	paths, _ := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatalf("nothing matches %s", pattern)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			kept, err := txtar.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}
			made := &txtar.Archive{Comment: kept.Comment, Files: append(kept.Files[:1:1], produce(t, kept.Files[0])...)}
			now := txtar.Format(made)
			if *update {
				err = os.WriteFile(path, now, 0o600)
			} else if difference := diff.Diff("kept", txtar.Format(kept), "now", now); difference != nil {
				t.Errorf("%s\nIf that is right, run the test with -update.", difference)
			}
			if err != nil {
				t.Fatal(err)
			}
		})
	}
}
