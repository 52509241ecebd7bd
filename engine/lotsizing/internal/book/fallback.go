package book

import (
	"context"
	"math/rand/v2"
	"slices"

	"parley/engine/internal/model"
	"parley/engine/lotsizing/internal/chain"
	"parley/engine/lotsizing/internal/cooling"
	"parley/engine/lotsizing/internal/message"
	"parley/engine/lotsizing/internal/quotes"
	"parley/engine/lotsizing/internal/series"
)

// fallBack closes from the opening bids, in the first of these ways that gives a deal. Small companies exchange
// counter-offers. Suppliers fill the orders as they come, and the overloads are mended. All make to order. They
// mend for much longer.
func (b *Book) fallBack(ctx context.Context, messenger *model.Messenger) (*Deal, error) {
	ways := []func(*Closing){
		func(x *Closing) { x.Turns = fallbackTurns(b.Chain) },
		func(x *Closing) { x.Insist, x.brief = true, true },
		b.toOrder,
		func(x *Closing) { x.Insist = true },
	}
	if b.Large || model.Hurried(ctx) {
		ways = ways[1:]
	}
	for _, way := range ways {
		exchange := NewClosing(b.Chain, b.Bids)
		exchange.unpinned = true
		way(exchange)
		if d, _, err := exchange.Run(ctx, messenger); d != nil || err != nil {
			return d, err
		}
	}
	return nil, nil
}

// toOrder has every company take just what making to order does, and plan the rest as well as it quickly can.
func (b *Book) toOrder(x *Closing) {
	x.Orders = slices.Clone(b.Required)
	if b.Large {
		x.Insist, x.brief, x.persist, x.soonest = true, true, true, slices.Repeat([]int{b.Chain.Periods}, len(b.Chain.Links))
		return
	}
	x.Guide, x.Turns = func(end chain.LinkSide) message.Conditions { return message.Conditions{Firm: b.Required[end.Link]} }, 1
}

// fallbackTurns gives the paper's few periods all their turns. Each counter-offer takes several searches,
// whose time grows steeply with the periods, and an exchange that has not agreed in a few turns seldom does.
func fallbackTurns(ch *chain.Chain) int {
	const fewTurns = 4
	if ch.FewPeriods() {
		return mostTurns
	}
	return fewTurns
}

// Quoters has every company take up its plan for a search by quotes. It returns the search, how many items and
// periods it has to decide, and what is at stake in one lot.
func (x *Closing) Quoters(ctx context.Context, messenger *model.Messenger, standing bool, random *rand.Rand) (search *quotes.Search, size, scale float64, err error) {
	replies, err := askAll(ctx, messenger, x.Chain, message.AskQuoter, func(c int, r *message.Request) {
		r.Standing, r.Unpinned = standing, x.unpinned
		for _, end := range x.Seats[c] {
			r.Conditions = append(r.Conditions, message.Conditions{Fixed: x.Fixed[end.Link]})
		}
	})
	stake, lots := 0.0, 0
	for _, reply := range replies {
		size += float64(max(1, reply.Quoter.Items) * x.Periods)
		stake, lots = stake+reply.Quoter.Stake, lots+reply.Quoter.Lots
	}
	return quotes.New(x.Chain, messenger, random), size, cooling.Scale(stake, lots), err
}

// Orders ends a run of passes. Each company makes a draft of its plan, or of the best that it put aside, and the result is what they order.
func Orders(ctx context.Context, messenger *model.Messenger, ch *chain.Chain, best bool) ([][]float64, error) {
	replies, err := askAll(ctx, messenger, ch, message.AskOrders, func(_ int, r *message.Request) { r.Best = best })
	orders := series.Table(len(ch.Links), ch.Periods)
	for c, reply := range replies {
		for n, end := range ch.Seats[c] {
			if end.Side == chain.Taker {
				orders[end.Link] = reply.Flows[n]
			}
		}
	}
	return orders, err
}

// mend searches by quotes until the drafts overload nobody, and no longer. It starts cool, so as to change little,
// and warms up while that fails.
func (x *Closing) mend(ctx context.Context, messenger *model.Messenger) (mended bool, err error) {
	const (
		firstHeat, warming, sweepsEachRun = cooling.Warm / 16, 2, 30
		// mostWork is about two seconds, and fewestSweeps lets the strain of an overload grow beyond any cost.
		mostWork, fewestSweeps = 2_000_000, 60
		// A brief search may stop after briefWork, once it has had the sweeps that mend most chains.
		briefWork, usualSweeps = 300_000, 150
	)
	search, size, scale, err := x.Quoters(ctx, messenger, false, rand.New(rand.NewPCG(0, 0)))
	if err != nil {
		return false, err
	}
	search.Urgent, search.Short = true, true
	for hot, sweeps := firstHeat, 0.0; search.Short; hot = min(warming*hot, cooling.Hot) {
		if search.Work > mostWork && sweeps >= fewestSweeps || x.brief && search.Work > briefWork && sweeps >= usualSweeps {
			return false, nil
		}
		for done := 0.0; done < 1 && search.Short; done += cooling.Stride / sweepsEachRun {
			if err := search.Pass(ctx, scale*cooling.Heat(hot, size, done), cooling.Stride); err != nil {
				return false, err
			}
		}
		sweeps += sweepsEachRun
	}
	if x.Orders, err = Orders(ctx, messenger, x.Chain, false); err != nil {
		return false, err
	}
	x.Drafts, err = askAll(ctx, messenger, x.Chain, message.AskFill, func(c int, r *message.Request) { r.Flows = x.Own(c, x.Orders) })
	return err == nil && !slices.ContainsFunc(x.Drafts, func(draft message.Answer) bool { return draft.Short || draft.Stuck }), err
}
