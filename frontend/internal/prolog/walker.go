package prolog

import (
	"strings"
	"sync"
)

// A walker follows Prolog through the goals of one version, and leaves plain literals in its branches.
// Each of its methods may change the branch that it is given, and returns those in which the goal holds.
type walker struct {
	*program
	version *version
	// want is what the goals that it walks are wanted for: asWritten, distinct, or one of the ranked.
	want want
}

func (w *walker) wanting(want want) *walker { return &walker{w.program, w.version, want} }

// A primitive walks a built-in goal.
type primitive func(w *walker, goal *node, b *branch, next *sequel) []*branch

// A shorthand returns the goal for which a built-in one stands.
type shorthand func(w *walker, goal *node, b *branch) *node

// A builtIn is a predicate that no clauses could define. It has one of walk and expand.
type builtIn struct {
	walk   primitive
	expand shorthand
	// isPure says that it means the same whatever is bound when Prolog comes to it.
	isPure bool
}

var builtInTable struct {
	once        sync.Once
	bySignature map[signature]builtIn
}

// builtIns is a function, as they refer to it in turn. Names that start with $ serve the library.
func builtIns() map[signature]builtIn {
	builtInTable.once.Do(func() {
		builtInTable.bySignature = map[signature]builtIn{}
		for names, definition := range map[string]builtIn{
			",/2":                           {walk: (*walker).conjunction, isPure: true},
			";/2 |/2":                       {walk: (*walker).disjunction, isPure: true},
			"$constant/2":                   {walk: (*walker).constant, isPure: true},
			"true/0 fail/0 false/0":         {walk: (*walker).truth, isPure: true},
			"=/2":                           {walk: (*walker).unification, isPure: true},
			"dif/2":                         {walk: (*walker).difference, isPure: true},
			"is/2":                          {walk: (*walker).assignment, isPure: true},
			`=:=/2 =\=/2 </2 =</2 >/2 >=/2`: {walk: (*walker).comparison, isPure: true},
			"between/3":                     {walk: (*walker).between, isPure: true},
			"in/2":                          {expand: (*walker).domain, isPure: true},
			constraintNames:                 {walk: (*walker).constraint, isPure: true},

			"->/2 $scope/1":              {walk: (*walker).disjunction},
			`\+/1 not/1`:                 {walk: (*walker).negation},
			"==/2":                       {walk: (*walker).identity},
			typeTestNames:                {walk: (*walker).typeTest},
			"throw/1":                    {walk: (*walker).throw},
			"$ranked/2":                  {walk: (*walker).rankOf},
			gatheringNames:               {walk: (*walker).gather},
			withArities("$known", 1, 4):  {walk: (*walker).known},
			orderingNames:                {walk: (*walker).ordering},
			"$unbound/1":                 {walk: (*walker).unboundArguments},
			"$given/1":                   {walk: (*walker).given},
			"$position/2":                {walk: (*walker).position},
			"$element/3":                 {walk: (*walker).element},
			"$refuse/2":                  {walk: (*walker).refusal},
			withArities("$apply", 3, 10): {walk: (*walker).application},

			`\=/2 \==/2`:               {expand: (*walker).negatedTest},
			"$lengthAndAll/2":          {expand: (*walker).lengthAndAll},
			"$operators/1":             {expand: (*walker).operatorNames},
			"*->/2":                    {expand: (*walker).softCut},
			"$cutInside/3":             {expand: (*walker).cutInside},
			"setof/3 bagof/3":          {expand: (*walker).bags},
			"phrase/2 phrase/3":        {expand: (*walker).phrase},
			":/2":                      {expand: (*walker).qualified},
			withArities("call", 1, 11): {expand: (*walker).callClosure},
		} {
			for _, s := range signaturesIn(names) {
				builtInTable.bySignature[s] = definition
			}
		}
	})
	return builtInTable.bySignature
}

func isPrivate(name string) bool { return strings.HasPrefix(name, "$") || strings.HasPrefix(name, "_") }

// meaning returns what a goal calls: a predicate, or else a built-in. The program's own definition wins.
func (p *program) meaning(goal *node) (*predicate, builtIn) {
	s := goal.signature()
	if own := p.predicates[s]; own != nil && !goal.inLibrary {
		return own, builtIn{}
	}
	if goal.inLibrary || !isPrivate(s.name) {
		if definition, found := builtIns()[s]; found {
			return nil, definition
		}
		if pred := p.library[s]; pred != nil {
			return pred, builtIn{}
		}
	}
	return p.undefined(goal), builtIn{}
}

// expanded returns a goal that is no shorthand, and no variable.
func (w *walker) expanded(goal *node, b *branch) *node {
	for {
		if goal.isVariable() {
			goal = goal.builtIn("call", goal)
		}
		if goal.kind != callNode {
			refuse(goal, "a goal must be a name, with or without arguments", "")
		}
		goal = asClassical(goal)
		pred, definition := w.meaning(goal)
		switch skeleton := w.skeleton(goal, b); {
		case skeleton != nil:
			goal = skeleton
		case definition.expand != nil:
			goal = definition.expand(w, goal, b)
		case pred != nil && pred.isInline && w.want != asWritten:
			goal = w.inlined(goal, pred)
		default:
			return goal
		}
	}
}

// inlined returns the body of a library predicate's only clause, in the place of a call.
func (w *walker) inlined(goal *node, pred *predicate) *node {
	// Its variables lose their names, which could be taken for those of the user's clause.
	unnamed := map[string]*node{}
	head, body := pred.clauses[0].movedTo(goal.span).substituted(func(v *node) *node {
		if unnamed[v.name] == nil || v.isAnonymous() {
			unnamed[v.name] = w.fresh(goal)
		}
		return unnamed[v.name]
	}).headAndBody()
	var goals []*node
	for i, parameter := range head.args {
		goals = append(goals, goal.builtIn("=", parameter, goal.args[i]))
	}
	return goal.and(append(goals, body)...)
}

// goal walks any goal whose cuts are all inside scopes.
func (w *walker) goal(goal *node, b *branch, next *sequel) []*branch {
	if b.isDeadEnd {
		return []*branch{b}
	}
	goal = w.expanded(goal, b)
	pred, definition := w.meaning(goal)
	if pred != nil {
		return w.call(goal, pred, b, next)
	}
	return definition.walk(w, goal, b, next)
}

// body walks the goal of the walker's version.
func (w *walker) body(b *branch, next *sequel) []*branch {
	v := w.version
	switch {
	case v.pred == nil && v.want == first:
		return w.leastPath(v.goal.conjuncts(), b, next, 1)
	case v.pred == nil:
		return w.goal(scoped(v.goal), b, next)
	case v.pred.problem != nil:
		v.pred.problem(v.origin)
	case v.pred.optimum != nil && v.want != best:
		return w.call(v.goal, v.pred, b, next)
	case v.want == first:
		return w.leastAlternative(w.clausesOf(v.pred, v.goal), nil, b, next, 1)
	}
	return w.alternatives(w.clausesOf(v.pred, v.goal), v.goal, b, next)
}

// maxBranches is how many rules a conjunction may stand for before its disjunctions get helpers.
// Up to there they are written out, as the proofs see more of one rule than of two.
const maxBranches = 32

func (w *walker) conjunction(goal *node, b *branch, next *sequel) []*branch {
	goals := goal.conjuncts()
	branches := []*branch{b}
	for i, g := range goals {
		rest := next.after(goals[i+1:]...)
		var further []*branch
		for _, b := range branches {
			further = append(further, w.goalAmong(len(branches), g, b, rest)...)
		}
		branches = further
	}
	return branches
}

// goalAmong walks a goal in one of count branches.
func (w *walker) goalAmong(count int, goal *node, b *branch, next *sequel) []*branch {
	if count == 1 {
		return w.goal(goal, b, next)
	}
	branches := w.goal(goal, b.clone(), next)
	if len(branches) > 1 && count*len(branches) > maxBranches {
		return w.callHelper(goal, b, next)
	}
	return branches
}

// try walks a goal in a copy of a branch, for the set of its solutions, and reports whether it has one at most.
func (w *walker) try(goal *node, b *branch, next *sequel) (branches []*branch, isSingle bool) {
	trial := b.clone()
	trial.several = false
	branches = w.wanting(distinct).goal(goal, trial, next)
	isSingle = true
	for _, end := range branches {
		isSingle = isSingle && !end.several
		end.several = end.several || b.several
	}
	return branches, isSingle
}
