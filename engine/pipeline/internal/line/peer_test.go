package line

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"parley/engine/internal/mip"
	"parley/engine/internal/peer"
	"parley/engine/pipeline/internal/planner"
)

// bidding draws a company's problem in mid-negotiation, on the ranges of Nishi's table 1.
func bidding(seed uint64, periods, products int) (*Line, *planner.Problem) {
	dice := rand.New(rand.NewPCG(seed, 4))
	roll := func(low, high int) float64 { return float64(low + dice.IntN(high-low+1)) }
	l := &Line{Periods: periods, MinRun: 2, Changeover: 2, Period: "day", Companies: []Company{{Name: "A"}}}
	for p := range products {
		l.Products = append(l.Products, Product{Name: string(rune('P' + p)), Min: 10, Max: float64(100 + 200*products)})
		l.Companies[0].Totals = append(l.Companies[0].Totals, roll(25*periods, 130*periods))
	}
	problem, pull := l.Frame(l.Companies[0].Totals), roll(0, 4)
	for p := range problem.Products {
		problem.Products[p].Change = roll(10, 30)
		for t := range periods {
			c := &problem.Products[p].Cells[t]
			c.Wish, c.Deviation, c.Fee = roll(0, 200), roll(1, 10), roll(1, 10)
			c.Price, c.Target, c.Pull = roll(-20, 20)/10, roll(0, 200), pull
		}
	}
	return l, problem
}

func optimum(t testing.TB, l *Line, problem *planner.Problem) peer.Answer {
	t.Helper()
	m := mip.New()
	l.Formulate(m, "A", problem)
	answer, err := peer.Cbc.Solve(t.Context(), m)
	if err != nil || answer.Status != peer.Optimal {
		t.Fatalf("cbc: %v, %v", answer.Status, err)
	}
	return answer
}

func TestPlannerReachesCbcsOptimum(t *testing.T) {
	peer.Cbc.Require(t)
	for seed := range uint64(6) {
		l, problem := bidding(seed, 8, 1+int(seed%2))
		problem.Products[0].Cells[seed].Pin(float64(seed % 3 * 40))
		want := optimum(t, l, problem).Objective
		got := new(planner.Planner).Solve(t.Context(), problem, planner.Effort{Nodes: 2000})
		if err := l.CheckFlows(&l.Companies[0], got.Flow); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if math.Abs(got.Cost-want) > 1e-4*want || got.Bound > want+1e-4 {
			t.Errorf("seed %d: cost %v and bound %v, but cbc proves %v", seed, got.Cost, got.Bound, want)
		}
	}
}

// BenchmarkPlannerAgainstCbc plans 20 problems of 30 periods and 1 or 2 products from cold.
// The planner's time is wall time and cbc's is CPU time, so a busy machine favours cbc.
func BenchmarkPlannerAgainstCbc(b *testing.B) {
	peer.Cbc.Require(b)
	var problems []*planner.Problem
	var optima []float64
	var cbc time.Duration
	for seed := range uint64(20) {
		l, problem := bidding(seed, 30, 1+int(seed%2))
		answer := optimum(b, l, problem)
		problems, optima, cbc = append(problems, problem), append(optima, answer.Objective), cbc+answer.CPU
	}
	n := float64(len(problems))
	for _, effort := range []struct {
		name  string
		nodes int
	}{{"bid", 3}, {"key", 100}} {
		b.Run(effort.name, func(b *testing.B) {
			var solver planner.Planner
			var mean, worst float64
			for b.Loop() {
				mean = 0
				for i, problem := range problems {
					gap := 100 * (solver.Solve(b.Context(), problem, planner.Effort{Nodes: effort.nodes}).Cost/optima[i] - 1)
					mean, worst = mean+gap/n, max(worst, gap)
				}
			}
			own := b.Elapsed().Seconds() / float64(b.N)
			b.ReportMetric(1000*own/n, "ms/plan")
			b.ReportMetric(1000*cbc.Seconds()/n, "cbc-ms/plan")
			b.ReportMetric(cbc.Seconds()/own, "times-cbc")
			b.ReportMetric(mean, "gap-%")
			b.ReportMetric(worst, "worst-gap-%")
		})
	}
}
