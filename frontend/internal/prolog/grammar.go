package prolog

import "slices"

// withoutGrammar returns a grammar rule as a clause with two more arguments, and any other clause as it is.
func (m *mint) withoutGrammar(c *node) *node {
	if !c.is("-->", 2) {
		return c
	}
	head := c.args[0]
	before := m.fresh(c)
	after := m.fresh(c)
	var body *node
	if head.is(",", 2) {
		// The terminals after the comma are put back in front of what remains.
		middle := m.fresh(c)
		body = c.and(m.spanning(c.args[1], before, middle), m.spanning(head.args[1], after, middle))
		head = head.args[0]
	} else {
		body = m.spanning(c.args[1], before, after)
	}
	if head.kind != callNode {
		refuse(head, "the head of a grammar rule must be a nonterminal", "")
	}
	return c.with(":-", extended(head, before, after), body)
}

func extended(nonterminal, before, after *node) *node {
	if nonterminal.is(":", 2) {
		return nonterminal.withArgs([]*node{nonterminal.args[0], extended(nonterminal.args[1], before, after)})
	}
	return nonterminal.withArgs(append(slices.Clip(nonterminal.args), before, after))
}

// spanning returns the goal that a body of a grammar rule is what lies between two lists.
func (m *mint) spanning(n, before, after *node) *node {
	same := n.builtIn("=", before, after)
	switch terminals, isList := n.items(); {
	case isList:
		return n.builtIn("=", before, n.list(terminals, after))
	case n.kind == textNode:
		for _, code := range n.name {
			terminals = append(terminals, n.integer(int(code)))
		}
		return n.builtIn("=", before, n.list(terminals, after))
	case n.kind != callNode:
		return n.builtIn("phrase", n, before, after)
	case n.is(",", 2) || n.is("->", 2) || n.is("*->", 2):
		middle := m.fresh(n)
		return n.with(n.name, m.spanning(n.args[0], before, middle), m.spanning(n.args[1], middle, after))
	case isDisjunction(n):
		return n.with(";", m.spanning(n.args[0], before, after), m.spanning(n.args[1], before, after))
	case n.is("{}", 1):
		return n.and(n.args[0], same)
	case n.is("{}", 0):
		return same
	case n.is("!", 0):
		return n.and(n, same)
	case n.is(`\+`, 1):
		return n.and(n.with(n.name, m.spanning(n.args[0], before, m.fresh(n))), same)
	}
	return extended(n, before, after)
}

// phrase expands phrase/2 and phrase/3.
func (w *walker) phrase(goal *node, b *branch) *node {
	body := b.resolved(goal.args[0])
	if _, isList := body.items(); !isList && body.kind != callNode && body.kind != textNode {
		refuse(goal, "a nonterminal must be known from the source", "write its name, or a whole list of terminals")
	}
	after := goal.with("[]")
	if len(goal.args) == 3 {
		after = goal.args[2]
	}
	return scoped(w.spanning(body, goal.args[1], after))
}
