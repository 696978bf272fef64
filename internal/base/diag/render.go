package diag

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// A Message is a diagnostic with its positions resolved.
type Message struct {
	Place
	Severity Severity
	Topic    Topic
	Text     string
	Notes    []Message
	Hint     string
}

// Resolve turns the positions of d into places.
func (fs *Files) Resolve(d *Diagnostic) Message {
	m := Message{Place: fs.Place(d.Span), Severity: d.Severity, Topic: d.Topic, Text: d.Text, Hint: d.Hint}
	for _, r := range d.Related {
		m.Notes = append(m.Notes, Message{Place: fs.Place(r.Span), Severity: Note, Text: r.Text})
	}
	return m
}

// Position returns the place as file:line:column.
func (p Place) Position() string { return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column) }

// Printable replaces what a terminal would obey rather than show.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t':
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r), r == '\u2028', r == '\u2029':
			return utf8.RuneError
		}
		return r
	}, text)
}

var colours = map[Severity]string{Error: "\x1b[1;31m", Warning: "\x1b[1;35m", Note: "\x1b[1;36m"}

func paint(text string, severity Severity, colour bool) string {
	if !colour {
		return text
	}
	return colours[severity] + text + "\x1b[0m"
}

// maxText bounds a message, which may quote a name of any length.
const maxText = 600

// Render renders m in a style that --diagnostics names, or in "colour".
func (m Message) Render(style string) string {
	switch style {
	case "json":
		return m.JSON()
	case "github":
		return m.GitHub()
	}
	return m.Plain(style == "colour")
}

// Plain renders m for people.
func (m Message) Plain(colour bool) string {
	var out strings.Builder
	where := "fp2ground"
	if m.Line > 0 {
		where = Printable(m.Position())
	}
	severity := paint(string(m.Severity)+":", m.Severity, colour)
	fmt.Fprintf(&out, "%s: %s %s", where, severity, Printable(head(m.Text, maxText)))
	if m.Topic != "" {
		fmt.Fprintf(&out, " [-W %s]", m.Topic)
	}
	out.WriteByte('\n')
	if m.Line > 0 {
		before := Printable(tail(m.before, 50))
		marked := Printable(head(m.marked, 70))
		number := fmt.Sprintf("%5d", m.Line)
		carets := strings.Repeat("^", max(1, Cells(marked)))
		fmt.Fprintf(&out, "%s | %s%s%s\n", number, before, marked, Printable(head(m.after, 40)))
		fmt.Fprintf(&out, "%*s | %*s%s\n", len(number), "", Cells(before), "", paint(carets, m.Severity, colour))
	}
	for _, note := range m.Notes {
		out.WriteString(strings.TrimPrefix(note.Plain(colour), "fp2ground: "))
	}
	if m.Hint != "" {
		fmt.Fprintf(&out, "hint: %s\n", Printable(head(m.Hint, maxText)))
	}
	return out.String()
}

// Cells returns how wide a text is in a terminal.
func Cells(text string) (cells int) {
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			cells += 2
		default:
			cells++
		}
	}
	return cells
}

// head returns the first characters of text.
func head(text string, most int) string {
	for offset := range text {
		most--
		if most < 0 {
			return text[:offset] + "..."
		}
	}
	return text
}

// tail returns the last characters of text.
func tail(text string, most int) string {
	start := len(text)
	for ; start > 0 && most > 0; most-- {
		_, size := utf8.DecodeLastRuneInString(text[:start])
		start -= size
	}
	if start == 0 {
		return text
	}
	return "..." + text[start:]
}

type jsonMessage struct {
	File     string        `json:"file"`
	Line     int           `json:"line"`
	Column   int           `json:"column"`
	Severity Severity      `json:"severity"`
	Message  string        `json:"message"`
	Warning  Topic         `json:"warning,omitempty"`
	Notes    []jsonMessage `json:"notes,omitempty"`
	Hint     string        `json:"hint,omitempty"`
}

func (m Message) asJSON() jsonMessage {
	j := jsonMessage{
		File:     m.File,
		Line:     m.Line,
		Column:   m.Column,
		Severity: m.Severity,
		Message:  m.Text,
		Warning:  m.Topic,
		Hint:     m.Hint,
	}
	for _, note := range m.Notes {
		j.Notes = append(j.Notes, note.asJSON())
	}
	return j
}

// JSON renders m as one object on one line.
func (m Message) JSON() string {
	line, _ := json.Marshal(m.asJSON()) // strings and integers always encode
	return string(line) + "\n"
}

var (
	githubData     = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	githubProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
	githubLevels   = map[Severity]string{Error: "error", Warning: "warning", Note: "notice"}
)

// GitHub renders m as a workflow command of GitHub Actions.
func (m Message) GitHub() string {
	command := "::" + githubLevels[m.Severity]
	if m.Line > 0 {
		command += " file=" + Printable(githubProperty.Replace(m.File))
		command += ",line=" + strconv.Itoa(m.Line) + ",col=" + strconv.Itoa(m.Column)
	}
	lines := []string{m.Text}
	for _, note := range m.Notes {
		if note.Line > 0 {
			note.Text = note.Position() + ": " + note.Text
		}
		lines = append(lines, note.Text)
	}
	if m.Hint != "" {
		lines = append(lines, "hint: "+m.Hint)
	}
	return command + "::" + Printable(githubData.Replace(strings.Join(lines, "\n"))) + "\n"
}
