//go:build unix

package family

import (
	"bufio"
	"io"
	"os/exec"
	"testing"
)

// The grandchild holds the pipe, which therefore ends only when that does.
func TestGrandchildrenEndToo(t *testing.T) {
	ends := map[string]func(*Family){
		"kill":      (*Family).Kill,
		"our death": func(f *Family) { _ = f.lifeline.Close() },
	}
	for name, end := range ends {
		command := exec.Command("sh", "-c", "(echo started; sleep 60; echo survived) & wait")
		output, _ := command.StdoutPipe() // it fails only if Stdout is set
		f, err := Start(command)
		if err != nil {
			t.Fatal(err)
		}
		lines := bufio.NewReader(output)
		if _, err := lines.ReadString('\n'); err != nil {
			t.Fatal(err)
		}
		end(f)
		if rest, _ := io.ReadAll(lines); len(rest) > 0 {
			t.Errorf("after %s: %s", name, rest)
		}
		_ = command.Wait() // it has been killed
	}
}
