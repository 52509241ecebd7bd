package member

import (
	"slices"

	"parley/engine/lotsizing/internal/chain"
	"parley/engine/lotsizing/internal/planner"
	"parley/engine/lotsizing/internal/shop"
)

// leadTimes are the first periods in which more can be had than making to order takes: of each item's
// lots, and on each link. Spare opening stock would allow a little more, which is left to the search.
type leadTimes struct{ items, links []int }

// soonest works them out from those of the links that the shop takes.
func soonest(s *shop.Shop, given []int) leadTimes {
	first := leadTimes{make([]int, len(s.Items)), slices.Clone(given)}
	for l, e := range s.Ends {
		if e.Side == chain.Taker {
			first.items[e.Item] = max(first.items[e.Item], given[l])
		}
	}
	for _, i := range slices.Backward(s.Order) {
		arrives := min(first.items[i]+s.Items[i].LeadTime, s.Periods)
		for _, u := range s.Users[i] {
			first.items[u.User] = max(first.items[u.User], arrives)
		}
		for _, l := range s.Supplies[i] {
			first.links[l] = arrives
		}
	}
	return first
}

// holds keeps the lots before those periods to making to order.
func (first leadTimes) holds(s *shop.Shop) (holds []planner.Hold) {
	for i, free := range first.items {
		for t := range free {
			holds = append(holds, planner.Hold{Lot: true, Row: i, Period: t, Quantity: s.Latest[i][t]})
		}
	}
	return holds
}
