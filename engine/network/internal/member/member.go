package member

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"parley/engine/internal/model"
	"parley/engine/network/internal/data"
	"parley/engine/network/internal/link"
	"parley/engine/network/internal/shop"
)

// Member plans for one company.
type Member struct {
	Base   *data.Company `json:"-"`
	Method string        `json:"-"`
	Seed   uint64        `json:"-"`

	// Changed is the company's data once a move or an event has changed it.
	Changed *data.Company `json:"changed,omitempty"`
	Live    ledger        `json:"live"`
	// Shadow is the ledger of the run without negotiation, while it lasts.
	Shadow   *ledger   `json:"shadow,omitempty"`
	Fallback *float64  `json:"fallback,omitempty"`
	Held     Overrides `json:"held,omitzero"`
	// Alone is the cost without links of the orders in AloneFor.
	Alone    float64 `json:"alone"`
	AloneFor string  `json:"alone_for,omitempty"`

	// joint is the search under way within a round, if any.
	joint *joint
	// tendered is the shadow ledger that has just ended.
	tendered *ledger
}

// ledger is a company's record of one run through the cycles.
type ledger struct {
	Now    int  `json:"now,omitempty"`
	Frozen bool `json:"frozen,omitempty"`
	Pass   int  `json:"pass,omitempty"`
	// Published is as in the last request.
	Published bool `json:"published,omitempty"`
	// Links are the company's links as it last heard of them.
	Links link.Links `json:"links,omitempty"`
	// Done is the last cycle's deal, Bid the schedule behind the current bids,
	// Trial the one being fitted to firm dates, and Deal its part of the best deal.
	Done  shop.Schedule `json:"done,omitempty"`
	Bid   shop.Schedule `json:"bid,omitempty"`
	Trial shop.Schedule `json:"trial,omitempty"`
	Deal  shop.Schedule `json:"deal,omitempty"`
	// Prices are the machine prices, kept as a warm start.
	Prices shop.StoredPrices `json:"prices,omitempty"`
}

// New builds the member of a company from its data alone.
func New(c *data.Company, method string, seed uint64) *Member {
	return &Member{Base: c, Method: method, Seed: seed}
}

func (m *Member) Data() *data.Company {
	if m.Changed != nil {
		return m.Changed
	}
	return m.Base
}

// Edit returns the company's data for changing.
func (m *Member) Edit() *data.Company {
	m.Changed, m.AloneFor = m.Data().Clone(), ""
	return m.Changed
}

func (m *Member) Books() model.Books {
	cost := m.Data().Cost(m.Live.Now, m.Live.Bid)
	return model.Books{Alone: min(m.Alone, cost), Cost: cost, Fallback: m.Fallback}
}

func (m *Member) Answer(ctx context.Context, stance model.Stance, received json.RawMessage) (json.RawMessage, error) {
	return model.Serve(received, func(r link.Request) (link.Answer, error) {
		if err := m.Vet(r); err != nil {
			return link.Answer{}, err
		}
		book := &m.Live
		if r.Shadow {
			if m.Shadow == nil || r.Kind == link.KindBegin && r.Now == 0 {
				m.Shadow = &ledger{}
			}
			book, stance = m.Shadow, model.Stance{}
		}
		// Past the time limit every search returns the schedule that it starts with.
		within, cancel := model.Within(ctx)
		defer cancel()
		if r.Kind == link.KindExchange {
			return link.Answer{Reply: m.exchange(r, 1/(1+stance.Overstate))}, ctx.Err()
		}
		book.Published = r.Published
		a, costed := m.serve(within, book, r, 1/(1+stance.Overstate))
		a.Cost = m.Data().Cost(book.Now, costed)
		if !r.Shadow {
			a.Withdraws = !m.Held.keptInside(m.Data(), book.Links, book.Deal)
			a.Alone = min(m.Alone, a.Cost)
			a.Cost = stance.Claim(a.Cost, a.Alone)
		}
		return a, ctx.Err()
	})
}

// serve answers a request, and returns the schedule whose cost goes with it.
func (m *Member) serve(ctx context.Context, book *ledger, r link.Request, heed float64) (link.Answer, shop.Schedule) {
	switch r.Kind {
	case link.KindBegin:
		return m.begin(book, r), nil
	case link.KindBid:
		book.Links = slices.Clone(r.Links)
		a := m.bid(ctx, r, heed)
		m.Held.Lapse()
		return a, book.Bid
	case link.KindTokens:
		a := m.passTokens(ctx, r, heed)
		return a, book.Bid
	case link.KindTry, link.KindPolish:
		a := m.try(ctx, book, r, heed)
		return a, book.Trial
	case link.KindPoll:
		return link.Answer{Requests: m.Held.requests()}, book.Bid
	case link.KindBound:
		return m.dual(ctx, r), nil
	}
	m.notice(ctx, book, r)
	return link.Answer{}, book.Bid
}

// begin starts a cycle. If time has passed, the last deal is what was worked to.
func (m *Member) begin(book *ledger, r link.Request) link.Answer {
	if r.Now > book.Now {
		book.Done = book.Deal
		if !r.Shadow {
			m.Held = Overrides{}
		}
	}
	book.Now, book.Frozen, book.Pass, book.Deal, book.Trial, book.Links = r.Now, r.Freeze, 0, nil, nil, nil
	data := m.Data()
	a := link.Answer{Next: data.NextEvent(r.Now), News: data.News(r.Now)}
	own := m.ownNeeds(book, r)
	for i, o := range data.Orders {
		needs := slices.Clone(o.Needs)
		for k := range needs {
			if told, ok := own[[2]int{i, k}]; ok {
				needs[k] = told
			}
		}
		if o.Arrives <= r.Now && slices.ContainsFunc(needs, func(n link.Need) bool { return n.From != nil }) {
			a.Inquiries = append(a.Inquiries, link.Inquiry{Order: data.FullName(i), Tentative: o.Tentative, Needs: needs})
		}
	}
	return a
}

// ownNeeds is what the company tells of the parts that it makes for itself, by order and place. Such a part is left
// blank, so that the others keep their places. Once exposed it is told in full, unless one of its sources has begun.
func (m *Member) ownNeeds(book *ledger, r link.Request) map[[2]int]link.Need {
	told, begun := make(map[[2]int]link.Need), data.Started(book.Done, r.Now)
	for _, part := range m.Data().OwnParts(nil) {
		place := [2]int{part.Order, part.Part}
		switch source := part.Source(begun); {
		case r.Published:
		case !r.Exposed:
			told[place] = link.Need{}
		case source >= 0:
			told[place] = link.Need{From: []string{m.Data().FullName(source)}, Transit: part.Transit}
		}
	}
	return told
}

// bid plans at the prices of the links as the company knows them.
func (m *Member) bid(ctx context.Context, r link.Request, heed float64) link.Answer {
	a := m.plan(ctx, r, heed)
	m.reckonAlone(ctx, r, 1)
	return a
}

func (m *Member) plan(ctx context.Context, r link.Request, heed float64) link.Answer {
	var a link.Answer
	book := &m.Live
	p := m.planner(book, book.Links, r, heed)
	p.addCharges(book.Bid)
	s := p.solver(book.Bid)
	p.price(ctx, s, bidPricing)
	p.improve(ctx, s, 1)
	book.Bid = p.Whole(s.Schedule())
	p.dates(book.Bid, &a)
	p.quote(ctx, s, &a)
	book.Links = book.Links.Bare()
	book.Links.Hear(a, false)
	return a
}

// try fits the trial schedule to the firm dates.
func (m *Member) try(ctx context.Context, book *ledger, r link.Request, heed float64) link.Answer {
	var a link.Answer
	switch r.Start {
	case link.FromBid:
		book.Trial = book.Bid
	case link.FromDeal:
		book.Trial = book.Deal
	}
	p := m.planner(book, r.Links, r, heed)
	p.addCharges(book.Trial)
	s := p.solver(book.Trial)
	switch {
	case r.Kind == link.KindPolish:
		bound := s.Polish(ctx, r.Pass, r.Effort, p.seed)
		book.Prices = s.Prices().Store()
		a.Searched = s.Searched(r.Pass)
		// A bound under a person's pins is none on the problem itself.
		if p.held.empty() {
			a.Bound = bound
		}
		m.Held.Lapse()
	case len(book.Prices) == 0:
		p.price(ctx, s, firstPricing)
		fallthrough
	default:
		p.improve(ctx, s, 1)
	}
	book.Trial = p.Whole(s.Schedule())
	p.dates(book.Trial, &a)
	if m.Method == link.ContractNet || r.Shadow {
		book.Bid = book.Trial
	}
	return a
}

func (m *Member) notice(ctx context.Context, book *ledger, r link.Request) {
	if r.Links != nil {
		book.Links = r.Links
	}
	if r.Adopt && m.tendered != nil {
		book.Trial, book.Bid, book.Prices = m.tendered.Deal, m.tendered.Deal, m.tendered.Prices
		return
	}
	if r.Imposed != nil {
		book.Trial, book.Prices = r.Imposed, r.Prices
	}
	if r.Keep {
		book.Deal = book.Trial
	}
	if r.Sign || m.Method != link.ContractNet {
		book.Trial = nil
	}
	if (r.Return || r.Sign) && book.Deal != nil {
		book.Bid = book.Deal
	}
	switch {
	case r.Shadow && r.Last:
		m.Fallback, m.Shadow, m.tendered = new(m.Data().Cost(data.Always, book.Deal)), nil, book
	case r.Shadow:
	case r.Sign:
		m.AloneFor = ""
		m.reckonAlone(ctx, r, 8)
	case r.Effort > 0:
		m.reckonAlone(ctx, r, 1)
	}
}

// reckonAlone plans the orders of the current bid without their links, unless
// that has been done for the same orders.
func (m *Member) reckonAlone(ctx context.Context, r link.Request, share float64) {
	book := m.Live
	made := make([]byte, len(book.Bid))
	for i, steps := range book.Bid {
		made[i] = '0' + byte(min(1, len(steps)))
	}
	key := fmt.Sprintf("%d:%s", book.Now, made)
	switch {
	case len(book.Links) == 0:
		m.Alone = m.Data().Cost(book.Now, book.Bid)
	case key != m.AloneFor:
		book.Frozen = false
		p := m.planner(&book, nil, r, 1)
		p.Outlook = p.data.Outlook(book.Now, p.Fixed, book.Links, func(i int) bool { return len(book.Bid.Of(i)) > 0 })
		p.Forbidding = math.MaxFloat64
		s := p.solver(book.Bid)
		p.price(ctx, s, bidPricing)
		p.improve(ctx, s, share)
		m.Alone, m.AloneFor = p.data.Cost(book.Now, p.Whole(s.Schedule())), key
	}
}
