package engine_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
	"parley/examples"
)

// eachExample runs a test on every example, side by side.
func eachExample(t *testing.T, test func(*testing.T, *engine.Scenario)) {
	if len(examples.Names()) == 0 {
		t.Fatal("there are no examples")
	}
	for _, name := range examples.Names() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, gametest.Example(t, name))
		})
	}
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*(1+math.Abs(b)) }

func TestEveryExampleIsPlayedToADealFromEverySeat(t *testing.T) {
	eachExample(t, func(t *testing.T, s *engine.Scenario) {
		if s.Story() == "" || s.Title() == s.Name() {
			t.Error("an example needs a title and a story")
		}
		for _, seat := range s.Seats() {
			p := gametest.Start(t, s, engine.Options{Seat: seat, Seed: 1})
			p.Steps(1)
			if !p.Ended() && p.Explain(seat) == "" {
				t.Errorf("%s is told nothing of round 1", seat)
			}
			outcome := p.Finish()
			if outcome.Status != engine.Agreed || p.Score(seat) == nil {
				t.Fatalf("as %s: %s (%s), score %v", seat, outcome.Status, outcome.Reason, p.Score(seat))
			}
			paid := 0.0
			for _, company := range outcome.Companies {
				paid += company.Payment
			}
			if !near(paid, 0) {
				t.Errorf("as %s the payments sum to %v", seat, paid)
			}
		}
	})
}

func TestCellsOfferOnlyMovesThatTheirSeatHas(t *testing.T) {
	eachExample(t, func(t *testing.T, s *engine.Scenario) {
		for _, seat := range s.Seats() {
			p := gametest.Start(t, s, engine.Options{Seat: seat, Seed: 1})
			lines := p.CellMoves(seat)
			if len(lines) == 0 && seat != engine.Observer && !p.Ended() {
				t.Errorf("%s has no cell to edit", seat)
			}
			for _, line := range lines {
				if !slices.ContainsFunc(p.Verbs(seat), func(v engine.Verb) bool { return strings.HasPrefix(line+" ", v.Name+" ") }) {
					t.Fatalf("%s is offered %q", seat, line)
				}
			}
		}
	})
}

// Whatever is typed, a move is made or refused in words, and the game goes on.
func TestEveryMoveSurvivesBadWords(t *testing.T) {
	bad := []string{"", "-1", "0", "1e300", "nan", "nothing"}
	eachExample(t, func(t *testing.T, s *engine.Scenario) {
		for _, seat := range []string{s.Seats()[0], engine.Auctioneer, engine.Observer} {
			p := gametest.Start(t, s, engine.Options{Seat: seat, Seed: 1})
			for _, verb := range p.Verbs(seat) {
				var good []string
				for range strings.Fields(verb.Args) {
					for _, word := range bad {
						move := engine.Move{Seat: seat, Words: slices.Concat(strings.Fields(verb.Name), good, []string{word, word, word, word, word, word, word, word, word})}
						if _, _, err := p.Play(t.Context(), move); err == nil && !strings.Contains(verb.Args, "...") {
							t.Errorf("%s made %q", seat, move.Words)
						}
					}
					good = append(good, append(p.Words(seat, verb, good), "1")[0])
				}
			}
		}
	})
}
