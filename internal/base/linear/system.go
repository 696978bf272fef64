package linear

import "slices"

// A Work is an allowance of elementary steps, shared by the proofs of one analysis.
type Work struct{ Left int64 }

// Spend uses up n steps and reports whether there were that many.
func (w *Work) Spend(n int) bool {
	w.Left -= int64(n)
	return w.Left >= 0
}

// A System is a set of forms that are all known to be at least zero.
type System struct {
	Facts []Form
	// Natural says that the unknowns are at least zero too.
	Natural bool
	Work    *Work
}

// Assume adds the fact f >= 0.
func (s *System) Assume(f Form) {
	if !f.Spoilt {
		s.Facts = append(s.Facts, f)
	}
}

// AssumeZero adds the fact f = 0.
func (s *System) AssumeZero(f Form) {
	s.Assume(f)
	s.Assume(f.Times(-1))
}

// Entails reports whether goal >= 0 follows.
func (s *System) Entails(goal Form) bool {
	opposite := goal.Times(-1).Shift(-1)
	if opposite.Spoilt {
		return false
	}
	mayBeNegative := func(p Product) bool { return p.Coefficient < 0 || !s.Natural }
	evident := goal.Constant >= 0 && !slices.ContainsFunc(goal.Products, mayBeNegative)
	if evident || len(s.Facts) == 0 {
		return evident
	}
	return s.contradicts(append(slices.Clip(s.Facts), opposite))
}

// BoundsAbove reports whether f has an upper bound, given that the unknowns
// which finite accepts take only finitely many values. That is so when no
// direction in which the solutions extend forever increases f.
func (s *System) BoundsAbove(f Form, finite func(Unknown) bool) bool {
	direction := func(f Form) Form {
		isFinite := func(p Product) bool { return finite(p.Unknown) }
		return Form{Spoilt: f.Spoilt, Products: slices.DeleteFunc(slices.Clone(f.Products), isFinite)}
	}
	directions := System{Natural: s.Natural, Work: s.Work}
	for _, fact := range s.Facts {
		if d := direction(fact); len(d.Products) > 0 {
			directions.Assume(d)
		}
	}
	return directions.Entails(direction(f).Times(-1))
}

// A tableau holds one inequality a row: a constant, then a coefficient for each
// column, whose variable is at least zero. A row may be scaled at will.
type tableau struct {
	rows [][]int64
	// The labels order the variables, for Bland's rule against cycling.
	rowLabels, columnLabels []int
}

// contradicts reports whether the facts have no rational solution. It runs the
// dual simplex method in integers.
func (s *System) contradicts(facts []Form) bool {
	t, ok := s.newTableau(facts)
	for ok && s.Work.Spend(len(t.rows)*len(t.columnLabels)) {
		row := lowest(t.rowLabels, func(i int) bool { return t.rows[i][0] < 0 })
		if row < 0 {
			return false
		}
		column := lowest(t.columnLabels, func(j int) bool { return t.rows[row][j] > 0 })
		if column < 0 {
			return true
		}
		ok = t.pivot(row, column)
	}
	return false
}

func (s *System) newTableau(facts []Form) (*tableau, bool) {
	columns, width := map[Unknown]int{}, 1
	for _, f := range facts {
		for _, p := range f.Products {
			if columns[p.Unknown] == 0 {
				columns[p.Unknown] = width
				// An unknown of either sign is the difference of two columns.
				width++
				if !s.Natural {
					width++
				}
			}
		}
	}
	if !s.Work.Spend(len(facts) * width) {
		return nil, false
	}
	t := &tableau{
		rows:         make([][]int64, len(facts)),
		rowLabels:    make([]int, len(facts)),
		columnLabels: make([]int, width),
	}
	cells := make([]int64, len(facts)*width)
	for i, f := range facts {
		row := cells[i*width:][:width]
		row[0] = f.Constant
		for _, p := range f.Products {
			row[columns[p.Unknown]] = p.Coefficient
			if !s.Natural {
				row[columns[p.Unknown]+1] = -p.Coefficient
			}
		}
		t.rows[i] = row
		t.rowLabels[i] = width + i
	}
	for j := range t.columnLabels {
		t.columnLabels[j] = j
	}
	return t, true
}

// lowest returns the index with the lowest label among those accepted, or -1.
func lowest(labels []int, accept func(int) bool) int {
	best := -1
	for i, label := range labels {
		if accept(i) && (best < 0 || label < labels[best]) {
			best = i
		}
	}
	return best
}

// pivot exchanges the variables of a row and a column. It reports false on overflow.
func (t *tableau) pivot(row, column int) bool {
	solved := t.rows[row]
	scale := solved[column]
	for j := range solved {
		solved[j] = -solved[j]
	}
	solved[column] = 1
	for i, other := range t.rows {
		factor := other[column]
		if i == row || factor == 0 {
			continue
		}
		other[column] = 0
		var divisor int64
		for j := range other {
			left, leftFits := multiply(scale, other[j])
			right, rightFits := multiply(factor, solved[j])
			if !leftFits || !rightFits {
				return false
			}
			other[j] = left + right
			if divisor != 1 {
				divisor = gcd(divisor, magnitude(other[j]))
			}
		}
		for j := 0; divisor > 1 && j < len(other); j++ {
			other[j] /= divisor
		}
	}
	t.rowLabels[row], t.columnLabels[column] = t.columnLabels[column], t.rowLabels[row]
	return true
}

// multiply reports whether the product is small enough to add to another.
func multiply(a, b int64) (int64, bool) {
	small := magnitude(a)|magnitude(b) < 1<<30
	return a * b, small || b == 0 || magnitude(a) <= 1<<61/magnitude(b)
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
