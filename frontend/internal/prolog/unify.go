package prolog

// unify reports false if two terms clash whatever the values of their variables.
func (b *bindings) unify(x, y *node) bool {
	for {
		x = b.follow(x)
		y = b.follow(y)
		switch {
		case x == y:
			return true
		case x.isVariable() || y.isVariable():
			return b.bind(x, y)
		case x.kind == unsupportedNode:
			refuseConstant(x)
		case y.kind == unsupportedNode:
			refuseConstant(y)
		}
		x = x.asCompound()
		y = y.asCompound()
		if !x.hasFunctorOf(y) {
			return false
		}
		last := len(x.args) - 1
		if last < 0 {
			return true
		}
		for i := range last {
			if !b.unify(x.args[i], y.args[i]) {
				return false
			}
		}
		// A list may be long, so its tail takes no stack.
		x = x.args[last]
		y = y.args[last]
	}
}

func (n *node) hasFunctorOf(other *node) bool {
	return n.kind == other.kind && n.name == other.name && n.value == other.value && len(n.args) == len(other.args)
}

// knowledge ranks the modes by how much they say of the term that a variable is unified with.
var knowledge = [...]int{free: 0, loose: 1, ground: 2}

// bind is unify where one term at least is an unbound variable.
func (b *bindings) bind(v, value *node) bool {
	// Of two variables, the one that says less gives way. So a ground one is
	// bound only where that is a real test on its value.
	if !v.isVariable() || value.isVariable() && knowledge[b.modeOf(value)] < knowledge[b.modeOf(v)] {
		v, value = value, v
	}
	known := b.variables[v.name]
	switch {
	case value.isVariable() && value.name == v.name:
		return true
	case value.isVariable():
		b.lendName(v, value)
	case b.mentions(v, value) && known.mode == ground:
		return false
	case b.mentions(v, value):
		refuse(v, "this would make a term that holds itself, which is not supported", "")
	}
	if known.mode != free {
		b.forgetTails(v, value)
	}
	b.variables[v.name] = status{value: value}
	switch known.mode {
	case ground:
		b.makeGround(value)
	case loose:
		b.loosen(known.waiting, value)
		b.keepPromises()
	}
	return true
}

func (b *bindings) lendName(from, to *node) {
	if known := b.variables[to.name]; to.isAnonymous() && known.alias == nil && !from.isAnonymous() {
		known.alias = from
		b.variables[to.name] = known
	}
}
