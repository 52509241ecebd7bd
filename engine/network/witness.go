package network

import (
	"encoding/json"
	"errors"
	"fmt"
)

// Where no referee holds all the data, the check of a deal is split: each
// company holds its schedule to the signed dates, and the mechanism holds those
// dates to each other.

// delivery is an awarded link as the auctioneer publishes it.
type delivery struct {
	From      string `json:"from"`
	For       string `json:"for"`
	Promised  int    `json:"promised"`
	Requested int    `json:"requested"`
}

// Part checks that each part of an order that is made has one source, in time.
func (n *negotiation) Part() (json.RawMessage, error) {
	if !n.Signed {
		return nil, errors.New("no deal has been signed")
	}
	deliveries, index := []delivery{}, n.Links.index()
	for _, part := range n.Links.parts() {
		sources := 0
		for _, l := range part {
			if !l.Wanted {
				continue
			}
			if sources++; l.late() > 0 {
				return nil, fmt.Errorf("%s starts on day %d, before %s arrives on day %d", l.Order, l.Requested, l.Name, l.Promised)
			}
			deliveries = append(deliveries, delivery{l.Name, l.Order, l.Promised, l.Requested})
		}
		switch customer := index[part[0].Order]; {
		case customer != nil && !customer.Wanted:
			if sources > 0 {
				return nil, fmt.Errorf("a part is made for %s, which is not made", customer.Name)
			}
		case sources != 1:
			return nil, fmt.Errorf("%s has %d suppliers for one part", part[0].Order, sources)
		}
	}
	return json.Marshal(struct {
		Deliveries []delivery `json:"deliveries"`
	}{deliveries})
}

// Part checks the company's schedule against its own rules and the signed dates.
func (m *member) Part() (json.RawMessage, error) {
	data, deal, signed := m.data(), m.Live.Deal, m.Live.Links.index()
	if err := data.check(deal); err != nil {
		return nil, err
	}
	for i, o := range data.Orders {
		name, steps := data.fullName(i), deal.Of(i)
		l := signed[name]
		switch wanted := !o.Tentative || l != nil && l.Wanted; {
		case wanted != (len(steps) > 0):
			return nil, fmt.Errorf("the schedule and the awards disagree on whether %s is made", name)
		case !wanted:
			continue
		case l != nil && data.end(i, steps)+l.Transit > l.Promised:
			return nil, fmt.Errorf("%s is not ready in time for day %d, as promised", name, l.Promised)
		}
		for _, n := range o.Needs {
			supplied := false
			for _, source := range n.From {
				l := signed[source]
				supplied = supplied || l != nil && l.Wanted && l.Transit == n.Transit && l.Requested <= steps[0].Start
			}
			if !supplied {
				return nil, fmt.Errorf("%s starts on day %d without one of its parts", name, steps[0].Start)
			}
		}
	}
	var part plan
	part.add(data, deal)
	return json.Marshal(part)
}
