package stable

import "math/bits"

// A Program is a set of ground rules over at most 64 atoms.
type Program struct {
	names    []string
	numbers  map[string]int
	rules    []rule
	overflow bool
}

type rule struct {
	Formula
	body Formula
	// heads holds the atoms that the rule can make true.
	heads Set
}

// Atom returns the formula of an atom.
func (p *Program) Atom(name string) Formula {
	number, known := p.numbers[name]
	if !known {
		if p.numbers == nil {
			p.numbers = map[string]int{}
		}
		number = len(p.names)
		p.numbers[name] = number
		p.names = append(p.names, name)
		p.overflow = p.overflow || number >= bits.UintSize
	}
	bit := Set(1) << number
	return Formula{atoms: bit, holds: func(here, _ Set) bool { return here&bit != 0 }}
}

// Add adds the rule that body implies head.
func (p *Program) Add(head, body Formula) {
	if !body.isFalse() {
		p.rules = append(p.rules, rule{Implies(body, head), body, head.atoms})
	}
}

// Names returns the atoms of a set.
func (p *Program) Names(set Set) (names []string) {
	for number, name := range p.names {
		if set>>number&1 != 0 {
			names = append(names, name)
		}
	}
	return names
}

// AnswerSets returns all answer sets, or false if that takes more than some steps.
func (p *Program) AnswerSets(steps int) ([]Set, bool) {
	s := &search{Program: p, steps: steps, supports: make([]Set, len(p.names))}
	if p.overflow {
		return nil, false
	}
	var derivable Set
	for _, r := range p.rules {
		derivable |= r.heads
		for rest := r.heads; rest != 0; rest &= rest - 1 {
			s.supports[lowest(rest)] |= r.body.atoms
		}
	}
	s.extend(0, derivable)
	return s.found, s.steps >= 0
}

func lowest(set Set) int { return bits.TrailingZeros64(uint64(set)) }

// A search tries all sets of atoms, less those that break a rule or hold an atom with no rule for it.
type search struct {
	*Program
	// supports holds, for each atom, the atoms in the bodies of its rules.
	supports []Set
	found    []Set
	steps    int
}

func (s *search) extend(chosen, undecided Set) {
	s.steps--
	if s.steps < 0 || !s.mayBeAnswerSet(chosen, undecided) {
		return
	}
	if undecided == 0 {
		if s.isMinimal(chosen) {
			s.found = append(s.found, chosen)
		}
		return
	}
	size := func(atoms Set) int { return bits.OnesCount64(uint64(atoms)) }
	// The atom whose rules are nearest to being decided cuts the most.
	next := lowest(undecided)
	for rest := undecided; rest != 0; rest &= rest - 1 {
		if size(s.supports[lowest(rest)]&undecided) < size(s.supports[next]&undecided) {
			next = lowest(rest)
		}
	}
	s.extend(chosen, undecided&^(1<<next))
	s.extend(chosen|1<<next, undecided&^(1<<next))
}

func (s *search) mayBeAnswerSet(chosen, undecided Set) bool {
	var supported Set
	for _, r := range s.rules {
		if r.atoms&undecided == 0 && !r.Holds(chosen) {
			return false
		}
		if r.heads&chosen&^supported != 0 && (r.body.atoms&undecided != 0 || r.body.Holds(chosen)) {
			supported |= r.heads
		}
	}
	return chosen&^supported == 0
}

// isMinimal tries the proper subsets of a model.
func (s *search) isMinimal(there Set) bool {
	return !s.hasSmallerModel(0, there, there)
}

func (s *search) hasSmallerModel(here, undecided, there Set) bool {
	s.steps--
	for _, r := range s.rules {
		if r.atoms&undecided == 0 && !r.at(here, there) {
			return false
		}
	}
	if undecided == 0 || s.steps < 0 {
		return here != there
	}
	next := undecided & -undecided
	return s.hasSmallerModel(here, undecided&^next, there) || s.hasSmallerModel(here|next, undecided&^next, there)
}
