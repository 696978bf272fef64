package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/emit/reify"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/base/limits"
	"github.com/fp2ground/fp2ground/internal/formats"
)

// options are the parsed command line.
type options struct {
	fp2ground.Options
	consts            []string
	files, solverArgs []string

	format, lists, dialect   string
	outputFile, depFile      string
	explain, solve, solver   string
	text, check, json, stats bool
	help, version            bool
	whyUnsat, dot            bool
	reify                    reify.Options
}

// Annotations tell the manual and the shell completions what a flag's value is.
const (
	ChoicesAnnotation = "choices"
	PathAnnotation    = "path"
)

// Flags returns the command's flags, for generating its manual and completions.
func Flags() *pflag.FlagSet { return new(options).flags() }

func (o *options) flags() *pflag.FlagSet {
	set := pflag.NewFlagSet("fp2ground", pflag.ContinueOnError)
	set.SetOutput(io.Discard)
	set.SortFlags = false
	annotate := func(name, key string, values ...string) {
		set.Lookup(name).Annotations = map[string][]string{key: values}
	}
	oneOf := func(target *string, name, usage string, choices ...string) *pflag.Flag {
		set.Var(choice{target, choices}, name, usage)
		annotate(name, ChoicesAnnotation, choices...)
		return set.Lookup(name)
	}

	set.StringArrayVarP(&o.Queries, "query", "q", nil, "ask a `GOAL`; may be repeated")
	set.StringArrayVar(&o.QueryFiles, "query-file", nil, "read queries from `FILE`, one a line")
	set.StringArrayVarP(&o.consts, "const", "c", nil, "define a constant as `NAME=TERM`, overriding #const")
	set.StringArrayVarP(&o.IncludePath, "include", "I", nil, "look for #include files in `DIR` too")
	oneOf(&o.dialect, "dialect", "the input language (default: prolog for .pl files)",
		string(config.ASP), string(config.Prolog), string(config.SCASP))

	set.StringArrayVar(&o.Parts, "part", nil, "ground the #program `PART` too, such as 'step(1..3)'")
	set.StringArrayVar(&o.FunctionFiles, "functions", nil, "take @functions from the Python `FILE`")
	set.BoolVar(&o.Scripts, "scripts", false, "let the code of #script (python) run")

	set.Var(formatName{&o.format}, "output", "the format (default: aspif, but text for a terminal or an old clingo)")
	annotate("output", ChoicesAnnotation, formats.Names()...)
	set.BoolVarP(&o.text, "text", "t", false, "the same as --output=text")
	set.StringVarP(&o.outputFile, "output-file", "o", "", "write `FILE` atomically, in the format of its extension")
	set.StringVar(&o.depFile, "depfile", "", "write the files that were read to `FILE`, as a Make rule")
	oneOf(&o.lists, "lists", "show [a,b] as list(a,b), which clingo reads, or as typed", "terms", "brackets")
	set.BoolVar(&o.Supports, "supports", false, "write on-demand rules in the paper's negative-only form")
	set.BoolVar(&o.reify.SCCs, "reify-sccs", false, "add the components of the positive dependencies to reified output")
	set.BoolVar(&o.reify.Steps, "reify-steps", false, "add the step to each fact of reified output")

	oneOf((*string)(&o.Shrink), "shrink", "rewrite rules to have fewer ground instances (default: auto)",
		"auto", "never", "always")
	set.BoolVar(&o.Strict, "strict", false, "refuse what is not proved to end")
	set.BoolVar(&o.check, "check", false, "analyse the program, and do not ground it")
	explain := oneOf(&o.explain, "explain", "print only the plan and its proofs", "text", "dot", "json")
	explain.NoOptDefVal = "text"

	solve := oneOf(&o.solve, "solve", "run the solver and print answers; arguments after -- go to it",
		"models", "brave", "cautious")
	solve.NoOptDefVal = "models"
	set.StringVar(&o.solver, "solver", "", "solve with `PROGRAM` (default: clingo, clasp, or that of a theory)")
	oneOf((*string)(&o.Lazy), "lazy", "ground huge constraints only where a candidate breaks them (default: auto)",
		"auto", "never", "always")
	set.BoolVar(&o.whyUnsat, "why-unsat", false, "solve, and name the statements that leave no answer set")
	set.StringVar(&o.Why, "why", "", "solve, and show why `ATOM` is in an answer set or not")
	set.BoolVar(&o.json, "json", false, "print answers or explanations as one JSON object")
	set.BoolVar(&o.dot, "dot", false, "print the explanation of --why for Graphviz")

	set.IntVarP(&o.Jobs, "jobs", "j", 0, "use `N` workers (default: one for each core)")
	set.Var(duration{&o.Timeout}, "timeout", "stop after `TIME`, such as 90s or 5m")
	set.Var(amount{&o.MaxMemory, 1024}, "max-memory", "stop at `SIZE`, such as 4G (default: most of what is allowed)")
	set.Var(amount{&o.MaxAtoms, 1000}, "max-atoms",
		"stop at `N` atoms in a component (default: stop what keeps making new values)")
	set.Var(amount{&o.MaxDepth, 1000}, "max-depth",
		fmt.Sprintf("stop at a derived term `N` deep (default: %d if unproved)", limits.DefaultDepth))

	set.StringArrayVarP(&o.Warnings, "warn", "W", nil, "switch warnings: `WHICH` is NAME, no-NAME, all, none or error")
	annotate("warn", ChoicesAnnotation, append(diag.Topics(), "all", "none", "error")...)
	oneOf(&o.Diagnostics, "diagnostics", "how messages are written", "text", "json", "github")
	set.BoolVar(&o.stats, "stats", false, "report totals and the time of each stage")
	set.BoolVar(&o.Profile, "profile", false, "report the rules that took longest")
	set.BoolVarP(&o.help, "help", "h", false, "print this help")
	set.BoolVarP(&o.version, "version", "v", false, "print the version")
	for _, name := range []string{"query-file", "functions", "include", "output-file", "depfile", "solver"} {
		annotate(name, PathAnnotation)
	}
	return set
}

// parse reads the command line. On an error, it still reads all the flags that it can.
func parse(args []string) (*options, error) {
	o := &options{}
	set := o.flags()
	if err := set.Parse(args); err != nil {
		o = &options{}
		lenient := o.flags()
		lenient.ParseErrorsAllowlist.UnknownFlags = true
		_ = lenient.ParseAll(args, func(flag *pflag.Flag, value string) error {
			_ = lenient.Set(flag.Name, value) // only the first error is reported
			return nil
		})
		return o, diag.Usagef("%v", err).Hintf("%s", hintForFlags(err))
	}
	o.files = set.Args()
	if o.explains() {
		o.solve = cmp.Or(o.solve, "models")
	}
	o.Verdicts = o.solve != ""
	if dash := set.ArgsLenAtDash(); dash >= 0 && o.solve != "" {
		o.files, o.solverArgs = o.files[:dash], o.files[dash:]
	}
	if o.outputFile == "-" {
		o.outputFile = ""
	}
	o.Dialect = config.Dialect(o.dialect)
	o.BracketLists = o.lists == "brackets"
	return o, cmp.Or(o.validate(), o.splitConsts(), o.refuseStrayValues())
}

func (o *options) splitConsts() error {
	o.Consts = map[string]string{}
	for _, definition := range o.consts {
		name, value, found := strings.Cut(definition, "=")
		name = strings.TrimSpace(name)
		if !found {
			return diag.Usagef("--const %s has no value", definition).Hintf("write --const NAME=TERM")
		}
		if other, known := o.Consts[name]; known && strings.TrimSpace(other) != strings.TrimSpace(value) {
			return diag.Errorf(diag.Span{}, "the constant %s is defined twice by --const", name)
		}
		o.Consts[name] = value
	}
	return nil
}

func (o *options) validate() error {
	switch {
	case formats.Named(o.outputFile) != nil:
		return diag.Usagef("-o names a file, and %s is a format", o.outputFile).
			Hintf("use --output=%s, or write the file as ./%[1]s", o.outputFile)
	case o.text && o.format != "" && o.format != "text":
		return diag.Usagef("-t and --output=%s ask for different formats", o.format)
	case o.Why != "" && o.whyUnsat || o.explains() && o.solve != "models":
		return diag.Usagef("--why, --why-unsat and the consequences of --solve are different questions; ask one")
	case o.dot && (o.Why == "" || o.json):
		return diag.Usagef("--dot goes with --why, and not with --json").
			Hintf("for a picture of the plan, use --explain=dot")
	case o.reify != reify.Options{} && !o.reifies():
		return diag.Usagef("--reify-sccs and --reify-steps go with --output=reify")
	case o.Jobs < 0:
		return diag.Usagef("--jobs cannot be negative")
	case o.depFile != "" && o.outputFile == "":
		return diag.Usagef("--depfile needs -o, which names the target of its rule")
	case o.solve == "" && (o.solver != "" || o.json):
		return diag.Usagef("--solver and --json go with --solve").
			Hintf("for JSON otherwise, use --explain=json or --diagnostics=json")
	case o.Lazy != "" && o.solve == "" && o.explain == "":
		return diag.Usagef("--lazy goes with --solve or --explain").
			Hintf("a lazy constraint needs the solver's candidates, which a pipe cannot bring back")
	case o.solve != "" && (o.outputFile != "" || o.format != "" || o.text || o.check):
		return diag.Usagef("--solve cannot go with -o, --output or --check")
	case o.explain != "" && (o.explains() || o.json):
		return diag.Usagef("--explain cannot go with --why, --why-unsat or --json").
			Hintf("for the plan as JSON, use --explain=json")
	case o.check && o.explain == "" && o.outputFile != "":
		return diag.Usagef("--check writes nothing, so it cannot go with -o")
	}
	return nil
}

func (o *options) explains() bool { return o.Why != "" || o.whyUnsat }

func (o *options) reifies() bool {
	if o.format != "" {
		return formats.Named(o.format) == formats.Reify
	}
	return !o.text && formats.ForFile(o.outputFile) == formats.Reify
}

// writesProgram reports whether the run's output is a ground program, for which a solver may be waiting.
func (o *options) writesProgram() bool { return !o.check && o.explain == "" && o.solve == "" }

type choice struct {
	target  *string
	choices []string
}

func (c choice) String() string { return *c.target }
func (c choice) Type() string   { return strings.Join(c.choices, "|") }

func (c choice) Set(value string) error {
	if !slices.Contains(c.choices, value) {
		return errors.New("use one of " + strings.Join(c.choices, ", "))
	}
	*c.target = value
	return nil
}

// formatName is a choice that takes gringo's names too.
type formatName struct{ target *string }

func (f formatName) String() string { return *f.target }
func (f formatName) Type() string   { return strings.Join(formats.Names(), "|") }

func (f formatName) Set(value string) error {
	if named := formats.Named(value); named != nil {
		value = named.Names[0]
	}
	if err := (choice{f.target, formats.Names()}).Set(value); err != nil {
		return fmt.Errorf("%w; to name a file, use -o", err)
	}
	return nil
}

// duration takes a bare number for seconds.
type duration struct{ target *time.Duration }

func (duration) String() string { return "" }
func (duration) Type() string   { return "TIME" }

func (d duration) Set(value string) (err error) {
	if _, err := strconv.ParseFloat(value, 64); err == nil {
		value += "s"
	}
	*d.target, err = time.ParseDuration(value)
	if err != nil || *d.target < 0 {
		return errors.New("use a time such as 90s or 5m")
	}
	return nil
}

// amount is a limit with an optional K, M, G or T. Zero or "none" switches it off.
type amount struct {
	target *int64
	kilo   float64
}

func (amount) String() string { return "" }
func (amount) Type() string   { return "N" }

func (a amount) Set(value string) error {
	digits := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(value), "B"), "I")
	scale := 1.0
	if i := strings.IndexAny(digits, "KMGT"); i >= 0 && i == len(digits)-1 {
		digits, scale = digits[:i], math.Pow(a.kilo, float64(1+strings.IndexByte("KMGT", digits[i])))
	}
	switch n, err := strconv.ParseFloat(digits, 64); {
	case value == "none" || err == nil && n == 0:
		*a.target = limits.Unlimited
	case err == nil && n*scale >= 1 && n*scale < 1<<62:
		*a.target = int64(n * scale)
	default:
		return errors.New("use a number, perhaps with K, M or G, or none")
	}
	return nil
}
