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

// Limits on a message, far above what any game sends, that keep a planner's sums finite and its search short.
const (
	maxSent  = 1e60
	maxNodes = 1000
)

// fits guards a member against a request that would send it out of range.
func (r *request) fits(l *line.Line) bool {
	switch r.Kind {
	case askAlone, askStand, askFallback:
		return true
	case askQuote, askSign:
		return r.Flow != nil
	case askBid, askFloor, askPost:
		return r.Posting != nil && r.Posting.fits(l) && r.Nodes >= 0 && r.Nodes <= maxNodes && inRange(0, r.Within, maxSent)
	}
	return false
}

func (p *posting) fits(l *line.Line) bool {
	optional := func(g line.Grid) bool { return g == nil || gridFits(l, g, -maxSent, maxSent) }
	return optional(p.Price) && optional(p.Rent) && optional(p.Gap) && cellsFit(l, p.Targets) &&
		(p.Timetable == nil || len(p.Timetable) == l.Periods) &&
		inRange(0, p.Penalty, maxSent) && inRange(0, p.Urge, maxSent) && math.Abs(p.Favour) < 1
}

// fits guards the auctioneer in the same way.
func (a *answer) fits(l *line.Line, asked kind) bool {
	bid := asked == askAlone || asked == askStand || asked == askBid
	return inRange(0, a.Cost, maxSent) && math.Abs(a.Floor) <= maxSent*maxSent &&
		(!bid || gridFits(l, a.Flow, 0, 2*maxFlow) && cellsFit(l, a.Holds))
}

func inRange(low, x, high float64) bool { return x >= low && x <= high }

func gridFits(l *line.Line, g line.Grid, low, high float64) bool {
	for _, row := range g {
		if slices.ContainsFunc(row, func(x float64) bool { return !inRange(low, x, high) }) {
			return false
		}
	}
	return l.Fits(g)
}

func cellsFit(l *line.Line, cells []line.Cell) bool {
	return !slices.ContainsFunc(cells, func(c line.Cell) bool {
		return c.Product < 0 || c.Product >= len(l.Products) || c.Period < 0 || c.Period >= l.Periods || !inRange(0, c.Value, 2*maxFlow)
	})
}

// tick is the power of two just below a thousandth of x. Prices are multiples of
// one, which keeps them short in messages and exact when all costs are doubled.
func tick(x float64) float64 {
	_, exponent := math.Frexp(x)
	return math.Ldexp(1, exponent-11)
}

func rounded(x, tick float64) float64 { return math.Round(x/tick)*tick + 0 }
