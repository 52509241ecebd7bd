package book

import (
	"context"
	"fmt"
	"slices"

	"parley/engine/internal/model"
	"parley/engine/lotsizing/internal/chain"
	"parley/engine/lotsizing/internal/message"
	"parley/engine/lotsizing/internal/series"
	"parley/engine/view"
)

// mostTurns of one company end a closing exchange that finds no agreement.
const mostTurns = 60

// Each refusal multiplies a period's weight, so that an old one outweighs all
// fresh ones within a few turns. The cap keeps the planner's numbers in range.
const weightGrowth, mostWeight = 1.5, 1e4

// Closing reaches exact agreement by messages alone. Customers first, each
// company plans for the firm orders that it has, and passes its own orders
// upstream. A supplier that cannot fill an order answers with the nearest
// flows that it can. They become its customer's ceilings, and every refusal
// makes that period weigh more with both, until one of them finds a way.
type Closing struct {
	*chain.Chain
	// Guide gives the prices that steer a taker's orders; nil for none.
	Guide    func(chain.LinkSide) message.Conditions
	unpinned bool
	// Rhythm, if set, has takers order only in the periods of that plan.
	Rhythm message.Rhythm
	// Turns is the most that one company gets.
	Turns int
	// Insist has suppliers fill every order at once, even if that overloads them, and mends that afterwards.
	Insist bool
	// brief shortens the mending, and persist has a company try hard not to need it.
	brief, persist bool
	// soonest, by link, is nil until orders have come sooner than lead times allow.
	soonest []int

	// The rest is by link. fixed are the cells that either end or the auctioneer holds.
	Fixed            [][]message.Cell
	Orders           [][]float64
	ceilings, weight [][]float64
	// Due marks the companies that must plan again, and drafts has their last answers.
	Due    []bool
	Drafts []message.Answer
	// Pins names everything that is held, for when there is no agreement.
	Pins []pinned
}

// pinned is a pin in words, with the companies whose plans it binds.
type pinned struct {
	words     string
	companies [2]int
}

// NewClosing starts from the companies' bids, and from what they hold of them.
func NewClosing(ch *chain.Chain, bids []message.Answer) *Closing {
	x := &Closing{
		Chain: ch, Turns: mostTurns, Fixed: make([][]message.Cell, len(ch.Links)), Orders: make([][]float64, len(ch.Links)),
		ceilings: make([][]float64, len(ch.Links)), weight: series.Table(len(ch.Links), ch.Periods),
		Due: slices.Repeat([]bool{true}, len(bids)), Drafts: make([]message.Answer, len(bids)),
	}
	for c, bid := range bids {
		for n, end := range ch.Seats[c] {
			if end.Side == chain.Taker {
				x.Orders[end.Link] = bid.Flows[n]
			}
			if bid.Held != nil {
				for _, held := range bid.Held[n] {
					x.Fix(end.Link, held, ch.Companies[c])
				}
			}
		}
		if bid.HoldsLots {
			x.Pins = append(x.Pins, pinned{ch.Companies[c] + "'s pin on its own lots", [2]int{c, c}})
		}
	}
	return x
}

// Fix binds both ends of a link to a cell.
func (x *Closing) Fix(l int, held message.Cell, whose string) {
	x.Fixed[l] = append(x.Fixed[l], held)
	// Every seat reads the reason, so it leaves out the quantity.
	x.Pins = append(x.Pins, pinned{fmt.Sprintf("%s's pin on %s %s", whose, x.Links[l].Name, x.During(held.Period)), x.Ends[l]})
}

// Run returns the deal, of which each company then has its part as its draft,
// or else what stood in the way.
func (x *Closing) Run(ctx context.Context, messenger *model.Messenger) (*Deal, string, error) {
	if agreed, obstacle, err := x.Exchange(ctx, messenger); !agreed {
		return nil, obstacle, err
	}
	if x.soonest == nil && slices.ContainsFunc(x.Drafts, func(draft message.Answer) bool { return draft.Early }) {
		if agreed, obstacle, err := x.heedLeadTimes(ctx, messenger); !agreed {
			return nil, obstacle, err
		}
	}
	if c := slices.IndexFunc(x.Drafts, func(draft message.Answer) bool { return draft.Short }); c >= 0 {
		if mended, err := x.mend(ctx, messenger); !mended {
			return nil, x.obstacle(c), err
		}
	}
	d := &Deal{Flows: x.Orders}
	for _, draft := range x.Drafts {
		d.Costs, d.Burdens = append(d.Costs, draft.Cost), append(d.Burdens, draft.Burden)
		if draft.Tag != "" {
			d.Tags = append(d.Tags, draft.Tag)
		}
	}
	return d, "", nil
}

// Exchange passes orders and drafts until they agree. If the companies were to insist, some drafts may be short.
func (x *Closing) Exchange(ctx context.Context, messenger *model.Messenger) (agreed bool, obstacle string, err error) {
	order := x.CustomersFirst()
	turns, mutual := make([]int, len(order)), x.Mutual(order)
	for n := 0; slices.Contains(x.Due, true); n = (n + 1) % len(order) {
		c := order[n]
		if !x.Due[c] {
			continue
		}
		if turns[c] == x.Turns {
			return false, x.deadlock(), nil
		}
		r := message.Request{Kind: message.AskDraft, Conditions: x.Conditions(c), Again: turns[c] > 0, Steady: mutual && turns[c] > 1, Rhythm: x.Rhythm, Unpinned: x.unpinned, Insist: x.Insist}
		r.Soonest, r.Persist = x.ownSoonest(c), x.persist
		reply, err := Ask(ctx, messenger, x.Chain, c, r)
		if err != nil {
			return false, "", err
		}
		if reply.Stuck {
			return false, x.obstacle(c), nil
		}
		turns[c]++
		if refused := x.hear(c, reply); refused && !mutual {
			// Its own suppliers can wait until its customers have answered.
			n = -1
		}
	}
	return true, "", nil
}

func (x *Closing) Conditions(c int) []message.Conditions {
	all := make([]message.Conditions, len(x.Seats[c]))
	for n, end := range x.Seats[c] {
		given, l := &all[n], end.Link
		if end.Side == chain.Maker {
			given.Firm = x.Orders[l]
		} else if x.Guide != nil {
			*given = x.Guide(end)
		}
		if x.ceilings[l] != nil {
			given.Weight = x.weight[l]
			if end.Side == chain.Taker {
				given.Ceiling = x.ceilings[l]
			}
		}
		given.Fixed = x.Fixed[l]
	}
	return all
}

// hear notes a draft, and whose turn it makes it.
func (x *Closing) hear(c int, draft message.Answer) (refused bool) {
	x.Due[c], x.Drafts[c] = false, draft
	for n, end := range x.Seats[c] {
		l, flow := end.Link, draft.Flows[n]
		if end.Side == chain.Taker {
			x.Orders[l] = flow
		} else {
			x.weigh(l, flow)
		}
		if !x.agreed(l) {
			x.Due[x.Ends[l][1-end.Side]] = true
			refused = refused || end.Side == chain.Maker
		}
	}
	return refused
}

// agreed reports whether the maker's last draft fills the link's order.
func (x *Closing) agreed(l int) bool {
	c := x.Ends[l][chain.Maker]
	offers := x.Drafts[c].Flows
	return offers != nil && series.Same(x.Orders[l], offers[slices.Index(x.Seats[c], chain.LinkSide{Link: l, Side: chain.Maker})])
}

// weigh sets the ceilings from a maker's offer, and adds weight where it falls short.
func (x *Closing) weigh(l int, offer []float64) {
	offered, ordered := series.Cumulate(offer), series.Cumulate(x.Orders[l])
	if series.Same(x.Orders[l], offer) {
		for t, ceiling := range x.ceilings[l] {
			x.ceilings[l][t] = max(ceiling, offered[t])
		}
		return
	}
	x.ceilings[l] = offered
	for t := range offered {
		if ordered[t]-offered[t] > series.Slack*ordered[x.Periods-1]/float64(2*x.Periods) {
			x.weight[l][t] = min(1+weightGrowth*x.weight[l][t], mostWeight)
		}
	}
}

// obstacle says why a company has no draft at all.
func (x *Closing) obstacle(c int) string {
	if pins := x.pinsOn(c); pins != "" {
		return fmt.Sprintf("%s blocks agreement: %s has no plan that keeps to it", pins, x.Companies[c])
	}
	return x.Companies[c] + " found no plan in the closing exchange"
}

func (x *Closing) deadlock() string {
	worst := 0
	for l := range x.Links {
		if !x.agreed(l) && (x.agreed(worst) || series.Sum(x.weight[l]) > series.Sum(x.weight[worst])) {
			worst = l
		}
	}
	k := x.Links[worst]
	stuck := fmt.Sprintf("%s cannot deliver %s as early as %s needs it", k.Maker, k.Part, k.Taker)
	pins := x.pinsOn(x.Ends[worst][:]...)
	if pins == "" && len(x.Pins) > 0 {
		pins = x.Pins[0].words
	}
	if pins != "" {
		return pins + " blocks agreement: " + stuck
	}
	return fmt.Sprintf("after %d counter-offers %s", x.Turns, stuck)
}

// pinsOn names the pins that bind any of the companies, or is "".
func (x *Closing) pinsOn(companies ...int) string {
	var words []string
	for _, p := range x.Pins {
		if slices.Contains(companies, p.companies[0]) || slices.Contains(companies, p.companies[1]) {
			words = append(words, p.words)
		}
	}
	switch len(words) {
	case 0:
		return ""
	case 1:
		return words[0]
	case 2:
		return words[0] + " with " + words[1]
	}
	return words[0] + " with " + view.Count(len(words)-1, "other")
}
