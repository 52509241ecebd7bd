package mip

import (
	"math"
	"testing"

	"parley/engine/internal/peer"
)

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*max(1, math.Abs(b)) }

func agrees(got Result, want peer.Answer) bool {
	if want.Status == peer.Optimal {
		return got.Stop == Optimal && near(got.Objective, want.Objective) && near(got.Bound, want.Objective)
	}
	return string(got.Stop) == string(want.Status)
}

// Each model is solved as drawn and again badly scaled; both must match the
// peers' answers on the model as drawn.
func TestAgreesWithGlpsolAndCbc(t *testing.T) {
	peer.Glpsol.Require(t)
	peer.Cbc.Require(t)
	models := 1001
	if testing.Short() {
		models = 70
	}
	stops, crashes := map[Stop]int{}, 0
	for seed := range models {
		f, r := families[seed%len(families)], seeded(seed)
		m := f.build(r)
		distorted := distort(r, m)
		got, scaled := m.Solve(t.Context(), Options{}), distorted.Solve(t.Context(), Options{})
		stops[got.Stop]++
		if got.Found() && m.Check(got.X) != nil || scaled.Found() && distorted.Check(scaled.X) != nil {
			t.Errorf("%s, seed %d: a solution fails the check", f.name, seed)
		}
		for _, p := range []struct {
			solver peer.Solver
			flags  []string
		}{{peer.Glpsol, []string{"--nopresol", "--nointopt"}}, {peer.Cbc, []string{"preprocess", "off", "cuts", "off", "heuristics", "off"}}} {
			want, err := p.solver.Solve(t.Context(), m, p.flags...)
			if err != nil && p.solver == peer.Cbc && crashes < models/100 {
				// cbc 2.10 crashes on a few infeasible models; glpsol still judges them.
				crashes++
				t.Logf("%s, seed %d: %v", f.name, seed, err)
				continue
			}
			if err != nil {
				t.Fatalf("%s, seed %d: %v", f.name, seed, err)
			}
			if p.solver == peer.Cbc && want.Status == peer.Infeasible && got.Stop == Unbounded {
				want.Status = peer.Unbounded // cbc uses one word for both; glpsol tells them apart
			}
			if !agrees(got, want) || !agrees(scaled, want) {
				t.Errorf("%s, seed %d: %s at %g, badly scaled %s at %g; %s says %s at %g", f.name, seed,
					got.Stop, got.Objective, scaled.Stop, scaled.Objective, p.solver, want.Status, want.Objective)
			}
		}
	}
	t.Log(stops)
	for _, stop := range []Stop{Optimal, Infeasible, Unbounded} {
		if stops[stop] < models/50 {
			t.Errorf("only %d models were %s", stops[stop], stop)
		}
	}
}
