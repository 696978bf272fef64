package relation

import "slices"

// Unindexed returns how many rows the index on some paths has yet to take in. It is all, if there is no such index.
func (r *Relation) Unindexed(paths []Path) Row {
	for _, ix := range r.indexes {
		// The paths of a sorted index go beyond its key.
		if ix.keys.Arity == len(paths) && slices.EqualFunc(ix.paths, paths, Path.Equal) {
			return r.Len() - ix.Covered()
		}
	}
	return r.Len()
}
