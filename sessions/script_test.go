package sessions

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"parley/engine"
	"parley/examples"
)

func TestEveryTourPlaysThrough(t *testing.T) {
	if len(examples.Tours()) < 5 {
		t.Fatalf("the tours are %v: a first game and one a model are due", examples.Tours())
	}
	for _, name := range examples.Tours() {
		t.Run(name, func(t *testing.T) {
			source, _ := examples.Tour(name)
			script, err := ParseScript(name, source)
			if err != nil || script.Tour == nil || !script.Interactive() {
				t.Fatalf("it is no tour: %v", err)
			}
			s, _ := savedExample(t, script.Tour.Scenario, engine.Options{Seat: script.Tour.Seat, Method: script.Tour.Method, Seed: 1})
			err = s.Run(t.Context(), script, func(text string) {
				if strings.Contains(text, ": skipped") {
					t.Errorf("the game ran ahead of the tour: %s", text)
				}
			})
			if err != nil || s.Now().Number() == 0 {
				t.Errorf("after %d moves: %v", s.Now().Number(), err)
			}
		})
	}
}

func TestAScriptStopsAtARefusalWithItsLine(t *testing.T) {
	text, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("# saved by Notepad\r\n:step 2\r\n\r\nwalk\r\nstep\r\n")
	if err != nil {
		t.Fatal(err)
	}
	script, err := ParseScript("moves.txt", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	s, _ := saved(t)
	err = s.Run(t.Context(), script, func(string) {})
	if err == nil || err.Error() != "moves.txt:4: walk is a move of a company" || s.Now().Game.Round() != 2 {
		t.Errorf("%v in round %d", err, s.Now().Game.Round())
	}
}

func TestBadDirectionsAreNamedBeforeAnyMove(t *testing.T) {
	for text, want := range map[string]string{
		"step\npause nan": "s:2: pause takes", "screen money": "s:1: there is no screen", "try": "s:1: try needs",
		"tour Title": "s:1: write it as", `bid "Frame`: "s:1: a quoted name is not closed",
	} {
		if _, err := ParseScript("s", []byte(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q gave %v, want %s", text, err, want)
		}
	}
}
