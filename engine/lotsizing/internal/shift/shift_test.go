package shift

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"parley/engine/lotsizing/internal/chain"
	"parley/engine/lotsizing/internal/cooling"
	"parley/engine/lotsizing/internal/planner"
	"parley/engine/lotsizing/internal/shop"
)

// randomShop pools two companies with a random bill of materials, lead times, stocks and tight, uneven capacity.
// With further set, its items have the further keys at random.
func randomShop(random *rand.Rand, periods int, further bool) *shop.Shop {
	some := func(most int) float64 { return float64(random.IntN(most)) }
	byPeriod := func(least float64, more int) []float64 {
		values := make([]float64, periods)
		for t := range values {
			values[t] = least + some(more)
		}
		return values
	}
	has := func() bool { return further && random.IntN(4) == 0 }
	companies := []*shop.Company{{Name: "A", Capacity: byPeriod(70, 200)}, {Name: "B", Capacity: byPeriod(70, 200)}}
	for i := range 4 {
		it := shop.Item{
			Name: fmt.Sprint(i), HoldingCost: 1 + some(5), SetupCost: some(200), SetupTime: some(9), UnitTime: some(3) / 2,
			LeadTime: random.IntN(2), Stock: 60 * some(2), Demand: byPeriod(0, 30),
		}
		clear(it.Demand[:3])
		if i > 0 {
			it.Needs = []shop.Need{{Part: fmt.Sprint(random.IntN(i)), Quantity: 1 + some(3)/2}}
		}
		for _, key := range []func(){
			func() { it.BacklogCost = new(1 + some(8)) }, func() { it.LostCost = new(5 + some(30)) },
			func() { it.MinLot = 10 + some(30) }, func() { it.LotMultiple = 5 + some(10) },
			func() { it.SafetyStock, it.SafetyCost = byPeriod(5, 10), some(15) }, func() { it.Receipts = byPeriod(0, 6) },
			func() { it.UnitCosts, it.SetupCosts = byPeriod(0, 5), byPeriod(20, 200) },
		} {
			if has() {
				key()
			}
		}
		companies[i%2].Items = append(companies[i%2].Items, it)
	}
	if has() {
		companies[0].Overtime, companies[0].OvertimeCost = byPeriod(0, 50), 3
	}
	rules := chain.NewRules(false, slices.Concat(companies[0].FurtherKeys(), companies[1].FurtherKeys()))
	h := chain.Horizon{Periods: periods, Unit: "period", Rules: rules}
	companies[0].Horizon, companies[1].Horizon = h, h
	return shop.Pool(h, companies)
}

func TestASheetThatIsNotShortIsAPlanAndKnowsItsCost(t *testing.T) {
	random, checked := rand.New(rand.NewPCG(2, 2)), 0
	for trial := range 200 {
		of := randomShop(random, 8, trial%2 == 1)
		s := New(of, Brief{Seed: uint64(trial)})
		if !s.Construct(nil, trial%3 == 0) {
			t.Fatalf("trial %d has no first plan", trial)
		}
		// A sheet judges each period's backlog by itself, which can only understate what it costs.
		waits := slices.Contains(of.Uses, "backlog_cost")
		for range 30 {
			s.tighten(1, true)
			s.sweep(s.rows, 1, 100)
			if s.Short() {
				continue
			}
			checked++
			p := s.Plan()
			if err := of.Check(p); err != nil {
				t.Fatalf("trial %d: %v", trial, err)
			}
			if off := p.Cost - s.cost; off < -1e-6*p.Cost-1e-9 || off > 1e-6*p.Cost+1e-9 && !waits {
				t.Fatalf("trial %d: the plan costs %v, and the sheet says %v", trial, p.Cost, s.cost)
			}
		}
	}
	if checked < 2000 {
		t.Errorf("only %d sheets were not short", checked)
	}
}

func TestAnnealingComesCloseToTheOptimum(t *testing.T) {
	for _, further := range []bool{false, true} {
		random, gaps, solved := rand.New(rand.NewPCG(3, 3)), 0.0, 0.0
		for trial := range 20 {
			of := randomShop(random, 7, further)
			best, err := planner.Solve(t.Context(), of, planner.Task{})
			if err != nil || best.Plan == nil || best.Plan.Cost == 0 {
				continue
			}
			s := New(of, Brief{Seed: uint64(trial)})
			s.Construct(nil, false)
			s.Anneal(t.Context(), 400, cooling.Hot)
			p := s.Plan()
			if err := of.Check(p); err != nil || p.Cost < best.Bound*(1-1e-7) {
				t.Fatalf("trial %d: a plan at %v under a bound of %v: %v", trial, p.Cost, best.Bound, err)
			}
			gaps, solved = gaps+p.Cost/best.Plan.Cost-1, solved+1
		}
		t.Log(gaps / solved)
		// Over many seeds the mean with further keys is 2%.
		most := 0.015
		if further {
			most = 0.025
		}
		if solved < 15 || gaps/solved > most {
			t.Errorf("further keys %v: %v plans lie %.3f over the optimum on average", further, solved, gaps/solved)
		}
	}
}

func TestPinnedLotsStay(t *testing.T) {
	random, held := rand.New(rand.NewPCG(4, 4)), 0
	for trial := range 50 {
		of, pin := randomShop(random, 8, false), Pin{Item: 3, Period: 4, Lot: 7}
		s := New(of, Brief{Pins: []Pin{pin}, Seed: uint64(trial)})
		if !s.Construct(nil, false) {
			continue
		}
		held++
		s.Anneal(t.Context(), 30, cooling.Hot)
		if lot := s.Plan().Lots[pin.Item][pin.Period]; math.Abs(lot-pin.Lot) > 1e-9 {
			t.Fatalf("trial %d: the pinned lot is %v", trial, lot)
		}
	}
	if held < 20 {
		t.Errorf("only %d shops could keep to the pin", held)
	}
}
