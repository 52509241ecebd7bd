package lotsizing

import (
	"math"
	"slices"
	"sort"
)

// relaxed is a company's plan with its stocks and capacity charged for instead
// of kept to, so that each item can be planned exactly on its own.
type relaxed struct {
	*shop
	// lots and early are by item and period.
	lots, early [][]float64
	// floor is the least cost at the charges.
	floor float64
}

// floor proves a bound on the company's cost with the rents counted in, whatever
// it has pinned. It then moves its own multipliers, which it never discloses: a
// row for each item's stock, and a last one for its capacity.
func (m *member) floor(r request) answer {
	s := m.shop()
	if m.Stall.Shadows == nil {
		m.Stall.Shadows = newAscent(len(s.items)+1, s.periods)
	}
	shadows, periods := m.Stall.Shadows, float64(s.periods)
	x := s.relaxed(r.Rents, shadows)
	reply := answer{Bound: &x.floor, offered: offered{Ahead: make([][]float32, len(s.ends))}}
	for l, e := range s.ends {
		if e.side == taker {
			reply.Ahead[l] = singles(scaled(x.early[e.item], e.quantity))
		}
	}
	setupCosts, work := 0.0, 0.0
	for i, it := range s.items {
		mean := sum(s.latest[i]) / periods
		setupCosts, work = setupCosts+it.setupCost, work+it.unitTime*mean+it.setupTime
		switch stock := x.stock(i); {
		case len(s.supplies[i]) > 0:
			// At a rent above its holding cost the company would rather keep the part.
			for t, rent := range r.Rents[s.supplies[i][0]] {
				if float64(rent) > it.holdingCost {
					stock[t] = min(stock[t], 0)
				}
			}
			reply.Ahead[s.supplies[i][0]] = singles(stock)
		case len(s.users[i]) > 0 && mean > 0:
			shadows.climb(i, stock, mean, -r.Stride*0.3*(it.setupCost/mean+it.holdingCost), 0, math.Inf(1))
		}
	}
	if over := s.loads(&plan{Lots: x.lots})[0]; work > 0 {
		for t, capacity := range s.companies[0].capacity {
			over[t] -= capacity
		}
		shadows.climb(len(s.items), over, work, r.Stride*2*(setupCosts+m.Alone/periods)/work, 0, math.Inf(1))
	}
	return reply
}

func singles(xs []float64) []float32 {
	rounded := make([]float32, len(xs))
	for t, x := range xs {
		rounded[t] = single(x)
	}
	return rounded
}

// relaxed plans the shop at the rents, which are by link, and its own multipliers.
func (s *shop) relaxed(rents [][]float32, shadows *ascent) *relaxed {
	n := len(s.items)
	x := &relaxed{shop: s, lots: table(n, s.periods), early: make([][]float64, n)}
	// rate is at first what it costs to be a unit ahead at the end of a period.
	rate := table(n, s.periods)
	for i, it := range s.items {
		for t := range s.periods {
			// A unit in stock is never charged more than it costs, so the floor is a true one.
			keep := it.holdingCost - float64(shadows.At[i][t])
			for _, l := range s.supplies[i] {
				keep = min(keep, float64(rents[l][t]))
			}
			x.floor += keep * s.spare[i][t]
			if t >= it.leadTime {
				rate[i][t-it.leadTime] += keep
			}
			for _, u := range s.users[i] {
				rate[u.user][t] -= u.quantity * keep
			}
		}
	}
	for l, e := range s.ends {
		for t := 0; e.side == taker && t < s.periods; t++ {
			rate[e.item][t] -= e.quantity * float64(rents[l][t])
		}
	}
	hours, setups := shadows.At[n], make([]float64, s.periods)
	for t, capacity := range s.companies[0].capacity {
		x.floor -= float64(hours[t]) * capacity
	}
	for i, it := range s.items {
		ahead := 0.0
		for t := s.periods - 1; t >= 0; t-- {
			ahead += rate[i][t]
			x.floor -= ahead * s.latest[i][t]
			rate[i][t], setups[t] = ahead+float64(hours[t])*it.unitTime, it.setupCost+float64(hours[t])*it.setupTime
		}
		x.floor += wagnerWhitin(x.lots[i], s.latest[i], rate[i], setups)
		x.early[i] = cumulate(x.lots[i])
		for t, due := range cumulate(s.latest[i]) {
			x.early[i][t] = tidy(x.early[i][t]-due, due)
		}
	}
	return x
}

// stock is what would be left of an item, or missing, if its customers took it at the latest.
func (x *relaxed) stock(i int) []float64 {
	stock, lead := slices.Clone(x.spare[i]), x.items[i].leadTime
	for t := range stock {
		if t >= lead {
			stock[t] += x.early[i][t-lead]
		}
		for _, u := range x.users[i] {
			stock[t] -= u.quantity * x.early[u.user][t]
		}
	}
	return stock
}

// wagnerWhitin writes the cheapest lots that cover what is due, given each
// period's cost of a unit and of a setup, and returns their cost. It keeps the
// later periods on a lower hull (Wagelmans, Van Hoesel and Kolen), so long horizons stay quick.
func wagnerWhitin(lots, due, rate, setup []float64) float64 {
	periods := len(due)
	// left and least are what is due, and its least cost, from a period on. until ends that period's lot.
	left, least, until := make([]float64, periods+1), make([]float64, periods+1), make([]int, periods)
	hull := append(make([]int, 0, periods+1), periods)
	for t := periods - 1; t >= 0; t-- {
		left[t] = left[t+1] + due[t]
		with := func(end int) float64 { return setup[t] + rate[t]*(left[t]-left[end]) + least[end] }
		until[t] = hull[sort.Search(len(hull)-1, func(k int) bool { return with(hull[k]) < with(hull[k+1]) })]
		if least[t] = with(until[t]); left[t] == left[t+1] {
			if least[t+1] <= least[t] {
				least[t], until[t] = least[t+1], t+1
			}
			hull = hull[:len(hull)-1]
		}
		for ; len(hull) > 1; hull = hull[:len(hull)-1] {
			a, b := hull[len(hull)-2], hull[len(hull)-1]
			if (least[b]-least[a])*(left[t]-left[a]) < (least[t]-least[a])*(left[b]-left[a]) {
				break
			}
		}
		hull = append(hull, t)
	}
	for t := 0; t < periods; t = until[t] {
		lots[t] = sum(due[t:until[t]])
	}
	return least[0]
}
