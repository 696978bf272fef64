package shrink

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A factor is a goal with what is expected of its rows. A decomposition is weighed before its helpers have
// any, so it goes by the textbook model of a join, in which columns are independent. Counts correct it later.
type factor struct {
	plan.Goal
	variables []core.Var
	// spread is zero for a test.
	spread
	// isCondition says that it stays in a ground body.
	isCondition bool
}

// A spread is how many rows an atom has, and how many values each of its variables.
type spread struct {
	rows   float64
	values []float64
}

func (f *factor) has(v core.Var) bool { return slices.Contains(f.variables, v) }

func (f *factor) valuesOf(v core.Var) float64 { return f.values[slices.Index(f.variables, v)] }

// isType reports whether a factor is a fixed set of values for one variable. A copy of it costs only a lookup.
func (f *factor) isType() bool {
	return f.Generates() && len(f.variables) == 1 && !f.Open && !f.isCondition
}

func variablesIn(args []core.Expr) (variables []core.Var) {
	core.EachVar(args, func(e *core.Expr) {
		if !slices.Contains(variables, e.Var) {
			variables = append(variables, e.Var)
		}
	})
	return variables
}

// appendPatterns spells some terms, with each variable's place among some for its name.
func appendPatterns(text []byte, patterns []core.Expr, variables []core.Var) []byte {
	for _, e := range patterns {
		if e.Kind == core.Variable {
			text = strconv.AppendInt(append(text, '_'), int64(slices.Index(variables, e.Var)), 10)
			continue
		}
		text = fmt.Append(text, "(", e.Kind, e.Term, e.Functor, int(e.Op), e.Arithmetic, " ")
		text = append(appendPatterns(text, e.Args, variables), ')')
	}
	return text
}

// A spreadKey names the rows that an atom matches at some time.
type spreadKey struct {
	relation *relation.Relation
	rows     relation.Row
	patterns string
}

func (d *Decomposer) factorOf(g plan.Goal) *factor {
	f := &factor{Goal: g, variables: variablesIn(g.Args), isCondition: d.mayBeCondition(g)}
	if !g.Generates() {
		return f
	}
	r := d.compiler.Stored(g)
	key := spreadKey{r, r.Len(), string(appendPatterns(nil, g.Args, f.variables))}
	if _, isKnown := d.spreads[key]; !isKnown {
		d.spreads[key] = d.sample(r, g.Args, f.variables)
	}
	f.spread = d.spreads[key]
	return f
}

// sample estimates a spread from some rows. It counts the pairs of them that agree on a variable.
func (d *Decomposer) sample(r *relation.Relation, args []core.Expr, variables []core.Var) spread {
	total := uint64(r.Len())
	size := min(total, sampledRows)
	seen := make([]map[term.Term]float64, len(variables))
	for i := range seen {
		seen[i] = map[term.Term]float64{}
	}
	pairs := make([]float64, len(variables))
	values := make([]term.Term, len(variables))
	matches := 0.0
	// The seed is fixed, as samples decide what is written.
	random := rand.NewPCG(1, 1)
	for n := range size {
		row := n
		if size < total {
			row = random.Uint64() % total
		}
		clear(values)
		if !d.matches(args, r.At(relation.Row(row)), variables, values) {
			continue
		}
		matches++
		for i, value := range values {
			pairs[i] += 2 * seen[i][value]
			seen[i][value]++
		}
	}
	result := spread{rows: max(1, matches*float64(total)/float64(max(size, 1)))}
	for i := range variables {
		distinct := float64(len(seen[i]))
		if size < total && pairs[i] == 0 {
			distinct = result.rows
		} else if size < total {
			distinct = max(distinct, min(result.rows, matches*(matches-1)/pairs[i]))
		}
		result.values = append(result.values, max(1, distinct))
	}
	return result
}

// matches reports whether some terms fit some patterns, and fills in the values of the variables.
func (d *Decomposer) matches(patterns []core.Expr, terms []term.Term, variables []core.Var, values []term.Term) bool {
	for i, e := range patterns {
		fits := e.Term == terms[i]
		switch e.Kind {
		case core.Variable:
			value := &values[slices.Index(variables, e.Var)]
			fits = *value == term.None || *value == terms[i]
			*value = terms[i]
		case core.Compound:
			args := d.terms.Match(terms[i], e.Functor)
			fits = args != nil && d.matches(e.Args, args, variables, values)
		}
		if !fits {
			return false
		}
	}
	return true
}

// A product is what is expected of the join of some factors.
type product struct {
	cost
	// values holds how many each variable has, or 0 for one that is not there.
	values []float64
}

// A cost is that of grounding some clauses.
type cost struct {
	matches, size, matching, compiling float64
}

func (c cost) work() float64 { return c.matching + c.compiling }

func (c cost) plus(other cost) cost {
	c.matches += other.matches
	c.size += other.size
	c.matching += other.matching
	c.compiling += other.compiling
	return c
}

// productOf joins factors over some number of variables. Each instance has more conditions besides theirs.
func productOf(factors []*factor, variables int, conditions float64) product {
	p := product{cost: cost{matches: 1}, values: make([]float64, variables)}
	joins := 1.0
	for _, f := range factors {
		if f.isCondition {
			conditions++
		}
		if f.IsRecursive() {
			joins++
		}
		if f.Generates() {
			p.addAtom(f)
		}
	}
	for _, f := range factors {
		if !f.Generates() {
			p.matching += p.matches
			p.matches *= p.shareOf(f)
		}
	}
	p.size = p.matches * instanceSize(conditions)
	p.matching += p.matches*job.WorkPerInstance + workPerLiteral*p.size
	p.compiling = joins * compileWork * float64(len(factors))
	return p
}

// addAtom takes the smaller of two sets of values for a variable to lie within the larger.
func (p *product) addAtom(f *factor) {
	p.matches *= f.rows
	for i, v := range f.variables {
		if p.values[v] == 0 {
			p.values[v] = f.values[i]
			continue
		}
		p.matches /= max(p.values[v], f.values[i])
		p.values[v] = min(p.values[v], f.values[i])
	}
	p.matches = min(p.matches, math.MaxFloat32)
	if !f.isType() {
		p.matching += probeWork * f.rows
	}
}

// shareOf returns that of the bindings which pass a test.
func (p *product) shareOf(test *factor) float64 {
	switch {
	case test.IsEquation():
		widest := 1.0
		for _, v := range test.variables {
			widest = max(widest, p.values[v])
		}
		return 1 / widest
	case isOrder(test.Goal):
		return orderShare
	}
	return testShare
}

func isOrder(g plan.Goal) bool {
	return g.Kind == core.Compare && g.Comparison != term.Equal && g.Comparison != term.NotEqual
}

// onto returns the spread of the product's projection on some variables.
func (p *product) onto(variables []core.Var) spread {
	combinations := 1.0
	for _, v := range variables {
		combinations *= p.values[v]
	}
	result := spread{rows: max(1, min(p.matches, combinations))}
	for _, v := range variables {
		result.values = append(result.values, min(p.values[v], result.rows))
	}
	return result
}
