package mip

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"parley/engine/internal/peer"
)

// dualObjective prices every row and bound at the duals. It equals the primal objective only at an optimum.
func dualObjective(m *Model, r LPResult) float64 {
	at := func(rate, lo, hi float64) float64 {
		switch {
		case rate > 1e-9:
			return rate * lo
		case rate < -1e-9:
			return rate * hi
		}
		return 0
	}
	total, reduced := m.Offset, make([]float64, len(m.cols))
	for i, row := range m.rows {
		total += at(r.Dual[i], row.lo, row.hi)
		for _, t := range row.terms {
			reduced[t.Var] -= r.Dual[i] * t.Coef
		}
	}
	for j, c := range m.cols {
		if !near(reduced[j]+c.cost, r.ReducedCost[j]) {
			return math.NaN()
		}
		total += at(r.ReducedCost[j], c.lo, c.hi)
	}
	return total
}

func alter(r *rand.Rand, m *Model) {
	v, row := Var(r.IntN(m.NumVars())), Row(r.IntN(m.NumRows()))
	switch r.IntN(6) {
	case 0:
		m.SetBounds(v, float64(-r.IntN(4)), float64(r.IntN(6)))
	case 1:
		m.SetCost(v, float64(r.IntN(19)-9))
	case 2:
		m.AddLE(float64(r.IntN(20)), v.Times(2), Var(r.IntN(m.NumVars())).Times(-1))
	case 3:
		m.AddColumn(0, 9, float64(r.IntN(9)-6), Entry{row, float64(r.IntN(7) - 3)})
	case 4:
		m.SetRowBounds(row, -Inf, float64(r.IntN(30)))
	case 5:
		m.DropRows(func(i Row) bool { return i == row && m.NumRows() > 1 })
	}
}

func TestWarmStartsAgreeWithColdOnesAndTheirDualsProveIt(t *testing.T) {
	warm, cold := 0, 0
	for seed := range 400 {
		r := seeded(seed)
		m := families[seed%len(families)].build(r)
		m.SolveLP(t.Context())
		for range 8 {
			alter(r, m)
			fresh := m.Clone()
			fresh.SetBasis(Basis{})
			got, want := m.SolveLP(t.Context()), fresh.SolveLP(t.Context())
			if got.Stop != want.Stop || !near(got.Objective, want.Objective) {
				t.Fatalf("seed %d: warm %s at %g, cold %s at %g", seed, got.Stop, got.Objective, want.Stop, want.Objective)
			}
			if got.Stop == Optimal && !near(dualObjective(m, got), got.Objective) {
				t.Fatalf("seed %d: the duals give %g, not %g", seed, dualObjective(m, got), got.Objective)
			}
			warm, cold = warm+got.Iterations, cold+want.Iterations
		}
	}
	if 4*warm > cold {
		t.Errorf("warm starts took %d pivots against %d", warm, cold)
	}
}

func TestASavedBasisRepeatsTheResultBitForBit(t *testing.T) {
	for seed := range 30 {
		used, rebuilt := lotSizing(seeded(seed), 4, 6, 0.8), lotSizing(seeded(seed), 4, 6, 0.8)
		used.Solve(t.Context(), Options{Nodes: 10})
		rebuilt.SetBasis(used.Basis())
		for _, m := range []*Model{used, rebuilt} {
			m.SetCost(1, 3)
		}
		if a, b := used.Solve(t.Context(), Options{}), rebuilt.Solve(t.Context(), Options{}); !reflect.DeepEqual(a, b) {
			t.Fatalf("seed %d: %+v\nagainst %+v", seed, a, b)
		}
	}
}

func TestAnyBasisIsSafe(t *testing.T) {
	for seed := range 300 {
		r := seeded(seed)
		m := families[seed%len(families)].build(r)
		want := m.SolveLP(t.Context())
		letters := func(n int) (s string) {
			for range r.IntN(2 * n) {
				s += string("BBBLUZ?"[r.IntN(7)])
			}
			return s
		}
		m.SetBasis(Basis{letters(m.NumVars()), letters(m.NumRows())})
		if got := m.SolveLP(t.Context()); got.Stop != want.Stop || !near(got.Objective, want.Objective) {
			t.Fatalf("seed %d: %s at %g, not %s at %g", seed, got.Stop, got.Objective, want.Stop, want.Objective)
		}
	}
}

func TestLimitsKeepTheBoundTrue(t *testing.T) {
	build := func() *Model { return lotSizing(seeded(4), 5, 8, 0.85) }
	best := build().Solve(t.Context(), Options{})
	if best.Stop != Optimal || best.Nodes < 20 {
		t.Fatalf("the model is no test: %s after %d nodes", best.Stop, best.Nodes)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range []struct {
		ctx     context.Context
		options Options
		stop    Stop
		optimum bool
	}{
		{t.Context(), Options{Nodes: 3}, NodeLimit, false},
		{t.Context(), Options{Nodes: 1, Start: best.X}, NodeLimit, true},
		{t.Context(), Options{Iterations: 10}, IterationLimit, false},
		{t.Context(), Options{Gap: 0.2}, Optimal, false},
		{t.Context(), Options{Cutoff: new(best.Objective - 1)}, CutOff, false},
		{t.Context(), Options{Cutoff: new(best.Objective + 1)}, Optimal, true},
		{t.Context(), Options{Start: make([]float64, len(best.X))}, Optimal, true},
		{cancelled, Options{}, Cancelled, false},
	} {
		got := build().Solve(c.ctx, c.options)
		if got.Stop != c.stop || got.Bound > best.Objective+1e-6 || c.optimum && !near(got.Objective, best.Objective) || c.stop == CutOff && got.Found() {
			t.Errorf("%+v: %s at %g over a bound of %g; the optimum is %g", c.options, got.Stop, got.Objective, got.Bound, best.Objective)
		}
	}
}

func TestATinySetupCannotCarryARealLot(t *testing.T) {
	m := New()
	lot, setup, bought := m.AddVar(0, Inf, 0), m.AddBinary(100), m.AddVar(0, Inf, 70)
	m.AddLE(0, lot.Times(1), setup.Times(-1e8))
	m.AddEQ(1, lot.Times(1), bought.Times(1))
	if got := m.Solve(t.Context(), Options{}); got.Stop != Optimal || !near(got.Objective, 70) {
		t.Errorf("%s at %g with %v", got.Stop, got.Objective, got.X)
	}
}

// Beale's example cycles under the textbook rules.
func TestBealeDoesNotCycle(t *testing.T) {
	m := New()
	a, b, c, d := m.AddVar(0, Inf, -0.75), m.AddVar(0, Inf, 150), m.AddVar(0, 1, -0.02), m.AddVar(0, Inf, 6)
	m.AddLE(0, a.Times(0.25), b.Times(-60), c.Times(-0.04), d.Times(9))
	m.AddLE(0, a.Times(0.5), b.Times(-90), c.Times(-0.02), d.Times(3))
	if got := m.SolveLP(t.Context()); got.Stop != Optimal || !near(got.Objective, -0.05) {
		t.Errorf("%s at %g", got.Stop, got.Objective)
	}
}

func TestOddModelsAreNamed(t *testing.T) {
	for name, c := range map[string]struct {
		build func(m *Model)
		stop  Stop
	}{
		"empty":            {func(*Model) {}, Optimal},
		"an empty row":     {func(m *Model) { m.AddGE(1) }, Infeasible},
		"crossed bounds":   {func(m *Model) { m.AddVar(2, 1, 0) }, Infeasible},
		"no whole value":   {func(m *Model) { m.AddInt(0.2, 0.8, 0) }, Infeasible},
		"no rows, no end":  {func(m *Model) { m.AddVar(0, Inf, -1) }, Unbounded},
		"a NaN":            {func(m *Model) { m.AddLE(1, m.AddBinary(1).Times(math.NaN())) }, Invalid},
		"an infinite cost": {func(m *Model) { m.AddBinary(Inf) }, Invalid},
	} {
		m := New()
		c.build(m)
		if got := m.Solve(t.Context(), Options{}); got.Stop != c.stop || got.Found() != (c.stop == Optimal) {
			t.Errorf("%s: %s, found %v", name, got.Stop, got.Found())
		}
	}
}

func TestCostsInOtherUnitsGiveTheSameSolution(t *testing.T) {
	for seed := range 20 {
		m, dear := lotSizing(seeded(seed), 4, 5, 0.8), lotSizing(seeded(seed), 4, 5, 0.8)
		for v := range Var(m.NumVars()) {
			dear.SetCost(v, 1024*m.Cost(v))
		}
		if a, b := m.Solve(t.Context(), Options{}), dear.Solve(t.Context(), Options{}); !reflect.DeepEqual(a.X, b.X) {
			t.Errorf("seed %d: the solutions differ", seed)
		}
	}
}

func TestLargeRelaxationAgreesWithGlpsol(t *testing.T) {
	peer.Glpsol.Require(t)
	m := lotSizing(seeded(1), 50, 16, 0.85)
	got := m.SolveLP(t.Context())
	want, err := peer.Glpsol.Solve(t.Context(), m, "--nomip")
	if err != nil || got.Stop != Optimal || !near(got.Objective, want.Objective) {
		t.Errorf("%s at %g; glpsol: %+v, %v", got.Stop, got.Objective, want, err)
	}
}

func TestAnyNameIsWrittenSoThatBothPeersReadIt(t *testing.T) {
	m := New()
	names := []string{"free", "Rad ü", "Rad ö", "3 wheels", "e1", "End", "a: b\n<= 2", "", "x7", "cost", strings.Repeat("long", 99)}
	for k, name := range names {
		v := m.AddInt(0, 9, 1)
		m.SetName(v, name)
		m.SetRowName(m.AddRow(float64(k%3)+0.5, 8, v.Times(1)), name)
	}
	var text strings.Builder
	if err := m.WriteLP(&text, "two\nlines\x1b"); err != nil {
		t.Fatal(err)
	}
	want := m.Solve(t.Context(), Options{}).Objective
	for _, solver := range []peer.Solver{peer.Glpsol, peer.Cbc} {
		solver.Require(t)
		if got, err := solver.Solve(t.Context(), peer.Text(text.String())); err != nil || got.Objective != want {
			t.Errorf("%s: %+v, %v, not %g, on\n%s", solver, got, err, want, text.String())
		}
	}
}
