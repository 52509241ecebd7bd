package lotsizing

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"parley/engine/internal/doc"
	"parley/engine/internal/model"
	"parley/engine/view"
)

// change is a person's new value for one of the company's numbers.
type change struct {
	// Key is the scenario's key. Item and Period count only where the key has them.
	Key    string  `json:"key"`
	Item   int     `json:"item,omitempty"`
	Period int     `json:"period,omitempty"`
	Value  float64 `json:"value"`
}

// company returns the data with the person's changes.
func (m *member) company() *company {
	if len(m.Changes) == 0 {
		return m.given
	}
	c := *m.given
	c.capacity, c.items = slices.Clone(c.capacity), slices.Clone(c.items)
	for _, ch := range m.Changes {
		it := &c.items[ch.Item]
		switch ch.Key {
		case "lead_time":
			it.leadTime = int(ch.Value)
			continue
		case "demand":
			it.demand = slices.Clone(it.demand)
		}
		*c.number(ch) = ch.Value
	}
	return &c
}

// number is the place of the value that a change names. A lead time is whole,
// so it gets a copy.
func (c *company) number(ch change) *float64 {
	it := &c.items[ch.Item]
	switch ch.Key {
	case "capacity":
		return &c.capacity[ch.Period]
	case "demand":
		return &it.demand[ch.Period]
	case "holding_cost":
		return &it.holdingCost
	case "setup_cost":
		return &it.setupCost
	case "setup_time":
		return &it.setupTime
	case "unit_time":
		return &it.unitTime
	case "stock":
		return &it.stock
	}
	return new(float64(it.leadTime))
}

func (m *member) change(ctx context.Context, key string, args *model.Args) (string, error) {
	c, ch, what := m.given, change{Key: key}, key
	if key != "capacity" {
		ch.Item = args.Pick("item", c.itemNames())
		what += " of " + c.items[ch.Item].name
	}
	if key == "capacity" || key == "demand" {
		ch.Period = args.Whole(c.unit, 1, c.periods) - 1
		what += " " + c.during(ch.Period)
	}
	if key == "lead_time" {
		ch.Value = float64(args.Whole("value", 0, c.periods))
	} else {
		ch.Value = args.Number("value", 0, doc.MaxMagnitude)
	}
	if err := args.Done(); err != nil {
		return "", err
	}
	if ch.Value > 0 && ch.Value < doc.MinMagnitude {
		return "", fmt.Errorf("the value must be 0 or at least %s", model.Exact(doc.MinMagnitude))
	}
	was := *m.company().number(ch)
	m.Changes = append(slices.DeleteFunc(m.Changes, func(o change) bool {
		return o.Key == key && o.Item == ch.Item && o.Period == ch.Period
	}), ch)
	s := m.shop()
	if proof := s.overload(); proof != "" {
		return "", errors.New("then " + proof)
	}
	k := m.task(nil, m.Bid, 1)
	k.holds = nil
	alone, err := s.plan(ctx, k)
	if err != nil {
		return "", err
	}
	if alone.plan == nil {
		return "", fmt.Errorf("then %s finds no plan that fits its capacity", c.name)
	}
	return fmt.Sprintf("Your %s is now %s, not %s. Your cost alone %s, and everyone bids afresh.",
		what, view.Number(ch.Value), view.Number(was), moved(m.Alone, alone.plan.Cost)), nil
}
