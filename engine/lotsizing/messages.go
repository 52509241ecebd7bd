package lotsizing

// kind is what a request asks of a company.
type kind string

const (
	// askRequirements passes requirements upstream: given Flows on the links it
	// supplies, the company names the latest flows it needs on the others.
	askRequirements kind = "require"
	// askOpening settles the requirements as Flows, and asks for the plan alone.
	askOpening kind = "open"
	// askBid asks for a new bid on Terms.
	askBid kind = "bid"
	// askStanding asks for the bid again, as a person may have edited it since.
	askStanding kind = "standing"
	// tellPartners shows the company what the other end of each link bid, as Flows.
	tellPartners kind = "partners"
	// askDraft asks for a plan that keeps to the firm orders and ceilings in
	// Terms, or else misses them least.
	askDraft kind = "draft"
	// tellFallback makes the last draft the fallback.
	tellFallback kind = "fallback"
	// tellKeep puts the last draft aside, and tellDeal makes that one the deal.
	tellKeep kind = "keep"
	tellDeal kind = "deal"
	// askLots and tellLots, which imposes Lots and Flows, serve pooled methods only.
	askLots  kind = "reveal"
	tellLots kind = "impose"
)

// rhythm names one of a company's plans, for the periods in which it orders.
type rhythm string

const (
	ofBid  rhythm = "bid"
	ofDeal rhythm = "deal"
)

// request is a message to a company. Flows and Terms have an entry for each of its links.
type request struct {
	call
	Kind  kind        `json:"kind"`
	Flows [][]float64 `json:"flows,omitempty"`
	Terms []terms     `json:"terms,omitempty"`
	// Bound asks, with a bid, for a bound on its cost with the charges.
	Bound bool `json:"bound,omitempty"`
	// Again marks a company's later drafts in one closing exchange.
	Again bool `json:"again,omitempty"`
	// Steady asks it to leave its own orders as they are if it can. Companies that
	// supply each other would otherwise go on improving at each other's expense.
	Steady bool `json:"steady,omitempty"`
	// Rhythm asks it to order only in the periods in which that plan does, if it can.
	Rhythm rhythm `json:"rhythm,omitempty"`
	// Unpinned asks for a draft without a person's edits and pins.
	Unpinned bool        `json:"unpinned,omitempty"`
	Lots     [][]float64 `json:"lots,omitempty"`
}

// answer is a company's reply: flows and totals, never a rate or a capacity.
type answer struct {
	offered
	Flows  [][]float64 `json:"flows,omitempty"`
	Cost   float64     `json:"cost,omitempty"`
	Burden float64     `json:"burden,omitempty"`
	Bound  *float64    `json:"bound,omitempty"`
	// Held are the cells of each link that the company will not move.
	Held [][]cell `json:"held,omitempty"`
	// HoldsLots is set if it will not move some lot either.
	HoldsLots bool `json:"holds_lots,omitempty"`
	// Edited is set if some of what it holds will lapse after this round.
	Edited bool `json:"edited,omitempty"`
	// Disowns is set if the plan that it has put aside breaks what it now holds.
	Disowns bool `json:"disowns,omitempty"`
	// Stuck is set if it found no plan, and Proven if there is none.
	Stuck  bool        `json:"stuck,omitempty"`
	Proven bool        `json:"proven,omitempty"`
	Lots   [][]float64 `json:"lots,omitempty"`
}
