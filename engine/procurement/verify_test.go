package procurement

import (
	"strings"
	"testing"

	"parley/engine/internal/model"
)

func TestTheManufacturerVouchesOnlyForASoundAward(t *testing.T) {
	p := &plant{suppliers: []string{"S"}}
	p.add(order{name: "A", duration: 3, components: []string{"x"}})
	for start, sound := range map[int]bool{1: false, 2: true} {
		var witness model.Witness = &manufacturer{
			plant: p, Offers: []offers{{Parts: []int{0}, Days: []int{2}, Listed: []float64{10}, Prices: []float64{8}}},
			Award: award{Starts: []int{start}, Bids: []int{0}},
		}
		if part, err := witness.Part(); (err == nil) != sound || sound && !strings.Contains(string(part), `"price":8`) {
			t.Errorf("a start on day %d gives %s, %v", start, part, err)
		}
	}
}

func TestTheCheckRefusesEachKindOfBrokenPlan(t *testing.T) {
	p := &problem{plant: &plant{suppliers: []string{"S"}}, catalogues: []*catalogue{
		{name: "S", bids: []listing{{partKey: partKey{"A", "x"}, day: 2, price: 10, floor: 6}}},
	}}
	p.plant.add(order{name: "A", duration: 3, due: 4, lateCost: 5, components: []string{"x"}})
	p.plant.add(order{name: "B", duration: 2, due: 9})
	proposal := func(a, b int, bought purchase) plan {
		return plan{Orders: map[string]plannedOrder{"A": {Start: &a, Awards: map[string]purchase{"x": bought}}, "B": {Start: &b}}}
	}
	sound := purchase{"S", 2, 8}
	if deal, err := p.check(proposal(2, 0, sound)); err != nil || deal.Own != 13 || deal.Costs[0] != -2 {
		t.Errorf("a sound plan gives %+v, %v", deal, err)
	}
	for _, c := range []struct {
		plan plan
		want string
	}{
		{proposal(2, 4, sound), "not free until day 5"},
		{proposal(2, -1, sound), "not free until day 0"},
		{proposal(1, 4, sound), "comes on day 2"},
		{proposal(2, 0, purchase{"S", 2, 5}), "not bought on terms"},
		{proposal(2, 0, purchase{"S", 2, 11}), "not bought on terms"},
		{proposal(2, 0, purchase{"S", 1, 8}), "not bought on terms"},
		{proposal(2, 0, purchase{"T", 2, 8}), "not bought on terms"},
		{plan{}, "lacks a start"},
	} {
		if _, err := p.check(c.plan); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}
