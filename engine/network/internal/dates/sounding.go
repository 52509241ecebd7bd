package dates

import (
	"context"
	"math"

	"parley/engine/internal/model"
	"parley/engine/network/internal/link"
	"parley/engine/network/internal/seq"
)

// Sounding is the coordinator's rounds without its totals, by which bargaining companies find days worth an offer.
// The prices only steer them. Nobody learns whether a plan is better until its money has been haggled over.
type Sounding struct {
	Links link.Links `json:"links,omitempty"`
	Age   int        `json:"age,omitempty"`
	Stamp int        `json:"stamp,omitempty"`
	// Stake is roughly what the cycle's tender costs beyond the companies' plans alone.
	Stake     float64 `json:"stake"`
	Stiffness float64 `json:"stiffness,omitempty"`
}

// soundingValues are the coordinator's defaults, but for a shorter pass, as a bargain has fewer rounds.
var soundingValues = model.Values{
	{Name: "pass", Value: "12"}, {Name: "step", Value: "1"}, {Name: "steepness", Value: "1"}, {Name: "firming", Value: "1.2"}, {Name: "effort", Value: "1"},
}

// NewSounding starts from a tender, of whose totals it keeps one power of two.
func NewSounding(tender *Trial) Sounding {
	stake := max(tender.Weight()/leastStake, tender.Weight()-seq.Sum(tender.Alones))
	return Sounding{Stake: math.Exp2(math.Round(math.Log2(stake)))}
}

// Round plays one round, and returns a plan with each link's promise and request, or nil if it has none.
// A pass starts from the standing links.
func (s *Sounding) Round(ctx context.Context, messenger *model.Messenger, tender *Negotiation, standing link.Links, seed uint64) (link.Links, error) {
	if s.Stake == 0 || len(standing) == 0 {
		return nil, nil
	}
	rules := &model.Rules{Method: link.Coordinator, Values: soundingValues}
	n := coordinating{New(tender.Pub, rules, nil)}
	n.Now, n.Links, n.Age, n.Stamp, n.Stiffness = tender.Now, s.Links, s.Age+1, s.Stamp, s.Stiffness
	n.Best = n.NewTrial(standing)
	if s.Links == nil {
		n.Links = standing.Bare()
		for i := range n.Links {
			n.Links[i].Contract = nil
		}
		if err := n.gather(ctx, messenger, n.Effort()); err != nil {
			return nil, err
		}
		n.aim()
		n.stiffen(s.Stake)
	}
	for i := range n.Links {
		n.Best.Links[i].Price = n.Links[i].Price
	}
	probed, err := n.bids(ctx, messenger, seed)
	if err != nil {
		return nil, err
	}
	t, err := n.repaired(ctx, messenger)
	if err != nil {
		return nil, err
	}
	n.adjust()
	n.reaward(probed)
	s.Links, s.Age, s.Stamp, s.Stiffness = n.Links.Bare(), n.Age, n.Stamp, n.Stiffness
	if t.flaw() != nil {
		return nil, nil
	}
	return t.Links, nil
}
