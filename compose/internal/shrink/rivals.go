package shrink

import (
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// rivals sorts the weak constraints of one predicate by their constants in some places.
// Comparing each with all others would be quadratic.
type rivals struct {
	byConstants map[string][]*core.Rule
	// others holds those that have a variable in one of the places.
	others []*core.Rule
}

type rivalsKey struct {
	pred   *core.Predicate
	places string
}

// countRivals counts the weak constraints whose priority and terms could be those of a head.
func (s *Shrinker) countRivals(head core.Atom) (count int) {
	var places []int
	for place := 1; place < len(head.Args); place++ {
		if head.Args[place].Kind == core.Ground {
			places = append(places, place)
		}
	}
	key := rivalsKey{head.Pred, fmt.Sprint(places)}
	if s.rivals[key] == nil {
		s.rivals[key] = sortRivals(head.Pred.Rules, places)
	}
	constants, _ := constantsAt(head, places)
	for _, rule := range slices.Concat(s.rivals[key].byConstants[constants], s.rivals[key].others) {
		if core.MayUnify(s.terms.Store, rule.Head[0].Args[1:], head.Args[1:]) {
			count++
		}
	}
	return count
}

func sortRivals(rules []*core.Rule, places []int) *rivals {
	sorted := &rivals{byConstants: map[string][]*core.Rule{}}
	for _, rule := range rules {
		if constants, areAll := constantsAt(rule.Head[0], places); areAll {
			sorted.byConstants[constants] = append(sorted.byConstants[constants], rule)
		} else {
			sorted.others = append(sorted.others, rule)
		}
	}
	return sorted
}

// constantsAt spells some arguments of an atom, if they are all constants.
func constantsAt(atom core.Atom, places []int) (string, bool) {
	args := make([]core.Expr, len(places))
	for i, place := range places {
		args[i] = atom.Args[place]
	}
	terms, areAll := core.GroundTerms(args)
	return fmt.Sprint(terms), areAll
}
