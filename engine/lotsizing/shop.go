package lotsizing

import "slices"

// shop is what gets planned in one piece: one company with its links left
// open, or every company pooled, with no open link.
type shop struct {
	horizon
	companies []*company
	items     []*item
	// owner is each item's company.
	owner []int
	// users lists, for each item, the shop's items that need it.
	users [][]use
	// ends are the open links, in the order of the company's messages.
	ends []end
	// supplies lists, for each item, the open links that it leaves by.
	supplies [][]int

	// latest is the last moment at which each unit could be made, net of
	// opening stock. Every plan makes the same totals, only earlier.
	latest [][]float64
	// spare is the opening stock still left when everything is made that late.
	spare [][]float64
	// late is the first need that no lot can reach in time, if any.
	late *shortage
}

// use is an item's need seen from the part.
type use struct {
	user     int
	quantity float64
}

// end is the shop's side of an open link.
type end struct {
	link
	side side
	// item is the part for a maker and the user for a taker.
	item int
	// quantity is the taker's parts for one unit of its item.
	quantity float64
	// required is the latest flow that meets the demand downstream.
	required []float64
}

// shortage is a quantity of an item that is missing in a period.
type shortage struct {
	item, period int
	quantity     float64
}

// pool makes one shop of the whole chain.
func (p *problem) pool() *shop {
	s := newShop(p.chain.horizon, p.companies)
	s.explode()
	return s
}

// shop opens the company's links. required has a flow for each of them, of
// which only those that it supplies are read.
func (c *company) shop(required [][]float64) *shop {
	s := newShop(c.horizon, []*company{c})
	names := c.itemNames()
	for l, k := range c.links {
		e := end{link: k, side: maker, item: slices.Index(names, k.part)}
		if k.maker == c.name {
			e.required = required[l]
			s.supplies[e.item] = append(s.supplies[e.item], l)
		} else {
			e.side, e.item = taker, slices.Index(names, k.user)
			needs := c.items[e.item].needs
			e.quantity = needs[slices.IndexFunc(needs, func(n need) bool { return n.part == k.part })].quantity
		}
		s.ends = append(s.ends, e)
	}
	s.explode()
	return s
}

func newShop(h horizon, companies []*company) *shop {
	s := &shop{horizon: h, companies: companies}
	index := map[string]int{}
	for c, co := range companies {
		for i := range co.items {
			index[co.items[i].name] = len(s.items)
			s.items, s.owner = append(s.items, &co.items[i]), append(s.owner, c)
		}
	}
	s.users, s.supplies = make([][]use, len(s.items)), make([][]int, len(s.items))
	for i, it := range s.items {
		for _, n := range it.needs {
			if part, own := index[n.part]; own {
				s.users[part] = append(s.users[part], use{i, n.quantity})
			}
		}
	}
	return s
}

// explode passes demand down the bill of materials, users before their parts.
func (s *shop) explode() {
	s.latest, s.spare = table(len(s.items), s.periods), table(len(s.items), s.periods)
	required := make([][]float64, len(s.ends))
	for l, e := range s.ends {
		required[l] = e.required
	}
	done := make([]bool, len(s.items))
	var visit func(i int)
	visit = func(i int) {
		if done[i] {
			return
		}
		done[i] = true
		for _, u := range s.users[i] {
			visit(u.user)
		}
		s.net(i, s.drawn(i, s.latest, required))
	}
	for i := range s.items {
		visit(i)
	}
	for l, e := range s.ends {
		if e.side == taker {
			s.ends[l].required = e.takes(s.latest)
		}
	}
}

// net serves the gross need from the opening stock and dates the rest.
func (s *shop) net(i int, gross []float64) {
	it := s.items[i]
	left, noise := it.stock, 1e-10*sum(gross)
	for t, wanted := range gross {
		short := wanted - left
		left = max(0, -short)
		s.spare[i][t] = left
		switch {
		case short <= noise:
		case t >= it.leadTime:
			s.latest[i][t-it.leadTime] = short
		case s.late == nil:
			s.late = &shortage{i, t, short}
		}
	}
}

// drawn is what leaves an item's stock in each period.
func (s *shop) drawn(i int, lots, flows [][]float64) []float64 {
	drawn := slices.Clone(s.items[i].demand)
	for _, u := range s.users[i] {
		for t, lot := range lots[u.user] {
			drawn[t] += u.quantity * lot
		}
	}
	for _, l := range s.supplies[i] {
		for t, flow := range flows[l] {
			drawn[t] += flow
		}
	}
	return drawn
}

// takes is the flow that a taker's lots call for.
func (e end) takes(lots [][]float64) []float64 {
	flow := make([]float64, len(lots[e.item]))
	for t, lot := range lots[e.item] {
		flow[t] = e.quantity * lot
	}
	return flow
}

// size counts the shop's setup decisions, by which effort is rationed.
func (s *shop) size() int { return len(s.items) * s.periods }
