package link

import (
	"slices"

	"parley/engine/network/internal/shop"
)

// Kind is what a request asks of a company.
type Kind string

const (
	// KindBegin sets the clock and asks for the requests for bids.
	KindBegin Kind = "begin"
	// KindBid asks for the dates that suit the company at the links' prices.
	KindBid Kind = "bid"
	// KindTokens delivers tokens, and takes back those that the company passes on.
	KindTokens Kind = "tokens"
	// KindTry asks for a trial schedule around firm dates.
	KindTry Kind = "try"
	// KindPolish asks for a long search on the deal of a company without links, and a bound.
	KindPolish Kind = "polish"
	// KindBound asks for the company's dual value at the links' prices.
	KindBound Kind = "bound"
	// KindPoll asks for the requests that a person has pinned.
	KindPoll Kind = "poll"
	// KindExchange carries quotes for each day downstream, and awards upstream.
	KindExchange Kind = "exchange"
	// KindNotice tells the company how a round came out.
	KindNotice Kind = "notice"
)

// Request is every message from the mechanism.
type Request struct {
	Kind Kind `json:"kind"`
	// Shadow marks the run without negotiation that works out the fallback.
	Shadow bool `json:"shadow,omitempty"`
	// Stamp counts the cycle's exchanges, and seeds the searches.
	Stamp  int     `json:"stamp,omitempty"`
	Effort float64 `json:"effort,omitempty"`
	Links  Links   `json:"links,omitempty"`

	// Now, with begin, is the day on which the cycle starts.
	Now int `json:"now,omitempty"`
	// Freeze, with begin, keeps contracted orders where they are.
	Freeze bool `json:"freeze,omitempty"`
	// Exposed, with begin, asks for bids on the parts that a company makes for itself too.
	Exposed bool `json:"exposed,omitempty"`
	// Published asks for the paper's method: prices are straight lines, and a part
	// that a company makes for itself is a link too.
	Published bool `json:"published,omitempty"`
	// Exchange is set with that kind.
	Exchange *Exchange `json:"exchange,omitempty"`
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
	// Adopt, with notice, makes the deal of the fallback, just worked out, the trial and the bid.
	Adopt bool `json:"adopt,omitempty"`
	// Imposed is the trial that pooled data made, with its machine prices.
	Imposed shop.Schedule     `json:"imposed,omitempty"`
	Prices  shop.StoredPrices `json:"prices,omitempty"`
}

// origin names one of a company's schedules.
type origin string

const (
	FromBid  origin = "bid"
	FromDeal origin = "deal"
)

// Answer is every message from a company.
type Answer struct {
	// Cost and Alone are totals, as the company claims them. Penalty is the
	// total of its penalties for missing contracts.
	Cost    float64 `json:"cost"`
	Alone   float64 `json:"alone,omitempty"`
	Penalty float64 `json:"penalty,omitempty"`
	// Bound is the company's dual value.
	Bound float64 `json:"bound,omitempty"`
	// Searched, with polish, says that the company would rather not search again.
	Searched bool `json:"searched,omitempty"`

	Promises []Date `json:"promises,omitempty"`
	Requests []Date `json:"requests,omitempty"`
	// Withdraws says that the best deal breaks what a person has since fixed inside the company.
	Withdraws bool `json:"withdraws,omitempty"`
	// Reply is set with exchange.
	Reply *Reply `json:"reply,omitempty"`
	// Broken names a link whose firm or pinned date the company cannot keep, or is BrokenInside.
	Broken string `json:"broken,omitempty"`
	Tokens Links  `json:"tokens,omitempty"`

	// With begin: the parts that the company needs, the day of its next event,
	// and what has just happened to it, without figures.
	Inquiries []Inquiry `json:"calls,omitempty"`
	Next      int       `json:"next,omitempty"`
	News      string    `json:"news,omitempty"`
}

// BrokenInside stands for a pin that concerns no link, and whose order is the company's own affair.
const BrokenInside = "inside"

// Date is one end's bid on a link.
type Date struct {
	Link  string   `json:"link"`
	Day   int      `json:"day"`
	Held  Hold     `json:"held,omitempty"`
	Quote *float64 `json:"quote,omitempty"`
	// Soonest, with bound, is when the part could arrive if the machines were empty.
	Soonest int `json:"soonest,omitempty"`
	// Awarded and Chosen are the customer's view of the link.
	Awarded bool `json:"awarded,omitempty"`
	Chosen  bool `json:"chosen,omitempty"`
}

// Inquiry is a request for bids on the parts of one order.
type Inquiry struct {
	Order     string `json:"order"`
	Tentative bool   `json:"tentative,omitempty"`
	Needs     []Need `json:"needs"`
}

// Need is one part. Its sources go by their full names, "Forge/f1".
type Need struct {
	From    []string `json:"from"`
	Transit int      `json:"transit,omitempty"`
	// Serial names a part that keeps its identity. Its one source is always made.
	Serial string `json:"serial,omitempty"`
}

// Sooner is the earlier of two days after now, where 0 stands for none.
func Sooner(next, day, now int) int {
	if day > now && (next == 0 || day < next) {
		return day
	}
	return next
}

// Confine drops whatever a company says about another's end of a link.
func (a *Answer) Confine(company string, ls Links) {
	index := ls.Index()
	a.Promises = slices.DeleteFunc(a.Promises, func(d Date) bool { return index[d.Link] == nil || index[d.Link].Supplier != company })
	a.Requests = slices.DeleteFunc(a.Requests, func(d Date) bool { return index[d.Link] == nil || index[d.Link].Customer != company })
}

// LinkName tells apart the serial-numbered parts of one source.
func (n Need) LinkName(source string) string {
	if n.Serial != "" {
		return source + ":" + n.Serial
	}
	return source
}
