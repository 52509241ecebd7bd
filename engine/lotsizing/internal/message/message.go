// Package message is all that travels between a mechanism and a company: flows, prices and
// cost totals. The JSON names are stored in sessions.
package message

// Kind is what a request asks of a company.
type Kind string

const (
	// AskRequirements passes requirements upstream: given Flows on the links it
	// supplies, the company names the latest flows it needs on the others.
	AskRequirements Kind = "require"
	// AskSoonest passes lead times downstream: given the Soonest on the links that it takes, the company names those on the others.
	AskSoonest Kind = "soonest"
	// AskOpening settles the requirements as Flows, and asks for the plan alone.
	AskOpening Kind = "open"
	// AskBid asks for a new bid on Conditions.
	AskBid Kind = "bid"
	// AskStanding asks for the bid again, as a person may have edited it since.
	AskStanding Kind = "standing"
	// TellPartners shows the company what the other end of each link bid, as Flows.
	TellPartners Kind = "partners"
	// AskDraft asks for a plan that keeps to the firm orders and ceilings in
	// Conditions, or else misses them least.
	AskDraft Kind = "draft"
	// TellFallback makes the last draft the fallback.
	TellFallback Kind = "fallback"
	// TellKeep puts the last draft aside, and tellDeal makes that one the deal.
	TellKeep Kind = "keep"
	TellDeal Kind = "deal"
	// AskQuoter has the company take up its draft for the passes of a search by quotes, within the pins in Conditions.
	// AskOrders makes a draft of where those have led, or of the Best that it put aside, and asks what that orders.
	// AskFill gives that draft its customers' orders, as Flows.
	AskQuoter Kind = "quoter"
	AskOrders Kind = "orders"
	AskFill   Kind = "fill"
	// AskLots and tellLots, which imposes Lots and Flows, serve pooled methods only.
	AskLots  Kind = "reveal"
	TellLots Kind = "impose"
)

// Rhythm names one of a company's plans, for the periods in which it orders.
type Rhythm string

const (
	OfBid  Rhythm = "bid"
	OfDeal Rhythm = "deal"
)

// Request is a message to a company. Flows and Conditions have an entry for each of its links.
type Request struct {
	MarketRequest
	Kind       Kind         `json:"kind"`
	Flows      [][]float64  `json:"flows,omitempty"`
	Conditions []Conditions `json:"terms,omitempty"`
	// Least goes with the requirements of an elastic chain: the flows that no plan falls behind.
	Least [][]float64 `json:"least,omitempty"`
	// Bound asks, with a bid, for a bound on its cost with the charges.
	Bound bool `json:"bound,omitempty"`
	// Unbound lets a supplier's bid fall behind the requirements, as in the paper's Lagrangian decomposition.
	Unbound bool `json:"unbound,omitempty"`
	// Again marks a company's later drafts in one closing exchange.
	Again bool `json:"again,omitempty"`
	// Steady asks it to leave its own orders as they are if it can. Companies that
	// supply each other would otherwise go on improving at each other's expense.
	Steady bool `json:"steady,omitempty"`
	// Rhythm asks it to order only in the periods in which that plan does, if it can. With AskLots it names the plan.
	Rhythm Rhythm `json:"rhythm,omitempty"`
	// Insist asks for a quick draft that fills the firm orders, even if that overloads the company.
	Insist bool `json:"insist,omitempty"`
	// Persist asks it to search on if it does.
	Persist bool `json:"persist,omitempty"`
	Best    bool `json:"best,omitempty"`
	// Soonest is, by link, the first period in which more can flow than making to order takes. A draft that insists keeps to it.
	Soonest []int `json:"soonest,omitempty"`
	// Rough is set by the company itself, for a draft that need only be good.
	Rough bool `json:"-"`
	// Unpinned asks for a draft without a person's edits and pins.
	Unpinned bool        `json:"unpinned,omitempty"`
	Lots     [][]float64 `json:"lots,omitempty"`
	Sales
}

// Answer is a company's reply: flows and totals, never a rate or a capacity.
type Answer struct {
	MarketAnswer
	Flows  [][]float64 `json:"flows,omitempty"`
	Least  [][]float64 `json:"least,omitempty"`
	Cost   float64     `json:"cost,omitempty"`
	Burden float64     `json:"burden,omitempty"`
	Bound  *float64    `json:"bound,omitempty"`
	// Held are the cells of each link that the company will not move.
	Held [][]Cell `json:"held,omitempty"`
	// HoldsLots is set if it will not move some lot either.
	HoldsLots bool `json:"holds_lots,omitempty"`
	// Edited is set if some of what it holds will lapse after this round.
	Edited bool `json:"edited,omitempty"`
	// Disowns is set if the plan that it has put aside breaks what it now holds.
	Disowns bool `json:"disowns,omitempty"`
	// Short is set if its draft overloads it.
	Short bool `json:"overloaded,omitempty"`
	// Early is set if the draft is short because something is wanted before any lot of it can arrive.
	Early   bool  `json:"early,omitempty"`
	Soonest []int `json:"soonest,omitempty"`
	// Large is set, in the opening, if it has too many items and periods to plan exactly, and Linear if it has no setups.
	Large  bool `json:"large,omitempty"`
	Linear bool `json:"linear,omitempty"`
	// Quoter sizes up a company for a search by quotes.
	Quoter Quoter `json:"quoter,omitzero"`
	// Stuck is set if it found no plan, and Proven if there is none.
	Stuck  bool        `json:"stuck,omitempty"`
	Proven bool        `json:"proven,omitempty"`
	Lots   [][]float64 `json:"lots,omitempty"`
	Sales
}

// Sales go with the Lots of a pooled method, where outside demand may wait or be given up.
type Sales struct {
	Served [][]float64 `json:"served,omitempty"`
	Lost   [][]float64 `json:"lost,omitempty"`
}
