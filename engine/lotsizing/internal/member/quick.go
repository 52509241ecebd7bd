package member

import (
	"context"
	"math"
	"slices"

	"parley/engine/internal/model"
	"parley/engine/lotsizing/internal/chain"
	"parley/engine/lotsizing/internal/cooling"
	"parley/engine/lotsizing/internal/message"
	"parley/engine/lotsizing/internal/planner"
	"parley/engine/lotsizing/internal/series"
	"parley/engine/lotsizing/internal/shift"
	"parley/engine/lotsizing/internal/shop"
)

// A quick plan gets fullSweeps, unless they would take more than quickProposals: some 30 ms. A larger
// shop still gets fewestSweeps, which end near a local optimum, so the time grows in line with the size.
const fewestSweeps, fullSweeps, quickProposals = 8, 150, 25_000

// Linear reports whether a company's plans can all be blended: it has no setups and no rules on lots.
func Linear(c *shop.Company) bool {
	return !slices.ContainsFunc(c.Items, func(it shop.Item) bool {
		return it.SetupCost > 0 || it.SetupTime > 0 || it.MinLot > 0 || it.Step(c.Rules) > 0
	})
}

// provenSize is the most setup decisions for which the plan alone is searched to the end. With free
// delivery many plans cost nearly the same, so beyond that a proof takes far longer than finding the plan.
const provenSize = 32

// planAlone finds the cheapest plan when parts are on call and deliveries may run ahead.
func (m *Member) planAlone(ctx context.Context, s *shop.Shop) (alone planner.Result, err error) {
	k := m.Task(nil, nil, aloneEffort)
	k.Holds = nil
	if s.Size() > provenSize {
		sheet := shift.New(s, shift.Brief{Orders: s.LeastFlows(), Ahead: true, Seed: k.Seed})
		if p := quickPlan(ctx, s, sheet, true); p != nil && s.Check(p) == nil {
			alone = planner.Result{Plan: p, Objective: p.Cost, Bound: math.Inf(-1)}
		}
	}
	switch {
	case alone.Plan == nil:
		alone, err = planner.Solve(ctx, s, k)
		if err == nil && alone.Plan != nil {
			alone.Plan, err = planner.LeastAhead(ctx, s, alone.Plan)
		}
		return alone, err
	case s.Size() <= planner.ExactSize:
		// A short search puts the quantities right, and proves a bound.
		const nodes = 30
		k.Nodes = nodes
		found := planner.Search(ctx, s, &k, alone.Plan, nil)
		alone.Bound = found.Bound
		if found.Plan != nil && found.Plan.Cost < alone.Plan.Cost*(1-series.Slack) {
			alone = found
		}
	}
	return alone, ctx.Err()
}

// quickPlan searches from each item's own cheapest lots. If that overloads and it is to persist, it tries again
// for longer from making to order. The plan may still be short. It is nil if the pins allow none.
func quickPlan(ctx context.Context, s *shop.Shop, sheet *shift.Sheet, persist bool) *shop.Plan {
	const longer = 8
	if !sheet.Construct(nil, false) {
		return nil
	}
	sweeps := min(max(fewestSweeps, quickProposals/float64(s.Size())), fullSweeps)
	// A search too short to cool down again had better stay cool.
	sheet.Anneal(ctx, sweeps, cooling.Hot*sweeps/fullSweeps)
	if persist && sheet.Short() && sheet.Construct(nil, true) {
		sheet.Anneal(ctx, longer*sweeps, cooling.Warm)
	}
	return sheet.Plan()
}

// insist is a turn in a closing exchange without counter-offers. Once asked to be steady, the company replans only
// the items whose needs have changed, so that the exchange comes to rest.
func (m *Member) insist(ctx context.Context, stance model.Stance, r message.Request) (message.Answer, error) {
	k, orders := m.Task(r.Conditions, m.Bid, 0), make([][]float64, len(r.Conditions))
	if r.Unpinned {
		k.Holds = nil
	}
	for l, given := range r.Conditions {
		orders[l] = given.Firm
		if orders[l] == nil {
			orders[l] = make([]float64, m.Given.Periods)
		}
	}
	s := m.Company().Shop(orders)
	own := k.Holds
	if r.Soonest != nil {
		k.Holds = slices.Concat(k.Holds, soonest(s, r.Soonest).holds(s))
	}
	sheet := shift.New(s, shift.Brief{Orders: orders, Pins: pinsOf(s, k), Seed: k.Seed})
	supplies := slices.ContainsFunc(s.Ends, func(e shop.End) bool { return e.Side == chain.Maker })
	var p *shop.Plan
	switch {
	case r.Steady && m.Draft != nil:
		if sheet.Construct(m.Draft, false) {
			p = sheet.Plan()
		}
	case !supplies && Keeps(m.Bid, k):
		p = m.Bid
	default:
		p = quickPlan(ctx, s, sheet, r.Persist)
	}
	if p == nil || !Keeps(p, k) {
		return message.Answer{Stuck: true}, ctx.Err()
	}
	m.Draft = p
	reply := m.Report(stance, p, own)
	reply.Short = s.Check(p) != nil
	reply.Early = reply.Short && sheet.Lacking()
	return reply, ctx.Err()
}

// holdsOf lists all that a task holds: a person's edits and pins, and the cells that others have pinned.
func holdsOf(k planner.Task) []planner.Hold {
	holds := slices.Clone(k.Holds)
	for l, given := range k.Conditions {
		for _, c := range given.Fixed {
			holds = append(holds, planner.Hold{Row: l, Period: c.Period, Quantity: c.Quantity})
		}
	}
	return holds
}

// Keeps reports whether a plan keeps to all that a task holds.
func Keeps(p *shop.Plan, k planner.Task) bool {
	return !slices.ContainsFunc(holdsOf(k), func(h planner.Hold) bool { return !series.Near(h.In(p), h.Quantity) })
}

// pinsOf turns what a task holds into lots. What is held of a delivery is for its taker to keep to.
func pinsOf(s *shop.Shop, k planner.Task) (pins []shift.Pin) {
	for _, h := range holdsOf(k) {
		if h.Lot {
			pins = append(pins, shift.Pin{Item: h.Row, Period: h.Period, Lot: h.Quantity})
		} else if e := s.Ends[h.Row]; e.Side == chain.Taker {
			pins = append(pins, shift.Pin{Item: e.Item, Period: h.Period, Lot: h.Quantity / e.Quantity})
		}
	}
	return pins
}
