package mip

import (
	"testing"
	"time"

	"parley/engine/internal/peer"
)

const companies = 50

// BenchmarkCompany builds and solves 4 items over 4 periods from cold.
func BenchmarkCompany(b *testing.B) {
	nodes := 0
	for k := 0; b.Loop(); k++ {
		nodes += lotSizing(seeded(k%companies), 4, 4, 0.8).Solve(b.Context(), Options{}).Nodes
	}
	b.ReportMetric(float64(nodes)/float64(b.N), "nodes/op")
}

// BenchmarkCompanyByPeers gives the same models to glpsol and cbc.
func BenchmarkCompanyByPeers(b *testing.B) {
	for _, solver := range []peer.Solver{peer.Glpsol, peer.Cbc} {
		b.Run(string(solver), func(b *testing.B) {
			solver.Require(b)
			var cpu time.Duration
			for k := 0; b.Loop(); k++ {
				answer, err := solver.Solve(b.Context(), lotSizing(seeded(k%companies), 4, 4, 0.8))
				if err != nil {
					b.Fatal(err)
				}
				cpu += answer.CPU
			}
			b.ReportMetric(float64(cpu)/float64(b.N), "cpu-ns/op")
		})
	}
}

// BenchmarkLargeLP solves a relaxation of 4,816 rows from cold.
func BenchmarkLargeLP(b *testing.B) {
	for b.Loop() {
		r := lotSizing(seeded(1), 100, 16, 0.85).SolveLP(b.Context())
		if r.Stop != Optimal {
			b.Fatal(r.Stop)
		}
		b.ReportMetric(float64(r.Iterations), "pivots/op")
	}
}
