package lotsizing_test

import (
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
)

// BenchmarkRound plays whole games of the paper's size as the console does:
// an operation restores the state, plays one round and stores it again.
func BenchmarkRound(b *testing.B) {
	step := engine.Move{Seat: engine.Observer, Words: []string{"step"}}
	for _, method := range []string{"market", "auction", "lagrangian"} {
		for _, supply := range []string{"tiers", "mutual"} {
			b.Run(method+"/"+supply, func(b *testing.B) {
				var openings []*engine.Game
				for seed := range 10 {
					openings = append(openings, gametest.Start(b, generated(b, seed, "supply="+supply), engine.Options{Method: method}).Game)
				}
				g, games := openings[0], 0
				for b.Loop() {
					var err error
					if g, _, err = g.Play(b.Context(), step); err != nil {
						b.Fatal(err)
					}
					if g.Ended() {
						games++
						g = openings[games%len(openings)]
					}
				}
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
