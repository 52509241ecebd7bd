package lotsizing

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"parley/engine/internal/market"
	"parley/engine/internal/model"
)

// relay improves a standing plan of a large chain. Quotes pass from suppliers
// to customers, so that each knows what its orders cost everyone upstream (as in
// Graves's multi-pass heuristic, but not only at the margin). One company then
// revises its plan, its orders pass upstream, and the auctioneer adopts the
// result if the total is better, or early in the search only a little worse.
type relay struct {
	// Flows is the standing plan by link, and Shares is each company's part in it.
	Flows  [][]float64 `json:"flows"`
	Shares []share     `json:"shares"`
	// Rounds counts those played since the search began, at this Fairness.
	Rounds   int     `json:"rounds"`
	Fairness float64 `json:"fairness,omitempty"`
	// Caution is the part of the total cost that a period's worth of missing capacity counts for.
	Caution float64 `json:"caution"`
	// Proposer made the last revision, of Window; Change is what it did to the total cost.
	Proposer int     `json:"proposer"`
	Window   window  `json:"window"`
	Change   float64 `json:"change"`
	Verdict  verdict `json:"verdict,omitempty"`
	// Heeded are the auctioneer's pins to which everyone has replanned.
	Heeded overrides `json:"heeded,omitempty"`
	// Rents, by part, have taken so many Ticks towards the bound.
	Rents *ascent `json:"rents,omitempty"`
	Ticks int     `json:"ticks,omitempty"`
}

type verdict string

const (
	adopted  verdict = "adopted"
	dearer   verdict = "worse"
	unfilled verdict = "unfilled"
	ordained verdict = "set by hand"
)

// share is what the auctioneer knows of a company's plan besides the flows.
type share struct {
	Tag   string  `json:"tag"`
	Cost  float64 `json:"cost"`
	Short float64 `json:"short,omitempty"`
}

// proposal is a plan that the relay might adopt.
type proposal struct {
	flows  [][]float64
	shares []share
	// revised marks the companies whose part is a draft.
	revised []bool
}

func (p *proposal) short() (total float64) {
	for _, s := range p.shares {
		total += s.Short
	}
	return total
}

func (m *marketplace) offers(p *proposal) market.Deal {
	d := make(market.Deal, len(p.shares))
	for c, s := range p.shares {
		d[c] = market.Offer{Tag: s.Tag, Flows: slices.Concat(m.chain.own(c, p.flows)...), Cost: s.Cost}
	}
	return d
}

func (r *relay) standing() *proposal {
	return &proposal{slices.Clone(r.Flows), slices.Clone(r.Shares), make([]bool, len(r.Shares))}
}

// openRelay starts from the best deal or, without one, from plans that count as far from possible.
func (m *marketplace) openRelay(ctx context.Context, floor *model.Floor) error {
	m.Relay.Caution, m.Relay.Fairness = 0.05, m.rules.Number("fairness")
	p, start := &proposal{flows: m.Required, revised: make([]bool, len(m.Alone))}, m.fallback()
	if best := m.Exchange.Deals.Best(m.ranking()); best != nil && m.Edition != "" {
		confirmed, err := m.confirm(ctx, floor, best, false)
		if err != nil {
			return err
		}
		if confirmed != nil {
			start, p.revised = confirmed, slices.Repeat([]bool{true}, len(best))
		}
	}
	for c, alone := range m.Alone {
		p.shares = append(p.shares, share{Cost: alone, Short: float64(m.chain.periods)})
		if start != nil {
			p.shares[c] = share{Tag: start[c].Tag, Cost: start[c].Cost}
		}
	}
	if start != nil {
		p.flows = m.chain.orders(start)
	}
	return m.stand(ctx, floor, p)
}

func (m *marketplace) relayRounds() int {
	return int(math.Ceil(100 * m.rules.Number("effort")))
}

func (m *marketplace) stepRelay(ctx context.Context, floor *model.Floor) (ended string, err error) {
	r := m.Relay
	renewed, err := m.renew(ctx, floor)
	if err != nil {
		return "", err
	}
	if fairness := m.rules.Number("fairness"); renewed || fairness != r.Fairness {
		r.Rounds, r.Fairness = 0, fairness
	}
	quotes, err := m.gatherQuotes(ctx, floor)
	if err != nil {
		return "", err
	}
	next, err := m.byHand(ctx, floor, renewed)
	if err == nil && next == nil {
		next, err = m.atNewPrices(ctx, floor, quotes)
	}
	if err == nil && next == nil {
		next, err = m.search(ctx, floor, quotes)
	}
	if err == nil {
		err = m.stand(ctx, floor, next)
	}
	if r.Rounds++; err == nil {
		err = m.raiseBound(ctx, floor)
	}
	// The way to a better plan often leads through impossible ones, but must not stay among them.
	if r.standing().short() > 0 {
		r.Caution = min(r.Caution*1.2, 1e3)
	} else {
		r.Caution = max(r.Caution*0.85, 0.01)
	}
	switch {
	case m.unbeatable():
		ended = "the bound showed that no plan is cheaper"
	case r.Rounds >= m.relayRounds():
		ended = "the revisions had run their course"
	}
	return ended, err
}

// penalty is what a period's worth of missing capacity counts for.
func (m *marketplace) penalty() float64 {
	total := 0.0
	for _, s := range m.Relay.Shares {
		total += s.Cost
	}
	return m.Relay.Caution * cmp.Or(total, 1)
}

// unbeatable reports whether the best deal meets the bound, with no more evenness to seek.
func (m *marketplace) unbeatable() bool {
	terms := m.ranking()
	best := m.Exchange.Deals.Best(terms)
	return best != nil && m.Exchange.Bound != nil && terms.Score(terms.Tradeoff(best)) <= *m.Exchange.Bound*(1+1e-6)
}

// byHand makes the standing plan keep to what people have set, by a closing
// exchange. It is nil if nothing new is set or the exchange fails.
func (m *marketplace) byHand(ctx context.Context, floor *model.Floor, renewed bool) (*proposal, error) {
	x, met := m.bind(true), !renewed && !slices.ContainsFunc(m.Bids, func(a answer) bool { return a.Disowns })
	for l, cells := range x.fixed {
		for _, c := range cells {
			met = met && near(m.Relay.Flows[l][c.Period], c.Quantity)
		}
	}
	if met {
		return nil, nil
	}
	d, _, err := x.run(ctx, floor)
	if d == nil {
		return nil, err
	}
	p := &proposal{flows: d.Flows, revised: slices.Repeat([]bool{true}, len(d.Costs))}
	for c, cost := range d.Costs {
		p.shares = append(p.shares, share{Tag: d.Tags[c], Cost: cost})
	}
	m.ordain(p)
	return p, nil
}

// atNewPrices has everyone replan once the auctioneer has set a price, and lets
// the result stand whatever it costs. It is nil if no price is new or no plan comes of it.
func (m *marketplace) atNewPrices(ctx context.Context, floor *model.Floor, quotes []*quote) (*proposal, error) {
	r := m.Relay
	fresh := slices.ContainsFunc(m.Overrides, func(o override) bool { return o.Price && !slices.Contains(r.Heeded, o) })
	if r.Heeded = slices.Clone(m.Overrides).pinned(); !fresh {
		return nil, nil
	}
	r.Proposer, r.Window = m.draw(nil, true)
	p, err := m.revise(ctx, floor, quotes)
	if p != nil {
		m.ordain(p)
	}
	return p, err
}

func (m *marketplace) ordain(p *proposal) {
	d := m.offers(p)
	m.Relay.Verdict, m.Relay.Change = ordained, d.Cost()-m.offers(m.Relay.standing()).Cost()
	if p.short() == 0 {
		m.record(d)
	}
}

// search tries a few revisions, and returns the first that is good enough or else the standing plan.
func (m *marketplace) search(ctx context.Context, floor *model.Floor, quotes []*quote) (*proposal, error) {
	const attempts = 3
	r, terms := m.Relay, m.ranking()
	random := rand.New(rand.NewPCG(m.rules.Seed, uint64(m.rules.Round)))
	standing := r.standing()
	score := terms.Score(terms.Tradeoff(m.offers(standing)))
	// Threshold accepting: the allowance falls to nothing as the rounds run out.
	allowed := score * (1 + 0.02*max(0, 1-float64(r.Rounds+1)/float64(m.relayRounds())))
	for attempt := range attempts {
		r.Proposer, r.Window = m.draw(random, attempt == 0 && r.Rounds < 5)
		p, err := m.revise(ctx, floor, quotes)
		if err != nil {
			return nil, err
		}
		if r.Verdict = unfilled; p == nil {
			continue
		}
		d := m.offers(p)
		if r.Change = d.Cost() - m.offers(standing).Cost(); p.short() == 0 {
			m.record(d)
		}
		switch {
		case terms.Score(terms.Tradeoff(d))+m.penalty()*(p.short()-standing.short()) <= allowed:
			r.Verdict = adopted
			return p, nil
		case p.short() <= standing.short():
			r.Verdict = dearer
		}
	}
	return standing, nil
}

// draw picks who revises, and which periods. A proposer of -1 stands for everyone, customers first.
func (m *marketplace) draw(random *rand.Rand, wide bool) (proposer int, within window) {
	periods := m.chain.periods
	if wide {
		return -1, window{min(1, periods), periods}
	}
	span := min(periods, 3+random.IntN(6))
	// Windows may hang over either end, so that every period is revised as often.
	from := min(max(0, random.IntN(periods+span-1)-span+1), periods-span)
	proposer = random.IntN(len(m.Alone))
	if random.Float64() < 0.5 {
		proposer = -1
	}
	return proposer, window{max(from, min(1, periods)), from + span}
}

// stand makes a proposal the standing plan and tells the companies.
func (m *marketplace) stand(ctx context.Context, floor *model.Floor, p *proposal) (err error) {
	m.Relay.Flows, m.Relay.Shares, m.Targets = p.flows, p.shares, cloneTable(p.flows)
	m.Bids, err = m.askAll(ctx, floor, tellStanding, func(c int, r *request) {
		r.Flows, r.Adopt, r.InUse = m.chain.own(c, p.flows), p.revised[c], []string{p.shares[c].Tag}
		for _, d := range m.Exchange.Deals {
			r.InUse = append(r.InUse, d[c].Tag)
		}
		if m.Fallback != nil {
			r.InUse = append(r.InUse, m.Fallback.Tags[c])
		}
		for _, end := range m.chain.seats[c] {
			r.Terms = append(r.Terms, terms{Price: m.Prices[m.parts.of[end.link]]})
		}
	})
	return err
}
