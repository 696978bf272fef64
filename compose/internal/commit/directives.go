package commit

import (
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// WriteDirectives turns the atoms of directive predicates into statements. By
// then every atom that they name has been derived, or never will be.
func (c *Committer) WriteDirectives() {
	d := directives{Committer: c, costs: map[int32]*level{}, options: map[*core.Predicate][]*Table{}}
	var tables []*Table
	for _, whole := range c.plan.Wholes {
		for _, pred := range whole.Preds {
			if pred.Parent != nil {
				d.options[pred.Parent] = append(d.options[pred.Parent], c.Table(pred))
			} else if pred.Role.IsDirective() {
				tables = append(tables, c.Table(pred))
			}
		}
	}
	for _, t := range append(tables, c.lateDirectives...) {
		c.Enter(t.Pred.Rules[0])
		d.write(t)
	}
	d.writeCosts()
}

type directives struct {
	*Committer

	costs      map[int32]*level
	priorities []int32
	// options holds the options of each disjunction, and the elements of each theory atom.
	options map[*core.Predicate][]*Table
}

func (d *directives) write(t *Table) {
	switch t.Pred.Role {
	case core.Disjunction:
		d.disjunctions(t)
		return
	case core.TheoryHead, core.TheoryTest, core.TheoryDirective:
		d.theoryAtoms(t)
		return
	case core.Project:
		d.project(t)
		return
	}
	for row := range t.Len() {
		switch args, ref := t.At(row), t.Condition(row); t.Pred.Role {
		case core.Show:
			d.out.ShowTerm(args[0], d.condition(ref))
		case core.Minimize:
			d.addCost(t.Pred, args, ref)
		case core.Edge:
			d.out.Edge(d.vertex(args[0]), d.vertex(args[1]), d.condition(ref))
		case core.External:
			d.external(t.Pred, args)
		case core.Heuristic:
			d.heuristic(t.Pred, args, ref)
		}
	}
}

func (d *directives) condition(ref relation.Condition) emit.Literal {
	if ref == relation.Certain {
		return emit.Always
	}
	return d.out.Literal(ref)
}

func (d *directives) vertex(t term.Term) int32 {
	if _, known := d.vertices[t]; !known {
		d.vertices[t] = int32(len(d.vertices))
	}
	return d.vertices[t]
}

// target returns the atom that a directive names in its first arguments, or 0 if that is a fact.
func (d *directives) target(pred *core.Predicate, args []term.Term) emit.Atom {
	t := d.Table(pred.Target)
	row, _ := t.Find(args[:t.Arity])
	return t.Condition(row).Atom()
}

func (d *directives) ignore(pred *core.Predicate, t term.Term, wanted string) {
	const ignored = "a tuple of %s is ignored: %s is not %s"
	d.job.Log.Add(diag.Warnf(diag.OperationUndefined, pred.Span, ignored, pred.Name, d.terms.Brief(t), wanted))
}

// named returns the value up to last whose name is the symbol t.
func named[V interface {
	~int32
	String() string
}](terms *term.Builder, t term.Term, last V) (V, bool) {
	for value := V(0); value <= last; value++ {
		if terms.Symbol(value.String()) == t {
			return value, true
		}
	}
	return 0, false
}

func (d *directives) external(pred *core.Predicate, args []term.Term) {
	last := args[len(args)-1]
	if value, ok := named(d.terms, last, emit.Release); !ok {
		d.ignore(pred, last, "true, false, free or release")
	} else if atom := d.target(pred, args); atom != 0 {
		d.out.External(atom, value)
		if d.steps != nil && atom > d.steps.solved {
			d.steps.externals[atom] = true
		}
	}
}

func (d *directives) heuristic(pred *core.Predicate, args []term.Term, ref relation.Condition) {
	settings := args[pred.Target.Arity:]
	bias, biasIsInt := d.terms.Int(settings[0])
	priority, priorityIsInt := d.terms.Int(settings[1])
	modifier, known := named(d.terms, settings[2], emit.PreferFalse)
	switch atom := d.target(pred, args); {
	case !biasIsInt:
		d.ignore(pred, settings[0], "an integer")
	case !priorityIsInt || priority < 0:
		d.ignore(pred, settings[1], "a natural number")
	case !known:
		d.ignore(pred, settings[2], "level, sign, factor, init, true or false")
	case atom != 0:
		d.out.Heuristic(emit.Heuristic{
			Atom: atom, Modifier: modifier, Bias: bias, Priority: priority, Condition: d.condition(ref),
		})
	}
}

// project always names an atom: with none, the evaluator would project on the shown ones.
func (d *directives) project(t *Table) {
	var atoms []emit.Atom
	for row := range t.Len() {
		if atom := d.target(t.Pred, t.At(row)); atom != 0 {
			atoms = append(atoms, atom)
		}
	}
	if len(atoms) == 0 && t.Len() > 0 {
		atoms = append(atoms, d.out.NewAtom())
		d.out.MakeFact(atoms[0])
	}
	if len(atoms) > 0 {
		d.out.Project(atoms)
	}
}
