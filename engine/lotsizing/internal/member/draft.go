package member

import (
	"context"
	"slices"

	"parley/engine/internal/model"
	"parley/engine/lotsizing/internal/chain"
	"parley/engine/lotsizing/internal/message"
	"parley/engine/lotsizing/internal/planner"
	"parley/engine/lotsizing/internal/series"
	"parley/engine/lotsizing/internal/shop"
)

// draft is a company's turn in the closing exchange.
func (m *Member) draft(ctx context.Context, stance model.Stance, r message.Request) (message.Answer, error) {
	if r.Insist {
		return m.insist(ctx, stance, r)
	}
	start, effort := m.Bid, float64(draftEffort)
	if r.Again && m.Draft != nil {
		// The last draft was searched well, and the conditions have changed little.
		start, effort = m.Draft, redraftEffort
	}
	s, k := m.Shop(), m.Task(r.Conditions, start, effort)
	k.Rough = r.Rough
	if r.Unpinned {
		k.Holds = nil
	}
	var best planner.Result
	var err error
	if r.Steady {
		best, err = planner.Solve(ctx, s, sameOrders(s, k))
	}
	if r.Rhythm != "" && err == nil && best.Plan == nil {
		like := m.Bid
		if r.Rhythm == message.OfDeal && m.Kept != nil {
			like = m.Kept
		}
		best, err = planner.Solve(ctx, s, sameRhythm(s, k, like))
	}
	if err == nil && best.Plan == nil {
		best, err = planner.Solve(ctx, s, k)
	}
	if err == nil && best.Plan == nil {
		best, err = counter(ctx, s, k, m.Alone)
	}
	if err != nil || best.Plan == nil {
		return message.Answer{Stuck: true}, err
	}
	m.Draft = best.Plan
	return m.Report(stance, m.Draft, k.Holds), nil
}

// sameOrders adds to a task that the shop orders just what it did at the start.
func sameOrders(s *shop.Shop, k planner.Task) planner.Task {
	k.Conditions = slices.Clone(k.Conditions)
	for l, e := range s.Ends {
		if e.Side == chain.Taker {
			k.Conditions[l].Firm = k.Start.Flows[l]
		}
	}
	return k
}

// sameRhythm adds to a task that the shop orders nothing where a plan does not.
func sameRhythm(s *shop.Shop, k planner.Task, like *shop.Plan) planner.Task {
	k.Holds = slices.Clone(k.Holds)
	for l, e := range s.Ends {
		for t, flow := range like.Flows[l] {
			if e.Side == chain.Taker && flow == 0 {
				k.Holds = append(k.Holds, planner.Hold{Row: l, Period: t})
			}
		}
	}
	return k
}

// counter makes a counter-offer: it finds the flows that miss the orders and
// ceilings least, and then the cheapest plan that does as well.
func counter(ctx context.Context, s *shop.Shop, k planner.Task, usualCost float64) (planner.Result, error) {
	yielding := k
	yielding.Yield, yielding.Nodes = true, max(100, s.Size())
	if usualCost > 0 {
		yielding.CostWeight = 1e-3 / usualCost
	}
	nearest, err := planner.Solve(ctx, s, yielding)
	if err != nil || nearest.Plan == nil {
		return nearest, err
	}
	k.Start, k.Conditions = nearest.Plan, slices.Clone(k.Conditions)
	for l, e := range s.Ends {
		given, flow := &k.Conditions[l], nearest.Plan.Flows[l]
		if e.Side == chain.Maker {
			given.Firm = flow
		} else if given.Ceiling != nil {
			taken := series.Cumulate(flow)
			for t, ceiling := range given.Ceiling {
				taken[t] = max(taken[t], ceiling)
			}
			given.Ceiling = taken
		}
	}
	cheapest, err := planner.Solve(ctx, s, k)
	if cheapest.Plan == nil {
		return nearest, err
	}
	return cheapest, err
}
