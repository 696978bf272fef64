package lines

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

type writes []string

func (w *writes) Write(data []byte) (int, error) {
	*w = append(*w, string(data))
	return len(data), nil
}

func TestUnframedTextIsNeverWholeBeforeItsEnd(t *testing.T) {
	var got writes
	w := NewClingoWriter(&got)
	err := w.Open()
	for i := range 30_000 {
		err = errors.Join(err, w.End(fmt.Appendf(w.Buffer, "#external p(%d). [true]", i*i)))
	}
	if err = errors.Join(err, w.Finish("")); err != nil {
		t.Fatal(err)
	}
	for _, piece := range got[1 : len(got)-1] {
		if len(piece) > atomicSize || strings.ContainsAny(piece[len(piece)-1:], ".] \n") {
			t.Fatalf("a write of %d bytes ends in %q", len(piece), piece[len(piece)-10:])
		}
	}
	if lines := strings.Count(strings.Join(got, ""), "\n"); lines != 30_002 {
		t.Errorf("%d lines were written", lines)
	}
}
