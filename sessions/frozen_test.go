package sessions

import (
	"bytes"
	"encoding/json"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"parley/engine"
	"parley/engine/scenario"
	"parley/engine/view"
)

// The samples in testdata/format1 were written by a release and are never
// regenerated. Beside each NAME.jsonl, NAME.json is what replay --json printed then.
func frozen(t *testing.T) []string {
	t.Helper()
	paths, _ := filepath.Glob("testdata/format1/*.jsonl")
	if len(paths) == 0 {
		t.Fatal("there are no frozen samples")
	}
	return paths
}

func TestFrozenSessionsOpenWholeAndPlayOn(t *testing.T) {
	for _, path := range frozen(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			s, err := Read(path)
			if err != nil {
				t.Fatal(err)
			}
			if moves := bytes.Count(read(t, path), []byte("\n{\"move\"")); len(s.positions) != moves {
				t.Errorf("%d of its %d moves were read", len(s.positions), moves)
			}
			sameOutcome(t, s.Now().Game.Outcome(), read(t, strings.TrimSuffix(path, "l")))
			lookAtEveryMove(t, s)

			do(t, s, "rewind 0")
			for !s.Now().Game.Ended() && len(s.Now().Game.Deciding()) == 0 && s.Now().Game.Round() < 2 {
				do(t, s, "step")
			}
			if game := s.Now().Game; game.Round() == 0 && !game.Ended() {
				t.Error("it cannot be played on")
			}
		})
	}
}

// sameOutcome allows for fields that the stored outcome did not have yet.
func sameOutcome(t *testing.T, outcome engine.Outcome, stored []byte) {
	t.Helper()
	got, err := json.Marshal(outcome)
	var overlaid engine.Outcome
	if err != nil || json.Unmarshal(got, &overlaid) != nil {
		t.Fatalf("the outcome does not read back: %v", err)
	}
	decoder := json.NewDecoder(bytes.NewReader(stored))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&overlaid); err != nil {
		t.Fatal(err)
	}
	if want, _ := json.Marshal(overlaid); !bytes.Equal(got, want) {
		t.Errorf("the outcome was\n%s\nand is now\n%s", want, got)
	}
}

func lookAtEveryMove(t *testing.T, s *Session) {
	t.Helper()
	for _, branch := range s.Branches() {
		for number, more := 0, true; more; number++ {
			then, err := s.At(branch, number)
			if err != nil {
				t.Fatalf("move %d of %s: %v", number, branch, err)
			}
			for screen := range view.History {
				if len(then.View(engine.Observer, screen)) == 0 {
					t.Errorf("move %d of %s shows nothing on %s", number, branch, screen)
				}
			}
			more = then.Ahead > 0
		}
	}
}

// Each method stores a state of its own, so each needs its sample.
func TestEveryMethodHasAFrozenSession(t *testing.T) {
	type kind struct{ model, method string }
	sampled := map[kind]bool{}
	for _, path := range frozen(t) {
		s, err := Read(path)
		if err != nil {
			t.Fatal(err)
		}
		sampled[kind{s.Scenario().Model(), s.Now().Game.Method()}] = true
	}
	for _, m := range scenario.Models() {
		template, err := scenario.Template(m.Name)
		if err != nil {
			t.Fatal(err)
		}
		s, err := scenario.Parse(m.Name, template)
		if err != nil {
			t.Fatal(err)
		}
		for _, method := range s.Methods() {
			if !sampled[kind{m.Name, method.Name}] {
				t.Errorf("no sample is of %s by %s", m.Name, method.Name)
			}
		}
	}
}

// A stored bargain has talks, drafts and queued counters in it, which a finished one has dropped.
func TestAFrozenHaggleGoesOnFromWhereItStood(t *testing.T) {
	for _, c := range []struct {
		sample, seat, move string
		score              float64
	}{
		{"network", "Keelson", "accept", 291},
		{"pipeline", "Harbourgas", "accept", 638},
		{"payments", "Crumb", "accept", 43.8},
	} {
		s, err := Read("testdata/format1/" + c.sample + "-haggle.jsonl")
		if err != nil {
			t.Fatal(err)
		}
		do(t, s, c.move)
		if score, _ := s.Now().Game.Standing(c.seat); score == nil || math.Abs(*score-c.score) > 0.05 {
			t.Errorf("in the %s sample %s is not left with %v", c.sample, c.seat, c.score)
		}
	}
	s, err := Read("testdata/format1/lotsizing-haggle.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	do(t, s, "offer Tankard 300 Oakfield -400")
	do(t, s, "step")
	if offers := s.Now().Game.Numbers("Kilnworth").Offers; len(offers) == 0 {
		t.Error(`the stored draft's "yes, if" got no answer`)
	}
}
