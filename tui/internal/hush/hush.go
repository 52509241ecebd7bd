// Package hush keeps Bubble Tea's init from asking the terminal for its colours,
// which stalls every command for five seconds if the terminal does not answer.
//
// Of the packages that are ready, Go initialises the one whose path sorts
// first. This one imports so little that it is ready long before Bubble Tea,
// which waits for packages that sort after "parley". A test with a silent
// terminal guards that order.
package hush

import "os"

var term, wasSet = os.LookupEnv("TERM")

func init() { _ = os.Setenv("TERM", "dumb") }

// Undo puts TERM back. Call it first thing.
func Undo() {
	if wasSet {
		_ = os.Setenv("TERM", term)
	} else {
		_ = os.Unsetenv("TERM")
	}
}
