package network

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"parley/engine/internal/model"
	"parley/engine/network/internal/shop"
)

// member plans for one company.
type member struct {
	base   *company
	method string
	seed   uint64

	// Changed is the company's data once a move or an event has changed it.
	Changed *company `json:"changed,omitempty"`
	Live    ledger   `json:"live"`
	// Shadow is the ledger of the run without negotiation, while it lasts.
	Shadow   *ledger   `json:"shadow,omitempty"`
	Fallback *float64  `json:"fallback,omitempty"`
	Held     overrides `json:"held,omitzero"`
	// Alone is the cost without links of the orders in AloneFor.
	Alone    float64 `json:"alone"`
	AloneFor string  `json:"alone_for,omitempty"`
}

// ledger is a company's record of one run through the cycles.
type ledger struct {
	Now    int  `json:"now,omitempty"`
	Frozen bool `json:"frozen,omitempty"`
	Pass   int  `json:"pass,omitempty"`
	// Links are the company's links as it last heard of them.
	Links links `json:"links,omitempty"`
	// Done is the last cycle's deal, Bid the schedule behind the current bids,
	// Trial the one being fitted to firm dates, and Deal its part of the best deal.
	Done  shop.Schedule `json:"done,omitempty"`
	Bid   shop.Schedule `json:"bid,omitempty"`
	Trial shop.Schedule `json:"trial,omitempty"`
	Deal  shop.Schedule `json:"deal,omitempty"`
	// Prices are the machine prices, kept as a warm start.
	Prices shop.StoredPrices `json:"prices,omitempty"`
}

func (c *company) Member(method string, seed uint64) model.Member {
	return &member{base: c, method: method, seed: seed}
}

func (m *member) data() *company {
	if m.Changed != nil {
		return m.Changed
	}
	return m.base
}

// edit returns the company's data for changing.
func (m *member) edit() *company {
	m.Changed, m.AloneFor = m.data().clone(), ""
	return m.Changed
}

func (m *member) Books() model.Books {
	cost := m.data().cost(m.Live.Now, m.Live.Bid)
	return model.Books{Alone: min(m.Alone, cost), Cost: cost, Fallback: m.Fallback}
}

func (m *member) Answer(ctx context.Context, stance model.Stance, received json.RawMessage) (json.RawMessage, error) {
	return model.Serve(received, func(r request) (answer, error) {
		if err := m.vet(r); err != nil {
			return answer{}, err
		}
		book := &m.Live
		if r.Shadow {
			if m.Shadow == nil || r.Kind == kindBegin && r.Now == 0 {
				m.Shadow = &ledger{}
			}
			book, stance = m.Shadow, model.Stance{}
		}
		a, costed := m.serve(ctx, book, r, 1/(1+stance.Overstate))
		a.Cost = m.data().cost(book.Now, costed)
		if !r.Shadow {
			a.Alone = min(m.Alone, a.Cost)
			a.Cost = stance.Claim(a.Cost, a.Alone)
		}
		return a, ctx.Err()
	})
}

// serve answers a request, and returns the schedule whose cost goes with it.
func (m *member) serve(ctx context.Context, book *ledger, r request, heed float64) (answer, shop.Schedule) {
	switch r.Kind {
	case kindBegin:
		return m.begin(book, r), nil
	case kindBid:
		book.Links = slices.Clone(r.Links)
		a := m.bid(ctx, r, heed)
		m.Held.lapse()
		return a, book.Bid
	case kindTokens:
		a := m.passTokens(ctx, r, heed)
		return a, book.Bid
	case kindTry, kindPolish:
		a := m.try(ctx, book, r, heed)
		return a, book.Trial
	case kindPoll:
		return answer{Requests: m.Held.requests()}, book.Bid
	case kindBound:
		return m.dual(ctx, r), nil
	}
	m.notice(ctx, book, r)
	return answer{}, book.Bid
}

// begin starts a cycle. If time has passed, the last deal is what was worked to.
func (m *member) begin(book *ledger, r request) answer {
	if r.Now > book.Now {
		book.Done = book.Deal
		if !r.Shadow {
			m.Held = overrides{}
		}
	}
	book.Now, book.Frozen, book.Pass, book.Deal, book.Trial = r.Now, r.Freeze, 0, nil, nil
	data := m.data()
	a := answer{Next: data.nextEvent(r.Now), News: data.news(r.Now)}
	for i, o := range data.Orders {
		if len(o.Needs) > 0 && o.Arrives <= r.Now {
			a.Calls = append(a.Calls, call{data.fullName(i), o.Tentative, o.Needs})
		}
	}
	return a
}

// bid plans at the prices of the links as the company knows them.
func (m *member) bid(ctx context.Context, r request, heed float64) answer {
	var a answer
	book := &m.Live
	p := m.planner(book, book.Links, r, heed)
	p.addTerms(book.Bid)
	s := p.solver(book.Bid)
	p.price(ctx, s, 24, 4e6)
	p.improve(ctx, s, 1)
	book.Bid = p.whole(s.Schedule())
	p.dates(book.Bid, &a)
	p.quote(ctx, s, &a)
	book.Links = book.Links.bare()
	book.Links.hear(a, false)
	m.reckonAlone(ctx, r, 1)
	return a
}

// try fits the trial schedule to the firm dates.
func (m *member) try(ctx context.Context, book *ledger, r request, heed float64) answer {
	var a answer
	switch r.Start {
	case fromBid:
		book.Trial = book.Bid
	case fromDeal:
		book.Trial = book.Deal
	}
	p := m.planner(book, r.Links, r, heed)
	p.addTerms(book.Trial)
	s := p.solver(book.Trial)
	switch {
	case r.Kind == kindPolish:
		bound := polish(ctx, s, r.Pass, r.Effort, p.seed)
		book.Prices = s.Prices().Store()
		a.Bound, a.Searched = bound, searched(s, r.Pass)
	case len(book.Prices) == 0:
		p.price(ctx, s, 120, 2e7)
		fallthrough
	default:
		p.improve(ctx, s, 1)
	}
	book.Trial = p.whole(s.Schedule())
	p.dates(book.Trial, &a)
	if m.method == contractNet || r.Shadow {
		book.Bid = book.Trial
	}
	return a
}

func (m *member) notice(ctx context.Context, book *ledger, r request) {
	if r.Links != nil {
		book.Links = r.Links
	}
	if r.Imposed != nil {
		book.Trial, book.Prices = r.Imposed, r.Prices
	}
	if r.Keep {
		book.Deal = book.Trial
	}
	if r.Sign || m.method != contractNet {
		book.Trial = nil
	}
	if (r.Return || r.Sign) && book.Deal != nil {
		book.Bid = book.Deal
	}
	switch {
	case r.Shadow && r.Last:
		m.Fallback, m.Shadow = new(m.data().cost(always, book.Deal)), nil
	case r.Shadow:
	case r.Sign:
		m.AloneFor = ""
		m.reckonAlone(ctx, r, 8)
	default:
		m.reckonAlone(ctx, r, 1)
	}
}

// reckonAlone plans the orders of the current bid without their links, unless
// that has been done for the same orders.
func (m *member) reckonAlone(ctx context.Context, r request, share float64) {
	book := m.Live
	made := make([]byte, len(book.Bid))
	for i, steps := range book.Bid {
		made[i] = '0' + byte(min(1, len(steps)))
	}
	key := fmt.Sprintf("%d:%s", book.Now, made)
	switch {
	case len(book.Links) == 0:
		m.Alone = m.data().cost(book.Now, book.Bid)
	case key != m.AloneFor:
		book.Frozen = false
		p := m.planner(&book, nil, r, 1)
		p.outlook = p.data.outlook(book.Now, p.fixed, func(i int) bool { return len(book.Bid.Of(i)) > 0 })
		s := p.solver(book.Bid)
		p.price(ctx, s, 24*share, 4e6)
		p.improve(ctx, s, share)
		m.Alone, m.AloneFor = p.data.cost(book.Now, p.whole(s.Schedule())), key
	}
}
