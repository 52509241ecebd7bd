package lotsizing

import (
	"context"
	"math"
	"slices"

	"parley/engine/internal/model"
)

// boundRound is the round of a relay in which it proves its bound. By then the
// standing plan is good enough to size the price steps by.
const boundRound = 3

// proveBound looks for prices by subgradient steps on the companies' rough
// answers, and then asks each for a proven bound at them. The payments cancel
// in any plan on which the companies agree, so the sum bounds the cost of all.
func (m *marketplace) proveBound(ctx context.Context, floor *model.Floor) error {
	const steps = 80
	parts, periods := len(m.parts.first), m.chain.periods
	prices, heading, best := table(parts, periods), table(parts, periods), table(parts, periods)
	post := func(prices [][]float64) func(c int, r *request) {
		return func(c int, r *request) {
			for _, end := range m.chain.seats[c] {
				r.Terms = append(r.Terms, terms{Price: prices[m.parts.of[end.link]]})
			}
		}
	}
	goal, highest, stride := m.offers(m.Relay.standing()).Cost(), math.Inf(-1), 0.5
	for range steps {
		replies, err := m.askAll(ctx, floor, askRough, post(prices))
		if err != nil {
			return err
		}
		value, norm := m.excess(replies, heading)
		if value > highest {
			highest, best = value, cloneTable(prices)
		} else {
			stride *= 0.85
		}
		if norm == 0 || value >= goal {
			break
		}
		for p, row := range prices {
			// A lasting excess by some period makes everything until then dearer.
			rise := 0.0
			for t := periods - 1; t >= 0; t-- {
				rise += stride * (goal - value) / norm * heading[p][t] / m.partSize(p)
				row[t] += rise
			}
		}
	}
	replies, err := m.askAll(ctx, floor, askFloor, post(best))
	if err != nil || slices.ContainsFunc(replies, func(a answer) bool { return a.Bound == nil }) {
		return err
	}
	m.Exchange.Bound = new(0.0)
	for _, reply := range replies {
		*m.Exchange.Bound += *reply.Bound
	}
	return nil
}

func (m *marketplace) partSize(p int) float64 {
	size := 0.0
	for l, part := range m.parts.of {
		if part == p {
			size += sum(m.Required[l])
		}
	}
	return max(size, math.SmallestNonzeroFloat32)
}

// excess mixes into heading how much more has been asked than offered by each
// period. It returns the answers' value and the heading's squared length.
func (m *marketplace) excess(replies []answer, heading [][]float64) (value, norm float64) {
	const memory = 0.6
	excess := table(len(heading), m.chain.periods)
	for c, reply := range replies {
		value += reply.Cost
		for n, end := range m.chain.seats[c] {
			for t, flow := range reply.Flows[n] {
				excess[m.parts.of[end.link]][t] += end.side.pays() * flow
			}
		}
	}
	for p, row := range excess {
		size := m.partSize(p)
		for t, total := range cumulate(row) {
			heading[p][t] = memory*heading[p][t] + total
			norm += heading[p][t] * heading[p][t] / size
		}
	}
	return value, norm
}

// floor proves a bound on the company's cost with the prices counted in, whatever it has pinned.
func (m *member) floor(ctx context.Context, prices []terms) (answer, error) {
	bound := m.shop().relax(ctx, &task{terms: prices})
	if math.IsInf(bound, 0) {
		return answer{}, ctx.Err()
	}
	return answer{Bound: &bound}, nil
}

// rough answers prices as if capacity were ample and each item stood alone, by
// Wagner and Whitin's recursion. Its cost includes the prices, and proves nothing.
func (s *shop) rough(prices []terms) answer {
	k, reply := newSketch(s), answer{Flows: table(len(s.ends), s.periods)}
	for i, it := range s.items {
		rate, total := make([]float64, s.periods), sum(s.latest[i])
		for t := range rate {
			rate[t] = k.rate[t][i]
			reply.Cost += it.holdingCost * (it.stock - float64(s.periods-t)*it.demand[t])
		}
		// sold is, for each link that the item leaves by and each lot, the period in which it is best delivered.
		sold := map[int][]int{}
		for l, e := range s.ends {
			if e.item != i || prices[l].Price == nil || total == 0 {
				continue
			}
			if e.side == maker {
				sold[l] = sell(rate, prices[l].Price, it, sum(e.required)/total)
				continue
			}
			for t, price := range prices[l].Price {
				rate[t] += e.quantity * price
			}
		}
		lots, cost := wagnerWhitin(s.latest[i], rate, it.setupCost)
		reply.Cost += cost
		for l, e := range s.ends {
			if e.item == i && e.side == taker {
				reply.Flows[l] = scaled(lots, e.quantity)
			}
			for t, when := range sold[l] {
				reply.Flows[l][when] += lots[t] * sum(e.required) / total
			}
		}
	}
	return reply
}

// sell takes off each period's rate what a part of the lot earns when delivered at the best time.
func sell(rate, prices []float64, it *item, part float64) (when []int) {
	periods := len(rate)
	earns := func(t int) float64 { return prices[t] + it.holdingCost*float64(periods-t) }
	when, best := make([]int, periods), periods-1
	for t := periods - 1; t >= 0; t-- {
		if arrives := t + it.leadTime; arrives < periods && earns(arrives) >= earns(best) {
			best = arrives
		}
		when[t] = best
		rate[t] -= part * earns(best)
	}
	return when
}

// wagnerWhitin returns the cheapest lots that cover what is due, at a rate a unit for each period.
func wagnerWhitin(due, rate []float64, setupCost float64) (lots []float64, cost float64) {
	periods := len(due)
	least, from := make([]float64, periods+1), make([]int, periods+1)
	for end := 1; end <= periods; end++ {
		least[end] = math.Inf(1)
		quantity := 0.0
		for t := end - 1; t >= 0; t-- {
			quantity += due[t]
			cost := least[t]
			if quantity > 0 {
				cost += setupCost + rate[t]*quantity
			}
			if cost < least[end] {
				least[end], from[end] = cost, t
			}
		}
	}
	lots = make([]float64, periods)
	for end := periods; end > 0; end = from[end] {
		lots[from[end]] = sum(due[from[end]:end])
	}
	return lots, least[periods]
}
