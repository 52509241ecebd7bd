package lotsizing

import (
	"fmt"
	"math"

	"parley/engine/view"
)

// plan is a shop's lots by item and its flows by open link.
type plan struct {
	Lots  [][]float64 `json:"lots"`
	Flows [][]float64 `json:"flows,omitempty"`
	Cost  float64     `json:"cost"`
}

// tolerance is the part of a quantity's size by which a plan may miss a rule.
const tolerance = 1e-7

// stocks returns what is left of an item at the end of each period.
func (s *shop) stocks(i int, p *plan) []float64 {
	it := s.items[i]
	stocks, stock := s.drawn(i, p.Lots, p.Flows), it.stock
	for t, drawn := range stocks {
		if t >= it.leadTime {
			stock += p.Lots[i][t-it.leadTime]
		}
		stock -= drawn
		stocks[t] = stock
	}
	return stocks
}

// loads returns the capacity that each company uses in each period.
func (s *shop) loads(p *plan) [][]float64 {
	loads := table(len(s.companies), s.periods)
	for i, it := range s.items {
		for t, lot := range p.Lots[i] {
			if lot > 0 {
				loads[s.owner[i]][t] += it.setupTime + it.unitTime*lot
			}
		}
	}
	return loads
}

// itemCost returns what an item's setups and its stock cost.
func (s *shop) itemCost(i int, p *plan) (setups, holding float64) {
	noise := 1e-10 * sum(p.Lots[i])
	for t, stock := range s.stocks(i, p) {
		if stock > noise {
			holding += s.items[i].holdingCost * stock
		}
		if p.Lots[i][t] > 0 {
			setups += s.items[i].setupCost
		}
	}
	return setups, holding
}

// costs returns each company's cost, from the plan's quantities alone.
func (s *shop) costs(p *plan) []float64 {
	costs := make([]float64, len(s.companies))
	for i := range s.items {
		setups, holding := s.itemCost(i, p)
		costs[s.owner[i]] += setups + holding
	}
	return costs
}

// check returns the first rule that the plan breaks.
func (s *shop) check(p *plan) error {
	if !s.fits(p.Lots, len(s.items)) || !s.fits(p.Flows, len(s.ends)) {
		return fmt.Errorf("a plan needs a quantity of 0 or more for every item, link and %s", s.unit)
	}
	for i := range s.items {
		if err := s.checkItem(i, p); err != nil {
			return err
		}
	}
	for c, loads := range s.loads(p) {
		for t, load := range loads {
			if over := load - s.companies[c].capacity[t]; over > tolerance*load {
				return fmt.Errorf("%s is %s over its capacity %s", s.companies[c].name, view.Number(over), s.during(t))
			}
		}
	}
	for l, e := range s.ends {
		if e.side == taker && distance(e.takes(p.Lots), p.Flows[l]) > tolerance*sum(p.Flows[l]) {
			return fmt.Errorf("the flow of %s is not what the lots of %s use", e.part, e.user)
		}
	}
	return nil
}

func (s *shop) checkItem(i int, p *plan) error {
	it, made := s.items[i], sum(p.Lots[i])
	margin := tolerance * (made + it.stock)
	stocks := s.stocks(i, p)
	for t, stock := range stocks {
		if stock < -margin {
			return fmt.Errorf("%s is short by %s %s", it.name, view.Number(-stock), s.during(t))
		}
		if p.Lots[i][t] > 0 && t+it.leadTime >= s.periods {
			return fmt.Errorf("the lot of %s %s would arrive after the last %s", it.name, s.during(t), s.unit)
		}
	}
	if unused := min(made, stocks[s.periods-1]); unused > margin {
		return fmt.Errorf("%s of %s is made and never used", view.Number(unused), it.name)
	}
	return nil
}

// fits reports whether there are so many rows of one proper quantity a period.
func (h horizon) fits(rows [][]float64, count int) bool {
	for _, row := range rows {
		if len(row) != h.periods {
			return false
		}
		for _, x := range row {
			if !(x >= 0) || math.IsInf(x, 0) {
				return false
			}
		}
	}
	return len(rows) == count
}
