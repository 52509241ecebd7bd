package policy

import (
	"math"
	"slices"

	"parley/engine/network/internal/shop"
)

// Policy is what every order of a shop does on any day, at a set of prices.
type Policy struct {
	*Shop
	Style Style
	// Iterations counts the times that Climb has moved the prices.
	Iterations          int
	horizon, operations int
	// relaxed is set for a bound, in which the pools' prices are given.
	relaxed bool
	// prices go by day, for each machine type (π) and then each pool. A pool's
	// is net of its holding cost, so it is below 0 while stock lies idle.
	prices   shop.Prices
	paid     [][]float64
	programs []*program
	// usual holds, by order, the odds of each end over the passes of Climb.
	usual [][]float64
}

// New solves every order's program at the prices, which may be partial or nil.
func New(s *Shop, horizon int, prices shop.Prices) *Policy {
	return newPolicy(s, horizon, prices, false)
}

func newPolicy(s *Shop, horizon int, prices shop.Prices, relaxed bool) *Policy {
	p := &Policy{Shop: s, horizon: max(horizon, s.Now+1), relaxed: relaxed}
	inlets, outlets := s.links()
	span := p.horizon + 1
	for i := range s.Orders {
		g := newProgram(s, &s.Orders[i], p.horizon, inlets[i], outlets[i], relaxed)
		g.firstKnack, p.operations = p.operations, p.operations+len(g.Operations)
		p.programs, span = append(p.programs, g), max(span, g.firstEnd+len(g.exit))
	}
	for range len(s.Machines) + len(s.Pools) {
		p.prices, p.paid = append(p.prices, make([]float64, p.horizon)), append(p.paid, make([]float64, span))
	}
	p.solve(prices)
	return p
}

// links sorts the inlets and outlets by order.
func (s *Shop) links() ([][]*Inlet, [][]*Outlet) {
	inlets, outlets := make([][]*Inlet, len(s.Orders)), make([][]*Outlet, len(s.Orders))
	for i := range s.Inlets {
		if in := &s.Inlets[i]; in.Order >= 0 {
			inlets[in.Order] = append(inlets[in.Order], in)
		}
	}
	for i := range s.Outlets {
		out := &s.Outlets[i]
		outlets[out.Order] = append(outlets[out.Order], out)
	}
	return inlets, outlets
}

// floor is the lowest price of a machine type or pool on a day.
func (s *Shop) floor(row, day int) float64 {
	if pool := row - len(s.Machines); pool >= 0 && day < s.Pools[pool].Until {
		return 0 - s.Pools[pool].Holding
	}
	return 0
}

func (p *Policy) accumulate() {
	for r, row := range p.paid {
		sum := 0.0
		for day, price := range p.prices[r] {
			sum += price
			row[day+1] = sum
		}
		for day := p.horizon + 1; day < len(row); day++ {
			row[day] = sum
		}
	}
}

// solve takes on the prices, as far as they are allowed, and plans every order at them.
func (p *Policy) solve(prices shop.Prices) {
	for r, row := range p.prices {
		if clear(row); r < len(prices) {
			copy(row, prices[r])
		}
		clear(row[:p.Now])
		for day := p.Now; day < len(row); day++ {
			row[day] = max(row[day], p.floor(r, day))
		}
	}
	p.accumulate()
	for _, g := range p.programs {
		g.solve(p.paid, len(p.Machines))
	}
}

// Operations counts those of all the orders.
func (p *Policy) Operations() int { return p.operations }

// Prices are those of each machine type and then each pool, by day.
func (p *Policy) Prices() shop.Prices { return p.prices }

// Value is an order's least expected cost, with every price that it pays.
func (p *Policy) Value(order int) float64 { return p.programs[order].value }

// OwnCost is the expected cost of the orders that are made, if each had its
// machines when it wanted them, with no price counted.
func (p *Policy) OwnCost() float64 {
	cost := 0.0
	for _, g := range p.programs {
		if g.Skip {
			continue
		}
		g.follow()
		for _, s := range g.starts {
			if s.stage == 0 && len(g.Done) == 0 {
				cost += s.odds * g.earliness(s.day)
			}
		}
		for i, odds := range g.ends {
			for _, due := range g.Due {
				cost += odds * due.Odds * p.lateness(g.Order, g.firstEnd+i-due.Value, g.Weight.Mean())
			}
		}
	}
	return cost
}

// Promise is the odds that an outlet's part has come by each day.
func (p *Policy) Promise(outlet int) Curve {
	out := &p.Outlets[outlet]
	g := p.programs[out.Order]
	g.follow()
	odds := slices.Clone(g.ends)
	if p.usual != nil && !g.Skip && !g.indifferent() {
		copy(odds, p.usual[out.Order])
	}
	for i := 1; i < len(odds); i++ {
		odds[i] += odds[i-1]
	}
	return NewCurve(g.firstEnd+out.Transit, odds).Trimmed()
}

// Requests returns, for each inlet, what each day without its part costs the
// shop. An order's loss is shared among its parts by how likely each is to be
// the one that is missing, so that together they are charged once. A request
// levels out some days beyond the last on which its part may come.
func (p *Policy) Requests(beyond int) []Curve {
	const unlikely = 1e-3
	requests := make([]Curve, len(p.Inlets))
	inlets, _ := p.links()
	missing := func(in *Inlet, day int) float64 {
		odds := 1 - in.Come.At(day)
		return unlikely + odds*odds
	}
	for i := range p.Inlets {
		in := &p.Inlets[i]
		if in.Order < 0 {
			requests[i] = NewCurve(0, append(slices.Clone(p.prices[len(p.Machines)+in.Pool]), 0))
			continue
		}
		g := p.programs[in.Order]
		if len(g.Done) > 0 {
			continue
		}
		st, last := &g.stages[0], max(in.Come.Last(), g.Release.Most(), p.Now)
		losses := make([]float64, min(last+beyond-st.first, len(st.best)-1))
		for k := range losses {
			released, all := 0.0, 0.0
			for _, c := range g.Release {
				if c.Value <= st.first+k {
					released += c.Odds
				}
			}
			for _, other := range inlets[in.Order] {
				all += missing(other, st.first+k)
			}
			losses[k] = (st.best[k+1] - st.best[k]) * released * missing(in, st.first+k) / all
		}
		requests[i] = NewCurve(st.first, losses)
	}
	return requests
}

// Charged is what an outlet's price adds to its order's Value.
func (p *Policy) Charged(outlet int) float64 {
	out := &p.Outlets[outlet]
	g := p.programs[out.Order]
	g.follow()
	charges, charged := make([]float64, len(g.ends)), 0.0
	out.Price.accrue(charges, g.firstEnd+out.Transit, 1)
	for i, odds := range g.ends {
		charged += odds * charges[i]
	}
	return charged
}

// Wanted is the last day on which an inlet's part can come at next to no loss,
// against the loss some days beyond its last chance of coming. A pool wants a part on the first day that it has a price for it.
func (p *Policy) Wanted(inlet, beyond int) int {
	const slight = 0.02
	in := &p.Inlets[inlet]
	if in.Order < 0 {
		day, prices := in.Come.From, p.prices[len(p.Machines)+in.Pool]
		for day < min(in.Come.Last(), len(prices)) && prices[day] <= 0 {
			day++
		}
		return day
	}
	g := p.programs[in.Order]
	if len(g.Done) > 0 {
		return g.Done[0].Start
	}
	st := &g.stages[0]
	i := max(0, g.Release.Rounded()-st.first)
	last := min(max(i, in.Come.Last()-st.first)+beyond, len(st.best)-1)
	bearable := st.best[i] + slight*(st.best[last]-st.best[i])
	for i < last && st.best[i+1] <= bearable {
		i++
	}
	// An order that is itself a part wants its own as soon as they can come, and no sooner.
	if slices.ContainsFunc(p.Outlets, func(out Outlet) bool { return out.Order == in.Order }) {
		return max(st.first+i, in.Come.From)
	}
	return st.first + i
}

// Action is what an operation does if it is ready on a day from From to To:
// it takes an Option on the day Start, or at once if that has passed.
type Action struct{ From, To, Start, Option int }

// Actions spells out the policy of an order's operations that have yet to
// start, for the days on which it expects that they may be ready.
func (p *Policy) Actions(order int) [][]Action {
	g := p.programs[order]
	g.follow()
	all := make([][]Action, len(g.stages))
	from := slices.IndexFunc(g.ready, func(odds float64) bool { return odds > 0 })
	to := len(g.ready) - 1
	for g.ready[to] == 0 {
		to--
	}
	for k := range g.stages {
		st := &g.stages[k]
		for i := from; i <= to; i++ {
			day, c := st.first+i, st.choice[i]
			if n := len(all[k]) - 1; n >= 0 && all[k][n].Option == int(c.option) && max(day, all[k][n].Start) == int(c.start) {
				all[k][n].To = day
			} else {
				all[k] = append(all[k], Action{day, day, int(c.start), int(c.option)})
			}
		}
		least, _ := st.extremes()
		from, to = math.MaxInt, 0
		for _, s := range g.starts {
			if s.stage == k {
				took := st.Options[s.option].Duration
				from, to = min(from, s.day-st.first+took.Least()-least), max(to, s.day-st.first+took.Most()-least)
			}
		}
	}
	return all
}
