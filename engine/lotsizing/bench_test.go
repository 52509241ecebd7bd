package lotsizing_test

import (
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
)

// BenchmarkRound plays whole games of the paper's size.
func BenchmarkRound(b *testing.B) {
	for _, method := range []string{"market", "auction", "lagrangian"} {
		for _, supply := range []string{"tiers", "mutual"} {
			b.Run(method+"/"+supply, func(b *testing.B) {
				var openings []*engine.Game
				for seed := range 10 {
					openings = append(openings, gametest.Start(b, generated(b, seed, "supply="+supply), engine.Options{Method: method}).Game)
				}
				gametest.TimeRounds(b, openings...)
			})
		}
	}
}

// BenchmarkOpening times the plans made alone and the fallback of a large chain.
func BenchmarkOpening(b *testing.B) {
	s := generated(b, 1, "companies=5", "items=100", "periods=16")
	for b.Loop() {
		if _, err := engine.Start(b.Context(), s, engine.Options{Method: "auction"}); err != nil {
			b.Fatal(err)
		}
	}
}
