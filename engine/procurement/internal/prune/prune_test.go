package prune

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"parley/engine/procurement/internal/line"
)

func TestEachRuleNamesTheBidThatBeatIt(t *testing.T) {
	got := Apply([][]Bid{
		{{0, 1, 30}, {1, 3, 25}, {2, 8, 20}, {3, 9, 22}},
		{{4, 4, 15}, {5, 4, 15}, {6, 6, 10}},
	})
	removed := []Removal{{Bid: 3, By: 2, Rule: Dearer}, {Bid: 5, By: 4, Rule: Dearer}, {Bid: 0, By: 1, Rule: TooEarly}}
	steps := []line.Step{{Day: 4, Price: 40}, {Day: 6, Price: 35}, {Day: 8, Price: 30}}
	if !reflect.DeepEqual(got.Removed, removed) || !reflect.DeepEqual(got.Steps, steps) || got.Combinations() != 4 {
		t.Errorf("got %+v", got)
	}
	beaten := []Combination{{Bids: []Bid{{2, 8, 20}, {4, 4, 15}}, Step: line.Step{Day: 8, Price: 35}}}
	if !reflect.DeepEqual(got.Beaten(9), beaten) {
		t.Errorf("rule 3 removes %+v", got.Beaten(9))
	}
}

// If no start day's cheapest parts change, neither does any schedule's cost.
func TestPruningKeepsTheCheapestPartsForEveryStart(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 2000 {
		var all, given [][]Bid
		for c := range rng.IntN(4) {
			var bids []Bid
			for k := range 1 + rng.IntN(6) {
				bids = append(bids, Bid{ID: 10*c + k, Day: rng.IntN(8), Price: float64(rng.IntN(6))})
			}
			all, given = append(all, bids), append(given, slices.Clone(bids))
		}
		pruned := Apply(given)
		order := line.Order{Steps: pruned.Steps}
		if beaten := len(pruned.Beaten(1000)); float64(beaten+len(order.Steps)) != pruned.Combinations() {
			t.Fatalf("%v: %d combinations are beaten and %d kept, of %v", all, beaten, len(order.Steps), pruned.Combinations())
		}
		for day := range 9 {
			want := 0.0
			for _, bids := range all {
				least := math.Inf(1)
				for _, b := range bids {
					if b.Day <= day {
						least = min(least, b.Price)
					}
				}
				want += least
			}
			if got := order.Price(day); got != want {
				t.Fatalf("%v on day %d: %v, want %v", all, day, got, want)
			}
		}
		for k := 1; k < len(order.Steps); k++ {
			if order.Steps[k].Price >= order.Steps[k-1].Price {
				t.Fatalf("%v breaks Property 1: %v", all, order.Steps)
			}
		}
	}
}
