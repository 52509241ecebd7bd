package book

import (
	"context"
	"math"
	"slices"

	"parley/engine/internal/model"
	"parley/engine/lotsizing/internal/message"
	"parley/engine/lotsizing/internal/series"
)

// Deal is what a closing exchange reached, as the companies report it.
type Deal struct {
	// Flows is by link; Costs and Burdens are by company.
	Flows   [][]float64 `json:"flows"`
	Costs   []float64   `json:"costs"`
	Burdens []float64   `json:"burdens"`
	// Tags, by company, are the market's names for the setups.
	Tags []string `json:"tags,omitempty"`
}

func (d *Deal) Tradeoff() model.Tradeoff {
	return model.Tradeoff{Cost: series.Sum(d.Costs), Unfairness: model.Unfairness(d.Burdens)}
}

// Badness is the cost, plus a charge on the burdens' distance from their mean.
// Unlike unfairness, that distance does not fall when all burdens grow.
func (d *Deal) Badness(evenness float64) float64 {
	total, mean := series.Sum(d.Costs), series.Sum(d.Burdens)/float64(len(d.Burdens))
	for _, burden := range d.Burdens {
		total += evenness * math.Abs(burden-mean)
	}
	return total
}

// Preference reports whether a fresh deal should replace the one held.
type Preference func(fresh, held *Deal) bool

func Cheaper(fresh, held *Deal) bool {
	return series.Sum(fresh.Costs) < series.Sum(held.Costs)*(1-series.Slack)
}

// Doomed reports whether, going by what they report, some company would rather
// have the fallback than the deal with its side payment. That matters with stakes.
func (b *Book) Doomed(d *Deal) bool {
	if !b.Rules.Stakes || b.Fallback == nil {
		return false
	}
	for c, cost := range d.Costs {
		if b.Score(d, c) < -series.Slack*cost {
			return true
		}
	}
	return false
}

// Score is what a company reportedly gains over the fallback, side payment included.
func (b *Book) Score(d *Deal, c int) float64 {
	companies := float64(len(d.Costs))
	switch b.Rules.Choice("payments") {
	case "gains", "bargained":
		return b.Saving(d) / companies
	case "burdens":
		return b.Fallback.Costs[c] - d.Costs[c] + d.Burdens[c] - series.Sum(d.Burdens)/companies
	}
	return b.Fallback.Costs[c] - d.Costs[c]
}

func (b *Book) Saving(d *Deal) float64 { return series.Sum(b.Fallback.Costs) - series.Sum(d.Costs) }

// Holds reports whether there is a deal in hand that keeps to everyone's pins.
func (b *Book) Holds(exchange *Closing) bool {
	if b.InHand == nil || slices.ContainsFunc(b.Bids, func(bid message.Answer) bool { return bid.Disowns }) {
		return false
	}
	for l, cells := range exchange.Fixed {
		for _, c := range cells {
			if !series.Near(b.InHand.Flows[l][c.Period], c.Quantity) {
				return false
			}
		}
	}
	return true
}

// Try runs a closing exchange, and takes its deal in hand if that is preferred
// or the only one that keeps to the pins. Without a deal it gives the obstacle.
func (b *Book) Try(ctx context.Context, messenger *model.Messenger, exchange *Closing, prefers Preference) (taken bool, obstacle string, err error) {
	fresh, obstacle, err := b.closeOrMend(ctx, messenger, exchange)
	if err != nil || fresh == nil {
		return false, obstacle, err
	}
	b.Note(fresh.Tradeoff())
	if b.Holds(exchange) && !prefers(fresh, b.InHand) {
		return false, "", nil
	}
	return true, "", b.Keep(ctx, messenger, fresh)
}

// closeOrMend runs an exchange. Over a long horizon counter-offers that have not agreed in a few turns seldom
// do, so unless pins are in the way the suppliers then fill the orders as they come, and the overloads are mended.
func (b *Book) closeOrMend(ctx context.Context, messenger *model.Messenger, exchange *Closing) (*Deal, string, error) {
	const turns = 8
	if b.Chain.FewPeriods() || len(exchange.Pins) > 0 || b.Rules.AsPublished() {
		return exchange.Run(ctx, messenger)
	}
	exchange.Turns = turns
	fresh, obstacle, err := exchange.Run(ctx, messenger)
	if fresh != nil || err != nil {
		return fresh, obstacle, err
	}
	insisting := NewClosing(b.Chain, b.Bids)
	insisting.Insist, insisting.brief = true, true
	fresh, _, err = insisting.Run(ctx, messenger)
	return fresh, obstacle, err
}

// Keep takes the last exchange's deal in hand.
func (b *Book) Keep(ctx context.Context, messenger *model.Messenger, fresh *Deal) error {
	b.InHand = fresh
	for c := range b.Bids {
		b.Bids[c].Disowns = false
	}
	_, err := b.AskAll(ctx, messenger, message.TellKeep, nil)
	return err
}

// Note adds a deal to the plot. When that is full, the dearest makes room.
func (b *Book) Note(seen model.Tradeoff) {
	const most = 60
	if slices.Contains(b.Deals, seen) {
		return
	}
	b.Deals = slices.Clone(b.Deals)
	if len(b.Deals) == most {
		dearest := 0
		for n, d := range b.Deals {
			if d.Cost > b.Deals[dearest].Cost {
				dearest = n
			}
		}
		b.Deals = slices.Delete(b.Deals, dearest, dearest+1)
	}
	b.Deals = append(b.Deals, seen)
}

// Conclude runs a last closing exchange and agrees on the better of its deal and the one in hand.
func (b *Book) Conclude(ctx context.Context, messenger *model.Messenger, exchange *Closing, prefers Preference) (model.Report, error) {
	taken, obstacle, err := b.Try(ctx, messenger, exchange, prefers)
	switch {
	case err != nil:
		return model.Report{}, err
	case taken:
		return b.Agree(ctx, messenger, "the last bids, placed as firm orders, settled every delivery")
	case !b.Holds(exchange):
		report := b.Stop(model.NoDeal, obstacle)
		report.Best, report.Held = nil, nil
		return report, nil
	case b.Fallback != nil && b.InHand.Tradeoff() == b.Fallback.Tradeoff():
		return b.Agree(ctx, messenger, "no deal that came up was better than not negotiating")
	}
	return b.Agree(ctx, messenger, "the companies took the best deal that had come up")
}

// Agree makes the deal in hand the deal.
func (b *Book) Agree(ctx context.Context, messenger *model.Messenger, reason string) (model.Report, error) {
	bids, err := b.AskAll(ctx, messenger, message.TellDeal, nil)
	if err != nil {
		return model.Report{}, err
	}
	b.Bids, b.Agreed = bids, true
	return b.Stop(model.Agreed, reason), nil
}
