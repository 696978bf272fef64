package lparse

import (
	"testing"

	"github.com/fp2ground/fp2ground/emit/internal/sinktest"
)

func TestStatements(t *testing.T) {
	sinktest.Check(t, New, `1 1 1 0 1
3 2 2 3 0 0
8 2 4 2 1 1 3
5 1 3 2 1 4 2 2 1
6 0 1 1 2 2
1 5 1 1 3
0
2 a
5 t
0
B+
0
B-
1
0
1
`)
}
