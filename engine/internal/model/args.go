package model

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"parley/engine/internal/doc"
)

// Args reads a move's words in order. After the first problem it returns
// harmless values, and Done reports that problem.
type Args struct {
	verb  string
	words []string
	err   error
}

// Read starts on the move's words.
func (m Move) Read() *Args { return &Args{verb: m.Verb, words: m.Args} }

// More reports whether a word is left, for optional ones.
func (a *Args) More() bool { return a.err == nil && len(a.words) > 0 }

// Word takes the next word as it is. what names it in messages.
func (a *Args) Word(what string) string {
	if !a.More() {
		a.fail(fmt.Errorf("%s needs the %s next", a.verb, what))
		return ""
	}
	word := a.words[0]
	a.words = a.words[1:]
	return word
}

// Pick takes one of the names, in any case, and returns its index.
func (a *Args) Pick(what string, names []string) int {
	word := a.Word(what)
	i := slices.Index(names, word)
	if i < 0 {
		i = slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, word) })
	}
	if i < 0 {
		a.fail(Unknown(what, word, names))
	}
	return max(i, 0)
}

// Number takes a number from low to high.
func (a *Args) Number(what string, low, high float64) float64 {
	word := a.Word(what)
	x, err := strconv.ParseFloat(word, 64)
	switch {
	case err != nil || math.IsNaN(x):
		a.fail(fmt.Errorf("the %s must be a number, not %q", what, word))
	case x < low || x > high || math.IsInf(x, 0):
		a.fail(fmt.Errorf("the %s must be from %s to %s, not %s", what, Exact(low), Exact(high), word))
	default:
		return x
	}
	return low
}

// Whole takes a whole number from low to high.
func (a *Args) Whole(what string, low, high int) int {
	x := a.Number(what, float64(low), float64(high))
	if x != math.Trunc(x) {
		a.fail(fmt.Errorf("the %s must be a whole number, not %s", what, Exact(x)))
	}
	return int(x)
}

// Done returns the first problem, counting a word too many as one.
func (a *Args) Done() error {
	if a.More() {
		a.fail(fmt.Errorf("%s has a word too many: %q", a.verb, a.words[0]))
	}
	return a.err
}

func (a *Args) fail(err error) {
	if a.err == nil {
		a.err = err
	}
}

// Unknown is the error for a word that is none of the names.
func Unknown(what, word string, names []string) error {
	const listed = 8
	switch meant := doc.Suggest(word, names); {
	case meant != "":
		return fmt.Errorf("there is no %s %q; did you mean %s?", what, word, meant)
	case len(names) == 0:
		return fmt.Errorf("there is no %s %q, nor any other", what, word)
	case len(names) > listed:
		return fmt.Errorf("there is no %s %q; choose from %s and %d more", what, word, strings.Join(names[:listed], ", "), len(names)-listed)
	}
	return fmt.Errorf("there is no %s %q; choose from %s", what, word, strings.Join(names, ", "))
}
