package sessions

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"parley/engine"
	"parley/engine/view"
)

// Script is a file of moves, one a line, with optional stage directions for
// whoever watches it. A tour is a script with many of those.
type Script struct {
	// Name is the file's, for messages.
	Name string
	// Tour is set by a first line: tour TITLE SCENARIO SEAT [METHOD].
	Tour *Tour
	Cues []Cue
}

// Tour says which game a script was written for.
type Tour struct {
	Title, Scenario, Seat, Method string
}

// Interactive reports whether the script waits for a watcher.
func (s Script) Interactive() bool {
	return slices.ContainsFunc(s.Cues, func(c Cue) bool { return c.Kind == Try || c.Kind == Pause && c.Wait == 0 })
}

// CueKind is what a line of a script does.
type CueKind int

// The kinds of line.
const (
	// Play makes the move in Text.
	Play CueKind = iota
	// Caption shows Text until the next caption.
	Caption
	// Try waits for the watcher to make the move in Text; unwatched, it makes the move.
	Try
	// Pause waits for Wait or, if that is 0, for a key.
	Pause
	// Show turns to Screen.
	Show
)

// Cue is one line of a script.
type Cue struct {
	Kind   CueKind
	Line   int
	Text   string
	Wait   time.Duration
	Screen view.Screen
}

// ParseScript reads a script, in UTF-8 or with any byte-order mark.
func ParseScript(name string, data []byte) (Script, error) {
	script := Script{Name: name}
	data, _, err := transform.Bytes(unicode.BOMOverride(unicode.UTF8.NewDecoder()), data)
	if err != nil {
		return script, fmt.Errorf("%s: %w; save it as UTF-8", name, err)
	}
	for i, line := range strings.Split(string(data), "\n") {
		line = strings.TrimSpace(view.Clean(line))
		if line == "" || line[0] == '#' {
			continue
		}
		if rest, ok := strings.CutPrefix(line, "tour "); ok && len(script.Cues) == 0 {
			words, err := engine.Split(rest)
			if err != nil || len(words) < 3 || len(words) > 4 {
				return script, script.At(Cue{Line: i + 1}, errors.New(`write it as: tour "TITLE" SCENARIO SEAT [METHOD]`))
			}
			script.Tour = &Tour{words[0], words[1], words[2], append(words, "")[3]}
			continue
		}
		cue, err := parseCue(strings.TrimPrefix(line, ":"))
		cue.Line = i + 1
		if err != nil {
			return script, script.At(cue, err)
		}
		script.Cues = append(script.Cues, cue)
	}
	return script, nil
}

// At places an error at a cue's line.
func (s Script) At(cue Cue, err error) error { return fmt.Errorf("%s:%d: %w", s.Name, cue.Line, err) }

func parseCue(line string) (Cue, error) {
	verb, rest, _ := strings.Cut(line, " ")
	rest = strings.TrimSpace(rest)
	if strings.EqualFold(verb, "caption") {
		return Cue{Kind: Caption, Text: rest}, nil
	}
	words, err := engine.Split(rest)
	if err != nil {
		return Cue{}, err
	}
	switch strings.ToLower(verb) {
	case "try":
		if len(words) == 0 {
			return Cue{}, errors.New("try needs the move to try, as in: try step")
		}
		return Cue{Kind: Try, Text: rest}, nil
	case "pause":
		if len(words) == 0 {
			return Cue{Kind: Pause}, nil
		}
		seconds, err := strconv.ParseFloat(words[0], 64)
		if inRange := seconds > 0 && seconds <= 3600; err != nil || !inRange || len(words) > 1 {
			return Cue{}, errors.New("pause takes up to 3600 seconds, or nothing to wait for a key")
		}
		return Cue{Kind: Pause, Wait: time.Duration(seconds * float64(time.Second))}, nil
	case "screen":
		screen, err := ParseScreen(strings.Join(words, " "))
		return Cue{Kind: Show, Screen: screen}, err
	}
	return Cue{Kind: Play, Text: line}, nil
}

// ParseScreen reads a screen's name or digit.
func ParseScreen(word string) (view.Screen, error) {
	var names []string
	for _, screen := range append(view.Screens(), view.Result) {
		if strings.EqualFold(word, screen.String()) || word == strconv.Itoa(int(screen)+1) {
			return screen, nil
		}
		names = append(names, strings.ToLower(screen.String()))
	}
	return 0, fmt.Errorf("there is no screen %q; choose from %s", word, strings.Join(names, ", "))
}

// Run plays a script with nobody watching, from the person's seat, and stops at
// the first refused move. tell receives captions and what each move did.
func (s *Session) Run(ctx context.Context, script Script, tell func(text string)) error {
	for _, cue := range script.Cues {
		if cue.Kind == Caption {
			tell(cue.Text)
		}
		if cue.Kind != Play && cue.Kind != Try {
			continue
		}
		before := s.Now()
		if before.Moot(cue.Text) {
			tell(cue.Text + ": skipped, as the rounds are over")
			continue
		}
		note, err := s.Do(ctx, before.Game.Seat(), cue.Text, nil)
		if err != nil {
			return script.At(cue, err)
		}
		if game := s.Now().Game; note == "" {
			note = fmt.Sprintf("round %d. %s", game.Round(), game.Explain(game.Seat()))
		}
		tell(cue.Text + ": " + note)
	}
	return nil
}

// Moot reports whether a scripted move only asks for an ending that has already
// come. A script cannot know in which round that will be, so it skips those.
func (m Moment) Moot(line string) bool {
	verb, known := m.Verb(m.Game.Seat(), line)
	if !known {
		first, _, _ := strings.Cut(line, " ")
		verb = SharedVerb(first)
	}
	switch {
	case verb.Is(engine.Paces | engine.Closes):
		return !m.Game.Bidding()
	case verb.Is(engine.Agrees):
		return m.Game.Ended()
	}
	return false
}
