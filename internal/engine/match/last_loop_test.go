package match_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

func TestFollowingMatchesAreThoseOfNext(t *testing.T) {
	var facts strings.Builder
	for i := range 300 {
		fmt.Fprintf(&facts, "n(%d). e(%d,%[1]d). ", i, i%3)
	}
	for rule, follows := range map[string]bool{
		"h(X,Y) :- n(X), n(Y).":         true,
		"h(X,Y) :- e(K,X), e(K,Y).":     true,
		"h(X,Y) :- n(X), n(Y), X < Y.":  true,
		"h(X,Y) :- n(X), n(Y), X != Y.": false,
		"h(X,Y) :- e(X,Y), e(X,_).":     false,
		"h(X) :- X = 1..9.":             false,
		"h :- n(1).":                    false,
	} {
		withClause(t, facts.String()+rule, func(env *match.Environment, clause *plan.Clause) {
			join := env.Compile(clause, match.NoDelta)
			want := runJoin(env, join, match.Everything, 0)
			for _, most := range []int{1, 7, 1000} {
				got := runJoin(env, join, match.Everything, most)
				isSame := slices.Equal(got.records, want.records) && slices.Equal(got.polls, want.polls)
				if !isSame || got.ticks != want.ticks || (got.followed > 0) != follows {
					t.Errorf("%s with up to %d: %d follow, same run: %v", rule, most, got.followed, isSame)
				}
			}
		})
	}
}
