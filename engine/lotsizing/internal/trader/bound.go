package trader

import (
	"context"
	"math"
	"slices"

	"parley/engine/internal/model"
	"parley/engine/lotsizing/internal/ascent"
	"parley/engine/lotsizing/internal/chain"
	"parley/engine/lotsizing/internal/message"
	"parley/engine/lotsizing/internal/planner"
	"parley/engine/lotsizing/internal/series"
	"parley/engine/lotsizing/internal/shop"
)

// firsts gives, for each of the company's links, its first link for the same part.
func (m *trader) firsts() []int { return chain.FirstOfPart(m.Given.Links) }

func (m *trader) fitsRents(rents [][]float32) bool {
	return len(rents) == len(m.Given.Links) && !slices.ContainsFunc(m.firsts(), func(first int) bool { return len(rents[first]) != m.Given.Periods })
}

// bound proves a bound on the company's cost with the rents counted in, whatever it has pinned.
func (m *trader) bound(ctx context.Context, r message.Request) (reply message.Answer, err error) {
	s, firsts := m.Shop(), m.firsts()
	if r.Suggest {
		m.Memory.Shadows, reply.Rents = nil, suggestRents(s, firsts)
		return reply, nil
	}
	for l, first := range firsts {
		r.Rents[l] = r.Rents[first]
	}
	if rows := rowsEachItem*len(s.Items) + 1; m.Memory.Shadows == nil || len(m.Memory.Shadows.At) != rows {
		m.Memory.Shadows = ascent.New(rows, s.Periods)
	}
	x, bound := relax(s, r.Rents, m.Memory.Shadows), math.Inf(-1)
	if !s.Elastic && !s.Whole {
		// Where totals can differ from making to order, the relaxation only serves to find the rents.
		bound = x.bound
	}
	if r.Stride > 0 {
		reply.Ahead = x.ahead(firsts, r.Rents)
		x.climb(r.Stride, m.Alone)
	} else {
		m.Memory.Shadows = nil
		bound = max(bound, closeBound(ctx, s, r.Rents, math.IsInf(bound, 0)))
	}
	if !math.IsInf(bound, 0) {
		reply.Bound = &bound
	}
	return reply, ctx.Err()
}

// suggestRents is a little under what a part costs to keep, where most rents end up: the bound is then that of echelon costs.
func suggestRents(s *shop.Shop, firsts []int) [][]float32 {
	const under = 0.87
	rents := make([][]float32, len(s.Ends))
	for l, e := range s.Ends {
		if e.Side == chain.Maker && firsts[l] == l {
			rents[l] = slices.Repeat([]float32{series.Single(model.Coarse(under * s.Items[e.Item].HoldingCost))}, s.Periods)
		}
	}
	return rents
}

// closeBound is the planner's own bound at the rents, which keeps to the capacity and is mostly the higher for it.
// A large shop's takes long, and is worked out only if needed.
func closeBound(ctx context.Context, s *shop.Shop, rents [][]float32, needed bool) float64 {
	// So many nodes gain most of what a full search would, in a tenth of its time.
	const nodes = 400
	k, unmoved := planner.Task{Conditions: make([]message.Conditions, len(s.Ends)), Nodes: nodes}, 0.0
	for l, e := range s.Ends {
		prices := ascent.Prices(rents[l])
		k.Conditions[l].Price = prices
		unmoved += k.Conditions[l].Charges(e.Side, e.Required)
	}
	switch {
	case s.Size() <= planner.ExactSize:
		return planner.Search(ctx, s, &k, nil, nil).Bound - unmoved
	case needed:
		return planner.Relax(ctx, s, &k) - unmoved
	}
	return math.Inf(-1)
}
