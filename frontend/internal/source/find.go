// Package source finds input files and turns their bytes into text.
package source

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// Expand returns the files that a command-line argument names, sorted. The name
// of an existing file is never a glob.
func Expand(log *diag.Log, pattern string) ([]string, error) {
	if _, err := os.Stat(pattern); err == nil || !strings.ContainsAny(pattern, "*?[{") {
		return []string{pattern}, nil
	}
	paths, err := doublestar.FilepathGlob(pattern,
		doublestar.WithFilesOnly(), doublestar.WithNoFollow(), doublestar.WithFailOnIOErrors())
	if err != nil {
		return nil, diag.Usagef("cannot expand %s: %v", pattern, err)
	}
	// Editors lock a file by a link that leads nowhere.
	paths = slices.DeleteFunc(paths, func(path string) bool {
		_, err := os.Stat(path)
		return errors.Is(err, fs.ErrNotExist)
	})
	if len(paths) == 0 {
		return nil, diag.Usagef("no file matches %s", pattern)
	}
	slices.Sort(paths)
	for _, path := range paths {
		if hiddenParts(path) > hiddenParts(pattern) {
			log.Add(diag.Warnf(diag.HiddenFile, diag.Span{}, "the glob %s takes the hidden file %s", pattern, path).
				Hintf("a shell would leave it out; to do so here, write [!.]* for *"))
		}
	}
	return paths, nil
}

// hiddenParts counts the files and folders of a path whose names start with a dot.
func hiddenParts(path string) (count int) {
	for part := range strings.SplitSeq(filepath.ToSlash(path), "/") {
		if strings.HasPrefix(part, ".") && part != "." && part != ".." {
			count++
		}
	}
	return count
}

// Resolve finds an included file: beside the including one, then in the working
// folder, then in the folders of the include path.
func Resolve(path, including string, includePath []string) (string, bool) {
	if filepath.IsAbs(path) {
		_, err := os.Stat(path)
		return path, err == nil
	}
	for _, folder := range append([]string{filepath.Dir(including), "."}, includePath...) {
		candidate := filepath.Join(folder, path)
		if _, err := os.Stat(candidate); err == nil {
			return candidate, true
		}
	}
	return "", false
}

// Identity returns a name that all paths to one file share.
func Identity(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

// Read returns the bytes of a file, or an error that blames the place that named it.
func Read(path string, namedAt diag.Span) ([]byte, error) {
	data, err := os.ReadFile(path)
	if err == nil {
		return data, nil
	}
	if info, statErr := os.Stat(path); statErr == nil && info.IsDir() {
		return nil, diag.Usage{Diagnostic: diag.Errorf(namedAt, "%s is a folder (a directory), not a file", path).
			Hintf("to read the programs in it, use the glob '%s'", filepath.Join(path, "**", "*.lp"))}
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return nil, diag.Usage{Diagnostic: diag.Errorf(namedAt, "cannot read %s: %v", path, err)}
}
