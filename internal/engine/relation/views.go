package relation

// Narrowed returns a complete relation with some rows of r, and their conditions.
func (r *Relation) Narrowed(keeps func(Row) bool) *Relation {
	narrowed := &Relation{Table: Table{Arity: r.Arity, GridRows: r.GridRows}, Complete: true}
	for row := range r.Len() {
		if keeps(row) {
			narrowed.Insert(r.At(row))
			narrowed.SetNewCondition(r.Condition(row))
		}
	}
	return narrowed
}

// WithFacts returns a complete relation in which some more rows are certain.
// It shares the tuples of r, so nothing may be added to either.
func (r *Relation) WithFacts(isFact func(Row) bool) *Relation {
	other := &Relation{Table: r.Table, Complete: true}
	for row := range r.Len() {
		condition := r.Condition(row)
		if isFact(row) {
			condition = Certain
		}
		other.Conditions.Extend(row, 1)[0] = condition
	}
	return other
}
