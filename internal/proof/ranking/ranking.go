// Package ranking proves that a bottom-up recursion derives finitely many
// tuples. It serves components that are grounded whole, and the loops among
// on-demand calls.
//
// Its main method is the argument ranking of Lierler and Lifschitz
// (argument_ranking.go). Integer bounds (integer_bounds.go) and subterm
// relations (subterms.go) give it more to work with, and clocks (clocks.go,
// acyclic_graphs.go) break up the recursions that it cannot rank.
package ranking

import (
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/graph"
	"github.com/fp2ground/fp2ground/internal/base/linear"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/proof/integers"
)

// A Node is a relation of the recursion: some arguments of a predicate.
type Node struct {
	Pred      *core.Predicate
	Arguments []int
	// Finite marks the columns that are known to take finitely many values.
	Finite []bool
	ranks  []int
}

// NewNode returns a node for some arguments of pred.
func NewNode(pred *core.Predicate, arguments []int) *Node {
	return &Node{
		Pred:      pred,
		Arguments: arguments,
		Finite:    make([]bool, len(arguments)),
		ranks:     make([]int, len(arguments)),
	}
}

// Assume says whether all columns are known to be finite from the start.
func (n *Node) Assume(finite bool) {
	for i := range n.Finite {
		n.Finite[i] = finite
	}
}

// A Use is an atom over a node.
type Use struct {
	Node *Node
	Args []core.Expr
	// Literal is where the atom stands in a body, if it does.
	Literal *core.Literal

	flow *Flow
	// earlier says that the atom belongs to an earlier tick of a clock, and so is one of finitely many.
	earlier bool
}

// Use returns the node's part of an atom that has the given arguments.
func (n *Node) Use(args []core.Expr, literal *core.Literal) *Use {
	return &Use{Node: n, Args: plan.Select(args, n.Arguments), Literal: literal}
}

// Ends makes a use an edge from its flow's head to its own node.
func (u *Use) Ends() (from, to *Node) { return u.flow.Head.Node, u.Node }

// A Flow derives a tuple from others when the first Given goals of a clause
// hold. Those goals that are not among its Uses lie outside the recursion.
type Flow struct {
	Clause *plan.Clause
	Given  int
	Head   *Use
	Uses   []*Use
	// Elements holds the elements of the recursive aggregates that give a variable its value.
	Elements []*Element

	arithmetic *integers.Arithmetic
	ordered    bool // arithmetic has been told how the arguments of atoms are ordered
	needs      []need
}

// An Element is a way for values to reach a head through an aggregate. Its clause has
// the goals of the aggregate's rule, and then, from First on, those of the element.
type Element struct {
	Flow
	Aggregate *core.Literal
	First     int
	Tuple     []core.Expr
}

func (f *Flow) goals() []plan.Goal { return f.Clause.Goals[:f.Given] }

// A Prover holds what the proofs for one program share.
type Prover struct {
	Program *core.Program
	Sorts   *integers.Sorts
	Work    *linear.Work

	subterms map[*core.Predicate][]subterm
	acyclic  map[arrow]bool
	depth    int
}

// NewProver returns a prover for a program.
func NewProver(program *core.Program) *Prover {
	return &Prover{
		Program: program, Sorts: integers.NewSorts(program), Work: &linear.Work{},
		subterms: map[*core.Predicate][]subterm{}, acyclic: map[arrow]bool{},
	}
}

// workPerProof bounds the search for one proof to about a tenth of a second.
// A large recursion gets workPerRule more for each rule.
const workPerProof, workPerRule = 20_000_000, 20_000

// Allow gives the next proof, over some rules, its allowance of work.
func (p *Prover) Allow(rules int) { p.Work.Left = workPerProof + workPerRule*int64(rules) }

// attempt is one proof in progress.
type attempt struct {
	*Prover
	flows []*Flow
	nodes []*Node
	uses  []*Use
	// culprit is the first need that could not be met in the latest ranking.
	culprit     *need
	usedBounds  bool
	usedSubterm bool
}

// Prove shows that the flows derive finitely many tuples from finitely many.
func (p *Prover) Prove(flows []*Flow) plan.Proof {
	a := &attempt{Prover: p, flows: flows}
	seen := map[*Node]bool{}
	// A clock is sound only if it sees every way that a value can take.
	all := slices.Clone(flows)
	for _, flow := range flows {
		for _, element := range flow.Elements {
			all = append(all, &element.Flow)
		}
	}
	for _, flow := range all {
		for _, use := range append([]*Use{flow.Head}, flow.Uses...) {
			use.flow = flow
			if !seen[use.Node] {
				seen[use.Node] = true
				a.nodes = append(a.nodes, use.Node)
			}
		}
		a.uses = append(a.uses, flow.Uses...)
	}
	var reasons []string
	for {
		// A column that has become finite may bound others.
		if a.rank() {
			continue
		}
		if a.culprit == nil {
			return plan.Proof{Reasons: append(reasons, a.rankingReason())}
		}
		// The ranking is stuck. A clock takes some atoms out of the recursion, and then it gets another try.
		reason, found := a.findClock()
		if !found {
			return plan.Proof{Failure: a.failure()}
		}
		reasons = append(reasons, reason)
	}
}

func (a *attempt) rankingReason() string {
	reason := "an argument ranking limits how deep its terms get"
	if a.usedBounds {
		reason += ", and integer bounds limit what its arithmetic computes"
	}
	if a.usedSubterm {
		reason += ", as the calls in it return only parts of what they are given"
	}
	return reason
}

func (a *attempt) failure() *plan.FailedProof {
	flow := a.culprit.flow
	node := a.culprit.flow.Head.Node
	cause := "its terms may get ever deeper"
	switch {
	case a.Work.Left < 0:
		cause = "the search for a bound took too long"
	case len(a.culprit.sources) > 0:
	case slices.ContainsFunc(flow.goals(), func(g plan.Goal) bool { return g.Kind == core.Applies }):
		cause = "a function may keep giving it new values"
	case slices.ContainsFunc(flow.goals(), func(g plan.Goal) bool { return g.Computes() }):
		cause = "no bound that is known to be an integer limits its arithmetic"
	default:
		cause = "a call or an aggregate may keep giving it new values"
	}
	failure := &plan.FailedProof{
		Pred: node.Pred, Rule: flow.Clause.Rule, Span: flow.Clause.Rule.Span,
		Text: fmt.Sprintf("nothing bounds argument %d of %s: %s",
			node.Arguments[a.culprit.column]+1, node.Pred.Name, cause),
	}
	g, numbers := graph.Number[*Node](a.uses)
	preds := make([]*core.Predicate, len(g))
	for n, number := range numbers {
		preds[number] = n.Pred
	}
	failure.Cycle = []*core.Predicate{node.Pred}
	uses := slices.Clone(flow.Uses)
	for _, element := range flow.Elements {
		uses = append(uses, element.Uses...)
	}
	for _, use := range slices.Backward(uses) {
		if path := g.Path(numbers[use.Node], numbers[node]); path != nil {
			for _, number := range path {
				failure.Cycle = append(failure.Cycle, preds[number])
			}
			break
		}
	}
	return failure
}
