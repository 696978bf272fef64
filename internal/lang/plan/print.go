package plan

import (
	"fmt"
	"strings"

	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// String returns the plan as rules, in the order in which they are grounded.
func (p *Plan) String() string {
	var out strings.Builder
	printer := core.NewPrinter(p.Program.Terms.Store)
	for _, whole := range p.Wholes {
		for _, stratum := range whole.Strata {
			out.WriteString("stratum")
			if stratum.Unproved {
				out.WriteString(", unproved")
			}
			out.WriteString("\n")
			printClauses(&out, printer, stratum.Clauses)
		}
	}
	for _, procedure := range p.Procedures {
		fmt.Fprintf(&out, "procedure %s %s\n", printer.Name(procedure.Pred), procedure.Pattern)
		printClauses(&out, printer, procedure.Clauses)
	}
	return out.String()
}

// printClauses marks an open goal with a star, and puts the pattern after a call.
func printClauses(out *strings.Builder, printer *core.Printer, clauses []*Clause) {
	for _, clause := range clauses {
		goals := make([]string, len(clause.Goals))
		for i, goal := range clause.Goals {
			goals[i] = printer.Literal(clause.Rule, goal.Literal)
			if goal.Open {
				goals[i] += "*"
			}
			if goal.Callee != nil {
				goals[i] += "@" + string(goal.Callee.Pattern)
			}
		}
		fmt.Fprintf(out, "  %s\n", printer.RuleWith(clause.Rule, goals))
	}
}
