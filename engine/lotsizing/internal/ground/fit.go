package ground

import (
	"context"
	"slices"

	"parley/engine/internal/bargain"
	"parley/engine/internal/bargain/mediator"
	"parley/engine/internal/model"
	"parley/engine/lotsizing/internal/book"
	"parley/engine/lotsizing/internal/chain"
	"parley/engine/lotsizing/internal/message"
	"parley/engine/lotsizing/internal/series"
)

// fitTurns is the most turns of one company. A draft that needs more is seldom worth its price.
const fitTurns = 8

// How closely a customer keeps to its orders, as a bargaining task's pull: on
// the draft's own links, on others, and where its own deliveries have changed.
// The last goes round, since it cannot know which suits its supplier.
const drafted, undisturbed = 0.5, 0.9

var disturbed = []float64{0.1, 0.6, 0.25}

// grip is how much of a draft holds while it is fitted. It goes round from one draft to the next.
type grip int

const (
	// ceilings only keeps the customers from taking anything sooner than the draft has it.
	ceilings grip = iota
	// rhythm keeps empty what the draft leaves empty, and additions also keeps the deliveries that it adds.
	rhythm
	additions
)

var grips = []grip{additions, ceilings, rhythm, ceilings, rhythm}

// Fit runs the closing exchange from a draft, whose quantities give way to everyone's capacity.
func (g *ground) Fit(ctx context.Context, messenger *model.Messenger, given mediator.Draft) (bargain.Terms, error) {
	standing, changes, serial := given.Standing, given.Changes, given.Serial
	draft := standing.With(changes)
	bids := make([]message.Answer, len(g.chain.Companies))
	for c := range bids {
		bids[c].Flows = g.chain.Own(c, draft)
	}
	x := book.NewClosing(g.chain, bids)
	x.Turns, x.Drafts = fitTurns, bids
	clear(x.Due)
	held := grips[serial%len(grips)]
	for l, flow := range changes {
		for t, quantity := range flow {
			if held >= rhythm && quantity == 0 || held == additions && standing[l][t] == 0 {
				x.Fixed[l] = append(x.Fixed[l], message.Cell{Period: t, Quantity: quantity})
			}
		}
		if flow != nil {
			x.Due[g.chain.Ends[l][chain.Maker]], x.Due[g.chain.Ends[l][chain.Taker]] = true, true
		}
	}
	x.Guide = func(end chain.LinkSide) message.Conditions {
		pull, taker := undisturbed, g.chain.Ends[end.Link][chain.Taker]
		moved := func(other chain.LinkSide) bool {
			return other.Side == chain.Maker && !bargain.Same(x.Orders[other.Link], standing[other.Link])
		}
		if changes[end.Link] != nil {
			pull = drafted
		} else if slices.ContainsFunc(g.chain.Seats[taker], moved) {
			pull = disturbed[serial%len(disturbed)]
		}
		// The company turns a pull into a penalty in its own money.
		guide := message.Conditions{Target: draft[end.Link], Penalty: slices.Repeat([]float64{pull}, g.chain.Periods)}
		if held == ceilings && changes[end.Link] != nil {
			guide.Ceiling, guide.Weight = series.Cumulate(draft[end.Link]), slices.Repeat([]float64{1}, g.chain.Periods)
		}
		return guide
	}
	deal, _, err := x.Run(ctx, messenger)
	if deal == nil {
		return nil, err
	}
	if standing.Equal(deal.Flows) {
		// The others would rather not, which is no reason not to ask their price.
		return draft, nil
	}
	return deal.Flows, nil
}
