package procurement_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
	"parley/engine/internal/model"
	"parley/engine/internal/peer"
	"parley/engine/procurement"
)

type tinyBid struct{ day, price int }

type tinyOrder struct {
	duration, due, lateCost int
	bids                    [][]tinyBid // by component, then supplier
}

// tiny draws from ranges so narrow that ties and identical bids are common.
func tiny(rng *rand.Rand) []tinyOrder {
	orders := make([]tinyOrder, 1+rng.IntN(4))
	for j := range orders {
		o := tinyOrder{duration: 1 + rng.IntN(5), due: rng.IntN(16), lateCost: rng.IntN(4), bids: make([][]tinyBid, rng.IntN(3))}
		for c := range o.bids {
			for range 1 + rng.IntN(3) {
				o.bids[c] = append(o.bids[c], tinyBid{rng.IntN(10), rng.IntN(12)})
			}
		}
		orders[j] = o
	}
	return orders
}

func tinySource(orders []tinyOrder) string {
	var text strings.Builder
	var bids [3]string
	text.WriteString("model = 'procurement'\n")
	for j, o := range orders {
		components := []string{"'c0'", "'c1'"}[:len(o.bids)]
		fmt.Fprintf(&text, "[[order]]\nname = 'O%d'\nduration = %d\ndue = %d\nlate_cost = %d\ncomponents = [%s]\n",
			j, o.duration, o.due, o.lateCost, strings.Join(components, ","))
		for c := range o.bids {
			for s, b := range o.bids[c] {
				bids[s] += fmt.Sprintf("{order = 'O%d', component = 'c%d', day = %d, price = %d},", j, c, b.day, b.price)
			}
		}
	}
	for s, list := range bids {
		fmt.Fprintf(&text, "[[supplier]]\nname = 'S%d'\nbids = [%s]\n", s, list)
	}
	return text.String()
}

// bruteForce tries every sequence with every combination of bids, pruning nothing.
func bruteForce(orders []tinyOrder, done uint, free int) int {
	if done == 1<<len(orders)-1 {
		return 0
	}
	least := math.MaxInt
	for j, o := range orders {
		var choose func(c, start, paid int)
		choose = func(c, start, paid int) {
			if c == len(o.bids) {
				end := start + o.duration
				least = min(least, paid+o.lateCost*max(0, end-o.due)+bruteForce(orders, done|1<<j, end))
				return
			}
			for _, b := range o.bids[c] {
				choose(c+1, max(start, b.day), paid+b.price)
			}
		}
		if done&(1<<j) == 0 {
			choose(0, free, 0)
		}
	}
	return least
}

func TestPruningKeepsTheOptimumAndExactEqualsBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for k := range 400 {
		orders := tiny(rng)
		s, want := gametest.Parse(t, tinySource(orders)), float64(bruteForce(orders, 0, 0))
		for _, method := range []string{"exact", "search"} {
			if got := solve(t, s, method); *got.Cost != want || *got.Bound != want {
				t.Fatalf("%s gives %v with bound %v, want %v, for\n%s", method, *got.Cost, *got.Bound, want, tinySource(orders))
			}
		}
		if method := methods[k%len(methods)]; *solve(t, s, method).Cost < want {
			t.Fatalf("%s beats brute force on\n%s", method, tinySource(orders))
		}
	}
}

func TestTheExportedModelHasTheSameOptimum(t *testing.T) {
	peer.Glpsol.Require(t)
	for seed := range 6 {
		text := source(t, seed, "orders=4", "components=2", "bids=4", "load=heavy", "deliveries=wide")
		var lp bytes.Buffer
		if err := read(t, text, procurement.Model().Read).WriteLP(&lp); err != nil {
			t.Fatal(err)
		}
		answer, err := peer.Glpsol.Solve(t.Context(), peer.Text(lp.String()))
		if want := *solve(t, gametest.Parse(t, text), "exact").Cost; err != nil || answer.Status != peer.Optimal || !near(answer.Objective, want) {
			t.Errorf("seed %d: glpsol gives %+v, %v; want %v", seed, answer, err, want)
		}
	}
}

func TestEveryMethodConforms(t *testing.T) {
	small := generated(t, 3, "orders=6", "components=2", "bids=4", "load=heavy", "margin=40")
	larger := generated(t, 3, "orders=30", "components=2", "bids=3", "load=heavy", "margin=20")
	for _, method := range methods {
		t.Run(method, func(t *testing.T) {
			gametest.Conforms(t, small, engine.Options{Method: method})
			gametest.Conforms(t, larger, engine.Options{Method: method, Parameters: settings("deadline=4")})
		})
	}
}

func TestTheUnitOfMoneyNeverChangesThePlan(t *testing.T) {
	amounts := regexp.MustCompile(`(price|floor|late_cost) = ([0-9.]+)`)
	scaled := func(text string, factor float64) string {
		return amounts.ReplaceAllStringFunc(text, func(pair string) string {
			key, number, _ := strings.Cut(pair, " = ")
			x, _ := strconv.ParseFloat(number, 64)
			return key + " = " + model.Exact(x*factor)
		})
	}
	for _, orders := range []string{"orders=8", "orders=30"} {
		text := source(t, 5, orders, "components=2", "bids=4", "load=heavy", "deliveries=wide", "margin=30")
		for _, method := range methods {
			base := solve(t, gametest.Parse(t, text), method, "deadline=6")
			for _, factor := range []float64{1024, 1.0 / 1024} {
				other := solve(t, gametest.Parse(t, scaled(text, factor)), method, "deadline=6")
				want := planOf(t, base)
				for _, o := range want {
					for component, won := range o.Awards {
						won.Price *= factor
						o.Awards[component] = won
					}
				}
				if fmt.Sprint(planOf(t, other)) != fmt.Sprint(want) || *other.Cost != *base.Cost*factor {
					t.Errorf("%s, %s: costs times %v change the plan", orders, method, factor)
				}
			}
		}
	}
}

func TestThePapersRankingHolds(t *testing.T) {
	total := map[string]float64{}
	for seed := range 6 {
		s := generated(t, seed, "load=heavy", "prices=wide", "deliveries=wide")
		cost := map[string]float64{"plain": *solve(t, s, "early-tardy", "release_noise=0", "priority_noise=0").Cost}
		for _, method := range []string{"exact", "hybrid", "early-tardy", "anneal", "infinite"} {
			cost[method] = *solve(t, s, method).Cost
		}
		if cost["hybrid"] != min(cost["anneal"], cost["early-tardy"]) {
			t.Errorf("seed %d: hybrid is not the better of the two: %v", seed, cost)
		}
		for method, c := range cost {
			total[method] += c
		}
	}
	for _, pair := range [][2]string{{"exact", "hybrid"}, {"early-tardy", "plain"}, {"plain", "infinite"}, {"anneal", "infinite"}} {
		if total[pair[0]] >= total[pair[1]] {
			t.Errorf("%s does not beat %s: %v", pair[0], pair[1], total)
		}
	}
}

func TestSteppingASearchShowsItImproving(t *testing.T) {
	s := generated(t, 2, "orders=30", "components=3", "bids=6")
	for _, method := range []string{"search", "exact", "anneal", "early-tardy", "hybrid"} {
		p := gametest.Start(t, s, engine.Options{Method: method})
		first := *p.Progress().Best
		for range 4 {
			before := *p.Progress().Best
			if p.Steps(1); *p.Progress().Best > before {
				t.Errorf("%s went from %v to %v", method, before, *p.Progress().Best)
			}
		}
		if *p.Progress().Best >= first {
			t.Errorf("%s stayed at %v", method, first)
		}
	}
}

func TestInfiniteTakesTheEarliestBidWhenNoneMeetsTheDueDate(t *testing.T) {
	orders := []tinyOrder{{duration: 2, due: 3, lateCost: 0, bids: [][]tinyBid{{{9, 1}, {5, 8}}}}}
	if got := planOf(t, solve(t, gametest.Parse(t, tinySource(orders)), "infinite"))["O0"]; got.Start != 5 || got.Awards["c0"].Price != 8 {
		t.Errorf("got %+v", got)
	}
}
