package planner

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// hintForUnsafe says how to bind a variable that no call is to blame for. Listed is as in explainUnbound.
func hintForUnsafe(unbound *plan.Unbound, listed *core.Predicate) string {
	rule := unbound.Rule
	name := variableName(unbound)
	mentions := func(exprs []core.Expr) bool {
		found := false
		core.EachVar(exprs, func(e *core.Expr) { found = found || e.Var == unbound.Variable.Var })
		return found
	}
	inHead := slices.ContainsFunc(rule.Head, func(head core.Atom) bool { return mentions(head.Args) })
	literals := slices.DeleteFunc(slices.Clone(rule.Body), func(l core.Literal) bool { return !mentions(l.Args) })
	query := ""
	if listed != nil && inHead {
		query = fmt.Sprintf(", or ask a query about %s that gives it a value", listed.Name)
	}
	switch {
	case strings.HasPrefix(name, "'"):
		return `single quotes do not make a string: write "text", or use --dialect=prolog for quoted atoms`
	case len(rule.Body) == 0 && len(name) > 2 && name != strings.ToUpper(name) && rule.IsWritten(unbound.Variable.Var):
		return fmt.Sprintf("%s is a variable, as it starts with a capital; "+
			`for a name, start with a small letter or write "%[1]s"%s`, name, query)
	case slices.ContainsFunc(literals, func(l core.Literal) bool { return l.Kind == core.Aggregates }):
		return fmt.Sprintf("%s is global, as it also stands outside the aggregate or the condition, "+
			"which then cannot bind it; move each literal with it after the colon, or bind it outside%s", name, query)
	case !inHead && len(literals) == 1 && literals[0].Kind == core.Holds && literals[0].Sign == core.Not:
		return fmt.Sprintf("to say that there is no such %s, write the anonymous variable _ in its place", name)
	}
	return fmt.Sprintf("bind %s in the body%s", name, query)
}
