package network

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"parley/engine/internal/model"
	"parley/engine/network/internal/policy"
	"parley/engine/network/internal/shop"
)

// forecaster plans for one company of a venture. Of the member's ledger it uses
// the day, the work done and the links.
type forecaster struct {
	member
	// Bid is behind the current bids, Deal is the best deal's, and Tender the
	// run's without negotiation, while it lasts.
	Bid    posture  `json:"bid,omitzero"`
	Deal   posture  `json:"deal,omitzero"`
	Tender *posture `json:"tender,omitempty"`
	// FinalFallback is the fallback on the outcomes that cost the deal. Until
	// there is one, the member's is that on the outcomes that cost the bids.
	FinalFallback *float64 `json:"final_fallback,omitempty"`
	// Dual holds the machine prices of a bound while it is being raised.
	Dual shop.StoredPrices `json:"dual,omitempty"`
	// Routes are those of the links as the company last heard of them.
	Routes routes `json:"routes,omitempty"`
	// Forecast is how the bid, or the deal once signed, comes out.
	Forecast forecast `json:"forecast,omitzero"`
	// Diary tells what has happened lately. Its last Fresh entries are of the days last worked through.
	Diary []entry `json:"diary,omitempty"`
	Fresh int     `json:"fresh,omitempty"`
}

// posture is all that the company's policies follow from, besides its data.
type posture struct {
	Links  links     `json:"links,omitempty"`
	Routes routes    `json:"routes,omitempty"`
	Held   overrides `json:"held,omitzero"`
	Policy string    `json:"policy,omitempty"`
	// Heed scales the links' prices, as in a planner.
	Heed    float64           `json:"heed,omitempty"`
	Horizon int               `json:"horizon,omitempty"`
	Prices  shop.StoredPrices `json:"prices,omitempty"`
	Margin  float64           `json:"margin,omitempty"`
	Style   policy.Style      `json:"style,omitzero"`
	// Iterations counts the moves that have led to the Prices.
	Iterations int `json:"iterations,omitempty"`
}

func (f *forecaster) Books() model.Books {
	return model.Books{Alone: min(f.Alone, f.Forecast.Cost), Cost: f.Forecast.Cost, Fallback: f.Fallback}
}

func (f *forecaster) Answer(ctx context.Context, stance model.Stance, received json.RawMessage) (json.RawMessage, error) {
	return model.Serve(received, func(s summons) (r reply, err error) {
		if err := f.vet(s); err != nil {
			return r, err
		}
		switch s.Kind {
		case kindBegin:
			r = f.begin()
		case kindBid:
			r, err = f.answerBid(ctx, s, stance)
		case kindSample:
			if r = f.sample(ctx, s); r.Scatter != nil && s.Book != shadowBook {
				r.Alone = min(f.Alone, r.Cost)
				r.Cost = stance.Claim(r.Cost, r.Alone)
			}
		case kindAdvance:
			f.advance(s)
		case kindBound:
			r, err = f.dual(ctx, s)
		default:
			f.notice(s)
		}
		if err != nil {
			return r, err
		}
		return r, ctx.Err()
	})
}

// vet refuses a request that no mechanism of a venture would send, since it may
// have come from another machine.
func (f *forecaster) vet(s summons) error {
	fine := slices.Contains([]kind{kindBegin, kindBid, kindSample, kindAdvance, kindBound, kindNotice}, s.Kind) &&
		f.member.vet(request{Kind: kindBid, Effort: s.Effort, Now: s.Until, Links: s.Links.unpriced()}) == nil &&
		0 <= s.Step && s.Step <= 1 && 0 <= s.Practice && s.Practice <= maxSample && len(s.Outcomes) <= maxSample+1
	for _, r := range s.Routes {
		fine = fine && sound(r.Come) && sound(r.Price)
	}
	for _, days := range s.Comes {
		fine = fine && len(days) == len(s.Outcomes) && !slices.ContainsFunc(days, func(day int) bool { return day < 0 || day > maxMachineDays && day != policy.Never })
	}
	switch s.Kind {
	case kindSample:
		fine = fine && f.posture(s.Book).Horizon > 0 && (!s.Tally || len(s.Outcomes) > 1 && !slices.Contains(s.Outcomes, policy.Actual))
	case kindAdvance:
		fine = fine && f.Deal.Horizon > 0 && s.Until > f.Live.Now && slices.Equal(s.Outcomes, []int{policy.Actual})
	}
	if !fine {
		return fmt.Errorf("%s cannot make sense of a %q request", f.data().Title, s.Kind)
	}
	return nil
}

// unpriced copies the links without the prices that only the boards show.
func (ls links) unpriced() links {
	ls = ls.bare()
	for i := range ls {
		ls[i].Price, ls[i].Stiffness = 0, 0
	}
	return ls
}

func (f *forecaster) posture(b book) *posture {
	switch {
	case b == dealBook:
		return &f.Deal
	case b != shadowBook:
		return &f.Bid
	case f.Tender == nil:
		f.Tender = &posture{}
	}
	return f.Tender
}

// begin starts a cycle, and calls for the parts that the company needs.
func (f *forecaster) begin() reply {
	data := f.data()
	f.Deal, f.Tender, f.AloneFor = posture{}, nil, ""
	r := reply{Certain: !data.hasOdds()}
	for i, o := range data.Orders {
		if len(o.Needs) > 0 {
			r.Calls = append(r.Calls, call{data.fullName(i), o.Tentative, o.Needs})
		}
	}
	for _, p := range data.Pools {
		c := call{Order: data.Title + "/" + p.Name}
		for _, source := range p.From {
			c.Needs = append(c.Needs, need{From: []string{source}, Transit: p.Transit})
		}
		r.Pools = append(r.Pools, c)
	}
	return r
}

func (f *forecaster) notice(s summons) {
	f.Live.Links, f.Routes, f.Tender, f.Dual = s.Links, s.Routes, nil, nil
	if s.Keep {
		f.Deal = f.Bid
	}
	if s.Sign {
		f.Bid, f.Fallback = f.Deal, f.FinalFallback
	}
	f.Held.lapse()
}

// plant is the company's shop under a posture, before any die is known.
func (f *forecaster) plant(at *posture) *plant {
	data := f.data()
	p := data.plant(f.Live.Now, f.Live.Done, at.Links, at.Routes)
	// A day past an aim outweighs a fair delay to every other order.
	urgent := 0.0
	for _, o := range data.Orders {
		urgent += 4 * (o.LateWeight + o.EarlyWeight + o.MissPenalty)
	}
	for k, l := range p.outlets {
		out := &p.Outlets[k]
		day, bound := l.aim()
		if own, ok := at.Held.bid(l.Name, false); ok {
			day, bound = min(day, own.Day), true
		}
		if bound {
			out.Price = policy.From(day, urgent+math.Abs(out.Price.At(out.Price.Last())))
		} else if at.Heed != 1 {
			out.Price = out.Price.Times(at.Heed)
		}
	}
	for k, l := range p.inlets {
		if i := p.Inlets[k].Order; i >= 0 && len(p.Orders[i].Done) == 0 {
			own, _ := at.Held.bid(l.Name, true)
			if l.TargetHeld != free {
				own.Day = max(own.Day, int(l.Target))
			}
			p.Orders[i].Release = notBefore(p.Orders[i].Release, own.Day)
		}
	}
	for i := range p.Pools {
		// A pool's price can sink to minus the holding cost, and it travels. So
		// the planner uses the power of two next below that cost.
		if _, exponent := math.Frexp(p.Pools[i].Holding); f.method != central && p.Pools[i].Holding > 0 {
			p.Pools[i].Holding = math.Ldexp(0.5, exponent)
		}
	}
	return p
}

// known is a shop as the company knows it today.
func (f *forecaster) known(s *policy.Shop) *policy.Shop {
	return s.Known(policy.Throw(f.seed, policy.Actual))
}

// policies solves the programs of a known shop under a posture.
func (at *posture) policies(known *policy.Shop) *policy.Policy {
	if at.Policy == planOnMeans {
		known = known.OnMeans()
	}
	p := policy.New(known, at.Horizon, at.Prices.Load())
	p.Style = at.Style
	return p
}

func (at *posture) rule(known *policy.Shop) policy.Rule {
	if at.Policy == planByRule {
		return policy.CriticalRatio(known)
	}
	return at.policies(known)
}

// climb moves a posture's prices on, and returns its policies.
func (at *posture) climb(ctx context.Context, known *policy.Shop, effort float64) *policy.Policy {
	const usualPasses, usualWork = 24, 6e6
	if effort == 0 && at.Horizon > known.Now || at.Policy == planByRule {
		at.Horizon = max(at.Horizon, known.Now+1)
		return at.policies(known)
	}
	at.Horizon = known.Horizon()
	p := at.policies(known)
	at.Margin = p.Climb(ctx, int(math.Ceil(effort*max(4, min(usualPasses, usualWork/float64(p.PassWork()))))), at.Margin)
	at.Prices, at.Style, at.Iterations = p.Prices().Store(), known.Style(), at.Iterations+p.Iterations
	p.Style = at.Style
	return p
}

// practise keeps a posture's prices and improves how its policies are dispatched.
func (at *posture) practise(ctx context.Context, known *policy.Shop, seed uint64, s summons) *policy.Policy {
	const usualPairs, usualWork = 400, 80_000
	p := at.policies(known)
	// These outcomes are in neither of the mechanism's samples.
	p.Practise(ctx, seed, s.Practice<<20, int(s.Effort*float64(min(usualPairs, usualWork/(2*p.Operations()+1)))))
	at.Style = p.Style
	return p
}

func (f *forecaster) answerBid(ctx context.Context, s summons, stance model.Stance) (reply, error) {
	at := f.posture(s.Book)
	// The negotiation starts from the tender, and later goes on from its own prices.
	if s.Book == bidBook && f.Tender != nil && (at.Horizon == 0 || f.method == contractNet) {
		*at = *f.Tender
	}
	at.Links, at.Routes, at.Policy, at.Held, at.Heed = s.Links, s.Routes, s.Policy, overrides{}, 1
	if s.Book == bidBook {
		at.Held, at.Heed = overrides{slices.Clone(f.Held.Bids), slices.Clone(f.Held.Chosen)}, 1/(1+stance.Overstate)
	}
	return f.bid(ctx, at, s)
}

// bid plans under a posture, and gives the odds of each part that the company
// supplies and the price of each that it needs.
func (f *forecaster) bid(ctx context.Context, at *posture, s summons) (r reply, err error) {
	plant := f.plant(at)
	known := f.known(plant.Shop)
	if err := f.data().fits(known.Horizon(), 4); err != nil {
		return r, fmt.Errorf("at %s, %w", f.data().Title, err)
	}
	var p *policy.Policy
	if s.Practice == 0 || at.Policy == planByRule {
		p = at.climb(ctx, known, s.Effort)
	} else {
		if s.Practice == 1 && f.Deal.Horizon > 0 {
			at.Prices, at.Style, at.Horizon = f.Deal.Prices, f.Deal.Style, max(at.Horizon, f.Deal.Horizon)
		}
		p = at.practise(ctx, known, f.seed+uint64(known.Now)<<32, s)
	}
	for k, l := range plant.outlets {
		come, out := p.Promise(k), &known.Outlets[k]
		d := date{Link: l.Name, Day: int(math.Round(come.Mean()))}
		if own, ok := at.Held.bid(l.Name, false); ok {
			d.Day, d.Held = own.Day, own.Hold
		}
		if at.Routes[l.Name].Contested && f.method != contractNet {
			d.Quote = new(max(0, p.Value(out.Order)-p.Charged(k)) / at.Heed)
		}
		r.Promises, r.Curves = append(r.Promises, d), append(r.Curves, come)
	}
	requests := p.Requests(priceBeyond)
	for _, part := range at.Links.parts() {
		k := slices.Index(plant.inlets, part.winner())
		for i := 0; i < len(part) && k >= 0; i++ {
			// An exact price could be the order's late weight itself.
			l, price := &part[i], requests[k].Times(1/at.Heed).Blurred()
			d := date{Link: l.Name, Day: p.Wanted(k, priceBeyond), Chosen: at.Held.chose(l.Name)}
			if own, ok := at.Held.bid(l.Name, true); ok {
				d.Day, d.Held = own.Day, own.Hold
			}
			switch {
			case slices.Contains(s.Tokens, l.Name):
				price = at.Routes[l.Name].Price.Toward(price, s.Step)
			case f.method == tokens || f.method == contractNet || s.Book == shadowBook:
				price = policy.Curve{}
			}
			r.Requests, r.Curves = append(r.Requests, d), append(r.Curves, price)
		}
	}
	return r, nil
}
