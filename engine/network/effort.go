package network

import (
	"context"
	"math"

	"parley/engine/network/internal/shop"
)

// This file sets how hard the scheduler works. Effort is counted in steps of
// the dynamic program and in operations placed, never in time.

// passes is how many passes over the orders fit a budget of steps, up to a most.
func passes(s *shop.Solver, most, budget, effort float64) int {
	return int(effort * min(most, budget/float64(s.PassWork())))
}

// work is the local search that suits a shop's size, up to a most.
func work(s *shop.Solver, perPair, most, effort float64) int {
	return int(effort * min(perPair*float64(s.Tasks())*float64(s.Tasks()), most))
}

// price moves the machine prices on. A schedule that breaks a firm date would
// set them a target out of all proportion.
func (p *planner) price(ctx context.Context, s *shop.Solver, most, budget float64) {
	if n := passes(s, most, budget, p.effort); n > 0 && s.Cost() < p.forbidding {
		s.Price(ctx, n)
		p.book.Prices = s.Prices().Store()
	}
}

// improve runs a share of one bid's search.
func (p *planner) improve(ctx context.Context, s *shop.Solver, share float64) {
	p.seed += 1 << 20
	search := shop.Search{Work: work(s, 40, 3e5, share*p.effort), Heat: 0.3 * heat(s, math.Mod(s.Cost(), p.forbidding)), Seed: p.seed}
	// A squeeze any shorter has no time to settle.
	if n := passes(s, 60, 2e6, share*p.effort); n >= 20 {
		search.Passes = n
	}
	s.Improve(ctx, search)
	// A firm date is given up only after a full search.
	if s.Cost() >= p.forbidding {
		s.Improve(ctx, shop.Search{Work: work(s, 100, 1e6, 2), Heat: search.Heat, Seed: p.seed + 1})
	}
}

// polish is one long search on two cores. It returns a bound on the problem.
func polish(ctx context.Context, s *shop.Solver, round int, effort float64, seed uint64) float64 {
	bound := s.Price(ctx, passes(s, 200, 1.5e8, effort))
	if s.Cost() <= bound {
		return bound
	}
	search := shop.Search{
		Passes: passes(s, 800, 4e7, effort), Afresh: true,
		Work: work(s, 300, 4e6, effort), Heat: 0.2 * heat(s, s.Cost()), Chains: 2, Seed: seed,
	}
	if s.Roomy() {
		// A large shop gains more from a few slow squeezes than from many quick ones.
		search = shop.Search{Work: work(s, 20, 4e7, effort), Heat: search.Heat / 10, Chains: 2, Seed: seed}
		if round%4 == 2 {
			search.Passes = passes(s, 1600, 6e8, effort)
		}
	}
	s.Improve(ctx, search)
	return bound
}

// searched reports whether a shop has had its rounds of polish. A plant gets
// fewer, as each takes long and the later ones gain little.
func searched(s *shop.Solver, round int) bool { return s.Tasks() > 5000 && round >= 8 }

const searchedOut = "a longer search would gain little"

// heat is the scale of a move's effect: the mean cost of an order, and of a day late.
func heat(s *shop.Solver, cost float64) float64 {
	orders := 0
	for i := range s.Orders {
		if o := &s.Orders[i]; !o.Skip {
			orders, cost = orders+1, cost+o.LateWeight
		}
	}
	return cost / float64(max(1, orders))
}
