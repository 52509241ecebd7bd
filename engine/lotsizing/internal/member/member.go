// Package member speaks for one company: it answers a mechanism's messages from that
// company's data, takes a person's moves, and draws the private panels.
//
//parley:private
package member

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"parley/engine/internal/model"
	"parley/engine/lotsizing/internal/message"
	"parley/engine/lotsizing/internal/planner"
	"parley/engine/lotsizing/internal/series"
	"parley/engine/lotsizing/internal/shop"
)

// Member plans for one company, from that company's data and its messages.
type Member struct {
	Given  *shop.Company `json:"-"`
	method Traits
	Seed   uint64 `json:"-"`

	// Changes are a person's changes to the given data.
	Changes []change `json:"changes,omitempty"`
	// Holds are a person's edits, which last a round, and pins.
	Holds []planner.Hold `json:"holds,omitempty"`

	// Required, Least, Conditions and Partners, the other ends' bids, are by link.
	Required   [][]float64          `json:"required,omitempty"`
	Least      [][]float64          `json:"least,omitempty"`
	Conditions []message.Conditions `json:"terms,omitempty"`
	Partners   [][]float64          `json:"partners,omitempty"`

	Alone    float64  `json:"alone"`
	Fallback *float64 `json:"fallback,omitempty"`
	// Bid is the current plan, and the deal once Agreed.
	Bid    *shop.Plan `json:"bid,omitempty"`
	Agreed bool       `json:"agreed,omitempty"`
	// Heard are the flows that the mechanism last heard, while a person's edits have changed the bid since.
	Heard [][]float64 `json:"heard,omitempty"`
	// Draft is the last plan of a closing exchange, and Kept one put aside.
	Draft *shop.Plan `json:"draft,omitempty"`
	Kept  *shop.Plan `json:"kept,omitempty"`
	// Searches counts the planner's runs, so that each looks somewhere new.
	Searches uint64 `json:"searches,omitempty"`
	// Strains are how much its overloads have come to count for in a search by quotes.
	Strains []float32 `json:"strains,omitempty"`

	// quoter lasts from an AskQuoter to the end of that round.
	quoter *quoter
}

// Traits is what a member needs to know of the method being played.
type Traits struct {
	Name string
	// Pooled methods may ask for its lots, and impose others.
	Pooled bool
	// Bids is set where a person may edit its bids, and Targets where those answer targets.
	Bids, Targets bool
	// Hints is set where the mechanism points a person to the bid that is furthest from a partner's.
	Hints bool
}

// New returns a company's member before the opening.
func New(c *shop.Company, method Traits, seed uint64) *Member {
	return &Member{Given: c, method: method, Seed: seed}
}

// Shop is the company as it now stands, facing its requirements.
func (m *Member) Shop() *shop.Shop { return m.Company().Facing(m.Required, m.Least) }

// At an effort of 1 a large shop searches one neighbourhood for every
// setupsEachTry of its setup decisions, so that each is freed about twice.
const setupsEachTry, mostTries = 16, 200

// The effort of each kind of plan. The plan alone is the measure of every
// burden, and is made once; a bid starts from the last and is made every round.
const (
	aloneEffort   = 2
	draftEffort   = 1
	editEffort    = 0.5
	BidEffort     = 0.3
	redraftEffort = 0.25
)

// Task asks for a plan on some conditions that keeps the person's edits and pins.
func (m *Member) Task(conditions []message.Conditions, start *shop.Plan, effort float64) planner.Task {
	m.Searches++
	tries := int(math.Ceil(effort * float64(len(m.Given.Items)*m.Given.Periods) / setupsEachTry))
	return planner.Task{Conditions: conditions, Holds: m.Holds, Start: start, Tries: min(tries, mostTries), Seed: m.Seed<<32 + m.Searches}
}

func (m *Member) Answer(ctx context.Context, stance model.Stance, received json.RawMessage) (json.RawMessage, error) {
	if message.IsPass(received) {
		return m.answerPass(stance, received)
	}
	return model.Serve(received, func(r message.Request) (message.Answer, error) {
		if err := m.Screen(r); err != nil {
			return message.Answer{}, fmt.Errorf("%s cannot answer %q: %w", m.Given.Name, r.Kind, err)
		}
		return m.Reply(ctx, stance, r)
	})
}

func (m *Member) Reply(ctx context.Context, stance model.Stance, r message.Request) (message.Answer, error) {
	switch r.Kind {
	case message.AskRequirements:
		s := m.Company().Facing(r.Flows, r.Least)
		reply := message.Answer{Flows: s.Requirements()}
		if s.Elastic {
			reply.Least = s.LeastFlows()
		}
		return reply, nil
	case message.AskSoonest:
		return message.Answer{Soonest: soonest(m.Shop(), r.Soonest).links}, nil
	case message.AskOpening:
		m.Least = r.Least
		return m.open(ctx, stance, r.Flows)
	case message.AskBid:
		return m.bid(ctx, stance, r)
	case message.AskStanding:
	case message.TellPartners:
		m.Partners = r.Flows
		if r.Conditions != nil {
			m.Conditions = r.Conditions
		}
		return message.Answer{}, nil
	case message.AskDraft:
		return m.draft(ctx, stance, r)
	case message.AskQuoter, message.AskOrders, message.AskFill:
		return m.quote(stance, r)
	case message.TellFallback:
		m.Fallback, m.Kept, m.Draft = &m.Draft.Cost, m.Draft, nil
		return message.Answer{}, nil
	case message.TellKeep:
		m.Kept, m.Draft = m.Draft, nil
		return message.Answer{}, nil
	case message.TellDeal:
		m.agree(m.Kept)
	case message.AskLots:
		p := m.Bid
		if r.Rhythm != message.OfBid {
			p = cmp.Or(m.Kept, m.Bid)
		}
		return message.Answer{Lots: p.Lots, Sales: message.Sales{Served: p.Served, Lost: p.Lost}}, nil
	case message.TellLots:
		imposed := &shop.Plan{Lots: r.Lots, Flows: r.Flows, Served: r.Served, Lost: r.Lost}
		if !m.Shop().Covers(imposed) {
			return message.Answer{}, fmt.Errorf("the plan imposed on %s does not fit its items and periods", m.Given.Name)
		}
		imposed.Cost = series.Sum(m.Shop().Costs(imposed))
		m.agree(imposed)
	default:
		return message.Answer{}, fmt.Errorf("%s knows no request %q", m.Given.Name, r.Kind)
	}
	return m.Report(stance, m.Bid, m.Holds), nil
}

// Screen refuses a request that is malformed or out of turn, as it may come
// from another machine.
func (m *Member) Screen(r message.Request) error {
	c := m.Given
	withFlows := slices.Contains([]message.Kind{message.AskRequirements, message.AskOpening, message.TellPartners, message.TellLots}, r.Kind)
	switch {
	case (r.Kind == message.AskLots || r.Kind == message.TellLots) && !m.method.Pooled:
		return fmt.Errorf("%s pools no data", m.method.Name)
	case withFlows && !c.Fits(r.Flows, len(c.Links)), r.Least != nil && !c.Fits(r.Least, len(c.Links)):
		return errors.New("its quantities do not fit the company's links and periods")
	case (r.Conditions != nil || r.Kind == message.AskDraft) && len(r.Conditions) != len(c.Links), slices.ContainsFunc(r.Conditions, func(given message.Conditions) bool { return message.Misfits(c.Horizon, given) }):
		return errors.New("its conditions do not fit the company's links and periods")
	case (r.Soonest != nil || r.Kind == message.AskSoonest) && (len(r.Soonest) != len(c.Links) || slices.ContainsFunc(r.Soonest, func(t int) bool { return t < 0 || t > c.Periods })):
		return errors.New("its periods do not fit the company's links")
	case m.Bid == nil && r.Kind != message.AskRequirements && r.Kind != message.AskOpening:
		return errors.New("the negotiation has not opened")
	case m.Draft == nil && (r.Kind == message.TellFallback || r.Kind == message.TellKeep), m.Kept == nil && r.Kind == message.TellDeal:
		return errors.New("there is no such plan")
	}
	return nil
}

// open plans alone: the paper's facility-best solution.
func (m *Member) open(ctx context.Context, stance model.Stance, required [][]float64) (message.Answer, error) {
	m.Required, m.Conditions, m.Partners = required, nil, nil
	m.Fallback, m.Draft, m.Kept, m.Agreed = nil, nil, nil, false
	m.Strains = nil
	s := m.Shop()
	alone, err := m.planAlone(ctx, s)
	if err != nil || alone.Plan == nil {
		return message.Answer{Stuck: true, Proven: alone.Impossible()}, err
	}
	m.Bid, m.Alone = alone.Plan, alone.Plan.Cost
	reply := m.Report(stance, m.Bid, nil)
	reply.Large, reply.Linear = s.Size() > planner.ExactSize, Linear(m.Company())
	if alone.Bound > 0 {
		reply.Bound = &alone.Bound
	}
	return reply, nil
}

// bid answers new conditions. The edits of the last round have been heard, and lapse.
func (m *Member) bid(ctx context.Context, stance model.Stance, r message.Request) (message.Answer, error) {
	m.Conditions = r.Conditions
	m.Holds = slices.DeleteFunc(m.Holds, func(h planner.Hold) bool { return !h.Pinned })
	s, k := m.Shop(), m.Task(r.Conditions, m.Bid, BidEffort)
	k.Bounded = r.Bound
	if r.Unbound {
		s = m.unbound()
	}
	best, err := planner.Solve(ctx, s, k)
	free := best
	if err == nil && len(k.Holds) > 0 && (r.Bound || best.Plan == nil) {
		k.Holds = nil
		free, err = planner.Solve(ctx, s, k)
	}
	if err != nil {
		return message.Answer{}, err
	}
	if best.Plan == nil && free.Plan != nil {
		// A change of data has made the pins impossible.
		best, m.Holds = free, nil
	}
	if best.Plan != nil {
		m.Bid = best.Plan
	}
	reply := m.Report(stance, m.Bid, m.Holds)
	if r.Bound && !math.IsInf(free.Bound, 0) {
		reply.Bound = &free.Bound
	}
	return reply, nil
}

// unbound is the company if it need deliver nothing, and may deliver up to all that is required.
func (m *Member) unbound() *shop.Shop {
	c := *m.Company()
	c.Elastic = true
	return c.Facing(m.Required, series.Table(len(c.Links), c.Periods))
}

// Report is all that the company says about a plan.
func (m *Member) Report(stance model.Stance, p *shop.Plan, holds []planner.Hold) message.Answer {
	m.Heard = nil
	claim := stance.Claim(p.Cost, m.Alone)
	reply := message.Answer{Flows: p.Flows, Cost: claim}
	if claim-m.Alone > series.Slack*claim {
		reply.Burden = claim - m.Alone
	}
	for _, h := range holds {
		if m.Kept != nil && !series.Near(h.In(m.Kept), h.Quantity) {
			reply.Disowns = true
		}
		reply.Edited = reply.Edited || !h.Pinned
		if h.Lot {
			reply.HoldsLots = true
			continue
		}
		if reply.Held == nil {
			reply.Held = make([][]message.Cell, len(p.Flows))
		}
		reply.Held[h.Row] = append(reply.Held[h.Row], message.Cell{Period: h.Period, Quantity: h.Quantity})
	}
	return reply
}

func (m *Member) agree(deal *shop.Plan) {
	m.Bid, m.Partners, m.Agreed = deal, deal.Flows, true
	m.Conditions, m.Draft, m.Kept = nil, nil, nil
}

func (m *Member) Release() { m.Holds = nil }

func (m *Member) Books() model.Books {
	books := model.Books{Alone: m.Alone, Fallback: m.Fallback}
	if m.Bid != nil {
		books.Cost = m.Bid.Cost
	}
	return books
}

func (m *Member) Part() (json.RawMessage, error) {
	if !m.Agreed {
		return nil, fmt.Errorf("%s has agreed to no plan", m.Given.Name)
	}
	s := m.Shop()
	// The rule that is broken has the company's numbers in it, and this error may reach the host.
	if s.Check(m.Bid) != nil {
		return nil, fmt.Errorf("the plan that %s has agreed to breaks its own rules", m.Given.Name)
	}
	return s.Publish(m.Bid)
}

// Deal is the company's part of the deal, or nil if it has agreed to none.
func (m *Member) Deal() *shop.Plan {
	if !m.Agreed {
		return nil
	}
	return m.Bid
}
