package foreign

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/lang/function"
)

func load(t *testing.T, scripts ...Script) (*Python, error) {
	t.Helper()
	python, err := StartPython(t.Context(), map[string]*function.Descriptor{}, scripts)
	if err == nil {
		t.Cleanup(python.Close)
	}
	return python, err
}

func start(t *testing.T, code string) *Python {
	t.Helper()
	python, err := load(t, Script{File: "f.py", Line: 1, Code: code})
	if err != nil {
		t.Fatal(err)
	}
	return python
}

func callOnce(t *testing.T, python *Python, name string, args ...config.Term) reply {
	t.Helper()
	replies, err := python.call(t.Context(), name, [][]config.Term{args})
	if err != nil {
		t.Fatal(err)
	}
	return replies[0]
}

func text(s string) config.Term { return config.Term{Kind: config.String, Text: s} }

// requireValues evaluates Python expressions. Each must give its text, or an exception that starts with that.
func requireValues(t *testing.T, prelude string, expressions [][2]string) {
	t.Helper()
	python := start(t, prelude+"\ndef evaluate(code): return str(eval(code.string))")
	for _, pair := range expressions {
		got := callOnce(t, python, "evaluate", text(pair[0]))
		raised := strings.Contains(pair[1], "Error") && strings.HasPrefix(got.failure, pair[1])
		if !raised && (len(got.values) != 1 || got.values[0].Text != pair[1]) {
			t.Errorf("%s gives %+v, and not %s", pair[0], got, pair[1])
		}
	}
}

// The values are those of clingo 5.8.0.
func TestTermsBehaveAsInClingo(t *testing.T) {
	requireValues(t, "import clingo, copy, pickle\nfrom clingo import *\np = parse_term", [][2]string{
		{`clingo.__version__, version()`, `('5.8.0', (5, 8, 0))`},
		{`[p('-f(1,"s",(a,))'), Infimum]`,
			`[Function('f', [Number(1), String('s'), Function('', [Function('a', [], True)], True)], False), Infimum]`},
		{`f"{Tuple_([])} {Tuple_([Supremum])} {Function('a', [], False)}"`, `() (#sup,) -a`},
		{`String('"\\\n')`, `"\"\\\n"`},
		{`Tuple_(sorted(p('(#sup,-a(1),b(1,1),c(1),"s",-a,b,(),3,#inf)').arguments))`,
			`(#inf,3,(),b,-a,"s",c(1),b(1,1),-a(1),#sup)`},
		{`Number(1).type, str(SymbolType.String), SymbolType.Number == 1`,
			`(<SymbolType.Number: 1>, 'SymbolType.String', False)`},
		{`SymbolType.Number < SymbolType.String <= SymbolType.String`, `True`},
		{`Number(1) == 1, len({p("f(1)"), Function("f", [Number(1)])})`, `(False, 1)`},
		{`p("-f(1)").match("f", 1, False), Number(1).match("f", 0)`, `(True, False)`},
		{`pickle.loads(pickle.dumps(p("f(1)"))) == copy.deepcopy(p("f(1)"))`, `True`},
		{`Number(1) < 2`, `TypeError`},
		{`Number(1.5)`, `TypeError`},
		{`Number(2**31)`, `OverflowError`},
		{`Number(1).name`, `RuntimeError`},
		{`setattr(Number(1), "type", 0)`, `AttributeError`},
	})
}

func TestParseTerm(t *testing.T) {
	requireValues(t, "from clingo.symbol import parse_term as p", [][2]string{
		{`p("(0x10, 0o17, 0b11, -2147483648, #infimum, 'a, f(), (,), (1), (1,2,))")`,
			`(16,15,3,-2147483648,#inf,'a,f,(),1,(1,2))`},
		{`p(r"(1+2*3, -7/2, -7\2, -2**2, 2**3**2, 2**-1, |1-3|, ~5, 6&3?8^1, --a)")`,
			`(7,-3,-1,4,512,0,2,-6,11,a)`},
		{`p("007")`, `RuntimeError`},
		{`p("f(a,)")`, `RuntimeError`},
		{`p("X")`, `RuntimeError`},
		{`p("")`, `RuntimeError`},
		{`p("a b")`, `RuntimeError`},
		{`p("1/0")`, `RuntimeError`},
		{`p("a+1")`, `RuntimeError`},
		{`p(r'"\t"')`, `RuntimeError`},
		{`p("2147483647+1")`, `RuntimeError`}, // clingo wraps around
		{`p("9**999999999")`, `RuntimeError`},
	})
}

func TestTheRestOfClingoFailsOnlyOnUse(t *testing.T) {
	const application = `
import abc, importlib.util, typing
import clingo.script, clingo.theory
from clingo import ast, Model, Number
from clingo.control import Control
from clingo.solving import *
clingo.script.enable_python()
KINDS = {ast.ASTType.Rule: "rule", ast.ASTType.Variable: "variable"}
class Renamer(ast.Transformer):
    def __init__(self):
        super().__init__()
        self.count = 3
class Checker(clingo.Propagator, abc.ABC): pass
class Own(Control): pass
def run(control: Control, handle: typing.Optional[SolveHandle] = None, value=clingo.TruthValue.Free) -> Model: pass
`
	requireValues(t, application, [][2]string{
		{`Renamer().count, isinstance(Checker(), clingo.Propagator), isinstance(Number(1), Model)`, `(3, True, False)`},
		{`KINDS[ast.ASTType.Rule]`, `rule`},
		{`Control is clingo.Control, ast.Function is clingo.Function`, `(True, False)`},
		{`importlib.util.find_spec("clingo").name`, `clingo`},
		{`Control(["0"])`, `NotImplementedError: clingo.control.Control is not available`},
		{`ast.parse_string("a.", print)`, `NotImplementedError: clingo.ast.parse_string`},
		{`f"{ast.Sign.NoSign}"`, `NotImplementedError: clingo.ast.Sign.NoSign`},
		{`Own(["0"])`, `NotImplementedError: the base of Own`},
		{`Renamer().visit`, `AttributeError: Renamer has no attribute 'visit', and its base is not available`},
		{`clingo.Numbr`, `AttributeError`},
		{`__import__("clingo.nothing")`, `ModuleNotFoundError`},
	})
}

func TestTermsSurviveTheRoundTrip(t *testing.T) {
	python := start(t, "def same(*terms): return terms")
	args := []config.Term{
		{Number: -1 << 31}, text("ö\n\"\U0001F600"), {Kind: config.Infimum}, {Kind: config.Supremum},
		{Kind: config.Compound, Text: "f", Negative: true, Args: []config.Term{{Kind: config.Compound}}},
	}
	if got := callOnce(t, python, "same", args...); fmt.Sprint(got.values) != fmt.Sprint(args) {
		t.Errorf("got %+v", got)
	}
}

func TestAFailureStaysWithItsCall(t *testing.T) {
	python := start(t, "\ndef share(n): return 6 // n.number")
	replies, err := python.call(t.Context(), "share", [][]config.Term{{{Number: 0}}, {{Number: 2}}})
	if err != nil {
		t.Fatal(err)
	}
	if !strings.HasSuffix(replies[0].failure, "by zero (f.py:2)") || replies[1].values[0].Number != 3 {
		t.Errorf("got %+v", replies)
	}
}

func TestDeepTermsDoNotEndPython(t *testing.T) {
	python := start(t, `
from clingo import Function
def one(term): return 1
def nest(depth):
    term = depth
    for _ in range(depth.number): term = Function("s", [term])
    return term`)
	if got := callOnce(t, python, "nest", config.Term{Number: 15_000}); !strings.Contains(got.failure, "deep") {
		t.Errorf("a deep value gives %q", got.failure)
	}
	var deep config.Term
	for range 100_000 {
		deep = config.Term{Kind: config.Compound, Text: "s", Args: []config.Term{deep}}
	}
	if _, err := python.call(t.Context(), "one", [][]config.Term{{deep}}); !strings.Contains(fmt.Sprint(err), "deep") {
		t.Errorf("a deep argument gives %v", err)
	}
}

func TestScriptsThatCannotBeLoaded(t *testing.T) {
	for code, want := range map[string]string{
		"import nothing":          "No module named 'nothing' (in.lp:7)",
		"def f(:":                 "SyntaxError",
		"def main(control): pass": "main is not supported",
		"import os; os._exit(4)":  "exit status 4",
	} {
		_, err := load(t, Script{File: "in.lp", Line: 7, Code: code, Inline: true})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v", code, err)
		}
	}
}

func TestPythonStartsAgainAfterItWasStopped(t *testing.T) {
	python := start(t, "def one(): return 1\ndef hang():\n    while True: pass")
	stopped := errors.New("stopped")
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(stopped)
	if _, err := python.call(ctx, "hang", [][]config.Term{nil}); !errors.Is(err, stopped) {
		t.Errorf("got %v", err)
	}
	for range 2 {
		if got := callOnce(t, python, "one"); got.values[0].Number != 1 {
			t.Errorf("got %+v", got)
		}
		python.Close()
	}
}

func TestImportedModulesAreTheUsersOwn(t *testing.T) {
	folder := t.TempDir()
	early := filepath.Join(folder, "early.py")
	late := filepath.Join(folder, "late.py")
	if err := errors.Join(os.WriteFile(early, nil, 0o600), os.WriteFile(late, nil, 0o600)); err != nil {
		t.Fatal(err)
	}
	const code = "import clingo.ast, decimal, early\ndef f():\n    import late\n    return 1"
	python, err := load(t, Script{File: filepath.Join(folder, "f.py"), Line: 1, Code: code})
	if err != nil {
		t.Fatal(err)
	}
	if got := python.Imported(); !slices.Equal(got, []string{early}) {
		t.Errorf("before the call: %v", got)
	}
	python.Close()
	callOnce(t, python, "f")
	if got := python.Imported(); !slices.Equal(got, []string{early, late}) {
		t.Errorf("after the call: %v", got)
	}
}

func TestTheHostHidesNoModuleOfTheUsers(t *testing.T) {
	for _, name := range []string{"functions", "queue", "heapq", "server", "symbols"} {
		folder := t.TempDir()
		if err := os.WriteFile(filepath.Join(folder, name+".py"), []byte("def f(): return 'own'"), 0o600); err != nil {
			t.Fatal(err)
		}
		python, err := load(t, Script{File: filepath.Join(folder, "f.py"), Line: 1, Code: "from " + name + " import f"})
		if err != nil {
			t.Fatal(err)
		}
		if got := callOnce(t, python, "f"); len(got.values) != 1 || got.values[0].Text != "own" {
			t.Errorf("%s gives %+v", name, got)
		}
	}
}
