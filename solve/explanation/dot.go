package explanation

import (
	"fmt"
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

const dotOpening = `digraph why {
  rankdir=LR;
  node [shape=box, style=filled, fontname="Helvetica", fontsize=11];
  label="green holds, red is false; an arrow points to a reason"; fontname="Helvetica"; fontsize=10;
`

// The colours of boxes.
const (
	green  = "#dcedc8"
	red    = "#ffcdd2"
	yellow = "#fff9c4"
)

var dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

// DOT returns the explanation as a graph for Graphviz. An atom that is repeated is one box.
func (t Tree) DOT() string {
	d := &drawing{bySubject: map[string]box{}}
	if t.Root != nil {
		root := d.claim(t.Root)
		if t.Conflict != nil {
			d.arrow(root, d.conflict(*t.Conflict))
		}
	}
	return dotOpening + d.out.String() + "}\n"
}

// A box is the number of a vertex.
type box int

// A drawing is a graph that is being written.
type drawing struct {
	out       strings.Builder
	last      box
	bySubject map[string]box
}

func (d *drawing) newBox(colour string, lines ...string) box {
	var label []string
	for _, line := range lines {
		if line != "" {
			label = append(label, dotEscaper.Replace(diag.Escaped(line)))
		}
	}
	d.last++
	fmt.Fprintf(&d.out, "  s%d [label=\"%s\", fillcolor=\"%s\"];\n", d.last, strings.Join(label, `\n`), colour)
	return d.last
}

func (d *drawing) arrow(from, to box) { fmt.Fprintf(&d.out, "  s%d -> s%d;\n", from, to) }

func (d *drawing) claim(c *Claim) box {
	if known, isKnown := d.bySubject[c.Subject]; isKnown && (c.Reason == Repeated || c.Reason == Fact) {
		return known
	}
	colour := red
	if c.Holds {
		colour = green
	}
	what, because := c.lines()
	drawn := d.newBox(colour, what, because, c.place())
	if c.Reason != Later { // that is not what the atom is in the end
		d.bySubject[c.Subject] = drawn
	}
	for _, below := range c.Below {
		d.arrow(drawn, d.claim(below))
	}
	return drawn
}

// conflict draws a heading that points to each statement.
func (d *drawing) conflict(c Conflict) box {
	heading := d.newBox(yellow, strings.TrimRight(c.atomHeading(), ":.\n"))
	for _, s := range byStatement(c.Items) {
		first := s.instances[0]
		lines := append(strings.Split(first.Source, "\n"), s.valueLines()...)
		lines = append(lines, fmt.Sprintf("%s:%d", first.File, first.Line))
		d.arrow(heading, d.newBox(yellow, lines...))
	}
	return heading
}
