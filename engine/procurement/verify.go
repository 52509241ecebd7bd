package procurement

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"parley/engine/internal/model"
)

// plan is a deal as it is published.
type plan struct {
	Orders map[string]plannedOrder `json:"orders"`
}

type plannedOrder struct {
	// Start is absent from a supplier's part of the deal.
	Start  *int                `json:"start,omitempty"`
	Awards map[string]purchase `json:"awards"`
}

// purchase is the bid that won a part.
type purchase struct {
	Supplier string  `json:"supplier"`
	Day      int     `json:"day"`
	Price    float64 `json:"price"`
}

// Verify checks the manufacturer's plan against the scenario and against what
// each supplier believes it has sold.
func (p *problem) Verify(mechanism model.Mechanism, members []model.Member) (model.Deal, error) {
	m, ok := mechanism.(*manufacturer)
	if !ok {
		return model.Deal{}, errors.New("the mechanism is not the manufacturer")
	}
	proposed := m.plan()
	deal, err := p.Current(members).(*problem).check(proposed)
	if err != nil {
		return deal, err
	}
	for i, member := range members {
		if err := agrees(proposed, p.catalogues[i].name, member); err != nil {
			return deal, err
		}
	}
	deal.Plan, err = json.Marshal(proposed)
	return deal, err
}

// Part checks the award against the line and the bids as they were sent, for
// games in which nobody holds all the data.
func (m *manufacturer) Part() (json.RawMessage, error) {
	sent := &problem{plant: m.plant}
	for _, name := range m.suppliers {
		sent.catalogues = append(sent.catalogues, &catalogue{name: name})
	}
	for _, x := range m.bids() {
		order, component := m.names(x.part)
		c := sent.catalogues[x.supplier]
		c.bids = append(c.bids, listing{partKey: partKey{order, component}, day: x.day, price: x.price, floor: x.price})
	}
	proposed := m.plan()
	if _, err := sent.check(proposed); err != nil {
		return nil, err
	}
	return json.Marshal(proposed)
}

// agrees fails unless a supplier's part of the deal is just what the plan awards it.
func agrees(whole plan, name string, member model.Member) error {
	encoded, err := member.Part()
	if err != nil {
		return err
	}
	var own plan
	if err := json.Unmarshal(encoded, &own); err != nil {
		return err
	}
	for order, o := range whole.Orders {
		for component, bought := range o.Awards {
			if sold, ok := own.Orders[order].Awards[component]; ok != (bought.Supplier == name) || ok && sold != bought {
				return fmt.Errorf("%s and the manufacturer disagree on what it sold", name)
			}
		}
	}
	return nil
}

// check applies every rule to a plan and costs it from the scenario alone.
func (p *problem) check(proposed plan) (model.Deal, error) {
	deal := model.Deal{Costs: make([]float64, len(p.catalogues))}
	orders := slices.Clone(p.plant.orders)
	for _, o := range orders {
		if entry := proposed.Orders[o.name]; entry.Start == nil || len(entry.Awards) != len(o.components) {
			return deal, fmt.Errorf("%s lacks a start or an award for each component", o.name)
		}
	}
	start := func(o order) int { return *proposed.Orders[o.name].Start }
	slices.SortStableFunc(orders, func(a, b order) int { return cmp.Compare(start(a), start(b)) })
	floors := p.floorsOfAwards(proposed)
	free := 0
	for _, o := range orders {
		if start(o) < free {
			return deal, fmt.Errorf("%s starts on day %d, but the line is not free until day %d", o.name, start(o), free)
		}
		free = start(o) + o.duration
		deal.Own += float64(o.lateCost * float64(max(0, free-o.due)))
		for _, component := range o.components {
			bought := proposed.Orders[o.name].Awards[component]
			floor, ok := floors[partKey{o.name, component}]
			if !ok {
				return deal, fmt.Errorf("%s is not bought on terms that its supplier offers", partName(o.name, component))
			}
			if bought.Day > start(o) {
				return deal, fmt.Errorf("%s starts on day %d, but its %s comes on day %d", o.name, start(o), component, bought.Day)
			}
			deal.Own += bought.Price
			deal.Costs[slices.Index(p.plant.suppliers, bought.Supplier)] -= bought.Price - floor
		}
	}
	return deal, nil
}

// floorsOfAwards finds, for each award, the lowest floor of a listing that it can stand on.
func (p *problem) floorsOfAwards(proposed plan) map[partKey]float64 {
	floors := make(map[partKey]float64, len(p.plant.parts))
	for _, c := range p.catalogues {
		for _, bid := range c.bids {
			bought := proposed.Orders[bid.order].Awards[bid.component]
			if bought.Supplier != c.name || bought.Day != bid.day || bought.Price < bid.floor || bought.Price > bid.price {
				continue
			}
			if least, ok := floors[bid.partKey]; !ok || bid.floor < least {
				floors[bid.partKey] = bid.floor
			}
		}
	}
	return floors
}
