package ground

import (
	"context"
	"fmt"
	"math"
	"slices"

	"parley/engine/internal/bargain"
	"parley/engine/internal/bargain/mediator"
	"parley/engine/internal/model"
	"parley/engine/pipeline/internal/line"
	"parley/engine/pipeline/internal/protocol"
)

// One short pass of the market's kind. Penalties and steps are in Rates.
const (
	firstPenalty, lastPenalty = 0.15, 3.0
	rise                      = 1.3
	priceStep                 = 0.15
	nodes                     = 2
)

// ownRounds is how long each offer is for its sender's wish alone.
const ownRounds = 2

// forbidding is a penalty at which a company takes up all the imbalance that it can and makes none of its
// own. At a lower one the others would trade among themselves, and the drafter be paid for their gains.
const forbidding = 1e4

// Balance lets the movable companies answer the draft in turn, until their flows balance it. They send flows alone.
func (g *ground) Balance(ctx context.Context, messenger *model.Messenger, _, draft bargain.Terms, movable []int) (bargain.Terms, error) {
	plan, _, err := g.pass(ctx, messenger, g.plan(draft), movable, nil, forbidding, forbidding*rise*rise)
	if err != nil {
		return nil, err
	}
	if plan == nil {
		plan = g.absorb(g.plan(draft), movable)
	}
	if plan == nil {
		return nil, ctx.Err()
	}
	return g.terms(plan), nil
}

// Fit has the others answer a draft under prices and a rising penalty, so that whoever minds least gives
// way. Every other draft gives way too, since one kept whole asks too much where products contend for the line.
// At first the others answer only in the periods that a draft changes. Otherwise whoever spoke
// first would pay for its own wish, and the rest have theirs for nothing in the same offer.
func (g *ground) Fit(ctx context.Context, messenger *model.Messenger, given mediator.Draft) (bargain.Terms, error) {
	standing, changes, serial := given.Standing, given.Changes, given.Serial
	draft := standing.With(changes)
	before, plan := g.plan(standing), g.plan(draft)
	var others, drafters []int
	for c := range plan {
		if plan[c].Distance(before[c]) > 0 {
			drafters = append(drafters, c)
		} else if !slices.Contains(given.Spared, c) {
			others = append(others, c)
		}
	}
	var open []line.Run
	if g.rules.Round <= ownRounds {
		open = changed(changes, standing)
	}
	yields := serial%2 == 1 && open == nil
	if yields {
		others = append(others, drafters...)
	}
	plan, price, err := g.pass(ctx, messenger, plan, others, open, firstPenalty, lastPenalty)
	if plan == nil {
		return draft, err
	}
	if yields {
		g.Price = price
	}
	return g.terms(plan), nil
}

// changed lists the periods in which some flow is not the standing one.
func changed(changes, standing bargain.Terms) (periods []line.Run) {
	for t := range standing[0] {
		for l, row := range changes {
			if row != nil && !bargain.Near(row[t], standing[l][t]) {
				periods = append(periods, line.Run{Start: t, End: t + 1})
				break
			}
		}
	}
	return periods
}

// pass returns a balanced plan, or nil, and the prices that it came to. open, unless nil, is the periods in which flows may move.
func (g *ground) pass(ctx context.Context, messenger *model.Messenger, plan line.Plan, movable []int, open []line.Run, first, last float64) (line.Plan, line.Grid, error) {
	load, price := g.line.Load(plan), g.Price.Clone()
	for penalty := first; penalty < last && g.line.Check(plan) != nil; penalty *= rise {
		for _, c := range movable {
			posting := &protocol.Posting{Price: price, Gap: g.line.Gap(load, c, plan[c], nil), Penalty: penalty * g.Rate}
			a, err := model.Ask[protocol.Answer](ctx, messenger, c, protocol.Request{Kind: protocol.AskBid, Posting: posting, Flow: plan[c], Open: open, Nodes: nodes})
			if err != nil {
				return nil, nil, err
			}
			if company := &g.line.Companies[c]; !a.Fits(g.line, protocol.AskBid) || g.line.CheckFlows(company, a.Flow) != nil {
				return nil, nil, fmt.Errorf("%s: %w", company.Name, protocol.ErrMalformed)
			}
			load.Add(&g.line.Companies[c], plan[c], -1)
			load.Add(&g.line.Companies[c], a.Flow, 1)
			plan[c] = a.Flow
		}
		for p := range price {
			for t := range price[p] {
				excess := load.Excess(p, t)
				price[p][t] = float64(float32(price[p][t] - priceStep*g.Rate*excess/max(math.Abs(excess), g.Size)))
			}
		}
	}
	if g.line.Check(plan) != nil {
		plan = g.line.Level(plan, g.holding(plan, movable))
	}
	return plan, price, nil
}

// holding fixes the flows of all but the movable companies.
func (g *ground) holding(plan line.Plan, movable []int) line.Fixed {
	fixed := line.Fixed{Holds: make([][]line.Cell, len(plan))}
	for c := range plan {
		if slices.Contains(movable, c) {
			continue
		}
		for p := range plan[c] {
			for t, flow := range plan[c][p] {
				fixed.Holds[c] = append(fixed.Holds[c], line.Cell{Product: p, Period: t, Value: flow})
			}
		}
	}
	return fixed
}

// absorb is the last resort: one company takes up the whole change, if the rules let it.
func (g *ground) absorb(draft line.Plan, movable []int) line.Plan {
	load := g.line.Load(draft)
	for _, c := range movable {
		plan := slices.Clone(draft)
		plan[c] = g.line.Gap(load, c, draft[c], nil)
		if g.line.Check(plan) == nil {
			return plan
		}
	}
	return nil
}
