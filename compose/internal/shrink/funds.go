package shrink

// funds pay for the requests of a clause that reads passed sums. Its other goals may form a
// huge product, of which the plain clause tries little, as it looks the rows up by their values.
type funds struct {
	*account
	// sources pay what the account cannot, out of the work that not grounding them spares.
	sources []*passedSums
	prepaid int64
}

func (s *Shrinker) newFunds(sources []*passedSums) *funds {
	return &funds{account: &account{Shrinker: s}, sources: sources}
}

// pay reports whether some work can be paid for.
func (f *funds) pay(work int64) bool {
	// A clause with only its own sums evaluates them for each request anyway.
	if len(f.sources) == 0 {
		return true
	}
	for _, source := range f.sources {
		if source.isDeferred && source.spared >= work {
			source.spared -= work
			return true
		}
	}
	if f.prepaid < work && f.affords(float64(work)) {
		f.spent += work
		return true
	}
	if f.prepaid < work && isOutweighed(float64(paymentsPerClaim*work)/workPerLiteral, nil, f.sources) {
		f.prepaid += paymentsPerClaim * work
	}
	f.prepaid -= work
	f.fellShort = f.prepaid < 0
	return !f.fellShort
}
