package aspif

import (
	"testing"

	"github.com/fp2ground/fp2ground/emit/internal/sinktest"
)

func TestStatements(t *testing.T) {
	sinktest.Check(t, New, `asp 1 0 0
1 1 2 1 2 0 0
1 0 2 3 1 0 1 -2
1 0 0 1 3 2 1 1 -3 2
2 1 1 1 -2
4 1 a 1 1
4 1 t 1 -2
0
`)
}
