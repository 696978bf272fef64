package diag

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"
)

// A Topic names a family of warnings, for -W. Where gringo has the same
// warning, it has the same name.
type Topic string

// The topics.
const (
	AtomUndefined      Topic = "atom-undefined"
	OperationUndefined Topic = "operation-undefined"
	Termination        Topic = "termination"
	Encoding           Topic = "encoding"
	Other              Topic = "other"
	HiddenFile         Topic = "hidden-file"
	LongName           Topic = "long-name"
	LargeRule          Topic = "large-rule"
	SkippedPart        Topic = "skipped-part"
	Broken             Topic = "broken-constraint"
	Prolog             Topic = "prolog"
)

var topics = map[Topic]Severity{
	AtomUndefined: Note, OperationUndefined: Note, Other: Note,
	Termination: Warning, Encoding: Warning,
	HiddenFile: Note, LongName: Warning, LargeRule: Note, SkippedPart: Note, Broken: Note,
	Prolog: Note,
}

// promoted holds the topics that -W error makes errors. A topic that is added
// must stay out, or it would fail builds that pass today.
var promoted = map[Topic]bool{AtomUndefined: true, OperationUndefined: true, Termination: true, Encoding: true}

// Topics returns the names of all topics, sorted.
func Topics() []string {
	var names []string
	for topic := range maps.Keys(topics) {
		names = append(names, string(topic))
	}
	slices.Sort(names)
	return names
}

// MaxMessages is how many errors, and how many warnings, one run reports.
// Past that they mostly repeat each other.
const MaxMessages = 20

// LeftOut is the note that follows those.
const LeftOut = "further messages like these are left out"

// A Log collects diagnostics from any goroutine and passes them on in source order.
type Log struct {
	*Files
	report func(Message)
	muted  map[Topic]bool
	fatal  bool

	mu      sync.Mutex
	waiting []*Diagnostic
	seen    map[occurrence]bool
	failed  bool
	counts  map[bool]int // messages reported, by whether they are errors
}

type occurrence struct {
	at    Pos
	topic Topic
	text  string
}

// NewLog returns a log that obeys the given -W switches.
func NewLog(files *Files, switches []string, report func(Message)) (*Log, error) {
	l := &Log{
		Files:  files,
		report: report,
		muted:  map[Topic]bool{},
		seen:   map[occurrence]bool{},
		counts: map[bool]int{},
	}
	for _, word := range switches {
		name, off := strings.CutPrefix(word, "no-")
		switch {
		case name == "error":
			l.fatal = !off
		case word == "none" || word == "all":
			for topic := range topics {
				l.muted[topic] = word == "none"
			}
		case topics[Topic(name)] != "":
			l.muted[Topic(name)] = off
		case name == "file-included" || name == "global-variable" || name == "variable-unbounded":
			// gringo has these, and scripts written for it switch them off.
		default:
			return nil, Usagef("unknown warning %q for -W", word).
				Hintf("use none, all, error, or [no-]NAME with one of %s", strings.Join(Topics(), ", "))
		}
	}
	return l, nil
}

// Muted reports whether warnings on topic are switched off.
func (l *Log) Muted(topic Topic) bool { return l.muted[topic] }

// Add records d. A place gets one warning on each topic.
func (l *Log) Add(d *Diagnostic) {
	key := occurrence{at: d.Span.Start, topic: d.Topic}
	if d.Topic == "" || d.Span.Start == 0 {
		key.text = d.Text
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.muted[d.Topic] || l.seen[key] {
		return
	}
	l.seen[key] = true
	if l.fatal && promoted[d.Topic] {
		d.Severity = Error
	}
	l.failed = l.failed || d.Severity == Error
	l.waiting = append(l.waiting, d)
}

// Flush reports what has been added, and returns ErrRefused if any of it was an error.
func (l *Log) Flush() error {
	l.mu.Lock()
	defer l.mu.Unlock()
	slices.SortStableFunc(l.waiting, func(a, b *Diagnostic) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	for _, d := range l.waiting {
		isError := d.Severity == Error
		l.counts[isError]++
		if count := l.counts[isError]; count <= MaxMessages {
			message := l.Resolve(d)
			l.report(message)
		} else if count == MaxMessages+1 {
			l.report(Message{Severity: Note, Text: LeftOut})
		}
	}
	l.waiting = nil
	if l.failed {
		return ErrRefused
	}
	return nil
}

// Failed reports whether an error has been added.
func (l *Log) Failed() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.failed
}
