package shift

import "math"

// These proposals change quantities, and mostly leave the setups alone. Costs are
// piecewise linear in a quantity, so each goes to a point at which some slope changes.

// transfer moves part of the lot at or before t to another period or, where stock may be left, makes more or less.
func (s *Sheet) transfer(r *row, t int) {
	never, surplus := s.periods, s.shop.Surplus
	from := r.before(t + 1)
	var to int
	switch draw := s.random.Float64(); {
	case from == none:
		from, to = never, t
	case surplus && s.chance(0.125):
		from, to = never, from
	case draw < 0.4:
		to = r.before(from)
	case draw < 0.8:
		to = r.after(from)
	default:
		to = s.near(from)
	}
	if to < 0 || to > never || !surplus && max(from, to) == never {
		return
	}
	// A period's worth is the most that is made afresh.
	most := r.up(never, to, r.dust/dust/float64(s.periods))
	if to > from {
		most = s.movable(r, from, to)
	} else if from < never {
		most = r.now[from].lot
	}
	s.attempt(r, from, to, r.down(from, min(most, s.amount(r, from, to))))
}

// amount draws how much to transfer: what fills the one period, what relieves the other, or else all that can go.
func (s *Sheet) amount(r *row, from, to int) float64 {
	p := r.plant
	if end := min(from+r.LeadTime, s.periods); r.bent && to+r.LeadTime < end && s.chance(0.5) {
		// Enough for what is owed, or for the safety stock, in one of the periods that gain.
		t := to + r.LeadTime + s.random.IntN(end-to-r.LeadTime)
		lacking := -r.now[t].net
		if lacking <= r.dust || s.chance(0.5) {
			lacking += r.SafetyStockIn(t)
		}
		if lacking > r.dust {
			return r.up(from, to, lacking)
		}
	}
	switch draw := s.random.Float64(); {
	case draw < 0.5:
		limit := p.Capacity
		if s.chance(0.33) {
			limit = p.limit
		}
		if room := s.room(r, to, limit); room > r.dust {
			return room
		}
	case draw > 0.75:
	case from < s.periods && p.over(p.load[from], p.Capacity[from]) && r.UnitTime > 0:
		return r.up(from, to, (p.load[from]-p.Capacity[from])/r.UnitTime)
	case r.step > 0 || r.stepped && to < s.periods && r.now[to].lot == 0:
		return r.up(from, to, 2*r.dust)
	}
	return math.MaxFloat64
}

// changeSales gives up more of one period's demand, or less. The item then responds as to any change in its needs.
func (s *Sheet) changeSales(r *row) {
	t := s.random.IntN(s.periods)
	c := &r.now[t]
	most, sign := r.Demand[t]-c.lost, 1.0
	if c.lost > 0 && s.chance(0.67) {
		most, sign = c.lost, -1
	}
	if most <= r.dust {
		return
	}
	quantity, lot := most, r.before(t-r.LeadTime+1)
	switch draw := s.random.IntN(4); {
	case draw == 0 && lot != none && r.UnitTime > 0:
		quantity = (r.plant.load[lot] - r.plant.Capacity[lot]) / r.UnitTime
	case draw == 1:
		quantity = r.now[t+s.random.IntN(s.periods-t)].net
	case draw == 2 && lot != none && r.step > 0:
		quantity = r.up(lot, s.periods, 2*r.dust) - r.idle(lot, s.periods, false)
	}
	quantity = math.Abs(quantity)
	if quantity <= r.dust || quantity > most-r.dust {
		quantity = most
	}
	s.lose(r, t, sign*quantity)
}

// lose gives up so much more of a period's demand. In the list of moves that has none for its source.
func (s *Sheet) lose(r *row, t int, quantity float64) {
	s.moves = append(s.moves, move{r, none, t, quantity})
	r.now[t].lost += quantity
	s.draw(r, t, s.periods, -quantity)
}
