package integration

import (
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func repository(t *testing.T) string {
	t.Helper()
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	return root
}

// status runs a line in bash and requires an exit status: status N 'LINE'.
func status(script *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 2 {
		script.Fatalf("usage: status N 'LINE'")
	}
	got := 0
	if exit, ok := script.Exec("bash", "-c", args[1]).(interface{ ExitCode() int }); ok {
		got = exit.ExitCode()
	}
	if strconv.Itoa(got) != args[0] {
		script.Fatalf("status %d, want %s", got, args[0])
	}
}

func TestCommand(t *testing.T) {
	t.Parallel()
	root := repository(t)
	testscript.Run(t, testscript.Params{
		Dir:  "testdata/scripts",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status},
		Setup: func(env *testscript.Env) error {
			env.Setenv("PATH", filepath.Dir(binary)+string(os.PathListSeparator)+env.Getenv("PATH"))
			env.Setenv("REPOSITORY", root)
			env.Setenv("FAST", fastBinary)
			env.Setenv("GORACE", os.Getenv("GORACE"))
			return nil
		},
	})
}
