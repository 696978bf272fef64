package cli

import (
	"io"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

var (
	// Make reads a backslash as an escape only in front of these, so only there are others doubled.
	makeSpecial = regexp.MustCompile(`(\\*)([ #:*?\[\]|])`)
	// Make has no escape for an equals sign, but expands a function before it looks for one.
	makeVariables = strings.NewReplacer("$", "$$", "=", "$(strip =)")
)

func escapeForMake(path string, isTarget bool) string {
	escaped := makeVariables.Replace(makeSpecial.ReplaceAllString(filepath.ToSlash(path), `$1$1\$2`))
	if isTarget {
		return strings.NewReplacer("%", `\%`, `\|`, "|").Replace(escaped)
	}
	return escaped
}

// writeDependencies writes the rule of a target. Each input gets an empty rule
// too, so that Make does not stop when one is deleted.
func writeDependencies(w io.Writer, target string, inputs []string) error {
	for _, path := range append([]string{target}, inputs...) {
		if strings.ContainsAny(path, "\n\r\t;") || strings.HasSuffix(path, `\`) {
			return diag.Usagef("Make cannot name the file %q", path).Hintf("rename it, or leave out --depfile")
		}
	}
	rule := escapeForMake(target, true) + ":"
	empties := ""
	for _, input := range inputs {
		rule += " " + escapeForMake(input, false)
		empties += escapeForMake(input, true) + ":\n"
	}
	_, err := io.WriteString(w, rule+"\n"+empties)
	return err
}
