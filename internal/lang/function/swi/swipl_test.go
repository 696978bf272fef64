package swi

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// judge reads terms call(Goal,Value,Outcome), and prints those in which SWI-Prolog comes to another outcome.
const judge = `repeat, read(T), (T = call(G,V,Ours) -> (catch(G,_,V = throws) -> true ; V = fails),
	V \== Ours, print(G), write(' but ours is '), print(Ours), nl, fail ; !)`

// A trial gathers calls, to see whether SWI-Prolog ends them as we do.
type trial struct {
	*rand.Rand
	terms         *term.Builder
	calls         strings.Builder
	made, refused int
}

// compareWithSWI runs a round many times. At most a share of the calls, in percent, may be refused.
func compareWithSWI(t *testing.T, rounds, mostRefused int, round func(*trial)) {
	t.Parallel()
	if _, err := exec.LookPath("swipl"); err != nil {
		t.Skip("swipl is not installed")
	}
	tr := &trial{Rand: rand.New(rand.NewPCG(1, 2)), terms: term.NewStore()}
	for range rounds {
		round(tr)
	}
	// It can spend hours on a power that we never come to, as it evaluates operands in another order.
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	swipl := exec.CommandContext(ctx, "swipl", "-q", "-g", "prompt(_,''), "+judge, "-t", "halt")
	swipl.Env = append(os.Environ(), "LC_ALL=C.UTF-8")
	swipl.Stdin = strings.NewReader(tr.calls.String())
	if out, err := swipl.CombinedOutput(); err != nil || len(out) > 0 {
		t.Errorf("%v\n%.4000s", err, out)
	}
	if 100*tr.refused > mostRefused*tr.made {
		t.Errorf("%d of %d calls are refused", tr.refused, tr.made)
	}
}

// call compares a function with a goal that binds V. Both templates are filled with the same arguments.
func (tr *trial) call(f function, ours, goal string, args ...any) {
	tr.made++
	got := outcome(tr.terms, f, fmt.Sprintf(ours, args...))
	if strings.HasPrefix(got, "refused") {
		tr.refused++
		return
	}
	fmt.Fprintf(&tr.calls, "call((%s),V,%s).\n", fmt.Sprintf(goal, args...), got)
}

func (tr *trial) pick(choices ...string) string { return choices[tr.IntN(len(choices))] }

func (tr *trial) word(words string) string { return tr.pick(strings.Fields(words)...) }

func (tr *trial) several(most int, separator string, each func() string) string {
	parts := make([]string, tr.IntN(most+1))
	for i := range parts {
		parts[i] = each()
	}
	return strings.Join(parts, separator)
}

func (tr *trial) text(most int, alphabet string) string {
	return quote(tr.several(most, "", func() string { return tr.pick(strings.Split(alphabet, "")...) }), '"')
}

func (tr *trial) expression(depth int) string {
	switch shape := tr.IntN(5); {
	case depth == 0 || shape == 0:
		return tr.word(`0 1 -1 2 2 3 -3 7 10 -8 64 1000 2147483647 0.0 0.5 -2.5 1.0 2.0 10000000000 pi e inf "a" [b]`)
	case shape == 1:
		name := tr.pick(slices.Sorted(maps.Keys(unaryOperations))...)
		return fmt.Sprintf("%s(%s)", quote(name, '\''), tr.expression(depth-1))
	}
	name := tr.pick(slices.Sorted(maps.Keys(binaryOperations))...)
	return fmt.Sprintf("%s(%s,%s)", quote(name, '\''), tr.expression(depth-1), tr.expression(depth-1))
}

func (tr *trial) term(depth int) string {
	part := func() string { return tr.term(depth - 1) }
	switch shape := tr.IntN(5); {
	case depth == 0 || shape == 0:
		return tr.word(`0 1 -1 2147483647 a b ab 'A' 'it\'s' '' [] '{}' é '+' '@' ';' ',' '|' "" "a" "B\n" "'\"" '\\'`)
	case shape == 1:
		return "[" + tr.several(3, ",", part) + "]"
	case shape == 2:
		return fmt.Sprintf("%s(%s)", tr.word("f g 'Z'"), part())
	}
	name := tr.pick(append(slices.Sorted(maps.Keys(infixes)), "f", "-", "-", ",", ",")...)
	return fmt.Sprintf("%s(%s,%s)", quote(name, '\''), part(), part())
}

func TestArithmeticAgreesWithSWI(t *testing.T) {
	compareWithSWI(t, 3000, 25, func(tr *trial) {
		x := tr.expression(2)
		tr.call(Evaluate, "%s", "V is %s", x)
		tr.call(Evaluate, "mod(round(*(%s,1000)),9973)", "V is round(%s*1000) mod 9973", x)
		comparison := tr.pick(slices.Sorted(maps.Keys(comparisons))...)
		tr.call(Holds, "%s,%s,%s", "%s(%s,%s), V = true", quote(comparison, '\''), x, tr.expression(1))
	})
}

func TestOrderAgreesWithSWI(t *testing.T) {
	compareWithSWI(t, 500, 0, func(tr *trial) {
		tr.call(Compare, "%s,%s", "compare(V,%s,%s)", tr.term(2), tr.term(2))
		list := tr.several(8, ",", func() string { return fmt.Sprintf("-(%s,%s)", tr.term(1), tr.term(0)) })
		tr.call(Sort, "[%s],%s,%s", "sort(%[2]s,%[3]s,[%[1]s],V)", list, tr.word("0 1 2"), tr.word("@< @=< @> @>="))
		tr.call(Tree, "[%s]", "ord_list_to_assoc([%s],V)", ascendingPairs(tr.IntN(20)))
	})
}

func ascendingPairs(count int) string {
	var pairs []string
	for key := range count {
		pairs = append(pairs, fmt.Sprintf("-(%d,v)", key))
	}
	return strings.Join(pairs, ",")
}

func TestTextAgreesWithSWI(t *testing.T) {
	compareWithSWI(t, 2000, 5, func(tr *trial) {
		text := tr.text(8, "aé, \n")
		part := tr.text(2, "aé, ")
		tr.call(Fields, "%s,%s,%s", "split_string(%s,%s,%s,V)", text, part, tr.text(2, "é, "))
		tr.call(Pieces, "%s,%s", "atomic_list_concat(V,%[2]s,%[1]s)", text, part)
		tr.call(Places, "%s,%s", "findall(B,sub_atom(%s,B,_,_,%s),V)", text, part)
		tr.call(Slice, "%s,%d,%d,atom", "sub_atom(%s,%d,%d,_,V)", text, tr.IntN(5), tr.IntN(5))
		tr.call(Normalized, "%s,atom", "normalize_space(atom(V),%s)", text)
		digits := tr.text(5, "0001127-+ _.'exbra")
		tr.call(Number, "%s,name,lax", "atom_number(%s,V)", digits)
		tr.call(Number, "%s,spelled,strict", "number_codes(V,%s)", digits)
		other := tr.term(1)
		tr.call(Length, "%s,any", "atom_length(%s,V)", other)
		tr.call(Text, "%s,atomic,chars", "atom_chars(%s,V)", other)
		tr.call(Join, "[%s,a],%s,atom", "atomic_list_concat([%s,a],%s,V)", other, part)
	})
}

func TestWritingAgreesWithSWI(t *testing.T) {
	compareWithSWI(t, 3000, 40, func(tr *trial) {
		written := tr.term(2)
		tr.call(Written, "%s,[],atom", "term_to_atom(%s,V)", written)
		tr.call(Format, `"~%s",[%s],[],atom`, `format(atom(V),"~%s",[%s])`, tr.word("w q p a s"), written)
		layout := tr.several(7, "", func() string { return tr.word("a bcé ~t ~`*t ~| ~4| ~9| ~+ ~3+ ~n \\t ~~") })
		tr.call(Format, `"%s",[],[],atom`, `format(atom(V),"%s",[])`, layout)
		directive := tr.pick("", "0", "2", "16") + tr.word("d D f r R c")
		tr.call(Format, `"~%s",%s,[],atom`, `format(atom(V),"~%s",%s)`, directive, tr.word("0 5 -5 123 -1234567 a"))
	})
}

func TestCharactersAgreeWithSWI(t *testing.T) {
	compareWithSWI(t, 1, 0, func(tr *trial) {
		for c := rune(1); c <= unicode.MaxRune; c++ {
			// The large blocks are uniform, so a sample will do.
			if !unicode.Is(settled, c) || c > 0x2000 && tr.IntN(200) > 0 {
				continue
			}
			for _, class := range slices.Sorted(maps.Keys(classes)) {
				tr.call(InClass, "%d,%s", "code_type(%d,%s), V = true", c, class)
			}
			for _, name := range strings.Fields("upper lower to_lower to_upper digit xdigit") {
				tr.call(TypeArgument, "%d,%s,code", "code_type(%d,%s(V))", c, name)
			}
			// SWI-Prolog aborts if a text within Latin-1 has its upper case outside, so this one is not within.
			text := quote(string(c)+"ā", '"')
			tr.call(Upper, "%s,string", "string_upper(%s,V)", text)
			tr.call(Lower, "%s,string", "string_lower(%s,V)", text)
		}
	})
}
