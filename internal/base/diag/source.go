package diag

import (
	"math"
	"sort"
	"strings"
	"sync"
	"unicode/utf8"
)

// A Pos is a byte's place among all source files. Zero is no place.
type Pos uint32

// A Span is the text from Start up to End.
type Span struct{ Start, End Pos }

// To returns the span from the start of s to the end of last.
func (s Span) To(last Span) Span { return Span{s.Start, last.End} }

// A File is a source text, decoded to UTF-8 with \n line ends.
type File struct {
	Name string
	Text string
	base Pos

	indexLines sync.Once
	lineStarts []int
}

// Span returns the span between two byte offsets of the file.
func (f *File) Span(start, end int) Span { return Span{f.base + Pos(start), f.base + Pos(end)} }

// Offset is the inverse of Span, for one end.
func (f *File) Offset(pos Pos) int { return int(max(pos, f.base) - f.base) }

// Files gives each source file its own range of positions.
type Files struct {
	mu    sync.Mutex
	files []*File
	used  int64
}

// Add registers a source text.
func (fs *Files) Add(name, text string) *File {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	f := &File{Name: name, Text: text, base: Pos(fs.used + 1)}
	fs.used += int64(len(text)) + 2
	if fs.used > math.MaxUint32 {
		Abort(&Exceeded{What: "the input is larger than 4 GiB"})
	}
	fs.files = append(fs.files, f)
	return f
}

func (fs *Files) find(pos Pos) (*File, int) {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	f := fs.files[sort.Search(len(fs.files), func(i int) bool { return fs.files[i].base > pos })-1]
	return f, min(int(pos-f.base), len(f.Text))
}

// Text returns the source of a span on one line, shortened to fit in a message.
func (fs *Files) Text(span Span) string {
	const most = 70
	if span.Start == 0 {
		return ""
	}
	f, start := fs.find(span.Start)
	text := f.Text[start:min(len(f.Text), start+int(span.End-span.Start), start+8*most)]
	runes := []rune(strings.Join(strings.Fields(text), " "))
	if len(runes) > most {
		return string(runes[:most]) + "..."
	}
	return string(runes)
}

// A Place is a position as people count it: from 1, and in characters.
type Place struct {
	File         string
	Line, Column int
	// The line, as the text before the span, the span's part of it, and the rest.
	before, marked, after string
}

// Place resolves a span.
func (fs *Files) Place(span Span) Place {
	if span.Start == 0 {
		return Place{}
	}
	f, offset := fs.find(span.Start)
	f.indexLines.Do(func() {
		start := 0
		for line := range strings.SplitAfterSeq(f.Text, "\n") {
			f.lineStarts = append(f.lineStarts, start)
			start += len(line)
		}
	})
	line := sort.SearchInts(f.lineStarts, offset+1)
	before := f.Text[f.lineStarts[line-1]:offset]
	rest, _, _ := strings.Cut(f.Text[offset:], "\n")
	width := min(len(rest), int(span.End-span.Start))
	return Place{
		File: f.Name, Line: line, Column: utf8.RuneCountInString(before) + 1,
		before: before, marked: rest[:width], after: rest[width:],
	}
}
