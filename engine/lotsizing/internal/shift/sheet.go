// Package shift improves a plan by shifting quantities between lots, a microsecond at a time.
//
// A proposal opens, closes, slides or resizes a lot. The items whose needs that changes respond in turn, down the
// bill of materials, and other items make way where a period has become too full. The whole is then costed, and
// adopted or undone. Stocks are never negative, but a plan may overload a company, which counts against it more
// the longer it lasts: the way to a better plan often leads through impossible ones.
//
// Anneal searches one shop by itself. A Quoter does the same work for a search that runs across companies.
//
//parley:private
package shift

import (
	"math"
	"math/rand/v2"
	"slices"

	"parley/engine/lotsizing/internal/chain"
	"parley/engine/lotsizing/internal/series"
	"parley/engine/lotsizing/internal/shop"
)

// dust is the part of an item's total, or of a period's work, below which a quantity is rounding error.
const dust = 1e-10

// Brief is what binds a plan besides the shop's own rules.
type Brief struct {
	// Orders are by link. Only those that the shop supplies are read.
	Orders [][]float64
	// Ahead lets the shop deliver before an order is due.
	Ahead bool
	Pins  []Pin
	Seed  uint64
}

// Pin is a lot that must be just so.
type Pin struct {
	Item, Period int
	Lot          float64
}

// Sheet is a shop's plan, on which proposals are made and undone.
type Sheet struct {
	shop    *shop.Shop
	brief   Brief
	periods int
	// rows have users before their parts. supplied and orders are by link.
	rows, supplied []*row
	orders         []order
	plants         []*plant
	lacking        []*row
	random         *rand.Rand

	// cost is the plan's, and weight what it counts for beside an overload.
	cost, weight float64
	best         snapshot

	// The rest is the proposal in hand.
	manner  manner
	moves   []move
	touched []*row
	ordered []int
	// disturbed has a bit, by rank, for each row that has yet to respond.
	disturbed []uint64
	// part is how much of the proposal would be just within some limit, and 1 if all is.
	part float64
	// stuck is set if an item could not respond while a period was being levelled.
	stuck bool
}

// order is how much more the proposal in hand has taken on a link by the end of each period.
type order struct {
	more    []float64
	touched span
	dust    float64
}

// span is the periods [from, to). The zero value is empty.
type span struct{ from, to int }

func (s span) empty() bool { return s.to <= s.from }

func (s *span) cover(from, to int) {
	if s.empty() {
		*s = span{from, to}
	} else {
		s.from, s.to = min(s.from, from), max(s.to, to)
	}
}

// New returns a sheet with no plan on it; Write or Construct gives it one.
func New(of *shop.Shop, brief Brief) *Sheet {
	s := &Sheet{
		shop: of, brief: brief, periods: of.Periods, weight: 1, part: 1,
		supplied: make([]*row, len(of.Ends)), orders: make([]order, len(of.Ends)),
		disturbed: make([]uint64, len(of.Items)/64+1), random: rand.New(rand.NewPCG(brief.Seed, uint64(of.Size()))),
	}
	for _, c := range of.Companies {
		s.plants = append(s.plants, newPlant(c))
	}
	byItem := make([]*row, len(of.Items))
	for rank, i := range of.Order {
		r := newRow(of, i, brief)
		r.rank, r.plant = rank, s.plants[of.Owner[i]]
		byItem[i], s.rows, r.plant.rows = r, append(s.rows, r), append(r.plant.rows, r)
		for _, u := range of.Users[i] {
			user := byItem[u.User]
			user.parts, r.users = append(user.parts, use{r, u.Quantity}), append(r.users, user)
		}
	}
	s.connect(byItem)
	for _, pin := range brief.Pins {
		r := byItem[pin.Item]
		if r.pinned == nil {
			r.pinned = make([]bool, s.periods)
		}
		r.pinned[pin.Period] = true
	}
	return s
}

// connect ties the rows to the shop's open links. All that is taken of one part goes by that part's first link.
func (s *Sheet) connect(byItem []*row) {
	links := make([]chain.Link, len(s.shop.Ends))
	for l, e := range s.shop.Ends {
		links[l] = e.Link
	}
	takers := make([][]*row, len(links))
	for l, first := range chain.FirstOfPart(links) {
		e := s.shop.Ends[l]
		r := byItem[e.Item]
		if e.Side == chain.Maker {
			s.supplied[l] = r
			continue
		}
		r.buys, takers[first] = append(r.buys, purchase{link: first, quantity: e.Quantity}), append(takers[first], r)
		if l == first {
			s.orders[l].more = make([]float64, s.periods)
		}
	}
	for _, r := range slices.Backward(s.rows) {
		for n, b := range r.buys {
			r.buys[n].takers = takers[b.link]
		}
		r.bought = len(r.buys) > 0 || slices.ContainsFunc(r.parts, func(part use) bool { return part.bought })
	}
}

// Write puts a plan on the sheet. It must fill the brief's orders, but may overload.
func (s *Sheet) Write(p *shop.Plan) {
	s.clear()
	for _, r := range s.rows {
		for t, lot := range p.Lots[r.index] {
			r.now[t].lot = lot
			if p.Lost != nil && p.Lost[r.index] != nil && r.LostCost != nil {
				r.now[t].lost = p.Lost[r.index][t]
			}
		}
		s.enter(r)
	}
	s.total()
}

// clear leaves each row with no lots, and with each period's change of stock where its stock will be.
func (s *Sheet) clear() {
	s.lacking = nil
	for _, r := range s.rows {
		for t := range r.now {
			r.now[t] = cell{net: r.ReceiptsIn(t) - r.Demand[t]}
			for _, l := range s.shop.Supplies[r.index] {
				r.now[t].net -= s.brief.Orders[l][t]
			}
		}
		r.now[0].net += r.Stock
	}
}

// enter works out a row's stocks from its lots, and draws on its parts.
func (s *Sheet) enter(r *row) {
	size := 0.0
	for _, c := range r.now {
		size += math.Abs(c.net) + c.lot
	}
	r.dust = dust * size
	net := 0.0
	for t := range r.now {
		c := &r.now[t]
		net += c.net + c.lost
		if t >= r.LeadTime {
			net += r.now[t-r.LeadTime].lot
		}
		c.net = net
		if math.Abs(net) < series.Slack*size {
			// A solver's rounding would pass for a shortage, or for stock to spare.
			c.net = 0
		}
		for _, part := range r.parts {
			part.now[t].net -= part.quantity * c.lot
		}
	}
	copy(r.was, r.now)
	r.lacking = r.lack(r.was) > 0
	if r.lacking {
		s.lacking = append(s.lacking, r)
	}
	for _, b := range r.buys {
		// Far below the supplier's own dust, so that nothing it would notice goes untold.
		s.orders[b.link].dust = r.dust * b.quantity / 1024
	}
}

func (s *Sheet) total() {
	s.cost = 0
	for _, p := range s.plants {
		s.cost += p.total()
	}
}

// Short reports whether the plan overloads a company, or is Lacking.
func (s *Sheet) Short() bool {
	return slices.ContainsFunc(s.plants, (*plant).short) || s.Lacking()
}

// Lacking reports whether the plan needs something sooner than it can be made.
func (s *Sheet) Lacking() bool {
	return slices.ContainsFunc(s.lacking, func(r *row) bool { return r.lack(r.was) > 0 })
}

// Stake is about what a lot costs, leaving out what no plan could avoid, and how many lots there are.
func (s *Sheet) Stake() (cost float64, lots int) {
	for _, r := range s.rows {
		cheapest := math.Inf(1)
		for t := range r.was {
			cheapest = min(cheapest, r.UnitCostIn(t))
		}
		for t, c := range r.was {
			cost += r.hold[t] * max(0, c.net-max(0, s.shop.Spare[r.index][t]))
			if c.lot > 0 {
				cost, lots = cost+r.setup[t]+(r.UnitCostIn(t)-cheapest)*c.lot, lots+1
			}
		}
	}
	// Where making to order costs nothing more, what is at stake is a small part of the rest.
	const least = 0.05
	return max(cost, least*s.cost), lots
}
