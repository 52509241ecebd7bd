package dates

import (
	"cmp"
	"context"

	"parley/engine/internal/model"
	"parley/engine/network/internal/link"
)

// This file holds what the two methods with prices share.

// The bound gets a few steps at the opening, which must be quick, and enough to level out at the end.
const firstBoundSteps, lastBoundSteps = 4, 32

func (n *Negotiation) Effort() float64 { return n.Rules.Number("effort") }

// openBids takes a tender as the first deal, and its awards as the first awards.
// Then it gathers the opening bids, at the last cycle's prices.
func (n *Negotiation) openBids(ctx context.Context, messenger *model.Messenger) error {
	if err := n.loosenContracts(ctx, messenger); err != nil {
		return err
	}
	t, err := n.firstDeal(ctx, messenger)
	if err != nil {
		return err
	}
	n.Links = t.Links.Bare()
	if _, err := n.ask(ctx, messenger, link.Request{Kind: link.KindNotice, Keep: n.Consider(t)}, n.Links, nil); err != nil {
		return err
	}
	if err := n.gather(ctx, messenger, 2*n.Effort()); err != nil {
		return err
	}
	n.aim()
	return n.raiseBound(ctx, messenger, firstBoundSteps)
}

// aim puts the free targets between the bids.
func (n *Negotiation) aim() {
	for i := range n.Links {
		if l := &n.Links[i]; l.TargetHeld == link.Free {
			l.Target = float64(l.Promised+l.Requested) / 2
			l.Temper()
		}
	}
}

// loosenContracts moves a contract to a later day where the customer, asked
// with no price on the part, does not want it sooner. No supplier minds that.
func (n *Negotiation) loosenContracts(ctx context.Context, messenger *model.Messenger) error {
	if n.Now == 0 {
		return nil
	}
	t := n.NewTrial(n.Links)
	for i := range t.Links {
		t.Links[i].Price, t.Links[i].Stiffness = 0, 0
	}
	if err := n.try(ctx, messenger, t, link.Request{Start: link.FromBid, Effort: n.Effort()}, nil); err != nil {
		return err
	}
	for i := range n.Links {
		if l := &n.Links[i]; l.Contract != nil && t.Links[i].Requested > *l.Contract {
			l.Contract = new(t.Links[i].Requested)
		}
	}
	return nil
}

// gather asks every company for its bids at the current prices.
func (n *Negotiation) gather(ctx context.Context, messenger *model.Messenger, effort float64) error {
	answers, err := n.ask(ctx, messenger, link.Request{Kind: link.KindBid, Effort: effort}, n.Links, nil)
	if err != nil {
		return err
	}
	n.Bids = n.NewTrial(nil)
	n.Bids.hear(answers)
	for _, a := range answers {
		n.Links.Hear(*a, false)
	}
	n.Links.Obey()
	return nil
}

// attempt reports whether the current bids, once repaired, are the best deal yet.
func (n *Negotiation) attempt(ctx context.Context, messenger *model.Messenger) (best bool, err error) {
	t, err := n.repaired(ctx, messenger)
	if err != nil {
		return false, err
	}
	return n.Consider(t), nil
}

// repaired makes a plan of the current bids, at half a bid's effort. A plan that comes close gets to use its slack.
func (n *Negotiation) repaired(ctx context.Context, messenger *model.Messenger) (*Trial, error) {
	t, effort := n.NewTrial(n.Links), 0.5*n.Effort()
	if err := n.repair(ctx, messenger, t, effort); err != nil {
		return nil, err
	}
	return t, n.useSlack(ctx, messenger, t, effort)
}

// useSlack gives the days between promise and request to each side in turn, if the plan comes close to the best.
func (n *Negotiation) useSlack(ctx context.Context, messenger *model.Messenger, t *Trial, effort float64) error {
	// Slack rarely saves more than a fifth.
	const within = 1.25
	for _, to := range []side{suppliers, customers} {
		if t.flaw() != nil || n.Best != nil && t.Weight() > within*n.Best.Weight() {
			break
		}
		if err := n.settle(ctx, messenger, t, to, link.Request{Effort: effort}); err != nil {
			return err
		}
	}
	return nil
}

// refine gives the best deal a longer search, and the bound one too.
func (n *Negotiation) refine(ctx context.Context, messenger *model.Messenger) error {
	if n.published() {
		return n.repairOnce(ctx, messenger)
	}
	if n.Best == nil {
		return nil
	}
	t, start := n.NewTrial(n.Best.Links), link.FromDeal
	for i := range t.Links {
		// The best deal keeps to the pins, so their days lie within its slack.
		t.Links[i].TargetHeld = n.Links[i].TargetHeld
		if t.Links[i].TargetHeld == link.Pinned {
			t.Links[i].Target = n.Links[i].Target
		}
	}
	for _, to := range []side{suppliers, customers, suppliers, customers} {
		if err := n.settle(ctx, messenger, t, to, link.Request{Start: start, Effort: 4 * n.Effort()}); err != nil {
			return err
		}
		start = ""
	}
	if err := n.notify(ctx, messenger, link.Request{Keep: n.Consider(t)}, nil); err != nil {
		return err
	}
	return n.raiseBound(ctx, messenger, lastBoundSteps)
}

// NoteMoves records how the prices differ from what they were.
func (n *Negotiation) NoteMoves(before link.Links) {
	for i := range n.Links {
		l := &n.Links[i]
		if l.Wanted && l.Price != before[i].Price {
			n.Moves = append(n.Moves, priceMove{l.Name, before[i].Price})
		}
		if l.Wanted && !before[i].Awarded {
			n.Switches = append(n.Switches, l.Name)
		}
	}
}

// polishing serves a network without links, where there is nothing to
// negotiate and each round is a longer search by every company.
type polishing struct{ *Negotiation }

// SearchRounds is how many rounds a method spends on searching alone, unless the last two have gained much.
const SearchRounds = 12

func (n polishing) Open(ctx context.Context, messenger *model.Messenger) error {
	t, err := n.firstDeal(ctx, messenger)
	if err != nil {
		return err
	}
	n.Bids = t
	return n.notify(ctx, messenger, link.Request{Keep: n.Consider(t), Return: true}, nil)
}

func (n polishing) Round(ctx context.Context, messenger *model.Messenger) (string, error) {
	answers, err := n.ask(ctx, messenger, link.Request{Kind: link.KindPolish, Start: link.FromDeal, Pass: n.Age, Effort: n.Effort()}, nil, nil)
	if err != nil {
		return "", err
	}
	n.Bids = n.NewTrial(nil)
	n.Bids.hear(answers)
	bound, stop := 0.0, ""
	for _, a := range answers {
		bound += a.Bound
		if a.Searched {
			stop = SearchedOut
		}
	}
	n.Prove(bound)
	if err := n.notify(ctx, messenger, link.Request{Keep: n.Consider(n.Bids), Return: true}, nil); err != nil {
		return "", err
	}
	limit := n.Rules.Whole("rounds")
	if n.Gained < n.Age-1 {
		limit = min(limit, SearchRounds)
	}
	return cmp.Or(n.Spent(limit), stop), nil
}

func (polishing) Finish(context.Context, *model.Messenger) error { return nil }
