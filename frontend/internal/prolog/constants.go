package prolog

// A name that #const or --const defines stands for a term that only a later stage knows. It
// must not be unified here as if it were an atom, so each gets a variable, and a goal that binds that.

// withConstants returns a clause, a query or a constraint with such a variable for each constant in its arguments.
func (p *program) withConstants(c *node) *node {
	if len(p.constants) == 0 {
		return c
	}
	var bindings []*node
	var inArguments func(n *node, isGoal bool) *node
	inArguments = func(n *node, isGoal bool) *node {
		// The arguments of a control construct are goals, and no constant stands for one.
		hasGoals := isGoal && isControl(n)
		args := make([]*node, len(n.args))
		for i, arg := range n.args {
			args[i] = inArguments(arg, hasGoals)
			if arg.is(arg.name, 0) && p.constants[arg.name] && !hasGoals {
				args[i] = p.fresh(arg)
				bindings = append(bindings, arg.builtIn("$constant", args[i], arg))
			}
		}
		return n.withArgs(args)
	}
	if c.is("?-", 1) {
		// The arguments of a query's atom reach the rules as they are.
		if p.predicates[c.args[0].signature()] != nil {
			return c
		}
		goal := inArguments(c.args[0], true)
		return c.withArgs([]*node{goal.and(append(bindings, goal)...)})
	}
	head, body := c.headAndBody()
	head = inArguments(head, true)
	body = inArguments(body, true)
	if len(bindings) == 0 {
		return c
	}
	return c.with(":-", head, body.and(append(bindings, body)...))
}

func (w *walker) constant(goal *node, b *branch, _ *sequel) []*branch {
	b.makeGround(goal)
	return b.add(equals(goal.args[0], goal.args[1], goal))
}
