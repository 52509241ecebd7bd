package lotsizing

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"parley/engine/internal/model"
)

func (p *problem) Public() model.Public        { return p.chain }
func (p *problem) Private(c int) model.Private { return p.companies[c] }

func (p *problem) Current(members []model.Member) model.Problem { return p.current(members) }

func (p *problem) current(members []model.Member) *problem {
	now := &problem{p.chain, slices.Clone(p.companies)}
	for c, m := range members {
		if m, ok := m.(*member); ok {
			now.companies[c] = m.company()
		}
	}
	return now
}

// Verify checks the companies' lots as one plan, without regard to the flows
// that they have told each other.
func (p *problem) Verify(_ model.Mechanism, members []model.Member) (model.Deal, error) {
	s, whole := p.current(members).pool(), &plan{}
	for c, m := range members {
		m, ok := m.(*member)
		if !ok {
			return model.Deal{}, errors.New("the companies' plans are not all here")
		}
		if !m.Agreed {
			return model.Deal{}, fmt.Errorf("%s has agreed to no plan", p.companies[c].name)
		}
		whole.Lots = append(whole.Lots, m.Bid.Lots...)
	}
	if err := s.check(whole); err != nil {
		return model.Deal{}, err
	}
	published, err := s.publish(whole)
	return model.Deal{Plan: published, Costs: s.costs(whole)}, err
}

// Part vouches for a deal from the messages alone, where no referee holds all
// the data: both ends of every link have agreed to the same flows.
func (b *book) Part() (json.RawMessage, error) {
	if !b.Agreed {
		return nil, errors.New("there is no deal")
	}
	flows := make(map[string][]float64, len(b.chain.links))
	for l, k := range b.chain.links {
		asked := b.flow(l, taker)
		if distance(b.flow(l, maker), asked) > tolerance*sum(asked) {
			return nil, fmt.Errorf("%s and %s have agreed to different flows of %s", k.maker, k.taker, k.name)
		}
		flows[k.name] = asked
	}
	return json.Marshal(struct {
		Flows map[string][]float64 `json:"flows"`
	}{flows})
}

// published is a plan as results show it.
type published struct {
	// Production has each item's lots, one a period.
	Production map[string][]float64 `json:"production"`
}

func (s *shop) publish(p *plan) (json.RawMessage, error) {
	out := published{Production: make(map[string][]float64, len(s.items))}
	for i, it := range s.items {
		out.Production[it.name] = p.Lots[i]
	}
	return json.Marshal(out)
}
