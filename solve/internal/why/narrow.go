package why

import (
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A suspect is an instance of a statement that could remove answer sets, or all that agree in their first variables.
type suspect struct {
	rule *core.Rule
	// values has term.None for each variable that its switch does not tell apart.
	values []term.Term
	// off is true where the instance is left out. It is 0 if the facts alone break the instance.
	off emit.Atom
}

// A group holds the suspects that become one item of a conflict, and so stay or go together.
type group struct {
	// values has those that they agree in, by the variables of the first.
	values  []term.Term
	members []suspect
}

func (g group) rule() *core.Rule { return g.members[0].rule }

func (g group) isBrokenByFacts() bool {
	return slices.ContainsFunc(g.members, func(member suspect) bool { return member.off == 0 })
}

// groupBy groups the suspects of each statement by their first variables, up to a count.
func groupBy(suspects []suspect, variables int) (groups []group) {
	places := map[string]int{}
	for _, member := range suspects {
		values := make([]term.Term, len(member.values))
		for _, v := range firstVariables(member.rule, variables) {
			values[v.Var] = member.values[v.Var]
		}
		// The rules of one statement, as from a pool, have their instances in common.
		key := fmt.Sprint(member.rule.Span, member.rule.Named(values))
		if _, known := places[key]; !known {
			places[key] = len(groups)
			groups = append(groups, group{values: values})
		}
		joined := &groups[places[key]]
		joined.members = append(joined.members, member)
	}
	return groups
}

func membersOf(groups []group) (members []suspect) {
	for _, g := range groups {
		members = append(members, g.members...)
	}
	return members
}

// hasMoreVariables reports whether some rule has more than a count, so that its group might be split.
func hasMoreVariables(groups []group, count int) bool {
	return slices.ContainsFunc(membersOf(groups), func(member suspect) bool {
		return len(firstVariables(member.rule, count+1)) > count
	})
}

// switchedOn returns the assumptions under which some groups apply.
func switchedOn(groups []group) (assumed []emit.Literal) {
	for _, member := range membersOf(groups) {
		assumed = append(assumed, -emit.Literal(member.off))
	}
	return assumed
}

// A trial asks a solver which groups leave no answer set, beside some assumptions that it always makes.
type trial struct {
	listener *listener
	given    []emit.Literal
}

// ask returns the true ones of the watched atoms in an answer set under some groups, if there is one.
func (t trial) ask(groups []group) (atoms []emit.Atom, satisfiable bool, err error) {
	return t.listener.ask(slices.Concat(t.given, switchedOn(groups)))
}

// narrow drops from a conflict all that it can do without. Even with an error, it returns a conflict.
func (t trial) narrow(conflict []group) ([]group, error) {
	// Dropping ever smaller stretches takes about k log(n/k) calls to find k of n.
	for size := len(conflict); size > 0; size /= 2 {
		for end := len(conflict); end > 0; end -= size {
			rest := slices.Concat(conflict[:max(0, end-size)], conflict[end:])
			_, satisfiable, err := t.ask(rest)
			if err != nil {
				return conflict, err
			}
			if !satisfiable {
				conflict = rest
			}
		}
	}
	return conflict, nil
}
