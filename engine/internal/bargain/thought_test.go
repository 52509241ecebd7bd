package bargain_test

import (
	"flag"
	"fmt"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
)

var (
	seeds     = flag.Uint64("seeds", 20, "games of each rule in BenchmarkThoughtPays")
	firstSeed = flag.Uint64("first-seed", 1, "the seed of each rule's first game")
)

var made = []string{"shipyard", "brewery", "frost-week"}

func mean(t testing.TB, s *engine.Scenario, seat string, games uint64, turn func(*player)) float64 {
	total := 0.0
	for seed := range games {
		total += play(t, s, seat, seed+*firstSeed, turn)
	}
	return total / float64(games)
}

// thoughtPays tabulates a seat's mean score by each rule, and sets thought against the best of the others.
func thoughtPays(t testing.TB, s *engine.Scenario, seat string, games uint64) (row string, ratio float64) {
	thought, best := mean(t, s, seat, games, thoughtful), 1.0
	row = fmt.Sprintf("thoughtful %.0f", thought)
	for _, r := range thoughtless {
		score := mean(t, s, seat, games, r.play)
		row += fmt.Sprintf(", %s %.0f", r.name, score)
		best = max(best, score)
	}
	return row, thought / best
}

func TestThoughtPaysAtTheShipyard(t *testing.T) {
	if row, ratio := thoughtPays(t, gametest.Example(t, "shipyard"), "Keelson", 8); ratio < 1.25 {
		t.Errorf("thought does not beat every rule by a quarter: %s", row)
	}
}

// BenchmarkThoughtPays prints the whole table, which takes too long for a test.
func BenchmarkThoughtPays(b *testing.B) {
	for _, name := range made {
		s := gametest.Example(b, name)
		for _, seat := range s.Companies() {
			b.Run(name+"/"+seat, func(b *testing.B) {
				for b.Loop() {
					row, ratio := thoughtPays(b, s, seat, *seeds)
					b.Log(row)
					b.ReportMetric(ratio, "times-the-best-rule")
				}
			})
		}
	}
}
