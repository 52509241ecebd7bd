package lotsizing

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"parley/engine/internal/model"
)

// stall is what a member remembers for the market.
type stall struct {
	// Tags are the setups behind each tag, and Serial is the last tag given.
	Tags   []tagged `json:"tags,omitempty"`
	Serial int      `json:"serial,omitempty"`
	// Held is the tag that the current bid was held to.
	Held string `json:"held,omitempty"`
	// Stood describes the pins and stance under which this Edition's offers were made.
	Stood   string `json:"stood,omitempty"`
	Edition int    `json:"edition,omitempty"`
	// Shadows are the company's own multipliers for the bound.
	Shadows *ascent `json:"shadows,omitempty"`
}

// tagged has a bit for each item and period.
type tagged struct {
	Tag    string `json:"tag"`
	Setups []byte `json:"setups"`
}

// tag names a plan's setups.
func (m *member) tag(p *plan) string {
	periods := m.given.periods
	bits := make([]byte, (len(p.Lots)*periods+7)/8)
	for i, lots := range p.Lots {
		for t, lot := range lots {
			if at := i*periods + t; lot > 0 {
				bits[at/8] |= 1 << (at % 8)
			}
		}
	}
	if n := slices.IndexFunc(m.Stall.Tags, func(t tagged) bool { return slices.Equal(t.Setups, bits) }); n >= 0 {
		return m.Stall.Tags[n].Tag
	}
	m.Stall.Serial++
	m.Stall.Tags = append(m.Stall.Tags, tagged{strconv.Itoa(m.Stall.Serial), bits})
	return strconv.Itoa(m.Stall.Serial)
}

// setups are a tag's, by item and period, or nil.
func (m *member) setups(tag string) [][]bool {
	n := slices.IndexFunc(m.Stall.Tags, func(t tagged) bool { return t.Tag == tag })
	items, periods := len(m.given.items), m.given.periods
	if n < 0 || 8*len(m.Stall.Tags[n].Setups) < items*periods {
		return nil
	}
	setups := make([][]bool, items)
	for at := range items * periods {
		setups[at/periods] = append(setups[at/periods], m.Stall.Tags[n].Setups[at/8]>>(at%8)&1 == 1)
	}
	return setups
}

// trade answers any request under the market, and tags the plan that it reports.
func (m *member) trade(ctx context.Context, stance model.Stance, r request) (reply answer, err error) {
	if err := m.screenCall(r); err != nil {
		return answer{}, fmt.Errorf("%s cannot answer %q: %w", m.given.name, r.Kind, err)
	}
	switch r.Kind {
	case askOffer:
		return m.offer(ctx, stance, r)
	case askStanding:
		return m.standing(stance), nil
	case askCan:
		best, err := m.shop().plan(ctx, task{terms: r.Terms, holds: m.pins(), start: m.Bid})
		return answer{Stuck: best.plan == nil}, err
	case askConfirm:
		reply, err = m.confirm(ctx, stance, r)
	case askQuotes:
		return answer{offered: offered{Quotes: m.sketch(stance, r, cmp.Or(m.Kept, m.Bid)).quotes()}}, nil
	case askRevision:
		reply, err = m.revise(ctx, stance, r)
	case tellStanding:
		m.stand(r)
		return m.standing(stance), nil
	case askFloor:
		return m.floor(r), nil
	case askDraft:
		reply, err = m.answer(ctx, stance, r)
	default:
		return m.answer(ctx, stance, r)
	}
	if err == nil && !reply.Stuck {
		reply.Tag = m.tag(m.Draft)
	}
	return reply, err
}

func (m *member) pins() []hold {
	return slices.DeleteFunc(slices.Clone(m.Holds), func(h hold) bool { return !h.Pinned })
}

// offer is a bid at the prices. The edits of the last round have been heard, and lapse.
func (m *member) offer(ctx context.Context, stance model.Stance, r request) (answer, error) {
	m.Terms, m.Holds, m.Stall.Held = r.Terms, m.pins(), r.Tag
	k := m.task(slices.Clone(r.Terms), m.Bid, 0.3)
	k.setups, k.bounded = m.setups(r.Tag), r.Bound
	// A company that overstates bids as one whose costs are that much higher would.
	for l := range k.terms {
		k.terms[l].Price = scaled(k.terms[l].Price, 1/(1+stance.Overstate))
	}
	best, err := m.shop().plan(ctx, k)
	if err != nil {
		return answer{}, err
	}
	if best.plan != nil {
		m.Bid = best.plan
	}
	reply := m.standing(stance)
	if r.Bound && len(k.holds) == 0 && stance.Overstate == 0 && !math.IsInf(best.bound, 0) {
		reply.Bound = &best.bound
	}
	return reply, nil
}

func scaled(xs []float64, by float64) []float64 {
	xs = slices.Clone(xs)
	for t := range xs {
		xs[t] *= by
	}
	return xs
}

// standing reports the current bid as an offer.
func (m *member) standing(stance model.Stance) answer {
	if stood := fmt.Sprint(m.pins(), stance.Overstate); stood != m.Stall.Stood {
		m.Stall.Stood = stood
		m.Stall.Edition++
	}
	reply := m.report(stance, m.Bid, m.Holds)
	reply.Tag, reply.Edition = m.tag(m.Bid), m.Stall.Edition
	held := m.setups(m.Stall.Held)
	if held == nil {
		return reply
	}
	cost := m.Bid.Cost
	for i, it := range m.company().items {
		for t, lot := range m.Bid.Lots[i] {
			if lot > 0 && !held[i][t] {
				return reply
			} else if lot == 0 && held[i][t] {
				cost += it.setupCost
			}
		}
	}
	reply.AsHeld = new(stance.Claim(cost, m.Alone))
	return reply
}

// confirm plans for flows that are all settled. The tag's setups are only a
// start, so a company never carries more than those flows call for.
func (m *member) confirm(ctx context.Context, stance model.Stance, r request) (answer, error) {
	start := &plan{Lots: table(len(m.given.items), m.given.periods)}
	for i, setups := range m.setups(r.Tag) {
		for t, open := range setups {
			start.Lots[i][t] = flag(open).constant
		}
	}
	k := m.task(make([]terms, len(r.Flows)), start, 0)
	for l, flow := range r.Flows {
		k.terms[l].Firm = flow
	}
	if !r.Edits {
		k.holds = m.pins()
	}
	best, err := m.shop().plan(ctx, k)
	if err != nil || best.plan == nil {
		return answer{Stuck: true}, err
	}
	m.Draft = best.plan
	return m.report(stance, m.Draft, k.holds), nil
}

// sketch draws the company with a plan's setups, for the request's orders and quotes.
func (m *member) sketch(stance model.Stance, r request, from *plan) *sketch {
	k := newSketch(m.company().shop(r.Flows))
	k.weight, k.penalty = r.Weight*(1+stance.Overstate), r.Penalty
	for i, lots := range from.Lots {
		for t := 1; t < len(lots); t++ {
			k.open[t][i] = r.Plain || lots[t] > 0
		}
	}
	k.hear(r.Quotes)
	return k
}

// revise is a company's turn in a relay. A sketch cannot keep to pins, so a
// company that has any uses the full planner, at the quotes' prices.
func (m *member) revise(ctx context.Context, stance model.Stance, r request) (answer, error) {
	from := cmp.Or(m.Kept, m.Bid)
	if r.Again {
		from = m.Draft
	}
	if len(m.Holds) > 0 || slices.ContainsFunc(r.Terms, func(t terms) bool { return t.Fixed != nil }) {
		best, err := m.shop().plan(ctx, m.task(r.Terms, from, 0.3))
		if err != nil || best.plan == nil {
			return answer{Stuck: true}, err
		}
		m.Draft = best.plan
		return m.report(stance, m.Draft, m.Holds), nil
	}
	k := m.sketch(stance, r, from)
	m.Searches++
	if r.Window.To > r.Window.From && (!r.Again || k.now[0].short > 0) {
		random := rand.New(rand.NewPCG(m.seed, m.Searches))
		k.anneal(ctx, random, r.Window, k.movable(random, r.Scope, from))
	}
	m.Draft = k.plan()
	if r.Steady && k.now[0].short == 0 {
		steadier, err := k.steady(ctx, m.Draft, from)
		if err != nil {
			return answer{}, err
		}
		m.Draft = cmp.Or(steadier, m.Draft)
	}
	reply := m.report(stance, m.Draft, nil)
	reply.Short = k.now[0].short
	reply.Stuck = reply.Short == 0 && k.shop.check(m.Draft) != nil
	return reply, ctx.Err()
}

// steady sizes a draft's lots so that the company's own orders differ least from
// an earlier plan's. A sketch alone would pass every change on, and among
// companies that supply each other it would come back larger.
func (k *sketch) steady(ctx context.Context, draft, from *plan) (*plan, error) {
	s := k.shop
	job, moved := task{terms: make([]terms, len(s.ends)), setups: draft.pattern()}, false
	for l, e := range s.ends {
		if total := sum(e.required); e.side == maker {
			job.terms[l].Firm = e.required
		} else if total > 0 {
			job.terms[l] = terms{Target: from.Flows[l], Penalty: slices.Repeat([]float64{100 * k.penalty / total}, s.periods)}
			moved = moved || !same(from.Flows[l], draft.Flows[l])
		}
	}
	if !moved {
		return draft, nil
	}
	for i, lots := range from.Lots {
		for t, lot := range lots {
			job.setups[i][t] = job.setups[i][t] || lot > 0 && k.open[t][i]
		}
	}
	best, err := s.plan(ctx, job)
	return best.plan, err
}

// stand ends a round of a relay: the bid is the standing plan again, and edits lapse.
func (m *member) stand(r request) {
	if r.Adopt {
		m.Kept = m.Draft
	}
	m.Bid, m.Draft, m.Holds = cmp.Or(m.Kept, m.Bid), nil, m.pins()
	m.Partners, m.Terms, m.Stall.Held = r.Flows, r.Terms, ""
	m.Stall.Tags = slices.DeleteFunc(m.Stall.Tags, func(t tagged) bool { return !slices.Contains(r.InUse, t.Tag) })
}
