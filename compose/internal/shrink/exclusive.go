package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// exclusiveSets holds sets of literals of which at most one is true in an answer set. bounds.go finds them.
type exclusiveSets struct {
	nodes *support.Nodes
	sets  []exclusiveSet
	// setsOf lists those of each member.
	setsOf map[relation.Condition][]setID
	// rules holds all the bodies of some atoms that have been written. Those of a node are in the node.
	rules map[relation.Condition][]support.Body
}

type setID int

type exclusiveSet struct {
	size int
	// isExhaustive says that one member is true.
	isExhaustive bool
}

func newExclusiveSets(nodes *support.Nodes) exclusiveSets {
	return exclusiveSets{
		nodes:  nodes,
		setsOf: map[relation.Condition][]setID{},
		rules:  map[relation.Condition][]support.Body{},
	}
}

func (x *exclusiveSets) add(members []relation.Condition, isExhaustive bool) {
	id := setID(len(x.sets))
	set := exclusiveSet{isExhaustive: isExhaustive}
	for _, member := range members {
		if known := x.setsOf[member]; len(known) == 0 || known[len(known)-1] != id {
			x.setsOf[member] = append(known, id)
			set.size++
		}
	}
	x.sets = append(x.sets, set)
}

// A cell is some of the conditions that have been partitioned. At most one of them holds.
type cell struct {
	indexes []int
	// isExhaustive says that one does.
	isExhaustive bool
}

// partition divides some conditions into few cells.
func (x *exclusiveSets) partition(conditions []relation.Condition) (cells []cell) {
	type claim struct {
		set    setID
		member relation.Condition
	}
	claimed := map[claim]bool{}
	cellOf := map[setID]int{}
	// covered counts the members that make some condition of a cell true.
	covered := map[setID]int{}
	for i, set := range x.bestSets(conditions) {
		members, isExact := x.behind(conditions[i], set, mostNesting)
		// Two conditions that rest on the same member can hold together.
		isClaimed := func(member relation.Condition) bool { return claimed[claim{set, member}] }
		if members == nil || slices.ContainsFunc(members, isClaimed) {
			cells = append(cells, cell{indexes: []int{i}})
			continue
		}
		for _, member := range members {
			claimed[claim{set, member}] = true
		}
		if _, isBegun := cellOf[set]; !isBegun {
			cellOf[set] = len(cells)
			cells = append(cells, cell{})
		}
		if isExact {
			covered[set] += len(slices.Compact(slices.Sorted(slices.Values(members))))
		}
		c := &cells[cellOf[set]]
		c.indexes = append(c.indexes, i)
		c.isExhaustive = x.sets[set].isExhaustive && covered[set] == x.sets[set].size
	}
	return cells
}

const noSet setID = -1

// bestSets returns for each condition the set that most of the others could be in too.
func (x *exclusiveSets) bestSets(conditions []relation.Condition) []setID {
	candidates := make([][]setID, len(conditions))
	counts := map[setID]int{}
	for i, condition := range conditions {
		candidates[i] = slices.Compact(slices.Sorted(slices.Values(x.candidates(condition, mostNesting))))
		for _, set := range candidates[i] {
			counts[set]++
		}
	}
	best := slices.Repeat([]setID{noSet}, len(conditions))
	for i := range conditions {
		for _, set := range candidates[i] {
			if counts[set] > counts[best[i]] {
				best[i] = set
			}
		}
	}
	return best
}

// candidates returns the sets of a condition, and of those in its first body.
func (x *exclusiveSets) candidates(condition relation.Condition, depth int) []setID {
	sets := slices.Clip(x.setsOf[condition])
	if depth == 0 {
		return sets
	}
	if bodies := x.bodiesOf(condition); len(bodies) > 0 {
		for _, part := range bodies[0].Conditions {
			sets = append(sets, x.candidates(part, depth-1)...)
		}
	}
	return sets
}

// bodiesOf returns all ways to derive a condition, or none if those are not known.
func (x *exclusiveSets) bodiesOf(condition relation.Condition) []support.Body {
	if condition.IsNode() && condition.Sign() == core.Positive && !x.nodes.IsAggregate(condition) {
		return slices.Collect(x.nodes.At(condition).Bodies())
	}
	return x.rules[condition]
}

// behind returns members of a set of which one is true whenever a condition is, or nil.
// With isExact, each of them also makes the condition true.
func (x *exclusiveSets) behind(
	condition relation.Condition, set setID, depth int,
) (members []relation.Condition, isExact bool) {
	if slices.Contains(x.setsOf[condition], set) {
		return []relation.Condition{condition}, true
	}
	if set == noSet || depth == 0 {
		return nil, false
	}
	isExact = true
	for _, body := range x.bodiesOf(condition) {
		var found []relation.Condition
		var isFoundExact bool
		for i := 0; i < len(body.Conditions) && found == nil; i++ {
			found, isFoundExact = x.behind(body.Conditions[i], set, depth-1)
		}
		if found == nil {
			return nil, false
		}
		members = append(members, found...)
		isExact = isExact && isFoundExact && len(body.Conditions) == 1 && !body.Choice
	}
	return members, isExact
}
