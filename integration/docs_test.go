package integration

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	fence = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	// A program that starts with its name in a comment is a file for later commands.
	fileName = regexp.MustCompile(`^% ([\w.]+\.(lp|pl))\n`)
	// These commands are for the root of the repository. The others run in a folder of their own.
	atRoot = regexp.MustCompile(`^(go |scripts/)`)
)

// transcript matches what a page shows as a command's output. A line "..." stands for any lines.
func transcript(shown string) *regexp.Regexp {
	return regexp.MustCompile("^" + strings.ReplaceAll(regexp.QuoteMeta(shown), "\\.\\.\\.\n", "(?s:.*)") + "$")
}

// TestDocs runs every command that a page shows after "$ ", and compares what it prints.
func TestDocs(t *testing.T) {
	t.Parallel()
	root := repository(t)
	pages, _ := filepath.Glob("../docs/*.md")
	for _, page := range append(pages, "../README.md") {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(page)
			folder := t.TempDir()
			if err != nil || os.CopyFS(filepath.Join(folder, "examples"), os.DirFS("../examples")) != nil {
				t.Fatalf("cannot set up %s: %v", page, err)
			}
			for _, block := range fence.FindAllStringSubmatch(string(text), -1) {
				if name := fileName.FindStringSubmatch(block[2]); name != nil {
					if err := os.WriteFile(filepath.Join(folder, name[1]), []byte(block[2]), 0o600); err != nil {
						t.Fatal(err)
					}
				} else if block[1] == "console" {
					replay(t, block[2], root, folder)
				}
			}
			for _, link := range regexp.MustCompile(`\]\(([^):#]+)[)#]`).FindAllStringSubmatch(string(text), -1) {
				if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
					t.Errorf("a link is broken: %v", err)
				}
			}
		})
	}
}

func sortWords(text string) (sorted string) {
	for line := range strings.Lines(text) {
		sorted += model(line) + "\n"
	}
	return sorted
}

func replay(t *testing.T, session, root, folder string) {
	t.Helper()
	for _, exchange := range regexp.MustCompile(`(?m)^\$ `).Split(session, -1)[1:] {
		line, shown, _ := strings.Cut(exchange, "\n")
		if line == "scripts/test.sh" {
			continue // it is what runs this test
		}
		where := folder
		if atRoot.MatchString(line) {
			where = root
		}
		const script = `cd "$1" && export PATH="$2:$PATH" GOBIN="$3" && eval "$4" 2>&1`
		got := run(t, "", "bash", "-c", script, "bash", where, filepath.Dir(binary), folder, line).out
		if strings.Contains(line, "| clingo") {
			got = sortWords(got)
			shown = sortWords(shown) // each clingo orders atoms its own way
		}
		got = regexp.MustCompile(`(?m)^go: downloading .*\n`).ReplaceAllString(got, "")
		if !transcript(shown).MatchString(got) {
			t.Errorf("$ %s\nprints\n%s\nand the page shows\n%s", line, got, shown)
		}
	}
}
