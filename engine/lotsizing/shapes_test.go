package lotsizing_test

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
)

// The optima are HiGHS's, on the models that parley export writes.
func TestMarketComesNearTheOptimumOnOtherShapes(t *testing.T) {
	for shape, optimum := range map[string]float64{
		"items=6 periods=10":                                           7308,
		"companies=1 items=5 periods=14 load=0.9":                      14303,
		"items=5 periods=16 capacity=uneven load=0.85":                 6283,
		"items=5 periods=12 capacity=uneven supply=mutual lead_time=1": 10155,
		"items=4 periods=8 keys=real":                                  4289,
	} {
		t.Run(shape, func(t *testing.T) {
			t.Parallel()
			o := gametest.Solve(t, gametest.Parse(t, marketSource(t, 1, shape)), marketOptions("", "search=quotes"))
			if cost := marketDeal(t, o); cost > 1.02*optimum || cost < optimum*(1-1e-6) || *o.Bound > optimum*(1+1e-6) || o.Fallback == nil {
				t.Errorf("the deal costs %v, with a bound of %v and the fallback %v; the optimum is %v", cost, *o.Bound, o.Fallback, optimum)
			}
		})
	}
}

func TestMarketProvesTheOptimumWithoutSetups(t *testing.T) {
	setups := regexp.MustCompile(`setup_(cost|time) = .*`)
	for _, shape := range []string{"items=5 periods=6 capacity=uneven", "items=4 periods=12 lead_time=1 capacity=uneven"} {
		s := gametest.Parse(t, setups.ReplaceAllString(marketSource(t, 1, shape), "setup_$1 = 0"))
		optimum, o := *gametest.Solve(t, s, engine.Options{Method: "central"}).Cost, gametest.Solve(t, s, marketOptions("", ""))
		if cost := marketDeal(t, o); optimum == 0 || cost > optimum*(1+1e-6) || o.Bound == nil || *o.Bound < optimum*(1-1e-6) {
			t.Errorf("%s: the deal costs %v with a bound of %v; the optimum is %v", shape, cost, o.Bound, optimum)
		}
	}
}

// Plain orders overload a supplier in most of these, and making to order is impossible.
func TestEveryMethodHasAFallbackOnTightUnevenChains(t *testing.T) {
	for seed := range 6 {
		s := gametest.Parse(t, marketSource(t, seed, "items=7 periods=24 capacity=uneven load=0.9 supply=mutual lead_time=1"))
		p := gametest.Start(t, s, engine.Options{Method: []string{"auction", "market"}[seed%2], Seat: engine.Auctioneer})
		if p.Progress().Best == nil {
			t.Errorf("seed %d opens with no plan", seed)
		}
	}
}

func TestTheOpeningHeedsLeadTimes(t *testing.T) {
	s := gametest.Parse(t, marketSource(t, 1, "items=40 periods=14 lead_time=3"))
	p := gametest.Start(t, s, marketOptions(engine.Auctioneer, ""))
	// The best plan known costs 112,128, and making to order over 124,000.
	if best := p.Progress().Best; best == nil || *best > 116_000 || !strings.Contains(strings.Join(p.Messages(), ""), `"kind":"soonest"`) {
		t.Errorf("it opens with the plan %v", best)
	}
}

func TestALargeChainWithRulesOnLotsAndLeadTimesHasAFallback(t *testing.T) {
	s := gametest.Parse(t, marketSource(t, 4, "companies=6 items=100 periods=20 lead_time=2 keys=real"))
	if p := gametest.Start(t, s, marketOptions(engine.Auctioneer, "")); p.Progress().Best == nil {
		t.Error("it opens with no plan")
	}
}

func TestAnAuctionWhoseCounterOffersGoNowhereMendsItsOrders(t *testing.T) {
	mended := 0
	for seed := range 6 {
		s := gametest.Parse(t, marketSource(t, seed, "items=6 periods=14 capacity=uneven load=0.97 supply=mutual"))
		p := gametest.Start(t, s, engine.Options{Method: "auction", Seat: engine.Auctioneer})
		opening := len(p.Messages())
		p.Do("close")
		if !p.Status().Deal() {
			t.Errorf("seed %d ends as %s", seed, p.Status())
		}
		if strings.Contains(strings.Join(p.Messages()[opening:], ""), `"kind":"fill"`) {
			mended++
		}
	}
	if mended == 0 {
		t.Error("no closing was mended")
	}
}

func TestFullFairnessMovesBurdenToTheCompanyWithoutAny(t *testing.T) {
	source, err := os.ReadFile("testdata/assembly.toml")
	if err != nil {
		t.Fatal(err)
	}
	s := gametest.Parse(t, string(source))
	cheapest, even := gametest.Solve(t, s, engine.Options{Method: "central"}), gametest.Solve(t, s, marketOptions("", "fairness=1"))
	if *even.Unfairness > 0.25 || *even.Cost > 1.07**cheapest.Cost {
		t.Errorf("the deal costs %v at an unfairness of %v, and the cheapest %v at %v", *even.Cost, *even.Unfairness, *cheapest.Cost, *cheapest.Unfairness)
	}
}
