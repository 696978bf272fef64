package planner

import (
	"slices"
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground/compose/outline"
	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/dev/stages"
	"github.com/fp2ground/fp2ground/internal/job"
)

// Each program has a predicate p, whose treatment and reason are given.
func TestDecisions(t *testing.T) {
	const closure = "e(1,2). p(X,Y) :- e(X,Y). p(X,Z) :- p(X,Y), e(Y,Z). "
	for text, want := range map[string]string{
		"p(1).":                                   "whole: it has only facts",
		closure:                                   "whole: all its atoms are shown",
		closure + "#show.":                        "whole: its rules are safe",
		closure + "p(1,Y)?":                       "on demand: it is finite, but its calls need only a part of it",
		closure + "p(X,Y)?":                       "whole: its calls would do no better",
		closure + "e(1,2)?":                       "skipped",
		"q(1). p(X) :- q(X), not p(X). q(1)?":     "whole: it may lie on an odd cycle",
		"q(1). 1 { p(X) : q(X) }. q(1)?":          "whole: it stands in a choice with bounds",
		"p(X,X). p(1,Y)?":                         "on demand: only a call can bind its variables",
		"p(0). p(s(X)) :- p(X). p(s(0))?":         "on demand: grounding it whole might not end",
		"p(0). { p(s(X)) } :- p(X), q(X). #show.": "whole: its rules are safe",
		"p(X) :- not p(X). a. a?":                 "refused",
	} {
		setup, program := stages.Read(t, text, config.Options{})
		var made *Result
		_ = setup.Run(t.Context(), "plan", func(j *job.Job) error { // a refusal shows in the outline
			made = Make(j, program, nil)
			return nil
		})
		components := made.Outline(setup.Files).Components
		startsWithP := func(c outline.Component) bool { return strings.HasPrefix(c.Predicates[0], "p/") }
		p := components[slices.IndexFunc(components, startsWithP)]
		if got := string(p.Treatment) + ": " + p.Why; !strings.HasPrefix(got, want) {
			t.Errorf("%s\nis %s, want %s", text, got, want)
		}
	}
}

// An open goal has a star.
func TestStrata(t *testing.T) {
	for text, want := range map[string]string{
		"v(b) :- not v(a). v(a) :- c. v(c) :- v(b).": "v(a) :- c. / v(b) :- not v(a). / v(c) :- v(b).",
		"a :- not b. b :- not a.":                    "a :- not b*. / b :- not a.",
		"a :- b. b :- a. b :- c.":                    "b :- c. / a :- b*. b :- a*.",
	} {
		setup, program := stages.Read(t, text, config.Options{})
		stages.Run(t, setup, func(j *job.Job) {
			printed := Make(j, program, nil).Plan.String()
			strata := strings.ReplaceAll(strings.TrimPrefix(printed, "stratum"), "stratum", "/")
			if got := strings.Join(strings.Fields(strata), " "); got != want {
				t.Errorf("%s\ngives %s\nwant  %s", text, got, want)
			}
		})
	}
}
