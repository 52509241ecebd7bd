package pipeline_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
	"parley/engine/internal/peer"
)

// oddShape draws a small scenario with what gen never makes: tight limits, products
// that only some companies move, totals and costs of 0, fractions, and any rule on runs.
func oddShape(seed uint64) string {
	dice := rand.New(rand.NewPCG(seed, 7))
	periods, minRun, suppliers, buyers := 1+dice.IntN(8), 1+dice.IntN(2), 1+dice.IntN(2), 1+dice.IntN(2)
	unit := []float64{1, 1, 0.125, 1000}[dice.IntN(4)]
	var tables []string
	trades := make([][]string, suppliers+buyers)
	products := 1 + dice.IntN(1+periods/3)
	for p := range products {
		name, low := fmt.Sprint("P", p), 1+dice.IntN(4)
		tables = append(tables, product(name, unit*float64(low), unit*float64(low+dice.IntN(14))))
		totals := make([]float64, len(trades))
		for range dice.IntN(4) {
			lot := unit * float64(minRun*low+dice.IntN(2*periods))
			totals[dice.IntN(suppliers)] += lot
			totals[suppliers+dice.IntN(buyers)] += lot
		}
		for c, total := range totals {
			if total == 0 && (p < products-1 || trades[c] != nil) {
				continue
			}
			var wish []string
			for range periods {
				wish = append(wish, fmt.Sprint(unit*float64(dice.IntN(10))))
			}
			trades[c] = append(trades[c], trade(name, total, "["+strings.Join(wish, ", ")+"]", float64(dice.IntN(6))/unit),
				fmt.Sprintf("usage_cost = %d\nchange_cost = %d\n", dice.IntN(4), dice.IntN(8)))
		}
	}
	for c := range trades {
		tables = append(tables, company(fmt.Sprint("C", c), []string{"supplier", "buyer"}[min(1, c/suppliers)], trades[c]...))
	}
	return source(periods, minRun, dice.IntN(3), tables...)
}

// checkShape holds every method to the pooled search, which is exact at this size.
func checkShape(t *testing.T, seed uint64) engine.Outcome {
	t.Helper()
	s := gametest.Parse(t, oddShape(seed))
	best := gametest.Solve(t, s, options("central"))
	for _, method := range privateMethods {
		o := gametest.Solve(t, s, options(method))
		switch {
		case o.Status.Deal() != best.Status.Deal() || o.Status == engine.NoDeal || o.Reason == "":
			t.Errorf("seed %d: %s is %s (%s) and central %s", seed, method, o.Status, o.Reason, best.Status)
		case !o.Status.Deal():
		case *o.Cost < *best.Cost-1e-4 || o.Bound != nil && *o.Bound > *best.Cost+1e-6:
			t.Errorf("seed %d: %s costs %v, or bounds above the optimum of %v", seed, method, *o.Cost, *best.Cost)
		}
	}
	return best
}

func TestOddShapesEndInADealOrAProof(t *testing.T) {
	deals := 0
	const shapes = 60
	for seed := range uint64(shapes) {
		if checkShape(t, seed).Status.Deal() {
			deals++
		}
	}
	if deals < shapes/3 || deals == shapes {
		t.Errorf("%d of %d shapes have a deal, so one ending is hardly tested", deals, shapes)
	}
}

func TestCentralAgreesWithCbcOnTheExportedModel(t *testing.T) {
	peer.Cbc.Require(t)
	for seed := range uint64(10) {
		s := gametest.Parse(t, oddShape(seed))
		var lp strings.Builder
		if err := s.WriteLP(&lp); err != nil {
			t.Fatal(err)
		}
		want, err := peer.Cbc.Solve(t.Context(), peer.Text(lp.String()))
		if err != nil {
			t.Fatal(err)
		}
		got := gametest.Solve(t, s, options("central"))
		if got.Status.Deal() != (want.Status == peer.Optimal) || got.Cost != nil && math.Abs(*got.Cost-want.Objective) > 1e-4 {
			t.Errorf("seed %d: %+v, but cbc gives %+v", seed, got, want)
		}
	}
}
