package main

import (
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/fp2ground/fp2ground/cmd/fp2ground/internal/cli"
)

// A flag is what the manual and the completions need to know of one.
type flag struct {
	*pflag.Flag
	value, usage string
	choices      []string
	isPath       bool
}

// needsValue reports whether the next word is the flag's value.
func (f flag) needsValue() bool { return f.NoOptDefVal == "" }

func flags() (all []flag) {
	cli.Flags().VisitAll(func(f *pflag.Flag) {
		value, usage := pflag.UnquoteUsage(f)
		_, isPath := f.Annotations[cli.PathAnnotation]
		all = append(all, flag{f, value, usage, f.Annotations[cli.ChoicesAnnotation], isPath})
	})
	return all
}

func manPage() string {
	var options strings.Builder
	for _, f := range flags() {
		names := "--" + f.Name
		switch {
		case f.needsValue():
			names += "=" + f.value
		case f.value != "":
			names += "[=" + f.value + "]"
		}
		if f.Shorthand != "" {
			names = "-" + f.Shorthand + ", " + names
		}
		options.WriteString(strings.ReplaceAll(".TP\n.B \""+names+"\"\n"+f.usage+"\n", "-", `\-`))
	}
	return `.TH FP2GROUND 1 "" "fp2ground ` + *version + `"
.SH NAME
fp2ground \- ground answer set programs with lists, function symbols and queries
.SH SYNOPSIS
.B fp2ground
[\fIflags\fR] [\fIFILE\fR | \fIGLOB\fR | \-]...
.SH DESCRIPTION
Reads a program in clingo's language, with lists and queries, and writes a finite ground program for clingo or DLV.
With no file, it reads standard input.
It tries to prove beforehand that grounding ends, and says why when it cannot.
The folder docs in its archive holds the reference.
.SH OPTIONS
` + options.String() + `.SH EXIT STATUS
0 done, 1 program refused, 2 wrong usage or an I/O failure, 3 a limit reached.
.SH EXAMPLES
.nf
fp2ground program.lp | clingo
fp2ground program.lp \-q \(aqmember(X,[a,b])\(aq \-\-solve
.fi
.SH SEE ALSO
.BR clingo (1)
`
}

func bashCompletion() string {
	var names, cases []string
	for _, f := range flags() {
		spellings := "--" + f.Name
		names = append(names, spellings)
		if f.Shorthand != "" {
			spellings += "|-" + f.Shorthand
		}
		if len(f.choices) > 0 {
			words := strings.Join(f.choices, " ")
			line := fmt.Sprintf("    %s) words='%s'; optional=%t ;;\n", spellings, words, !f.needsValue())
			cases = append(cases, line)
		}
	}
	return `_fp2ground() {
  local word=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD-1]} joined=false words= optional=false
  if [[ $word == = ]]; then word= joined=true
  elif [[ $flag == = ]]; then flag=${COMP_WORDS[COMP_CWORD-2]} joined=true; fi
  case $flag in
` + strings.Join(cases, "") + `  esac
  if $optional && ! $joined; then words=; fi
  if [[ -z $words && $word == -* ]]; then words='` + strings.Join(names, " ") + `'; fi
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _fp2ground fp2ground
`
}

func zshCompletion() string {
	text := "#compdef fp2ground\n_arguments -s \\\n"
	escape := strings.NewReplacer("[", `\[`, "]", `\]`, "'", `'\''`)
	for _, f := range flags() {
		action := " "
		if f.isPath {
			action = "_files"
		} else if len(f.choices) > 0 {
			action = "(" + strings.Join(f.choices, " ") + ")"
		}
		long := "="
		short := "+"
		value := ":" + f.Name + ":" + action
		if f.value == "" {
			long = ""
			short = ""
			value = ""
		} else if !f.needsValue() {
			long = "=-"
			value = ":" + value
		}
		text += fmt.Sprintf("  '*--%s%s[%s]%s' \\\n", f.Name, long, escape.Replace(f.usage), value)
		if f.Shorthand != "" {
			text += fmt.Sprintf("  '*-%s%s[%s]%s' \\\n", f.Shorthand, short, escape.Replace(f.usage), value)
		}
	}
	return text + "  '*:file:_files'\n"
}

func fishCompletion() (text string) {
	for _, f := range flags() {
		text += "complete -c fp2ground -l " + f.Name
		if f.Shorthand != "" {
			text += " -s " + f.Shorthand
		}
		if f.needsValue() {
			text += " -r"
		}
		if len(f.choices) > 0 {
			text += " -f -a '" + strings.Join(f.choices, " ") + "'"
		}
		text += " -d '" + strings.ReplaceAll(f.usage, "'", `\'`) + "'\n"
	}
	return text
}
