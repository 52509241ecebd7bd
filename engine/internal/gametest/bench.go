package gametest

import (
	"testing"
	"time"

	"parley/engine"
)

// TimeRounds plays the games to their ends, in turn and over again. An operation
// is a key press: the state is read, a round played, and the state written.
func TimeRounds(b *testing.B, openings ...*engine.Game) {
	g, games, step := openings[0], 0, engine.Move{Seat: engine.Observer, Words: []string{"step"}}
	var slowest time.Duration
	b.ReportAllocs()
	for b.Loop() {
		begun := time.Now()
		next, _, err := g.Play(b.Context(), step)
		if err != nil {
			b.Fatal(err)
		}
		if g, slowest = next, max(slowest, time.Since(begun)); g.Ended() {
			games++
			g = openings[games%len(openings)]
		}
	}
	b.ReportMetric(slowest.Seconds()*1000, "slowest-ms")
}
