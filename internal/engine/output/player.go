package output

import (
	"fmt"
	"math"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

const (
	// maxShownBytes bounds a shown name. A term with shared parts can be too long to write at all.
	maxShownBytes = 128 << 20
	// maxHiddenBytes is the length up to which a hidden atom keeps its name in text.
	maxHiddenBytes = 120
)

// A player calls the sink for the statements of a batch, and spells the terms in them.
type player struct {
	reader
	job  *job.Job
	plan *plan.Plan

	sink        emit.Sink
	namer       emit.AtomNamer
	longestName int
	witness     job.Witness
	// witnessesAll says that the witness wants every atom.
	witnessesAll bool
	// unwanted holds the verdicts of the queries, unless the sink is a solver's.
	unwanted map[term.Term]bool

	store   *term.Store
	printer *term.Printer
	text    []byte
	// plain marks the predicates that clingo can read as such.
	plain []bool
}

func newPlayer(j *job.Job, made *plan.Plan, sink emit.Sink) *player {
	store := made.Program.Terms.Store
	p := &player{job: j, plan: made, sink: sink, store: store, longestName: math.MaxInt}
	p.namer, _ = emit.As[emit.AtomNamer](sink)
	p.witness, _ = emit.As[job.Witness](sink)
	p.witnessesAll = p.witness != nil && p.witness.Begin(made)
	if limiter, ok := emit.As[emit.NameLimiter](sink); ok {
		p.longestName = limiter.LongestName()
	}
	if _, isSolver := emit.As[job.SolverSink](sink); j.Verdicts && !isSolver {
		p.unwanted = map[term.Term]bool{}
		for _, query := range made.Program.GroundQueries {
			p.unwanted[query.Verdict] = true
		}
	}
	p.printer = store.NewPrinter(spellingFor(j, made.Program, sink))
	for _, pred := range made.Program.Predicates {
		p.plain = append(p.plain, pred.Role == core.User && term.IsIdentifier(store.Text(store.NameOf(pred.Functor))))
	}
	return p
}

func spellingFor(j *job.Job, program *core.Program, sink emit.Sink) term.Spelling {
	if _, isSolver := emit.As[job.SolverSink](sink); isSolver {
		return term.Spelling{}
	}
	spelling := program.Spelling
	if j.BracketLists {
		spelling.List = ""
	}
	if _, namesTuples := emit.As[emit.TupleNamer](sink); !namesTuples {
		spelling.Tuple = ""
	}
	return spelling
}

func (p *player) isPlain(pred *core.Predicate) bool {
	return pred.Role == core.User && p.plain[pred.ID]
}

func (p *player) play(b batch) {
	p.job.Poll()
	p.words = b
	p.next = 0
	for p.next < len(b) {
		diag.Check(p.playNext())
	}
}

// spellAtom returns text that is good until the next term is spelled, and whether it is within the limit.
func (p *player) spellAtom(pred *core.Predicate, args []term.Term, limit int) (text []byte, fits bool) {
	p.text, fits = p.printer.AppendAtom(p.text[:0], pred.Functor, args, limit)
	return p.text, fits
}

func (p *player) spellTerm(t term.Term) (text []byte, fits bool) {
	p.text, fits = p.printer.Append(p.text[:0], t, maxShownBytes)
	return p.text, fits
}

// checkLength warns of the first name that the sink's reader would cut.
func (p *player) checkLength(name []byte) {
	if len(name) <= p.longestName {
		return
	}
	const tooLong = "a shown name has %d bytes, and this format's reader cuts names near 1 KB: %.60s..."
	p.job.Log.Add(diag.Warnf(diag.LongName, diag.Span{}, tooLong, len(name), name).
		Hintf("two such names could become one; show something shorter, or use --output=aspif with clingo"))
	p.longestName = math.MaxInt
}

func tooLong(start string) error {
	return &diag.Exceeded{
		What:  fmt.Sprintf("a shown term is longer than %d MiB:", maxShownBytes>>20),
		Hint:  "use #show or a query to leave it out",
		Blame: diag.Errorf(diag.Span{}, "%s", start),
	}
}
