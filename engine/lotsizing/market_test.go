package lotsizing_test

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
	"parley/engine/scenario"
)

// marketChain has three tiers, and rates and capacities that resemble nothing else in it.
// The pegs compete for time, without which the first bound would end the game.
const marketChain = `
model = "lotsizing"
periods = 4

[[company]]
name = "Top"
capacity = 171.3
[[company.item]]
name = "Cart"
holding_cost = 6.37
setup_cost = 83.9
demand = [40, 30, 50, 40]
needs = { Axle = 1 }

[[company]]
name = "Mid"
capacity = 143.7
[[company.item]]
name = "Axle"
holding_cost = 4.19
setup_cost = 431.3
needs = { Rod = 1 }

[[company]]
name = "Low"
capacity = 127.9
[[company.item]]
name = "Rod"
holding_cost = 2.83
setup_cost = 617.7
[[company.item]]
name = "Peg"
holding_cost = 1.5
setup_cost = 60
setup_time = 9
unit_time = 0.4
demand = [10, 25, 5, 30]
`

// marketPairs reads "name=value name=value".
func marketPairs(pairs string) (settings []engine.Setting) {
	for pair := range strings.FieldsSeq(pairs) {
		name, value, _ := strings.Cut(pair, "=")
		settings = append(settings, engine.Setting{Name: name, Value: value})
	}
	return settings
}

func marketOptions(seat, pairs string) engine.Options {
	return engine.Options{Method: "market", Seed: 1, Seat: seat, Parameters: marketPairs(pairs)}
}

func marketSource(t testing.TB, seed int, pairs string) string {
	t.Helper()
	source, err := scenario.Generate("lotsizing", uint64(seed), marketPairs(pairs))
	if err != nil {
		t.Fatal(err)
	}
	return string(source)
}

// eachSearch runs a test under both of the market's searches. The relay's is cut short.
// It gives the quotes a trace of fairness, so that a bound which meets the deal does not end the game at once.
func eachSearch(t *testing.T, test func(t *testing.T, search string)) {
	t.Run("offers", func(t *testing.T) { test(t, "search=offers ") })
	t.Run("quotes", func(t *testing.T) { test(t, "search=quotes effort=0.2 fairness=0.001 ") })
}

func marketDeal(t *testing.T, o engine.Outcome) float64 {
	t.Helper()
	if o.Status != engine.Agreed {
		t.Fatalf("%s: %s", o.Status, o.Reason)
	}
	return *o.Cost
}

func TestMarketConforms(t *testing.T) {
	eachSearch(t, func(t *testing.T, search string) {
		marketDeal(t, gametest.Conforms(t, gametest.Parse(t, marketChain), marketOptions("", search+"fairness=1")))
		mutual := gametest.Parse(t, marketSource(t, 2, "items=6 supply=mutual lead_time=1"))
		marketDeal(t, gametest.Conforms(t, mutual, marketOptions("", search)))
	})
}

func TestMarketKeepsSecrets(t *testing.T) {
	var secrets []gametest.Secret
	for owner, texts := range map[string]string{"Top": "171.3 6.37 83.9", "Mid": "143.7 4.19 431.3", "Low": "127.9 2.83 617.7"} {
		for text := range strings.FieldsSeq(texts) {
			secrets = append(secrets, gametest.Secret{Owner: owner, Text: text})
		}
	}
	// With a single item, a total cost could be just its setup cost, and a flow just the capacity.
	source := regexp.MustCompile(`name = "(\w+)"\ncapacity = .*`).ReplaceAllString(marketChain,
		"$0\n[[company.item]]\nname = \"Spare $1\"\nholding_cost = 1\nsetup_cost = 9\ndemand = 5")
	eachSearch(t, func(t *testing.T, search string) {
		gametest.Start(t, gametest.Parse(t, source), marketOptions("", search)).KeepsSecrets(secrets...)
	})
}

func TestMarketBracketsTheOptimumInEveryRound(t *testing.T) {
	kinds := []string{"items=6", "items=6 supply=mutual", "items=6 periods=5 lead_time=1", "items=7 load=0.9 variation=0.8"}
	const seeds = 8
	gaps, duality := map[string]float64{}, map[string]float64{}
	for seed := range seeds {
		s := gametest.Parse(t, marketSource(t, seed, kinds[seed%len(kinds)]))
		optimum := *gametest.Solve(t, s, engine.Options{Method: "central"}).Cost
		for _, search := range []string{"search=offers", "search=quotes effort=0.3"} {
			best := math.Inf(1)
			o, err := engine.Solve(t.Context(), s, marketOptions("", search), func(p engine.Progress) bool {
				if p.Bound != nil && *p.Bound > optimum*(1+1e-7) {
					t.Errorf("seed %d, %s, round %d: the bound %v is above the optimum %v", seed, search, p.Round, *p.Bound, optimum)
				}
				if p.Best != nil {
					if *p.Best > best || *p.Best < optimum*(1-1e-7) {
						t.Errorf("seed %d, %s, round %d: the best deal went from %v to %v; the optimum is %v", seed, search, p.Round, best, *p.Best, optimum)
					}
					best = *p.Best
				}
				return true
			})
			if err != nil || o.Bound == nil {
				t.Fatalf("seed %d, %s: bound %v, error %v", seed, search, o.Bound, err)
			}
			gaps[search] += (marketDeal(t, o)/optimum - 1) / seeds
			duality[search] += (1 - *o.Bound/optimum) / seeds
		}
	}
	t.Log(gaps, duality)
	for search, most := range map[string][2]float64{"search=offers": {0.01, 0.04}, "search=quotes effort=0.3": {0.03, 0.2}} {
		if gaps[search] > most[0] || duality[search] > most[1] {
			t.Errorf("%s: on average the deal is %.3f over the optimum and the bound %.3f under it", search, gaps[search], duality[search])
		}
	}
}

func TestMarketIgnoresTheUnitOfMoney(t *testing.T) {
	source, rate := marketSource(t, 5, "items=6"), regexp.MustCompile(`_cost = [0-9.]+`)
	eachSearch(t, func(t *testing.T, search string) {
		options := marketOptions("", search+"fairness=0.5")
		want := gametest.Solve(t, gametest.Parse(t, source), options)
		for _, factor := range []float64{1024, 1.0 / 1024} {
			got := gametest.Solve(t, gametest.Parse(t, rate.ReplaceAllStringFunc(source, func(key string) string {
				x, _ := strconv.ParseFloat(strings.TrimPrefix(key, "_cost = "), 64)
				return fmt.Sprint("_cost = ", x*factor)
			})), options)
			if string(got.Plan) != string(want.Plan) || got.Rounds != want.Rounds || marketDeal(t, got) != factor*marketDeal(t, want) {
				t.Errorf("times %v: %s in %d rounds, not %s in %d", factor, got.Plan, got.Rounds, want.Plan, want.Rounds)
			}
		}
	})
}

func TestMarketStopsSoonerOnADealFoundTwiceAndLosesLittle(t *testing.T) {
	var cost [2]float64
	var rounds [2]int
	for seed := range 6 {
		s := gametest.Parse(t, marketSource(t, seed, "items=10"))
		// Any effort over 1 plays every run.
		for n, effort := range []string{"effort=1", "effort=1.000001"} {
			o := gametest.Solve(t, s, marketOptions("", effort))
			cost[n], rounds[n] = cost[n]+marketDeal(t, o), rounds[n]+o.Rounds
		}
	}
	if rounds[0] >= rounds[1] || cost[0] > 1.002*cost[1] {
		t.Errorf("%v in %d rounds, against %v in %d with every run", cost[0], rounds[0], cost[1], rounds[1])
	}
}

func TestMarketFairnessBuysEvennessFromMidGame(t *testing.T) {
	eachSearch(t, func(t *testing.T, search string) {
		var cost, unfairness [2]float64
		for seed := range 4 {
			s := gametest.Parse(t, marketSource(t, seed, "items=6"))
			p := gametest.Start(t, s, marketOptions(engine.Auctioneer, search))
			p.Steps(6)
			if p.Ended() {
				continue
			}
			p.Do("set fairness 1")
			for n, o := range []engine.Outcome{gametest.Solve(t, s, marketOptions("", search)), p.Finish()} {
				cost[n], unfairness[n] = cost[n]+marketDeal(t, o), unfairness[n]+*o.Unfairness
			}
		}
		if unfairness[1] >= 0.8*unfairness[0] || cost[1] > 1.1*cost[0] {
			t.Errorf("fairness took the unfairness from %v to %v, and the cost from %v to %v", unfairness[0], unfairness[1], cost[0], cost[1])
		}
	})
}

func TestMarketSettlesOddChains(t *testing.T) {
	free := regexp.MustCompile(`_cost = [0-9.]+`).ReplaceAllString(marketChain, "_cost = 0")
	for name, source := range map[string]string{
		"one company": marketSource(t, 1, "companies=1 items=3"),
		"one period":  marketSource(t, 1, "periods=1"),
		"no costs":    free,
		"no demand":   strings.Replace(marketChain, "[40, 30, 50, 40]", "0", 1),
		"in stock":    strings.Replace(marketChain, `name = "Axle"`, "name = \"Axle\"\nstock = 500", 1),
		"shut a week": strings.Replace(marketChain, "143.7", "[143.7, 0, 143.7, 0]", 1),
	} {
		t.Run(name, func(t *testing.T) {
			s := gametest.Parse(t, source)
			optimum := *gametest.Solve(t, s, engine.Options{Method: "central"}).Cost
			eachSearch(t, func(t *testing.T, search string) {
				o := gametest.Conforms(t, s, marketOptions("", search))
				if cost := marketDeal(t, o); cost > 1.05*optimum || o.Bound != nil && *o.Bound > optimum*(1+1e-7) {
					t.Errorf("the deal costs %v and the optimum %v", cost, optimum)
				}
			})
		})
	}
}
