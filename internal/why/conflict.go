package why

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A listener passes a ground program on to a solver, less all that does not decide whether there is an answer set.
// It implements job.Witness, and so is told the atoms rather than their names.
type listener struct {
	Solver
	plan *plan.Plan
	// all asks for every atom of the user's, not only for those that are shown.
	all  bool
	atom func(pred *core.Predicate, args []term.Term, atom emit.Atom)
	term func(t term.Term, condition emit.Literal)
}

func (l *listener) Unwrap() emit.Sink                     { return l.Solver }
func (l *listener) Minimize(int32, []emit.Weighted) error { return nil }
func (l *listener) Project([]emit.Atom) error             { return nil }
func (l *listener) Begin(p *plan.Plan) (wantsAll bool) {
	l.plan = p
	return l.all
}

func (l *listener) Atom(pred *core.Predicate, args []term.Term, atom emit.Atom) {
	l.atom(pred, args, atom)
}

func (l *listener) Term(t term.Term, condition emit.Literal) {
	if l.term != nil {
		l.term(t, condition)
	}
}

// suspects grounds the latest instrumented program, and returns its switches in the groups of this round.
func (s *Search) suspects(solver Solver, ground func(emit.Sink) error) (groups [][]suspect, err error) {
	places := map[string]int{}
	collect := func(pred *core.Predicate, args []term.Term, atom emit.Atom) {
		rule := s.switches[pred]
		if rule == nil {
			return
		}
		item := suspect{rule, make([]term.Term, len(rule.Vars)), atom}
		for i, v := range firstVariables(rule, s.depth) {
			item.values[v.Var] = args[i]
		}
		// The rules of one statement, as from a pool, have their instances in common.
		key := fmt.Sprint(rule.Span, rule.Spell(s.program.Terms.Store, item.values))
		if _, known := places[key]; !known {
			places[key] = len(groups)
			groups = append(groups, nil)
		}
		groups[places[key]] = append(groups[places[key]], item)
	}
	err = ground(&listener{Solver: solver, atom: collect})
	return groups, err
}

// Narrow runs one round. It grounds the latest instrumented program, and drops from the conflict what it can do without.
func (s *Search) Narrow(solver Solver, ground func(emit.Sink) error) error {
	groups, err := s.suspects(solver, ground)
	if err != nil {
		return err
	}
	isBrokenByFacts := func(item suspect) bool { return item.off == 0 }
	if i := slices.IndexFunc(groups, func(g []suspect) bool { return slices.ContainsFunc(g, isBrokenByFacts) }); i >= 0 {
		s.conflict = groups[i : i+1]
		s.endRound()
		return nil
	}
	s.Satisfiable, err = ask(solver, groups)
	if s.Satisfiable || err != nil {
		return err
	}

	s.conflict = groups
	// Dropping ever smaller stretches takes about k log(n/k) calls to find k of n.
	for size := len(groups); size > 0; size /= 2 {
		for end := len(s.conflict); end > 0; end -= size {
			rest := slices.Concat(s.conflict[:max(0, end-size)], s.conflict[end:])
			satisfiable, err := ask(solver, rest)
			if err != nil {
				return err
			}
			if !satisfiable {
				s.conflict = rest
			}
		}
	}
	s.endRound()
	return nil
}

func (s *Search) endRound() {
	s.Minimal = !slices.ContainsFunc(slices.Concat(s.conflict...), func(item suspect) bool {
		return len(firstVariables(item.rule, s.depth+1)) > s.depth
	})
	s.depth++
}

// Rounds returns how many rounds have been completed.
func (s *Search) Rounds() int { return s.depth }

func ask(solver Solver, groups [][]suspect) (satisfiable bool, err error) {
	var assumed []emit.Literal
	for _, group := range groups {
		for _, item := range group {
			assumed = append(assumed, -emit.Literal(item.off))
		}
	}
	_, satisfiable, err = solver.Ask(assumed)
	return satisfiable, err
}

// An Item is one instance in a conflict. Its JSON fields are stable.
type Item struct {
	File string `json:"file"`
	Line int    `json:"line"`
	// Instance is the statement with the values of its variables.
	Instance string            `json:"instance"`
	Values   map[string]string `json:"values"`
	// Source is the statement as it was written.
	Source string `json:"source"`
}

// Conflict returns the smallest conflict found so far, in the order of the source.
func (s *Search) Conflict() []Item {
	files := s.setup.Files
	items := []Item{}
	sorted := slices.SortedStableFunc(slices.Values(s.conflict), func(a, b []suspect) int { return cmp.Compare(a[0].rule.Span.Start, b[0].rule.Span.Start) })
	for _, group := range sorted {
		item := group[0]
		place := files.Place(item.rule.Span)
		values := item.rule.Spell(s.program.Terms.Store, item.values)
		source := item.rule.Statement(files)
		items = append(items, Item{place.File, place.Line, diag.Instantiate(source, values), values, source})
	}
	return items
}

// Describe returns a conflict for people, with each statement once.
func Describe(items []Item) string {
	var out strings.Builder
	for i, item := range items {
		if i == 0 || item.File != items[i-1].File || item.Line != items[i-1].Line || item.Source != items[i-1].Source {
			fmt.Fprintf(&out, "\n%s:%d\n", diag.Printable(item.File), item.Line)
			for j, line := range strings.Split(item.Source, "\n") {
				fmt.Fprintf(&out, "%5d | %s\n", item.Line+j, diag.Printable(line))
			}
		}
		var values []string
		for _, name := range slices.Sorted(maps.Keys(item.Values)) {
			values = append(values, name+" = "+item.Values[name])
		}
		if len(values) > 0 {
			fmt.Fprintf(&out, "        with %s\n", diag.Printable(strings.Join(values, ", ")))
		}
	}
	return out.String()
}
