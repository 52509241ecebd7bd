package member

import (
	"encoding/json"
	"fmt"

	"parley/engine/internal/model"
	"parley/engine/lotsizing/internal/message"
	"parley/engine/lotsizing/internal/series"
	"parley/engine/lotsizing/internal/shift"
	"parley/engine/lotsizing/internal/shop"
)

// quoter is the company's part in the search by quotes under way.
type quoter struct {
	*shift.Quoter
	// pass is kept for its memory.
	pass message.Pass
}

// quote answers the requests that begin and end a run of passes.
func (m *Member) quote(stance model.Stance, r message.Request) (message.Answer, error) {
	switch {
	case r.Kind == message.AskQuoter && m.Draft != nil:
		s, k := m.Shop(), m.Task(r.Conditions, nil, 0)
		if r.Unpinned {
			k.Holds = nil
		}
		sheet := shift.New(s, shift.Brief{Orders: m.Draft.Flows, Pins: pinsOf(s, k), Seed: k.Seed})
		sheet.Write(m.Draft)
		m.quoter = &quoter{Quoter: shift.NewQuoter(sheet, m.Strains)}
		stake, lots := sheet.Stake()
		return message.Answer{Quoter: message.Quoter{Items: len(s.Items), Lots: lots, Stake: model.Coarse(stake)}}, nil
	case r.Kind == message.AskOrders && m.quoter != nil && (!r.Best || m.quoter.Recall()):
		m.Draft, m.Strains = m.quoter.Plan(), series.Singles(m.quoter.Strains())
		return message.Answer{Flows: m.Draft.Flows}, nil
	case r.Kind == message.AskFill && m.Draft != nil && m.Given.Fits(r.Flows, len(m.Given.Links)):
		s := m.Shop()
		m.Draft = Filling(s, m.Draft, r.Flows)
		reply := m.Report(stance, m.Draft, nil)
		reply.Short = s.Check(m.Draft) != nil
		return reply, nil
	}
	return message.Answer{}, fmt.Errorf("%s cannot answer %q: there is no such plan", m.Given.Name, r.Kind)
}

// Filling is a plan's lots with other flows, and what they then cost. It has yet to be checked. Of nil it is nil.
func Filling(s *shop.Shop, p *shop.Plan, flows [][]float64) *shop.Plan {
	if p == nil {
		return nil
	}
	filling := *p
	filling.Flows = flows
	filling.Cost = series.Sum(s.Costs(&filling))
	return &filling
}

func (m *Member) answerPass(stance model.Stance, received json.RawMessage) (json.RawMessage, error) {
	q := m.quoter
	if q == nil {
		return nil, fmt.Errorf("%s cannot quote: no search is under way", m.Given.Name)
	}
	if err := q.pass.Decode(received); err != nil {
		return nil, fmt.Errorf("%s cannot quote: %w", m.Given.Name, err)
	}
	// A company that overstates quotes as one whose costs are that much higher would.
	q.pass.Weight *= 1 + stance.Overstate
	reply, err := q.Answer(&q.pass)
	if err != nil {
		return nil, fmt.Errorf("%s cannot quote: %w", m.Given.Name, err)
	}
	reply.Cost = stance.Claim(reply.Cost, m.Alone)
	return reply.Encode(), nil
}
