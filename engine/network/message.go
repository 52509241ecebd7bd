package network

import "parley/engine/network/internal/shop"

// kind is what a request asks of a company.
type kind string

const (
	// kindBegin sets the clock and asks for the requests for bids.
	kindBegin kind = "begin"
	// kindBid asks for the dates that suit the company at the links' prices.
	kindBid kind = "bid"
	// kindTokens delivers tokens, and takes back those that the company passes on.
	kindTokens kind = "tokens"
	// kindTry asks for a trial schedule around firm dates.
	kindTry kind = "try"
	// kindPolish asks for a long search on the deal of a company without links, and a bound.
	kindPolish kind = "polish"
	// kindBound asks for the company's dual value at the links' prices.
	kindBound kind = "bound"
	// kindPoll asks for the requests that a person has pinned.
	kindPoll kind = "poll"
	// kindNotice tells the company how a round came out.
	kindNotice kind = "notice"
)

// request is every message from the mechanism.
type request struct {
	Kind kind `json:"kind"`
	// Shadow marks the run without negotiation that works out the fallback.
	Shadow bool `json:"shadow,omitempty"`
	// Stamp counts the cycle's exchanges, and seeds the searches.
	Stamp  int     `json:"stamp,omitempty"`
	Effort float64 `json:"effort,omitempty"`
	Links  links   `json:"links,omitempty"`

	// Now, with begin, is the day on which the cycle starts.
	Now int `json:"now,omitempty"`
	// Freeze, with begin, keeps contracted orders where they are.
	Freeze bool `json:"freeze,omitempty"`
	// Start, with try, is the schedule that a new trial starts from.
	Start origin `json:"start,omitempty"`
	// Step, Steepness and Firming, with tokens, are the method's parameters, and Pass counts
	// its passes; with polish it counts the rounds.
	Step      float64 `json:"step,omitempty"`
	Steepness float64 `json:"steepness,omitempty"`
	Firming   float64 `json:"firming,omitempty"`
	Pass      int     `json:"pass,omitempty"`

	// With notice: Keep makes the trial the best deal, Return takes the bid back
	// to that deal, Sign concludes the cycle with it, and Last says that no cycle follows.
	Keep   bool `json:"keep,omitempty"`
	Return bool `json:"return,omitempty"`
	Sign   bool `json:"sign,omitempty"`
	Last   bool `json:"last,omitempty"`
	// Imposed is the trial that pooled data made, with its machine prices.
	Imposed shop.Schedule     `json:"imposed,omitempty"`
	Prices  shop.StoredPrices `json:"prices,omitempty"`
}

// origin names one of a company's schedules.
type origin string

const (
	fromBid  origin = "bid"
	fromDeal origin = "deal"
)

// answer is every message from a company.
type answer struct {
	// Cost and Alone are totals, as the company claims them. Penalty is the
	// total of its penalties for missing contracts.
	Cost    float64 `json:"cost"`
	Alone   float64 `json:"alone,omitempty"`
	Penalty float64 `json:"penalty,omitempty"`
	// Bound is the company's dual value.
	Bound float64 `json:"bound,omitempty"`
	// Searched, with polish, says that the company would rather not search again.
	Searched bool `json:"searched,omitempty"`

	Promises []date `json:"promises,omitempty"`
	Requests []date `json:"requests,omitempty"`
	// Broken names a link whose firm or pinned date the company cannot keep.
	Broken string `json:"broken,omitempty"`
	Tokens links  `json:"tokens,omitempty"`

	// With begin: the parts that the company needs, the day of its next event,
	// and what has just happened to it, without figures.
	Calls []call `json:"calls,omitempty"`
	Next  int    `json:"next,omitempty"`
	News  string `json:"news,omitempty"`
}

// date is one end's bid on a link.
type date struct {
	Link  string   `json:"link"`
	Day   int      `json:"day"`
	Held  hold     `json:"held,omitempty"`
	Quote *float64 `json:"quote,omitempty"`
	// Soonest, with bound, is when the part could arrive if the machines were empty.
	Soonest int `json:"soonest,omitempty"`
	// Awarded and Chosen are the customer's view of the link.
	Awarded bool `json:"awarded,omitempty"`
	Chosen  bool `json:"chosen,omitempty"`
}

// call is a request for bids on the parts of one order.
type call struct {
	Order     string `json:"order"`
	Tentative bool   `json:"tentative,omitempty"`
	Needs     []need `json:"needs"`
}
