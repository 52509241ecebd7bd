package lotsizing

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"parley/engine/internal/model"
)

// member plans for one company, from that company's data and its messages.
type member struct {
	given  *company
	method string
	seed   uint64

	// Changes are a person's changes to the given data.
	Changes []change `json:"changes,omitempty"`
	// Holds are a person's edits, which last a round, and pins.
	Holds []hold `json:"holds,omitempty"`

	// Required, Terms and Partners, the other ends' bids, are by link.
	Required [][]float64 `json:"required,omitempty"`
	Terms    []terms     `json:"terms,omitempty"`
	Partners [][]float64 `json:"partners,omitempty"`

	Alone    float64  `json:"alone"`
	Fallback *float64 `json:"fallback,omitempty"`
	// Bid is the current plan, and the deal once Agreed.
	Bid    *plan `json:"bid,omitempty"`
	Agreed bool  `json:"agreed,omitempty"`
	// Draft is the last plan of a closing exchange, and Kept one put aside.
	Draft *plan `json:"draft,omitempty"`
	Kept  *plan `json:"kept,omitempty"`
	// Searches counts the planner's runs, so that each looks somewhere new.
	Searches uint64 `json:"searches,omitempty"`
	Stall    stall  `json:"stall,omitzero"`
}

func (c *company) Member(method string, seed uint64) model.Member {
	return &member{given: c, method: method, seed: seed}
}

// shop is the company as it now stands, facing its requirements.
func (m *member) shop() *shop { return m.company().shop(m.Required) }

// task asks for a plan on some terms that keeps the person's edits and pins.
// A large shop searches about so many neighbourhoods for each of its items.
func (m *member) task(terms []terms, start *plan, effort float64) task {
	m.Searches++
	tries := int(math.Ceil(effort * float64(len(m.given.items)*m.given.periods) / 16))
	return task{terms: terms, holds: m.Holds, start: start, tries: min(tries, 200), seed: m.seed<<32 + m.Searches}
}

func (m *member) Answer(ctx context.Context, stance model.Stance, received json.RawMessage) (json.RawMessage, error) {
	return model.Serve(received, func(r request) (answer, error) {
		if err := m.screen(r); err != nil {
			return answer{}, fmt.Errorf("%s cannot answer %q: %w", m.given.name, r.Kind, err)
		}
		if m.method == marketName {
			return m.trade(ctx, stance, r)
		}
		return m.answer(ctx, stance, r)
	})
}

func (m *member) answer(ctx context.Context, stance model.Stance, r request) (answer, error) {
	switch r.Kind {
	case askRequirements:
		return answer{Flows: m.company().shop(r.Flows).requirements()}, nil
	case askOpening:
		return m.open(ctx, stance, r.Flows)
	case askBid:
		return m.bid(ctx, stance, r)
	case askStanding:
	case tellPartners:
		m.Partners = r.Flows
		if r.Terms != nil {
			m.Terms = r.Terms
		}
		return answer{}, nil
	case askDraft:
		return m.draft(ctx, stance, r)
	case tellFallback:
		m.Fallback, m.Kept, m.Draft = &m.Draft.Cost, m.Draft, nil
		return answer{}, nil
	case tellKeep:
		m.Kept, m.Draft = m.Draft, nil
		return answer{}, nil
	case tellDeal:
		m.agree(m.Kept)
	case askLots:
		return answer{Lots: cmp.Or(m.Kept, m.Bid).Lots}, nil
	case tellLots:
		imposed := &plan{Lots: r.Lots, Flows: r.Flows}
		imposed.Cost = sum(m.shop().costs(imposed))
		m.agree(imposed)
	default:
		return answer{}, fmt.Errorf("%s knows no request %q", m.given.name, r.Kind)
	}
	return m.report(stance, m.Bid, m.Holds), nil
}

// screen refuses a request that is malformed or out of turn, as it may come
// from another machine.
func (m *member) screen(r request) error {
	c := m.given
	withFlows := slices.Contains([]kind{askRequirements, askOpening, tellPartners, tellLots}, r.Kind)
	switch {
	case (r.Kind == askLots || r.Kind == tellLots) && !pooled(m.method):
		return fmt.Errorf("%s pools no data", m.method)
	case withFlows && !c.fits(r.Flows, len(c.links)), r.Kind == tellLots && !c.fits(r.Lots, len(c.items)):
		return errors.New("its quantities do not fit the company's links and periods")
	case (r.Terms != nil || r.Kind == askDraft) && len(r.Terms) != len(c.links), slices.ContainsFunc(r.Terms, c.misfits):
		return errors.New("its terms do not fit the company's links and periods")
	case m.Bid == nil && r.Kind != askRequirements && r.Kind != askOpening:
		return errors.New("the negotiation has not opened")
	case m.Draft == nil && (r.Kind == tellFallback || r.Kind == tellKeep), m.Kept == nil && r.Kind == tellDeal:
		return errors.New("there is no such plan")
	}
	return nil
}

func (s *shop) requirements() [][]float64 {
	required := make([][]float64, len(s.ends))
	for l, e := range s.ends {
		required[l] = e.required
	}
	return required
}

// open plans alone: the paper's facility-best solution.
func (m *member) open(ctx context.Context, stance model.Stance, required [][]float64) (answer, error) {
	m.Required, m.Terms, m.Partners = required, nil, nil
	m.Fallback, m.Draft, m.Kept, m.Agreed = nil, nil, nil, false
	k := m.task(nil, nil, 2)
	k.holds = nil
	alone, err := m.shop().plan(ctx, k)
	if err != nil || alone.plan == nil {
		return answer{Stuck: true, Proven: alone.impossible()}, err
	}
	m.Bid, err = m.shop().leastAhead(ctx, alone.plan)
	m.Alone = m.Bid.Cost
	return m.report(stance, m.Bid, nil), err
}

// bid answers new terms. The edits of the last round have been heard, and lapse.
func (m *member) bid(ctx context.Context, stance model.Stance, r request) (answer, error) {
	m.Terms = r.Terms
	m.Holds = slices.DeleteFunc(m.Holds, func(h hold) bool { return !h.Pinned })
	s, k := m.shop(), m.task(r.Terms, m.Bid, 0.3)
	k.bounded = r.Bound
	best, err := s.plan(ctx, k)
	free := best
	if err == nil && len(k.holds) > 0 && (r.Bound || best.plan == nil) {
		k.holds = nil
		free, err = s.plan(ctx, k)
	}
	if err != nil {
		return answer{}, err
	}
	if best.plan == nil && free.plan != nil {
		// A change of data has made the pins impossible.
		best, m.Holds = free, nil
	}
	if best.plan != nil {
		m.Bid = best.plan
	}
	reply := m.report(stance, m.Bid, m.Holds)
	if r.Bound && !math.IsInf(free.bound, 0) {
		reply.Bound = &free.bound
	}
	return reply, nil
}

// report is all that the company says about a plan.
func (m *member) report(stance model.Stance, p *plan, holds []hold) answer {
	claim := stance.Claim(p.Cost, m.Alone)
	reply := answer{Flows: p.Flows, Cost: claim}
	if claim-m.Alone > slack*claim {
		reply.Burden = claim - m.Alone
	}
	for _, h := range holds {
		if m.Kept != nil && !near(h.in(m.Kept), h.Quantity) {
			reply.Disowns = true
		}
		reply.Edited = reply.Edited || !h.Pinned
		if h.Lot {
			reply.HoldsLots = true
			continue
		}
		if reply.Held == nil {
			reply.Held = make([][]cell, len(p.Flows))
		}
		reply.Held[h.Row] = append(reply.Held[h.Row], cell{h.Period, h.Quantity})
	}
	return reply
}

func (m *member) agree(deal *plan) {
	m.Bid, m.Partners, m.Agreed = deal, deal.Flows, true
	m.Terms, m.Draft, m.Kept = nil, nil, nil
}

func (m *member) Release() { m.Holds = nil }

func (m *member) Books() model.Books {
	books := model.Books{Alone: m.Alone, Fallback: m.Fallback}
	if m.Bid != nil {
		books.Cost = m.Bid.Cost
	}
	return books
}

func (m *member) Part() (json.RawMessage, error) {
	if !m.Agreed {
		return nil, fmt.Errorf("%s has agreed to no plan", m.given.name)
	}
	s := m.shop()
	if err := s.check(m.Bid); err != nil {
		return nil, err
	}
	return s.publish(m.Bid)
}
