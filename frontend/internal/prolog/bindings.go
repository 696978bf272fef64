package prolog

import (
	"maps"
	"slices"
)

// A mode says how far Prolog has bound a variable whose value is not known from the source.
type mode uint8

const (
	// free is surely unbound, and shares with nothing. No literal mentions such a variable yet.
	free mode = iota
	ground
	// loose may be anything. A goal that means the same in any order can take it, but no other.
	loose
)

// A status is what is known of a variable at a point in a clause.
type status struct {
	// value is the term that it has been unified with, or nil. With one, the rest means nothing.
	value *node
	mode  mode
	// waiting is the goal that waits for its value, if that is why it is loose.
	waiting *node
	// alias is a variable of the source that stands for it, and lends it a name.
	alias *node
}

// A promise says that some terms are ground once some others are.
type promise struct{ given, then []*node }

// bindings follow Prolog's variables from left to right. What can be
// unified from the source alone is unified here, and leaves no literal.
type bindings struct {
	variables map[string]status
	promises  []promise
	// tails holds the variables that are loose only in that other terms hold them, as a difference
	// list holds its end. Each is surely unbound, differs from the others, and has nothing waiting for it.
	tails []*node
	// steps counts the parts of terms that have been visited. All copies share it.
	steps *int
}

// maxSteps bounds those, as each equation such as A = f(B,B) doubles a term.
const maxSteps = 200_000_000

func newBindings() bindings {
	return bindings{variables: map[string]status{}, steps: new(int)}
}

func (b *bindings) clone() bindings {
	return bindings{maps.Clone(b.variables), slices.Clone(b.promises), slices.Clip(b.tails), b.steps}
}

// follow returns a term that is no bound variable.
func (b *bindings) follow(n *node) *node {
	*b.steps++
	if *b.steps > maxSteps {
		refuse(n, "the equations of this clause make a term too large", "build it in a predicate of its own")
	}
	for n.isVariable() && b.variables[n.name].value != nil {
		n = b.variables[n.name].value
	}
	return n
}

// resolved returns a term without bound variables.
func (b *bindings) resolved(n *node) *node {
	return n.substituted(func(v *node) *node {
		value := b.follow(v)
		if value.isVariable() {
			return value
		}
		return b.resolved(value)
	})
}

// find returns the first unbound variable of some terms that accept takes, or nil.
func (b *bindings) find(accept func(*node) bool, terms ...*node) *node {
	for _, n := range terms {
		switch n = b.follow(n); {
		case n.isVariable() && accept(n):
			return n
		case n.closed:
		default:
			if found := b.find(accept, n.args...); found != nil {
				return found
			}
		}
	}
	return nil
}

// unbound returns the unbound variables of some terms, each once.
func (b *bindings) unbound(terms ...*node) (found []*node) {
	seen := map[string]bool{}
	b.find(func(v *node) bool {
		if !seen[v.name] {
			seen[v.name] = true
			found = append(found, v)
		}
		return false
	}, terms...)
	return found
}

// inMode returns those of the unbound variables of some terms that have a mode.
func (b *bindings) inMode(m mode, terms ...*node) []*node {
	return slices.DeleteFunc(b.unbound(terms...), func(v *node) bool { return b.modeOf(v) != m })
}

// open returns the variables of some terms that are not ground.
func (b *bindings) open(terms ...*node) []*node {
	return slices.DeleteFunc(b.unbound(terms...), func(v *node) bool { return b.modeOf(v) == ground })
}

func (b *bindings) modeOf(v *node) mode { return b.variables[v.name].mode }

func (b *bindings) isGround(terms ...*node) bool {
	return b.find(func(v *node) bool { return b.modeOf(v) != ground }, terms...) == nil
}

func (b *bindings) isFree(n *node) bool {
	n = b.follow(n)
	return n.isVariable() && b.modeOf(n) == free
}

func (b *bindings) mentions(v *node, terms ...*node) bool {
	return b.find(func(other *node) bool { return other.name == v.name }, terms...) != nil
}

// firstLoose returns a loose variable of some terms, or nil.
func (b *bindings) firstLoose(terms ...*node) *node {
	return b.find(func(v *node) bool { return b.modeOf(v) == loose }, terms...)
}

// makeGround notes that some terms are ground, and with them all that has been promised.
func (b *bindings) makeGround(terms ...*node) {
	b.forgetTails(terms...)
	b.find(func(v *node) bool {
		known := b.variables[v.name]
		known.mode = ground
		b.variables[v.name] = known
		return false
	}, terms...)
	b.keepPromises()
}

func (b *bindings) keepPromises() {
	due := slices.IndexFunc(b.promises, func(p promise) bool { return b.isGround(p.given...) })
	if due >= 0 {
		then := b.promises[due].then
		b.promises = slices.Delete(b.promises, due, due+1)
		b.makeGround(then...)
	}
}

// loosen notes that anything may have happened to the variables of some terms. Waiting may be nil.
func (b *bindings) loosen(waiting *node, terms ...*node) {
	b.forgetTails(terms...)
	for _, v := range b.inMode(free, terms...) {
		known := b.variables[v.name]
		known.mode = loose
		known.waiting = waiting
		b.variables[v.name] = known
	}
}

// forgetTails notes that some terms may be bound or waited for. A loose one may hold any tail.
func (b *bindings) forgetTails(terms ...*node) {
	if len(b.tails) == 0 {
		return
	}
	anyTail := b.holdsLooseTerm(terms...)
	b.tails = slices.DeleteFunc(slices.Clone(b.tails), func(tail *node) bool {
		return anyTail || b.mentions(tail, terms...)
	})
}

func (b *bindings) isTail(v *node) bool {
	return slices.ContainsFunc(b.tails, func(tail *node) bool { return tail.name == v.name })
}

// holdsLooseTerm reports whether some terms have a loose variable that is no tail.
func (b *bindings) holdsLooseTerm(terms ...*node) bool {
	return b.find(func(v *node) bool { return b.modeOf(v) == loose && !b.isTail(v) }, terms...) != nil
}

// named returns the variable of the source by which messages know one.
func (b *bindings) named(v *node) *node {
	if alias := b.variables[v.name].alias; alias != nil {
		return alias
	}
	return v
}

// refuseLoose refuses a goal whose outcome depends on how far a loose variable is bound.
func (b *bindings) refuseLoose(v, at *node, construct string) {
	name := b.named(v).writtenName()
	if waiting := b.variables[v.name].waiting; waiting != nil {
		refuse(at, construct+" is not supported here: "+waiting.signature().String()+" still waits for "+name,
			"move "+waiting.name+" after the goals that bind its variables")
	}
	refuse(at, construct+" is not supported here: it looks at "+name+", which may be unbound or only partly bound",
		"move it after the goals that bind the term")
}

// requireSettled refuses a goal that has a loose variable in some terms.
func (b *bindings) requireSettled(at *node, construct string, terms ...*node) {
	if v := b.firstLoose(terms...); v != nil {
		b.refuseLoose(v, at, construct)
	}
}

func refuseConstant(n *node) {
	if n.name == quotedNil {
		refuse(n, "the quoted atom '[]' is not supported", "write [] for the empty list")
	}
	refuse(n, "the number "+n.name+" is not supported: there are no floats, and integers have 32 bits",
		"scale the numbers so that they are small integers")
}
