package dates

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"parley/engine/internal/model"
	"parley/engine/network/internal/link"
	"parley/engine/network/internal/seq"
)

// coordinating is the synchronous method of Luh et al., in which the
// auctioneer updates every link's price. Schedules jump where prices are
// straight lines, so ours steepen around a target date, as in an augmented
// Lagrangian, and firm up over a pass of rounds. Each pass starts from the best
// deal with one award changed.
type coordinating struct{ *Negotiation }

func (n coordinating) Open(ctx context.Context, messenger *model.Messenger) error {
	if err := n.openBids(ctx, messenger); err != nil {
		return err
	}
	gap := seq.Sum(n.Bids.Costs) / leastStake
	if n.Best != nil {
		gap = max(gap, n.Best.Weight()/leastStake, n.Best.Weight()-seq.Sum(n.Bids.Costs))
	}
	n.stiffen(gap)
	return n.notify(ctx, messenger, link.Request{}, n.Links)
}

// Agreeing is taken to cost at least one part in leastStake of a plan.
const leastStake = 16

// stiffen sets the opening stiffness by the Polyak step: the cost of agreeing over the squared
// days apart. It is taken several times over, or a pass would end before the bids meet.
func (n coordinating) stiffen(gap float64) {
	apart := 0.0
	for i := range n.Links {
		if l := &n.Links[i]; l.Wanted {
			apart += float64(1 + max(0, l.Late())*max(0, l.Late()))
		}
	}
	n.Stiffness = 6 * gap / apart
	n.soften(1)
}

// soften gives every link a share of the opening stiffness.
func (n coordinating) soften(share float64) {
	for i := range n.Links {
		n.Links[i].Stiffness = share * n.Rules.Number("steepness") * n.Stiffness
		n.Links[i].Temper()
	}
}

func (n coordinating) Round(ctx context.Context, messenger *model.Messenger) (string, error) {
	before := n.Links.Bare()
	probed, err := n.bids(ctx, messenger, n.Rules.Seed)
	if err != nil {
		return "", err
	}
	keep, err := n.attempt(ctx, messenger)
	if err != nil {
		return "", err
	}
	n.adjust()
	n.reaward(probed)
	n.Links = n.Links.Bare()
	n.NoteMoves(before)
	return n.Spent(n.Rules.Whole("rounds")), n.notify(ctx, messenger, link.Request{Keep: keep}, n.Links)
}

// bids gathers a round's bids, with quotes for the parts that it returns. It starts a pass if one is due.
func (n coordinating) bids(ctx context.Context, messenger *model.Messenger, seed uint64) (probed []link.Links, err error) {
	pass := n.Rules.Whole("pass")
	into := (n.Age - 1) % pass
	if into == 0 && n.Age > 1 && n.Best != nil {
		dice := rand.New(rand.NewPCG(seed, uint64(n.Now)<<32+uint64(n.Age)))
		if err := n.restart(ctx, messenger, dice); err != nil {
			return nil, err
		}
	}
	if n.Age <= pass || into >= 3 {
		probed = n.probe()
	}
	return probed, n.gather(ctx, messenger, n.Effort())
}

// restart goes back to the best deal with soft prices, and gives a part or two
// to another source, since awards that are good only together are never
// reached one at a time.
func (n coordinating) restart(ctx context.Context, messenger *model.Messenger, dice *rand.Rand) error {
	for i := range n.Links {
		l, best := &n.Links[i], &n.Best.Links[i]
		l.Awarded = best.Awarded
		if l.TargetHeld == link.Free {
			l.Target = float64(best.Promised+best.Requested) / 2
		}
		if l.PriceHeld == link.Free {
			l.Price = best.Price
		}
	}
	n.Links.Obey()
	// With a good deal in hand, a pass can afford to start more gently.
	n.soften(0.5)
	if parts := n.contested(); len(parts) > 0 {
		part := parts[dice.IntN(len(parts))]
		old := part.Winner()
		rival := &part[dice.IntN(len(part)-1)]
		if rival == old {
			rival = &part[len(part)-1]
		}
		rival.Follow(old)
		part.Award(rival)
		// Half the time the loser gets one of the winner's other parts in return.
		if dice.IntN(2) == 0 {
			dice.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
			for _, other := range parts {
				k := slices.IndexFunc(other, func(l link.Link) bool { return l.Supplier == old.Supplier && !l.Awarded })
				if w := other.Winner(); k >= 0 && w != rival && w.Supplier == rival.Supplier {
					other[k].Follow(w)
					other.Award(&other[k])
					break
				}
			}
		}
		n.Links.Spread()
	}
	_, err := n.ask(ctx, messenger, link.Request{Kind: link.KindNotice, Return: true}, nil, nil)
	return err
}

// contested lists the parts that are made and whose award may still change.
func (n coordinating) contested() []link.Links {
	return slices.DeleteFunc(n.Links.Parts(), func(part link.Links) bool { return !part.Contested() || !part.Winner().Wanted })
}

// probe asks for quotes on the next few contested parts, and on all that feeds them.
func (n coordinating) probe() []link.Links {
	parts := n.contested()
	count := min(len(parts), max(2, len(parts)/3))
	var probed []link.Links
	for k := range count {
		part := parts[(n.Age*count+k)%len(parts)]
		for i := range part {
			part[i].Probe = true
		}
		probed = append(probed, part)
	}
	asked := make(map[string]bool)
	for i := range n.Links {
		l := &n.Links[i]
		l.Probe = l.Probe || asked[l.Order]
		asked[l.Name] = l.Probe
	}
	return probed
}

// adjust moves the prices. One steepens while its part is late, to no less than
// the price that presses on the order which waits for it, and eases otherwise.
func (n coordinating) adjust() {
	step, firming := n.Rules.Number("step"), n.Rules.Number("firming")
	index := n.Links.Index()
	for _, part := range n.Links.Parts() {
		winner := part.Winner()
		if winner.Wanted || winner.Probe {
			if winner.Late() > 0 {
				winner.Stiffness *= firming
				if fed := index[winner.Order]; fed != nil {
					winner.Stiffness = max(winner.Stiffness, fed.Stiffness)
				}
			} else {
				winner.Stiffness /= math.Sqrt(firming)
			}
			winner.Adjust(step)
		}
		for i := range part {
			if l := &part[i]; l != winner {
				l.Follow(winner)
			}
		}
	}
}

// reaward gives probed parts to cheaper sources, the largest saving first. A
// quote assumes that the supplier's other orders stay, so each supplier wins or
// loses one part a round at most.
func (n coordinating) reaward(probed []link.Links) {
	touched := make(map[string]bool)
	for {
		var from link.Links
		var to *link.Link
		most := 0.0
		for _, part := range probed {
			held, known := n.Links.Worth(part.Winner())
			rival, worth := n.Links.Cheapest(part)
			if known && part.Contested() && held-worth > most && !touched[rival.Supplier] && !touched[part.Winner().Supplier] {
				from, to, most = part, rival, held-worth
			}
		}
		if to == nil {
			n.Links.Spread()
			return
		}
		touched[to.Supplier], touched[from.Winner().Supplier] = true, true
		from.Award(to)
	}
}

func (n coordinating) Finish(ctx context.Context, messenger *model.Messenger) error {
	return n.refine(ctx, messenger)
}
