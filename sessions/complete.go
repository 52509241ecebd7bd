package sessions

import (
	"slices"
	"strings"

	"parley/engine"
)

// Completion is what may be typed next at the prompt.
type Completion struct {
	// Stem is the line before the word being typed, and Words its candidates, quoted.
	Stem  string
	Words []string
	// Verb is the move being typed, once that is clear.
	Verb *engine.Verb
}

// Complete completes a partly typed line from the given verbs.
func (s *Session) Complete(seat, line string, verbs []engine.Verb) Completion {
	// A marker shows whether the line ends within a word or before a new one.
	words, _ := engine.Split(line + "\x00")
	if len(words) == 0 || !strings.HasSuffix(words[len(words)-1], "\x00") {
		return Completion{Stem: line} // in a comment
	}
	done, typed := words[:len(words)-1], strings.TrimSuffix(words[len(words)-1], "\x00")
	var c Completion
	for _, word := range done {
		c.Stem += engine.Quote(word) + " "
	}
	var candidates, args []string
	for i, verb := range verbs {
		name := strings.Fields(verb.Name)
		n := min(len(name), len(done))
		switch {
		case !slices.EqualFunc(name[:n], done[:n], strings.EqualFold):
		case n < len(name):
			candidates = append(candidates, name[n])
		case c.Verb == nil || len(verb.Name) > len(c.Verb.Name):
			c.Verb, args = &verbs[i], done[n:]
		}
	}
	if c.Verb != nil {
		if placeholders := strings.Fields(c.Verb.Args); len(args) < len(placeholders) && strings.Contains(placeholders[len(args)], "BRANCH") {
			candidates = append(candidates, s.Branches()...)
		} else {
			candidates = append(candidates, s.Now().Game.Words(seat, *c.Verb, args)...)
		}
	}
	for _, word := range candidates {
		if quoted := engine.Quote(word); strings.HasPrefix(strings.ToLower(word), strings.ToLower(typed)) && !slices.Contains(c.Words, quoted) {
			c.Words = append(c.Words, quoted)
		}
	}
	return c
}
