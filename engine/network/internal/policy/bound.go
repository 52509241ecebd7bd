package policy

import (
	"context"
	"slices"

	"parley/engine/network/internal/shop"
)

// Bound is the shop's dual value (9) with its links relaxed too. The links'
// prices must be 0 from the horizon on, and the same at both their ends; then
// the values of all shops sum to no more than the expected cost of any way of
// working that cannot see the dice before they fall. Now must be 0. The machine
// prices climb for some passes first, and it returns the policy at them with the value.
func Bound(ctx context.Context, whole *Shop, horizon int, prices shop.Prices, passes int) (float64, *Policy) {
	// Work runs on through an outage, so only the full count limits the load.
	s := *whole
	s.Machines = slices.Clone(s.Machines)
	for m := range s.Machines {
		s.Machines[m].Down = nil
	}
	prices = slices.Clone(prices)
	prices = append(prices, make(shop.Prices, len(s.Machines)+len(s.Pools)-len(prices))...)
	// A pool does best to value its stock as its suppliers are told to.
	for _, in := range s.Inlets {
		if in.Order < 0 {
			row := make([]float64, horizon)
			for day := range row {
				row[day] = in.Price.At(day)
			}
			prices[len(s.Machines)+in.Pool] = row
		}
	}
	p := newPolicy(&s, horizon, prices, true)
	p.Climb(ctx, passes, 0)
	value, spare := 0.0, make([]int, len(s.Pools))
	for _, g := range p.programs {
		if !g.Skip {
			value += g.value
			for _, t := range g.Takes {
				spare[t.Pool] -= t.Count
			}
		}
	}
	for _, in := range s.Inlets {
		if in.Order < 0 {
			net := slices.Clone(p.paid[len(s.Machines)+in.Pool])
			in.Price.accrue(net, 0, -1)
			value += slices.Min(net)
			spare[in.Pool]++
		}
	}
	for m, machine := range s.Machines {
		value -= float64(machine.Count) * p.paid[m][p.horizon]
	}
	for r, pool := range s.Pools {
		value -= float64(pool.Stock+spare[r]) * p.paid[len(s.Machines)+r][p.horizon]
	}
	return value, p
}
