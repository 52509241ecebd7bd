package shift

import (
	"math"

	"parley/engine/lotsizing/internal/series"
	"parley/engine/lotsizing/internal/shop"
)

// Construct plans one item after another with no regard to capacity, and reports whether the pins allow
// that. An item keeps its lots in start, which may be nil, if they still fit. Else it gets its own cheapest lots or,
// if plain, one for each period's need.
func (s *Sheet) Construct(start *shop.Plan, plain bool) bool {
	s.clear()
	for _, r := range s.rows {
		if !s.inherit(r, start) && !s.planRow(r, plain) {
			return false
		}
		s.enter(r)
	}
	s.best = snapshot{}
	s.total()
	return true
}

// inherit gives a row its lots in a plan, and reports whether they fit.
func (s *Sheet) inherit(r *row, start *shop.Plan) bool {
	if start == nil {
		return false
	}
	for t, lot := range start.Lots[r.index] {
		r.now[t].lot = lot
		if start.Lost != nil && start.Lost[r.index] != nil && r.LostCost != nil {
			r.now[t].lost = min(start.Lost[r.index][t], r.Demand[t])
		}
	}
	for _, pin := range s.brief.Pins {
		if pin.Item == r.index && !series.Near(r.now[pin.Period].lot, pin.Lot) {
			return false
		}
	}
	return s.fits(r)
}

// fits reports whether a row that has yet to be entered meets its needs, and makes nothing that it may not.
func (s *Sheet) fits(r *row) bool {
	size, made, net := 0.0, 0.0, 0.0
	for _, c := range r.now {
		size, made = size+math.Abs(c.net)+c.lot, made+c.lot
	}
	for t, c := range r.now {
		net += c.net + c.lost
		if t >= r.LeadTime {
			net += r.now[t-r.LeadTime].lot
		}
		free := net
		if r.demanded != nil {
			free += r.mayOwe(t)
		}
		if free < -series.Slack*size && t >= r.LeadTime || c.lot > 0 && s.shop.CheckLot(r.index, t, c.lot) != nil {
			return false
		}
	}
	return s.shop.Surplus || made == 0 || net <= series.Slack*size || net < r.step
}

// planRow gives a row fresh lots around its pins.
func (s *Sheet) planRow(r *row, plain bool) bool {
	for t := range r.now {
		r.now[t].lot, r.now[t].lost = 0, 0
	}
	for _, pin := range s.brief.Pins {
		if pin.Item == r.index {
			r.now[pin.Period].lot = pin.Lot
		}
	}
	due := s.dues(r)
	lots := due
	if !plain && r.last > 0 {
		lots = make([]float64, len(due))
		series.WagnerWhitin(lots, due, r.rate[:len(due)], r.setup[:len(due)])
	}
	for t := len(lots) - 1; t > 0; t-- {
		if r.pinned != nil && r.pinned[t] || r.plant.limit[t] <= r.SetupTime && r.time(1) > 0 {
			lots[t-1], lots[t] = lots[t-1]+lots[t], 0
		}
	}
	behind, small := 0.0, dust*series.Sum(lots)
	for t, lot := range lots {
		behind += lot
		if behind > small && (r.pinned == nil || !r.pinned[t]) {
			r.now[t].lot = r.RoundUp(s.shop.Rules, behind)
			if behind-r.now[t].lot > series.Slack*series.Sum(lots) {
				// The rules forgive a hair more than the stocks do.
				r.now[t].lot += r.step
			}
			behind -= r.now[t].lot
		}
	}
	return s.fits(r)
}

// dues is what a row must start in each period to make to order. Demand that no lot can reach waits, or is given up.
func (s *Sheet) dues(r *row) []float64 {
	due, net, size := make([]float64, max(0, r.last+1)), 0.0, 0.0
	for t := range r.now {
		c := &r.now[t]
		net, size = net+c.net, size+math.Abs(c.net)
		switch {
		case t >= r.LeadTime:
			net += r.now[t-r.LeadTime].lot
			if short := r.SafetyStockIn(t) - net; short > dust*size {
				due[t-r.LeadTime], net = short, net+short
			}
		case net < 0 && r.LostCost != nil:
			// The latest demand goes first, as far back as it takes.
			for u := t; u >= 0 && net < 0; u-- {
				more := min(-net, r.Demand[u]-r.now[u].lost)
				r.now[u].lost, net = r.now[u].lost+more, net+more
			}
		}
	}
	return due
}
