package lotsizing

import (
	"context"
	"slices"

	"parley/engine/internal/model"
)

// draft is a company's turn in the closing exchange.
func (m *member) draft(ctx context.Context, stance model.Stance, r request) (answer, error) {
	start, effort := m.Bid, 1.0
	if r.Again && m.Draft != nil {
		// The last draft was searched well, and the terms have changed little.
		start, effort = m.Draft, 0.25
	}
	s, k := m.shop(), m.task(r.Terms, start, effort)
	if r.Unpinned {
		k.holds = nil
	}
	var best result
	var err error
	if r.Steady {
		best, err = s.plan(ctx, s.sameOrders(k))
	}
	if r.Rhythm != "" && err == nil && best.plan == nil {
		like := m.Bid
		if r.Rhythm == ofDeal && m.Kept != nil {
			like = m.Kept
		}
		best, err = s.plan(ctx, s.sameRhythm(k, like))
	}
	if err == nil && best.plan == nil {
		best, err = s.plan(ctx, k)
	}
	if err == nil && best.plan == nil {
		best, err = s.counter(ctx, k, m.Alone)
	}
	if err != nil || best.plan == nil {
		return answer{Stuck: true}, err
	}
	m.Draft = best.plan
	return m.report(stance, m.Draft, k.holds), nil
}

// sameOrders adds to a task that the shop orders just what it did at the start.
func (s *shop) sameOrders(k task) task {
	k.terms = slices.Clone(k.terms)
	for l, e := range s.ends {
		if e.side == taker {
			k.terms[l].Firm = k.start.Flows[l]
		}
	}
	return k
}

// sameRhythm adds to a task that the shop orders nothing where a plan does not.
func (s *shop) sameRhythm(k task, like *plan) task {
	k.holds = slices.Clone(k.holds)
	for l, e := range s.ends {
		for t, flow := range like.Flows[l] {
			if e.side == taker && flow == 0 {
				k.holds = append(k.holds, hold{Row: l, Period: t})
			}
		}
	}
	return k
}

// counter makes a counter-offer: it finds the flows that miss the orders and
// ceilings least, and then the cheapest plan that does as well.
func (s *shop) counter(ctx context.Context, k task, usualCost float64) (result, error) {
	yielding := k
	yielding.yield, yielding.nodes = true, max(100, s.size())
	if usualCost > 0 {
		yielding.costWeight = 1e-3 / usualCost
	}
	nearest, err := s.plan(ctx, yielding)
	if err != nil || nearest.plan == nil {
		return nearest, err
	}
	k.start, k.terms = nearest.plan, slices.Clone(k.terms)
	for l, e := range s.ends {
		given, flow := &k.terms[l], nearest.plan.Flows[l]
		if e.side == maker {
			given.Firm = flow
		} else if given.Ceiling != nil {
			taken := cumulate(flow)
			for t, ceiling := range given.Ceiling {
				taken[t] = max(taken[t], ceiling)
			}
			given.Ceiling = taken
		}
	}
	cheapest, err := s.plan(ctx, k)
	if cheapest.plan == nil {
		return nearest, err
	}
	return cheapest, err
}
