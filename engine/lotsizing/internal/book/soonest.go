package book

import (
	"context"
	"slices"

	"parley/engine/internal/model"
	"parley/engine/lotsizing/internal/chain"
	"parley/engine/lotsizing/internal/message"
	"parley/engine/lotsizing/internal/series"
)

// heedLeadTimes exchanges orders again, with each customer making to order until its parts could come sooner.
// A search would find that one lot at a time. If some company's rules forbid it, they order as they did before.
func (x *Closing) heedLeadTimes(ctx context.Context, messenger *model.Messenger) (agreed bool, obstacle string, err error) {
	if err := x.passSoonest(ctx, messenger); err != nil {
		return false, "", err
	}
	for _, x.soonest = range [][]int{x.soonest, nil} {
		x.Due, x.Drafts = slices.Repeat([]bool{true}, len(x.Due)), make([]message.Answer, len(x.Due))
		x.Orders = series.Table(len(x.Links), x.Periods)
		if agreed, obstacle, err = x.Exchange(ctx, messenger); agreed || err != nil {
			break
		}
	}
	return agreed, obstacle, err
}

// passSoonest repeats until nothing changes. The periods only rise, and end with the horizon.
func (x *Closing) passSoonest(ctx context.Context, messenger *model.Messenger) error {
	x.soonest = make([]int, len(x.Links))
	for changed := true; changed; {
		replies, err := askAll(ctx, messenger, x.Chain, message.AskSoonest, func(c int, r *message.Request) { r.Soonest = x.ownSoonest(c) })
		if err != nil {
			return err
		}
		changed = false
		for c, reply := range replies {
			for n, end := range x.Seats[c][:min(len(x.Seats[c]), len(reply.Soonest))] {
				if first := min(reply.Soonest[n], x.Periods); end.Side == chain.Maker && first > x.soonest[end.Link] {
					x.soonest[end.Link], changed = first, true
				}
			}
		}
	}
	return nil
}

// ownSoonest is a company's part of soonest, or nil.
func (x *Closing) ownSoonest(c int) (own []int) {
	if x.soonest == nil {
		return nil
	}
	for _, end := range x.Seats[c] {
		own = append(own, x.soonest[end.Link])
	}
	return own
}
