package network

import "slices"

// link is one source's bid to supply one part, as both ends know it. Its dates
// are days of arrival at the customer, transit included.
type link struct {
	// Name is the source order, and Order the customer's, by their full names.
	Name  string `json:"name"`
	Order string `json:"order"`
	// Supplier and Customer are their companies.
	Supplier string `json:"supplier"`
	Customer string `json:"customer"`
	// Part tells apart the needs of Order. Links that share both are rivals.
	Part    int `json:"part,omitempty"`
	Transit int `json:"transit,omitempty"`

	// Awarded marks the source chosen for the part, and Wanted one that is to
	// be made: it is awarded and its customer's order is made.
	Awarded bool `json:"awarded,omitempty"`
	Wanted  bool `json:"wanted,omitempty"`
	// Promised and Requested are the two ends' last bids (d^t or d^p, and d^r).
	Promised  int `json:"promised,omitempty"`
	Requested int `json:"requested,omitempty"`
	// Quote is what making the order adds to the supplier's cost, prices included.
	Quote *float64 `json:"quote,omitempty"`

	// Price (λ) is what a day costs the supplier, and earns the customer, at the
	// Target date. It steepens by Stiffness with each day on the wrong side of it.
	Price     float64 `json:"price,omitempty"`
	Target    float64 `json:"target,omitempty"`
	Stiffness float64 `json:"stiffness,omitempty"`
	// Pass is the pass in which a token's holder last set the stiffness afresh.
	Pass int `json:"pass,omitempty"`
	// Contract is the date agreed in an earlier cycle.
	Contract *int `json:"contract,omitempty"`

	pins
	orders
}

// pins record who has overridden what.
type pins struct {
	PromiseHeld hold `json:"promise_held,omitempty"`
	RequestHeld hold `json:"request_held,omitempty"`
	TargetHeld  hold `json:"target_held,omitempty"`
	PriceHeld   hold `json:"price_held,omitempty"`
	// Chosen marks the source on which the customer insists.
	Chosen bool `json:"chosen,omitempty"`
}

// hold is how long an override lasts.
type hold string

const (
	free   hold = ""
	once   hold = "once"
	pinned hold = "pinned"
)

// lapse ends an override that was for one round.
func (h *hold) lapse() {
	if *h == once {
		*h = free
	}
}

// orders are what one message asks about a link.
type orders struct {
	// By binds the supplier to deliver by that day, and From the customer to
	// start no sooner. Where one is set, the price does not apply to that end.
	By   *int `json:"by,omitempty"`
	From *int `json:"from,omitempty"`
	// Probe asks the supplier for a quote.
	Probe bool `json:"probe,omitempty"`
	// Fee is what the customer would pay the winner, in a request for a bound.
	// It is set only where the order might not be made.
	Fee *float64 `json:"fee,omitempty"`
}

// late is by how many days the promise misses the request: the subgradient (17).
func (l *link) late() int { return l.Promised - l.Requested }

func (l *link) rivals(other *link) bool { return l.Order == other.Order && l.Part == other.Part }

// reach is how many days from the target the price has faded to nothing.
func (l *link) reach() float64 {
	if l.Stiffness == 0 {
		return 0
	}
	return l.Price / l.Stiffness
}

// maxPrice keeps a price finite while pins hold the bids apart.
const maxPrice = 1e30

// adjust moves the price by the days late (16), keeping it at 0 or more, and the
// target to between the bids. What the auctioneer has pinned stays.
func (l *link) adjust(step float64) {
	if l.PriceHeld != pinned {
		l.Price = max(0, min(l.Price+step*l.Stiffness*float64(l.late())/2, maxPrice))
	}
	if l.TargetHeld != pinned {
		l.Target = float64(l.Promised+l.Requested) / 2
	}
	l.PriceHeld.lapse()
	l.TargetHeld.lapse()
	l.temper()
}

// temper keeps a price from pulling dates further than twice the target.
func (l *link) temper() { l.Stiffness = min(max(l.Stiffness, l.Price/(l.Target+4)), maxPrice) }

// follow gives a link the terms of the rival that holds the award, so that
// their quotes compare.
func (l *link) follow(winner *link) {
	if l.PriceHeld != pinned {
		l.Price = winner.Price
	}
	if l.TargetHeld != pinned {
		l.Target = winner.Target
	}
	l.PriceHeld.lapse()
	l.TargetHeld.lapse()
	l.Stiffness = winner.Stiffness
	l.temper()
}

// links hold rivals next to each other, and each link after the one it feeds.
type links []link

// parts cuts the links into sets of rivals.
func (ls links) parts() []links {
	var parts []links
	for from, i := 0, 1; i <= len(ls); i++ {
		if i == len(ls) || !ls[i].rivals(&ls[from]) {
			parts, from = append(parts, ls[from:i]), i
		}
	}
	return parts
}

// winner is the link that holds a part's award, or its first while none does.
func (ls links) winner() *link {
	for i := range ls {
		if ls[i].Awarded {
			return &ls[i]
		}
	}
	return &ls[0]
}

func (ls links) award(winner *link) {
	for i := range ls {
		ls[i].Awarded = &ls[i] == winner
	}
}

// chosen is the source on which a part's customer insists, or nil.
func (ls links) chosen() *link {
	for i := range ls {
		if ls[i].Chosen {
			return &ls[i]
		}
	}
	return nil
}

// contested reports whether a part's award may still change hands.
func (ls links) contested() bool {
	return len(ls) > 1 && ls.winner().Contract == nil && ls.chosen() == nil
}

// spread marks as wanted the awarded links of the orders that are made.
func (ls links) spread() {
	dropped := make(map[string]bool)
	for i := range ls {
		l := &ls[i]
		l.Wanted = l.Awarded && !dropped[l.Order]
		dropped[l.Name] = !l.Wanted
	}
}

// index finds links by name.
func (ls links) index() map[string]*link {
	index := make(map[string]*link, len(ls))
	for i := range ls {
		index[ls[i].Name] = &ls[i]
	}
	return index
}

// hear notes a company's bids, and its awards too where it makes them itself.
func (ls links) hear(a answer, awards bool) {
	index := ls.index()
	for _, d := range a.Promises {
		if l, ok := index[d.Link]; ok {
			l.Promised, l.PromiseHeld = d.Day, d.Held
			if d.Quote != nil {
				l.Quote = d.Quote
			}
		}
	}
	for _, d := range a.Requests {
		if l, ok := index[d.Link]; ok {
			l.Requested, l.RequestHeld, l.Chosen = d.Day, d.Held, d.Chosen
			if awards {
				l.Awarded = d.Awarded
			}
		}
	}
}

// obey awards each part to the source on which its customer insists.
func (ls links) obey() {
	for _, part := range ls.parts() {
		if chosen := part.chosen(); chosen != nil {
			part.award(chosen)
		}
	}
	ls.spread()
}

// bare copies the links without what the last message asked.
func (ls links) bare() links {
	copied := slices.Clone(ls)
	for i := range copied {
		copied[i].orders = orders{}
	}
	return copied
}

// of copies the links at which a company is an end.
func (ls links) of(company string) links {
	var own links
	for _, l := range ls {
		if l.Supplier == company || l.Customer == company {
			own = append(own, l)
		}
	}
	return own
}

// tiers gives each order that has needs its number of tiers of suppliers.
func (ls links) tiers() (tier map[string]int, most int) {
	tier = make(map[string]int)
	for i := len(ls) - 1; i >= 0; i-- {
		l := &ls[i]
		tier[l.Order] = max(tier[l.Order], tier[l.Name]+1)
		most = max(most, tier[l.Order])
	}
	return tier, most
}

// mismatch is the days by which promises miss requests, in all.
func (ls links) mismatch() int {
	days := 0
	for i := range ls {
		if ls[i].Wanted {
			days += max(0, ls[i].late())
		}
	}
	return days
}

// worth is a link's quote with the cheapest quotes for its own parts, which
// lie among the links. It is unknown while any of them is missing.
func (ls links) worth(l *link) (float64, bool) {
	if l.Quote == nil {
		return 0, false
	}
	worth := *l.Quote
	for _, part := range ls.parts() {
		if part[0].Order != l.Name {
			continue
		}
		source, cost := ls.cheapest(part)
		if source == nil {
			return 0, false
		}
		worth += cost
	}
	return worth, true
}

// cheapest is the source of a part with the lowest known worth, or nil.
func (ls links) cheapest(part links) (source *link, least float64) {
	for i := range part {
		if worth, known := ls.worth(&part[i]); known && (source == nil || worth < least) {
			source, least = &part[i], worth
		}
	}
	return source, least
}
