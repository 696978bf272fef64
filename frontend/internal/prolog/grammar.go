package prolog

import "slices"

// withoutGrammar returns a grammar rule as a clause with two more arguments, and any other clause as it is.
func (t *translator) withoutGrammar(c *node) *node {
	if !c.is("-->", 2) {
		return c
	}
	head := c.args[0]
	if head.kind != callNode || head.is(",", 2) {
		refuse(head, "the head of a grammar rule must be one nonterminal", "pushback is not supported")
	}
	before := t.fresh(c)
	after := t.fresh(c)
	extended := head.with(head.name, append(slices.Clip(head.args), before, after)...)
	return c.with(":-", extended, t.between(c.args[1], before, after))
}

// between returns the goal that a body of a grammar rule is what lies between two lists.
func (t *translator) between(n, before, after *node) *node {
	same := n.with("=", before, after)
	switch terminals, isList := n.items(); {
	case isList:
		return n.with("=", before, n.list(terminals, after))
	case n.kind == textNode:
		for _, code := range n.name {
			terminals = append(terminals, &node{kind: numberNode, value: code, span: n.span})
		}
		return n.with("=", before, n.list(terminals, after))
	case n.kind != callNode:
		refuse(n, "a nonterminal must be known from the source", "write its name, or a whole list of terminals")
	case n.is(",", 2) || n.is("->", 2):
		middle := t.fresh(n)
		return n.with(n.name, t.between(n.args[0], before, middle), t.between(n.args[1], middle, after))
	case n.is(";", 2) || n.is("|", 2):
		return n.with(";", t.between(n.args[0], before, after), t.between(n.args[1], before, after))
	case n.is("{}", 1):
		return n.and(n.args[0], same)
	case n.is("!", 0):
		return n.and(n, same)
	case n.is(`\+`, 1):
		return n.and(n.with(n.name, t.between(n.args[0], before, t.fresh(n))), same)
	}
	return n.with(n.name, append(slices.Clip(n.args), before, after)...)
}

func (w *walker) phrase(n *node) *node {
	n = w.renamed(n, func(*node) bool { return false })
	after := n.with("[]")
	if len(n.args) == 3 {
		after = n.args[2]
	}
	return w.goal(w.between(n.args[0], n.args[1], after))
}
