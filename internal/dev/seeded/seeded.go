// Package seeded makes property tests repeatable.
package seeded

import "flag"

// Fix gives rapid a fixed seed unless -rapid.seed chose one, and keeps it from
// writing files. Call it from TestMain.
func Fix() {
	flag.Parse()
	if seed := flag.Lookup("rapid.seed"); seed != nil && seed.Value.String() == "0" {
		_ = seed.Value.Set("1") // a valid number
		_ = flag.Set("rapid.nofailfile", "true")
	}
}
