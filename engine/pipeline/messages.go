package pipeline

import (
	"math"
	"slices"

	"parley/engine/pipeline/internal/line"
)

// kind is what the auctioneer asks of a company.
type kind string

const (
	askAlone    kind = "alone"    // its best plan with the line to itself
	askStand    kind = "stand"    // its bid as it stands
	askBid      kind = "bid"      // a new bid on the Posting
	askFloor    kind = "floor"    // its least cost at the Posting's prices, pins aside
	askQuote    kind = "quote"    // its cost of the Flow
	askFallback kind = "fallback" // to note the Flow, if any, as what happens without a deal
	askPost     kind = "post"     // to note the Posting as the round's result
	askSign     kind = "sign"     // to take the Flow as its part of the deal
)

// request is a message to a company.
type request struct {
	Kind    kind      `json:"kind"`
	Posting *posting  `json:"posting,omitempty"`
	Flow    line.Grid `json:"flow,omitempty"`
	// Nodes is how hard its planner should search, and Within how near is near enough.
	Nodes  int     `json:"nodes,omitempty"`
	Within float64 `json:"within,omitempty"`
}

// posting is the terms on which one company bids.
type posting struct {
	// Price is what a supplier earns, or a buyer pays, for a unit (λ in Nishi).
	Price line.Grid `json:"price,omitempty"`
	// Rent is its share of the line's price, due in any period in which it flows.
	Rent line.Grid `json:"rent,omitempty"`
	// Gap is the flow that would balance the others' bids, and Penalty the charge
	// for each unit away from it (r).
	Gap     line.Grid `json:"gap,omitempty"`
	Penalty float64   `json:"penalty,omitempty"`
	// Targets are the auctioneer's flows for the whole line; Urge is the penalty there.
	Targets   []line.Cell    `json:"targets,omitempty"`
	Urge      float64        `json:"urge,omitempty"`
	Timetable line.Timetable `json:"timetable,omitempty"`
	// Favour makes the company's own costs count for 1+Favour against all these.
	Favour float64 `json:"favour,omitempty"`
}

// answer is a company's reply.
type answer struct {
	Flow line.Grid `json:"flow,omitempty"`
	// Cost is the total cost of the flows, as the company cares to report it.
	Cost  float64     `json:"cost"`
	Holds []line.Cell `json:"holds,omitempty"`
	// Floor is proven: no plan of its own costs less, the prices and rents included.
	Floor float64 `json:"floor,omitempty"`
}

// fits guards a member against a request that would send it out of range.
func (r *request) fits(l *line.Line) bool {
	optional := func(g line.Grid) bool { return g == nil || l.Fits(g) }
	p := r.Posting
	switch r.Kind {
	case askAlone, askStand:
		return true
	case askFallback:
		return optional(r.Flow)
	case askQuote, askSign:
		return l.Fits(r.Flow)
	case askBid, askFloor, askPost:
		return p != nil && optional(p.Price) && optional(p.Rent) && optional(p.Gap) && inRange(l, p.Targets) &&
			(p.Timetable == nil || len(p.Timetable) == l.Periods) && p.Penalty >= 0 && p.Urge >= 0 && p.Favour > -1
	}
	return false
}

func inRange(l *line.Line, cells []line.Cell) bool {
	return !slices.ContainsFunc(cells, func(c line.Cell) bool {
		return c.Product < 0 || c.Product >= len(l.Products) || c.Period < 0 || c.Period >= l.Periods
	})
}

// tick is the power of two just below a thousandth of x. Prices are multiples of
// one, which keeps them short in messages and exact when all costs are doubled.
func tick(x float64) float64 {
	_, exponent := math.Frexp(x)
	return math.Ldexp(1, exponent-11)
}

func rounded(x, tick float64) float64 { return math.Round(x/tick)*tick + 0 }
