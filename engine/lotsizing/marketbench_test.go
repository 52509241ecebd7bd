package lotsizing_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
	"time"

	"parley/engine"
	"parley/engine/internal/gametest"
	"parley/engine/internal/peer"
)

// BenchmarkMarket plays whole negotiations. Memory is all that the process has taken, so run one size at a time.
func BenchmarkMarket(b *testing.B) {
	for _, size := range [][3]int{{3, 10, 4}, {30, 100, 4}, {3, 10, 40}, {6, 40, 16}, {10, 100, 16}, {100, 1000, 16}} {
		b.Run(fmt.Sprintf("%dx%d", size[1], size[2]), func(b *testing.B) {
			s := gametest.Parse(b, marketSource(b, 1, fmt.Sprintf("companies=%d items=%d periods=%d", size[0], size[1], size[2])))
			var o engine.Outcome
			var opening, slowest time.Duration
			for b.Loop() {
				var err error
				last := time.Now()
				o, err = engine.Solve(b.Context(), s, marketOptions("", ""), func(p engine.Progress) bool {
					if p.Round == 0 {
						opening = time.Since(last)
					} else {
						slowest = max(slowest, time.Since(last))
					}
					last = time.Now()
					return true
				})
				if err != nil || o.Status != engine.Agreed {
					b.Fatal(err, o.Reason)
				}
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.Sys)/1e6, "MB")
			b.ReportMetric(float64(o.Rounds), "rounds")
			b.ReportMetric(1000*opening.Seconds(), "ms-opening")
			b.ReportMetric(1000*slowest.Seconds(), "ms-slowest-round")
			b.ReportMetric(100*(1 - *o.Bound / *o.Cost), "%-unproven")
			if o.Fallback != nil {
				b.ReportMetric(100*(1 - *o.Cost / *o.Fallback), "%-saved")
			}
		})
	}
}

// BenchmarkMarketAgainstCbc times the whole negotiation and cbc on the pooled model, over 20 generated chains.
func BenchmarkMarketAgainstCbc(b *testing.B) {
	peer.Cbc.Require(b)
	const seeds = 20
	var ours, theirs time.Duration
	games, gap := 0.0, 0.0
	for b.Loop() {
		for seed := range seeds {
			s := gametest.Parse(b, marketSource(b, seed+1, ""))
			var pooled strings.Builder
			if err := s.WriteLP(&pooled); err != nil {
				b.Fatal(err)
			}
			optimum, err := peer.Cbc.Solve(b.Context(), peer.Text(pooled.String()))
			if err != nil || optimum.Status != peer.Optimal {
				b.Fatal(err, optimum.Status)
			}
			begun := time.Now()
			o := gametest.Solve(b, s, marketOptions("", ""))
			ours, theirs = ours+time.Since(begun), theirs+optimum.Wall
			games, gap = games+1, gap+*o.Cost/optimum.Objective-1
		}
	}
	b.ReportMetric(1000*ours.Seconds()/games, "ms-market")
	b.ReportMetric(1000*theirs.Seconds()/games, "ms-cbc")
	b.ReportMetric(100*gap/games, "%-gap")
}
