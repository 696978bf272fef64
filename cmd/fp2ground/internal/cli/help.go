package cli

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

const helpWidth = 80

func usage() string {
	var out strings.Builder
	out.WriteString(`Usage: fp2ground [flags] [FILE | GLOB | -]...

Grounds answer set programs, also with lists, function symbols and queries.
With no file, it reads standard input.

  fp2ground program.lp | clingo
  fp2ground program.lp -q 'member(X,[a,b])' --solve

Flags:
`)
	Flags().VisitAll(func(flag *pflag.Flag) { out.WriteString(describeFlag(flag)) })
	out.WriteString(`
Exit status: 0 done, 1 program refused, 2 wrong usage or an I/O failure,
3 a limit reached.
`)
	return out.String()
}

func describeFlag(flag *pflag.Flag) string {
	const indent = 26
	value, description := pflag.UnquoteUsage(flag)
	line := "      --" + flag.Name
	if flag.Shorthand != "" {
		line = "  -" + flag.Shorthand + ", --" + flag.Name
	}
	switch {
	case value == "":
	case flag.NoOptDefVal != "":
		line += "[=" + value + "]"
	default:
		line += " " + value
	}

	var done string
	if len(line) >= indent {
		done = line + "\n"
		line = ""
	}
	for word := range strings.FieldsSeq(description) {
		if len(line)+1+len(word) > helpWidth {
			done += line + "\n"
			line = ""
		}
		line = fmt.Sprintf("%-*s %s", indent, line, word)
	}
	return done + line + "\n"
}

// clingoFlags holds what to type for the flags that people bring from clingo.
var clingoFlags = map[string]string{
	"n":          "the solver counts answer sets: add --solve -- -n 0 for all",
	"models":     "the solver counts answer sets: add --solve -- -n 0 for all",
	"outf":       "the solver prints answer sets: use --solve --json, or pipe into clingo --outf=2",
	"time-limit": "use --timeout, such as --timeout 60s",
	"opt-mode":   "the solver's flags go last: --solve -- --opt-mode=optN",
	"enum-mode":  "use --solve=brave or --solve=cautious, or give the solver its flags after --solve --",
}

// hintForFlags says what to do about an error of pflag.
func hintForFlags(err error) string {
	unknown, isUnknown := errors.AsType[*pflag.NotExistError](err)
	if !isUnknown {
		return "see fp2ground --help"
	}
	name := unknown.GetSpecifiedName()
	var names []string
	Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	if hint := clingoFlags[name]; hint != "" {
		return hint
	}
	if near := diag.Nearest(name, names); near != "" {
		return "did you mean --" + near + "?"
	}
	return "see fp2ground --help; the solver's flags go after --solve --"
}

// refuseStrayValues finds a word that was meant for a flag or for the solver, and is no file.
func (o *options) refuseStrayValues() error {
	for _, word := range o.files {
		if _, err := os.Stat(word); err == nil {
			continue
		}
		_, numberErr := strconv.Atoi(word)
		problem := diag.Usagef("cannot read %s: there is no such file", word)
		switch {
		case numberErr == nil:
			return problem.Hintf("the solver counts answer sets: add --solve -- -n %s", word)
		case o.solve != "" && slices.Contains([]string{"models", "brave", "cautious"}, word):
			return problem.Hintf("write --solve=%s, with =", word)
		case o.explain != "" && slices.Contains([]string{"text", "dot", "json"}, word):
			return problem.Hintf("write --explain=%s, with =", word)
		}
	}
	return nil
}
