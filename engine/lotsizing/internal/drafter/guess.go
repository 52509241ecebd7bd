package drafter

import (
	"math/rand/v2"
	"slices"

	"parley/engine/internal/bargain"
	"parley/engine/lotsizing/internal/chain"
	"parley/engine/lotsizing/internal/message"
	"parley/engine/lotsizing/internal/planner"
	"parley/engine/lotsizing/internal/shop"
)

// Where capacity is tight, one part can take a period only if another leaves it, so no single step gains. A company
// then guesses what its plan costs its partners, and plans afresh as if those costs were its own. The guesses are
// drawn by chance, because the true costs are private. Their spreads were set on chains of three companies.
const (
	// itemSpread and periodSpread scatter the setup costs, each by itself and all of one period together.
	itemSpread, periodSpread = 0.3, 0.3
	// mostPull is the most that orders keep to the standing ones.
	mostPull = 0.5
)

// guess draws the partners' costs, as conditions on the links and a surcharge for each item's setups.
func guess(s *shop.Shop, standing bargain.Terms, usualCost float64, dice *rand.Rand) ([]message.Conditions, func(*planner.Formulation)) {
	parts := make([]float64, len(s.Items))
	for _, e := range s.Ends {
		if e.Side == chain.Taker {
			parts[e.Item]++
		}
	}
	// Of an item's holding cost, a customer that takes it early bears the first share, and suppliers are spared the second.
	borne, spared := 0.1+0.8*dice.Float64(), 0.7*dice.Float64()
	pull := mostPull * (2*dice.Float64() - 1)
	conditions := make([]message.Conditions, len(s.Ends))
	for l, e := range s.Ends {
		rate := borne * s.Items[e.Item].HoldingCost
		if e.Side == chain.Taker {
			rate = spared * s.Items[e.Item].HoldingCost / e.Quantity / parts[e.Item]
			if pull > 0 {
				conditions[l] = pulled(s, l, standing[l], pull, usualCost)
			}
		}
		for t := range s.Periods {
			conditions[l].Price = append(conditions[l].Price, rate*float64(t))
		}
	}
	surcharges := guessSetups(s, parts, dice)
	return conditions, func(f *planner.Formulation) {
		for i, setups := range f.Setups {
			for t, setup := range setups {
				f.Charge(surcharges[i][t], setup)
			}
		}
	}
}

// guessSetups adds to an item with bought parts some of the setups that its lots cause upstream. No setup comes to less than 0.
func guessSetups(s *shop.Shop, parts []float64, dice *rand.Rand) [][]float64 {
	mean, upstream, together := 0.0, dice.Float64(), make([]float64, s.Periods)
	for _, it := range s.Items {
		mean += it.SetupCost / float64(len(s.Items))
	}
	for t := range together {
		together[t] = periodSpread * dice.NormFloat64()
	}
	surcharges := make([][]float64, len(s.Items))
	for i, it := range s.Items {
		caused := upstream * min(1, parts[i])
		surcharges[i] = slices.Clone(together)
		for t, shared := range together {
			scatter := (shared + itemSpread*dice.NormFloat64()) * (it.SetupCost + mean) / 2 * (1 + caused)
			surcharges[i][t] = max(-it.SetupCostIn(t), caused*mean+scatter)
		}
	}
	return surcharges
}
