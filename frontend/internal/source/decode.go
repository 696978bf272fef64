package source

import (
	"bytes"
	"regexp"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// marks lists the byte-order marks, the longer before their prefixes.
var marks = []struct {
	bytes    string
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.UseBOM)},
	{"\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
	{"\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
}

// wideEncoding returns the encoding of data if it has more than a byte to a character.
func wideEncoding(data []byte) encoding.Encoding {
	for _, mark := range marks {
		if bytes.HasPrefix(data, []byte(mark.bytes)) {
			return mark.encoding
		}
	}
	// Without a mark, UTF-16 shows in the zero half of its first ASCII characters.
	switch {
	case len(data) < 4 || len(data)%2 != 0:
	case data[0] != 0 && data[1] == 0 && data[2] != 0 && data[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case data[0] == 0 && data[1] != 0 && data[2] == 0 && data[3] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

var (
	lineEnds   = strings.NewReplacer("\r\n", "\n", "\r", "\n")
	aspifStart = regexp.MustCompile(`^asp \d+ \d+ \d+`)
)

// Decode registers data, which it takes over, as UTF-8 text with \n line ends.
// If data is no program text, it logs why and returns nil.
func Decode(log *diag.Log, name string, data []byte) *diag.File {
	if wide := wideEncoding(data); wide != nil {
		data, _ = wide.NewDecoder().Bytes(data) // decoders replace what they cannot read
	}
	data = bytes.TrimPrefix(data, []byte("\xef\xbb\xbf"))
	if nul := bytes.IndexByte(data, 0); nul >= 0 {
		file := log.Files.Add(name, string(data[:nul+1]))
		place := file.Span(nul, nul+1)
		log.Add(diag.Errorf(place, "a NUL byte: this is a binary file, or a damaged one, and no program"))
		return nil
	}
	text := unsafe.String(unsafe.SliceData(data), len(data))
	if strings.Contains(text, "\r") {
		text = lineEnds.Replace(text)
	}
	if aspifStart.MatchString(text[:min(len(text), 32)]) {
		log.Add(diag.Errorf(log.Files.Add(name, text).Span(0, 3), "this is aspif, a ground program").
			Hintf("give it to the solver: clingo --mode=clasp"))
		return nil
	}
	if utf8.ValidString(text) {
		return log.Files.Add(name, text)
	}
	text, first := repair(text)
	file := log.Files.Add(name, text)
	log.Add(diag.Warnf(diag.Encoding, file.Span(first, first+1), "this is not UTF-8, and is read as Windows-1252").
		Hintf("save the file as UTF-8"))
	return file
}

// repair reads what is not UTF-8 as Windows-1252. It goes by lines, so that a file
// joined from both kinds comes out right. It returns the first place it changed.
func repair(text string) (repaired string, first int) {
	var out strings.Builder
	first = -1
	for line := range strings.Lines(text) {
		// Two bytes of Windows-1252 can spell a character of UTF-8 by chance, so the majority decides.
		characters, strays := countNonASCII(line)
		isUTF8 := strays == 0 || characters > strays
		for line != "" {
			character, size := utf8.DecodeRuneInString(line)
			if character >= utf8.RuneSelf && (size == 1 || !isUTF8) {
				if first < 0 {
					first = out.Len()
				}
				character = charmap.Windows1252.DecodeByte(line[0])
				size = 1
			}
			out.WriteRune(character)
			line = line[size:]
		}
	}
	return out.String(), first
}

// countNonASCII returns how many longer characters of UTF-8 a line has, and how many bytes that belong to none.
func countNonASCII(line string) (characters, strays int) {
	for line != "" {
		character, size := utf8.DecodeRuneInString(line)
		switch {
		case size > 1:
			characters++
		case character == utf8.RuneError:
			strays++
		}
		line = line[size:]
	}
	return characters, strays
}
