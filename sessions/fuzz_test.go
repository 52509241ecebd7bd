package sessions_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"parley/engine"
	"parley/engine/scenario"
	"parley/engine/view"
	"parley/sessions"
)

// fuzzScenarios returns each model's template, and an overhaul under uncertainty.
func fuzzScenarios(t testing.TB) []*engine.Scenario {
	var all []*engine.Scenario
	for _, m := range scenario.Models() {
		source, err := scenario.Template(m.Name)
		if err != nil {
			t.Fatal(err)
		}
		s, err := scenario.Parse(m.Name, source)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, s)
	}
	source, err := scenario.Generate("network", 1, []engine.Setting{{Name: "assets", Value: "1"}, {Name: "odds", Value: "0.7"}})
	if err != nil {
		t.Fatal(err)
	}
	overhaul, err := scenario.Parse("overhaul", source)
	if err != nil {
		t.Fatal(err)
	}
	return append(all, overhaul)
}

func fuzzSession(t testing.TB, s *engine.Scenario, method uint8) *sessions.Session {
	methods := s.Methods()
	session, err := sessions.Start(t.Context(), s, engine.Options{Method: methods[int(method)%len(methods)].Name, Seat: engine.Observer})
	if err != nil {
		t.Fatal(err)
	}
	return session
}

// fuzzMove makes a move, which must either be refused and change nothing, or leave a game that can be stored.
func fuzzMove(t *testing.T, session *sessions.Session, seat, line string) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	before := session.Now()
	session.Complete(seat, line, before.Verbs(seat))
	_, err := session.Do(ctx, seat, line, nil)
	switch {
	case err == nil, errors.Is(err, context.DeadlineExceeded):
	case strings.Contains(err.Error(), "json:"), strings.Contains(err.Error(), "%!") && !strings.Contains(line, "%"):
		t.Fatalf("%s: %s: %v", seat, line, err)
	case !bytes.Equal(before.Game.State(), session.Now().Game.State()):
		t.Fatalf("%s: %s was refused (%v) and changed the game", seat, line, err)
	}
}

// fuzzViews draws every screen. JSON takes no NaN or infinity, so encoding also checks the figures.
func fuzzViews(t *testing.T, session *sessions.Session) {
	now := session.Now()
	for _, seat := range session.Scenario().Seats() {
		for _, screen := range view.Screens() {
			if _, err := json.Marshal(now.View(seat, screen)); err != nil {
				t.Fatalf("screen %v of %s: %v", screen, seat, err)
			}
		}
	}
	if _, err := json.Marshal(now.Game.Outcome()); err != nil {
		t.Fatal(err)
	}
}

// FuzzScript plays any text as a script, from any seat.
func FuzzScript(f *testing.F) {
	scenarios := fuzzScenarios(f)
	for i := range scenarios {
		f.Add(uint8(i), uint8(0), uint8(i), "step 2\nundo\nset deadline 3\nbranch \"a b\" # c\ncaption x\npause 1\ntry close\nrewind 0\naccept")
	}
	f.Fuzz(func(t *testing.T, model, method, seat uint8, text string) {
		script, err := sessions.ParseScript("s", []byte(text))
		if err != nil {
			return
		}
		s := scenarios[int(model)%len(scenarios)]
		session := fuzzSession(t, s, method)
		for _, cue := range script.Cues[:min(len(script.Cues), 10)] {
			fuzzMove(t, session, s.Seats()[int(seat)%len(s.Seats())], cue.Text)
		}
		fuzzViews(t, session)
	})
}

var fuzzWords = []string{"1", "2", "3", "0", "4", "10", "0.5", "60", "-1", "1e-9", "1000", "100000", "1e9", "1e12", "1e308", "nan", `""`}

// FuzzMoves builds moves from each seat's verbs and their completions, so that
// most get past the parser. Eight bytes pick a seat, a verb and its arguments.
func FuzzMoves(f *testing.F) {
	scenarios := fuzzScenarios(f)
	for i := range scenarios {
		f.Add(uint8(i), uint8(0), []byte("\x00\x00\x00\x00\x00\x00\x00\x00all the verbs of all the seats, in some order"))
	}
	f.Fuzz(func(t *testing.T, model, method uint8, picks []byte) {
		s := scenarios[int(model)%len(scenarios)]
		session := fuzzSession(t, s, method)
		for pick := range slices.Chunk(picks[:min(len(picks), 96)&^7], 8) {
			seat := s.Seats()[int(pick[0])%len(s.Seats())]
			line := fuzzLine(session, seat, pick[1:])
			t.Logf("%s: %s", seat, line)
			fuzzMove(t, session, seat, line)
		}
		for _, line := range []string{"step", "close"} {
			fuzzViews(t, session)
			fuzzMove(t, session, engine.Auctioneer, line)
		}
		fuzzViews(t, session)
	})
}

func fuzzLine(session *sessions.Session, seat string, picks []byte) string {
	verbs := slices.DeleteFunc(session.Now().Verbs(seat), func(v engine.Verb) bool { return v.Name == "run" || v.Name == "go" })
	verb := verbs[int(picks[0])%len(verbs)]
	if verb.Name == "step" {
		return "step"
	}
	line := verb.Name
	for i, placeholder := range strings.Fields(verb.Args) {
		pick := int(picks[1+i%(len(picks)-1)])
		if placeholder[0] == '[' && pick%2 == 0 {
			break
		}
		words := session.Complete(seat, line+" ", verbs).Words
		if len(words) == 0 || pick > 230 {
			words = fuzzWords
		}
		line += " " + words[pick/2%len(words)]
	}
	return line
}

// fuzzJournal returns the file of a short game with a branch and a message.
func fuzzJournal(t testing.TB, s *engine.Scenario) []byte {
	session, path := fuzzSession(t, s, 0), filepath.Join(t.TempDir(), "game.jsonl")
	err := session.SaveAs(path)
	for _, line := range []string{"step", "undo", "branch other", "set deadline 9", "step"} {
		_, moveErr := session.Do(t.Context(), engine.Auctioneer, line, nil)
		err = errors.Join(err, moveErr)
	}
	err = errors.Join(err, session.Say(s.Companies()[0], engine.Auctioneer, "hello"), session.Close())
	data, readErr := os.ReadFile(path)
	if err = errors.Join(err, readErr); err != nil {
		t.Fatal(err)
	}
	return data
}

// FuzzJournal replaces a stretch of a journal. It must then open and show every
// branch, or be refused by name, and be left as it was. With resealed the
// change is to the history's bookkeeping, and its line gets a matching checksum.
func FuzzJournal(f *testing.F) {
	var journals [][]byte
	for i, s := range fuzzScenarios(f) {
		journals = append(journals, fuzzJournal(f, s))
		f.Add(uint8(i), uint8(2), uint16(14), uint8(1), []byte("7"), true)
		f.Add(uint8(i), uint8(6), uint16(90), uint8(200), []byte("\x00\n"), false)
	}
	path := filepath.Join(f.TempDir(), "game.jsonl")
	f.Fuzz(func(t *testing.T, model, number uint8, at uint16, cut uint8, insert []byte, resealed bool) {
		lines := slices.Collect(bytes.Lines(journals[int(model)%len(journals)]))
		n := int(number) % len(lines)
		lines[n] = fuzzDamage(lines[n], int(at), int(cut), insert, resealed)
		damaged := bytes.Join(lines, nil)
		if err := os.WriteFile(path, damaged, 0o600); err != nil {
			t.Fatal(err)
		}
		if session, err := sessions.Open(path); err == nil {
			fuzzViews(t, session)
			for _, branch := range session.Branches() {
				for number := range 4 {
					_, _ = session.At(branch, number) // a refusal is as good as a moment
				}
			}
			_ = session.Close()
		} else if !strings.Contains(err.Error(), path) {
			t.Fatalf("the refusal does not name the file: %v", err)
		}
		if after, _ := os.ReadFile(path); !bytes.Equal(after, damaged) {
			t.Fatal("opening changed the file")
		}
	})
}

func fuzzDamage(line []byte, at, cut int, insert []byte, resealed bool) []byte {
	end := len(line)
	if resealed {
		line = line[:bytes.LastIndex(line, []byte(`,"crc":"`))]
		end = len(line)
		for _, key := range []string{`,"state":{`, `,"patch":{`, `,"readings":`, `,"scenario":`} {
			if i := bytes.Index(line, []byte(key)); i >= 0 {
				end = min(end, i)
			}
		}
	}
	at %= end
	line = slices.Concat(line[:at], insert, line[min(at+cut, end):])
	if resealed {
		return fmt.Appendf(line, ",\"crc\":\"%08x\"}\n", crc32.ChecksumIEEE(line))
	}
	return line
}
