package swi

import (
	"math"
	"slices"
	"strings"
)

const (
	// columnWidth is that of ~+ with no number.
	columnWidth = 8
	// mostFills is as far as stopAt shares out the padding as SWI-Prolog does.
	mostFills = 3
)

// A page holds the output of a format, and lays it out in columns.
type page struct {
	text []byte
	// column is where the next character goes, and lastStop where the column being written began.
	column, lastStop int
	// fills are the places where that column may be padded.
	fills []fill
	// uneven is set after a character that moves by other than one column.
	uneven bool
}

type fill struct {
	at   int
	with rune
}

func (p *page) write(text string) {
	p.text = append(p.text, text...)
	for _, c := range text {
		p.column++
		if c == '\n' {
			p.column = 0
		}
		p.uneven = p.uneven || c == '\t' || c == '\r' || c == '\b'
	}
}

func (p *page) addFill(with rune) { p.fills = append(p.fills, fill{len(p.text), with}) }

// stopAt ends a column. If its text is too wide, SWI-Prolog still counts on from the stop.
func (p *page) stopAt(stop int) error {
	if p.uneven {
		return unsupported("pad with spaces", "a column stop after a tab, a return or a backspace is not supported")
	}
	if len(p.fills) > mostFills {
		return unsupported("use fewer", "more than %d ~t in one column are not supported", mostFills)
	}
	if len(p.fills) == 0 {
		p.addFill(' ')
	}
	missing := max(0, stop-p.column)
	// Going backwards keeps the places valid, and each fill takes its share of the rest, rounded.
	for i, f := range slices.Backward(p.fills) {
		share := int(math.Round(float64(missing) / float64(i+1)))
		missing -= share
		p.text = slices.Insert(p.text, f.at, []byte(strings.Repeat(string(f.with), share))...)
	}
	p.fills = nil
	p.column = stop
	p.lastStop = stop
	return nil
}
