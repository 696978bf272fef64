package prolog

import (
	"slices"
	"strconv"
	"sync"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A walker turns the goals of one clause into plain ones, in Prolog's order.
type walker struct {
	*program
	*bindings
	// inClause counts the mentions of each variable.
	inClause map[string]int
}

func (p *program) newWalker(clause *node, b *bindings) *walker {
	return &walker{p, b, clause.mentions()}
}

// branch returns a walker whose bindings are its own.
func (w *walker) branch() *walker { return &walker{w.program, w.clone(), w.inClause} }

// An expansion returns the plain goal for a built-in one.
type expansion func(*walker, *node) *node

// expansions is a function, as they refer to it in turn.
func expansions() map[signature]expansion {
	expansionTable.once.Do(func() {
		table := map[signature]expansion{}
		for names, expand := range map[string]expansion{
			",/2": (*walker).conjunction, ";/2 |/2": (*walker).disjunction, "->/2": (*walker).ifThen,
			`\+/1 not/1`: (*walker).notProvable, `\=/2`: (*walker).notUnifiable, "=/2": (*walker).unification,
			"once/1 ignore/1 forall/2": (*walker).byTemplate,
			`==/2 \==/2`:               (*walker).identity, "@</2 @=</2 @>/2 @>=/2": (*walker).ordering,
			"var/1 nonvar/1 ground/1 atom/1 atomic/1":           (*walker).typeTest,
			"integer/1 number/1 string/1 compound/1 callable/1": (*walker).typeTest,
			"findall/3":       (*walker).findAll,
			"setof/3 bagof/3": (*walker).setOf,
			"aggregate_all/3": (*walker).aggregateAll,
			"call/1 call/2 call/3 call/4 call/5 call/6 call/7 call/8": (*walker).callClosure,
			"maplist/2 maplist/3 maplist/4 maplist/5":                 (*walker).overLists,
			"foldl/4 foldl/5 include/3 exclude/3 partition/4":         (*walker).overLists,
			"memberchk/2": (*walker).memberCheck, "phrase/2 phrase/3": (*walker).phrase,
		} {
			for _, s := range signaturesIn(names) {
				table[s] = expand
			}
		}
		for s := range templates() {
			if table[s] == nil {
				table[s] = (*walker).byTemplate
			}
		}
		expansionTable.bySignature = table
	})
	return expansionTable.bySignature
}

var expansionTable struct {
	once        sync.Once
	bySignature map[signature]expansion
}

func (w *walker) goal(n *node) *node {
	if expand := expansions()[n.signature()]; expand != nil && n.kind == callNode && !w.defined[n.signature()] {
		return expand(w, n)
	}
	return w.call(n)
}

// call handles a goal that is plain but for the version that it calls.
func (w *walker) call(n *node) *node {
	plain := n
	if s := n.signature(); w.sensitive[s] && n.kind == callNode {
		plain = n.with(w.nameOf(version{s, w.ofCall(n)}, n), n.args...)
	}
	if !n.is("dif", 2) {
		w.bind(n)
	}
	return plain
}

func (w *walker) conjunction(n *node) *node {
	goals := n.conjuncts()
	for i, goal := range goals {
		goals[i] = w.goal(goal)
	}
	return n.and(goals...)
}

func (w *walker) unification(n *node) *node {
	w.unify(n)
	return n
}

func (w *walker) disjunction(n *node) *node {
	other := w.branch()
	first := w.goal(n.args[0])
	var second []*node
	if n.args[0].is("->", 2) {
		second = append(second, other.failure(n.args[0].args[0], "->"))
	}
	second = append(second, other.goal(n.args[1]))
	// Nothing follows a branch that fails, so only the other says what is bound.
	if !n.args[1].is("fail", 0) && !n.args[1].is("false", 0) {
		w.join(other.bindings)
	}
	return n.with(";", first, n.and(second...))
}

func (w *walker) ifThen(n *node) *node {
	condition := w.firstSolution(n.args[0], n, "-> after this condition")
	return n.and(condition, w.goal(n.args[1]))
}

// singleValued holds the goals that have one solution at most. Those of the library need their first argument.
var singleValued = signaturesIn(`=/2 is/2 \+/1 \=/2 not/1 forall/2 findall/3 aggregate_all/3 ` +
	`once/1 memberchk/2 succ/2 =../2 functor/3 ` +
	"var/1 nonvar/1 length/2 reverse/2 last/2 msort/2 sort/2 keysort/2 sum_list/2 sumlist/2 " +
	"min_list/2 max_list/2 list_to_set/2 " +
	"atom_length/2 atom_chars/2 atom_codes/2 atom_number/2 char_code/2 atom_string/2 " +
	"number_codes/2 number_chars/2 string_chars/2")

// firstSolution expands a goal of which Prolog keeps only the first solution.
// That must be the only one, as far as the rest of the clause can tell.
func (w *walker) firstSolution(goal, at *node, construct string) *node {
	w.requireSettled(goal, construct)
	inGoal := goal.mentions()
	var unsure []*node
	goals := goal.conjuncts()
	for i, g := range goals {
		needsFirst := term.IsIdentifier(g.name) &&
			!slices.Contains([]string{"is", "findall", "aggregate_all", "memberchk"}, g.name)
		isSingle := slices.Contains(singleValued, g.signature()) && !w.defined[g.signature()] &&
			(!needsFirst || g.is("once", 1) || w.isGround(g.args[0]))
		before := w.clone()
		goals[i] = w.goal(g)
		// Once one goal may have had several solutions, so may all that follow.
		if !before.isGround(g) && (!isSingle || unsure != nil) {
			unsure = append(unsure, slices.DeleteFunc(g.variables(), before.isGround)...)
		}
	}
	for _, v := range unsure {
		links := func(g *node) bool { return g.is("=", 2) && g.mentions()[v.name] > 0 }
		isLinked := slices.ContainsFunc(goal.conjuncts(), links)
		if w.modes[v.name] != free && (w.inClause[v.name] > inGoal[v.name] || isLinked) {
			refuse(at,
				construct+" is not supported: it keeps the first value of "+v.name+
					", which depends on the order of clauses",
				`only a cut or an -> after tests on known terms is; `+
					`write (Condition, Then ; \+ Condition, Else) to keep all values`)
		}
	}
	return goal.and(goals...)
}

// failure returns the plain goal for "\+ goal". What is not bound yet is the goal's own.
func (w *walker) failure(goal *node, construct string) *node {
	w.requireSettled(goal, construct)
	own := w.renamed(goal, w.isFree)
	inner := w.branch()
	inner.inClause = own.mentions()
	return goal.with("not", inner.goal(own))
}

func (w *walker) notProvable(n *node) *node {
	if !w.isLogical {
		return n.with("not", w.failure(n.args[0], n.name).args[0])
	}
	inner := w.branch()
	for name, inGoal := range n.mentions() {
		if w.inClause[name] > inGoal && name != syntax.Anonymous {
			inner.modes[name] = ground
		}
	}
	return n.with("not", inner.goal(n.args[0]))
}

func (w *walker) notUnifiable(n *node) *node {
	switch {
	case w.isLogical:
		return n
	case slices.ContainsFunc(n.args, w.isFree):
		return n.with("fail")
	}
	return w.failure(n.with("=", n.args...), n.name)
}

// identity knows that an unbound variable is identical to nothing but itself.
func (w *walker) identity(n *node) *node {
	isLone := func(arg *node) bool { return w.isFree(arg) && n.mentions()[arg.name] == 1 }
	if !w.isLogical && slices.ContainsFunc(n.args, isLone) {
		w.requireSettled(n, n.name)
		return n.truth(n.name != "==")
	}
	return w.ordering(n)
}

func (w *walker) ordering(n *node) *node {
	if !w.isLogical && !w.isGround(n) {
		refuse(n, n.name+" is not supported on unbound variables", "move it after the goals that bind them")
	}
	return n
}

func (w *walker) typeTest(n *node) *node {
	switch arg := n.args[0]; {
	case w.isLogical && n.name != "var":
		return n
	case w.isFree(arg):
		return n.truth(n.name == "var")
	case n.name == "var" && w.isGround(arg):
		return n.truth(false)
	}
	return w.ordering(n)
}

func (n *node) truth(holds bool) *node {
	return n.with(map[bool]string{true: "true", false: "fail"}[holds])
}

// fresh returns a variable that no source can name.
func (t *translator) fresh(like *node) *node {
	name := syntax.Anonymous
	if like.kind == variableNode {
		name = like.name
	}
	return &node{kind: variableNode, name: name + freshMark + strconv.Itoa(t.number()), span: like.span}
}

// freshMark parts the name of a variable that was made from the number that tells it from others.
const freshMark = "#"

// renamed returns a term with fresh variables for those that isOwn accepts, and for each _.
func (t *translator) renamed(n *node, isOwn func(*node) bool) *node {
	names := map[string]*node{}
	return n.mapped(func(part *node) *node {
		switch {
		case part.kind != variableNode:
			return part
		case part.name == syntax.Anonymous:
			return t.fresh(part)
		case !isOwn(part):
			return part
		case names[part.name] == nil:
			names[part.name] = t.fresh(part)
		}
		part.name = names[part.name].name
		return part
	})
}
