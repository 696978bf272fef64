package shrink

// The step that gains most is often a staircase, which grows with the product of its dimensions. Several chains, each
// of which gains less, may end far smaller, or not get there at all. No estimate tells which, so both ways are
// tried up to a size, and that grows until one of them stays within it.

// A race is one try.
type race struct {
	most float64
	// hasOnlyChains rules staircases out, and bounds all helpers. Otherwise only the staircases are bounded.
	hasOnlyChains bool
	// wasCutShort says that a staircase has been given up for the bound.
	wasCutShort bool
}

func (r *race) isLost() bool { return r != nil && r.wasCutShort }

// narrow returns the size at which helpers are given up, if they otherwise would be at a limit.
func (r *race) narrow(limit float64) float64 {
	if r != nil && r.hasOnlyChains {
		return min(limit, r.most)
	}
	return limit
}

// reduceEitherWay is reduce, with or without staircases.
func (b *body) reduceEitherWay() *body {
	if b.always {
		return b.reduce()
	}
	for most := float64(firstStaircase); ; most *= staircaseGrowth {
		free := b.reduceIn(&race{most: most})
		if !free.race.wasCutShort || !b.account.affords(0) {
			return free
		}
		free.forgetSince(b)
		chains := b.reduceIn(&race{most: staircaseGrowth * most, hasOnlyChains: true})
		if chains.total() <= chains.race.most {
			return chains
		}
		chains.forgetSince(b)
	}
}

func (b *body) reduceIn(r *race) *body {
	start := b.next()
	start.race = r
	return start.reduce()
}
