// Command release builds the archives of a release, with their checksums.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

const command = "github.com/fp2ground/fp2ground/cmd/fp2ground"

var (
	version = pflag.String("version", "unknown", "what the binary reports as its version")
	folder  = pflag.String("into", "dist", "the folder for the archives")
	targets = pflag.StringSlice("targets",
		[]string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"},
		"the systems to build for")
)

func main() {
	pflag.Parse()
	if err := release(); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release() error {
	if err := os.MkdirAll(*folder, 0o755); err != nil {
		return err
	}
	var sums []byte
	for _, target := range *targets {
		name, archive, err := pack(target)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		if err := os.WriteFile(filepath.Join(*folder, name), archive, 0o644); err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive), name)
		fmt.Println(filepath.Join(*folder, name))
	}
	return os.WriteFile(filepath.Join(*folder, "SHA256SUMS"), sums, 0o644)
}

// pack returns the name and the bytes of a target's archive.
func pack(target string) (string, []byte, error) {
	system, processor, _ := strings.Cut(target, "/")
	stage, err := os.MkdirTemp("", "fp2ground-release")
	if err != nil {
		return "", nil, err
	}
	defer os.RemoveAll(stage)
	name := fmt.Sprintf("fp2ground-%s-%s-%s", *version, system, processor)
	environment := []string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + processor}
	if err := fill(filepath.Join(stage, name), environment); err != nil {
		return "", nil, err
	}
	var archive bytes.Buffer
	if system == "windows" {
		w := zip.NewWriter(&archive)
		err := errors.Join(w.AddFS(os.DirFS(stage)), w.Close())
		return name + ".zip", archive.Bytes(), err
	}
	compressed := gzip.NewWriter(&archive)
	w := tar.NewWriter(compressed)
	err = errors.Join(w.AddFS(os.DirFS(stage)), w.Close(), compressed.Close())
	return name + ".tar.gz", archive.Bytes(), err
}

func goTool(environment []string, args ...string) (string, error) {
	tool := exec.Command("go", args...)
	tool.Env = append(os.Environ(), environment...)
	tool.Stderr = os.Stderr
	out, err := tool.Output()
	return string(out), err
}

// fill puts the binary and all that goes with it into a folder.
func fill(root string, environment []string) error {
	linking := "-s -w -X github.com/fp2ground/fp2ground/cmd/fp2ground/internal/cli.version=" + *version
	intoRoot := root + string(filepath.Separator)
	if _, err := goTool(environment, "build", "-trimpath", "-ldflags", linking, "-o", intoRoot, command); err != nil {
		return err
	}
	readme, readErr := os.ReadFile("README.md")
	notices, err := licences(environment)
	err = errors.Join(err, readErr)
	for path, text := range map[string]string{
		"README.md":                  string(readme),
		"THIRD-PARTY.txt":            notices,
		"man/fp2ground.1":            manPage(),
		"completions/fp2ground.bash": bashCompletion(),
		"completions/_fp2ground":     zshCompletion(),
		"completions/fp2ground.fish": fishCompletion(),
	} {
		path = filepath.Join(root, path)
		err = errors.Join(err, os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644))
	}
	for _, name := range []string{"docs", "examples"} {
		err = errors.Join(err, os.CopyFS(filepath.Join(root, name), os.DirFS(name)))
	}
	return err
}

// licences returns the licences of the code that is linked in, which they ask to be passed on.
func licences(environment []string) (string, error) {
	const template = "{{if .Standard}}Go\t{{.Root}}{{else if not .Module.Main}}{{.Module.Path}}\t{{.Module.Dir}}{{end}}"
	modules, err := goTool(environment, "list", "-deps", "-f", template, command)
	var text strings.Builder
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(modules))) {
		name, folder, _ := strings.Cut(strings.TrimSpace(line), "\t")
		files, _ := fs.Glob(os.DirFS(folder), "L[Ii][Cc][Ee][Nn]*") // the pattern is valid
		for _, file := range files {
			licence, readErr := os.ReadFile(filepath.Join(folder, file))
			err = errors.Join(err, readErr)
			fmt.Fprintf(&text, "== %s ==\n\n%s\n", name, licence)
		}
	}
	return text.String(), err
}
