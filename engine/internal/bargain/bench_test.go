package bargain_test

import (
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
)

// BenchmarkDraft edits a draft and costs it, with reading and writing the game's state.
func BenchmarkDraft(b *testing.B) {
	for _, c := range []struct{ example, seat, move string }{
		{"bakery", "Crumb", "bid Flour 2 0"},
		{"shipyard", "Brasswell", "bid Brasswell/keel 16"},
		{"brewery", "Kilnworth", "bid Malt 2 20"},
		{"frost-week", "Dairy", "bid Gas 3 5"},
	} {
		b.Run(c.example, func(b *testing.B) {
			p := start(b, c.example, c.seat)
			words, _ := engine.Split(c.move)
			for b.Loop() {
				if _, _, err := p.Play(b.Context(), engine.Move{Seat: c.seat, Words: words}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkRound plays whole games with the engine in every seat, which is the most work.
func BenchmarkRound(b *testing.B) {
	for _, example := range append([]string{"bakery", "bicycles", "cannery", "cold-snap", "two-fuels", "kitchenware", "winches", "rush-pumps", "switchgear"}, made...) {
		b.Run(example, func(b *testing.B) {
			gametest.TimeRounds(b, start(b, example, engine.Observer).Game)
		})
	}
}
