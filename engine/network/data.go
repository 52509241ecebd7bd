package network

import (
	"slices"
	"strings"

	"parley/engine/internal/doc"
	"parley/engine/internal/model"
	"parley/engine/network/internal/shop"
)

// problem is a whole network, as the referee holds it.
type problem struct{ companies []*company }

// company is all that one company knows. A member stores it once it has changed.
type company struct {
	Title string `json:"name"`
	Brief string `json:"briefing,omitempty"`
	// Squared is set where late_power is 2.
	Squared  bool      `json:"squared,omitempty"`
	Machines []machine `json:"machines"`
	Orders   []order   `json:"orders"`
	Outages  []outage  `json:"outages,omitempty"`
	Redates  []redate  `json:"redates,omitempty"`
	Pools    []rotable `json:"pools,omitempty"`
}

type machine struct {
	Name  string `json:"name"`
	Count int    `json:"count"`
}

type order struct {
	Name string `json:"name"`
	// Arrives is the day on which the company first hears of a firm order.
	Arrives    int  `json:"arrives,omitempty"`
	Release    int  `json:"release,omitempty"`
	Due        *int `json:"due,omitempty"`
	IdealStart *int `json:"ideal_start,omitempty"`
	// LateWeight, EarlyWeight and MissPenalty are w, β and γ in Luh et al.
	LateWeight  float64 `json:"late_weight,omitempty"`
	EarlyWeight float64 `json:"early_weight,omitempty"`
	MissPenalty float64 `json:"miss_penalty,omitempty"`
	// ContractPenalty deters the company from missing a contracted date.
	ContractPenalty float64          `json:"contract_penalty,omitempty"`
	Operations      []shop.Operation `json:"operations"`
	Needs           []need           `json:"needs,omitempty"`
	// Tentative marks an order that some need names as a source.
	Tentative bool `json:"tentative,omitempty"`
	chances
}

// need is one part. Its sources go by their full names, "Forge/f1".
type need struct {
	From    []string `json:"from"`
	Transit int      `json:"transit,omitempty"`
	// Serial names a part that keeps its identity. Its one source is always made.
	Serial string `json:"serial,omitempty"`
}

// outage is the event of machines going down. Work already on them runs on.
type outage struct {
	At      int `json:"at"`
	Machine int `json:"machine"`
	Until   int `json:"until"`
	Count   int `json:"count"`
}

// redate is the event of an order's due date changing.
type redate struct {
	At    int `json:"at"`
	Order int `json:"order"`
	Due   int `json:"due"`
}

// always is a day by which every event has happened.
const always = doc.MaxHorizon + 1

func (c *company) Name() string     { return c.Title }
func (c *company) Briefing() string { return c.Brief }

func (c *company) fullName(order int) string { return c.Title + "/" + c.Orders[order].Name }

// index numbers the company's orders by their full names.
func (c *company) index() map[string]int {
	index := make(map[string]int, len(c.Orders))
	for i := range c.Orders {
		index[c.fullName(i)] = i
	}
	return index
}

func (c *company) machineNames() []string {
	return namesOf(c.Machines, func(m machine) string { return m.Name })
}

func (c *company) orderNames() []string {
	return namesOf(c.Orders, func(o order) string { return o.Name })
}

func namesOf[T any](things []T, name func(T) string) []string {
	names := make([]string, len(things))
	for i, thing := range things {
		names[i] = name(thing)
	}
	return names
}

// clone copies the company deeply enough for its lists to be edited.
func (c *company) clone() *company {
	copied := *c
	copied.Machines, copied.Orders = slices.Clone(c.Machines), slices.Clone(c.Orders)
	copied.Outages, copied.Redates = slices.Clone(c.Outages), slices.Clone(c.Redates)
	return &copied
}

// due is an order's due date as it is known on a day.
func (c *company) due(order, now int) *int {
	due, at := c.Orders[order].Due, -1
	for _, r := range c.Redates {
		if r.Order == order && at <= r.At && r.At <= now {
			due, at = &r.Due, r.At
		}
	}
	return due
}

// costed is an order with its own costs as they are known on a day.
func (c *company) costed(order, now int) shop.Order {
	o := &c.Orders[order]
	costed := shop.Order{Release: max(o.Release, o.Arrives), EarlyWeight: o.EarlyWeight, Operations: o.Operations}
	if due := c.due(order, now); due != nil {
		costed.Due, costed.LateWeight, costed.MissPenalty = *due, o.LateWeight, o.MissPenalty
		costed.IdealStart = *due - shop.Lead(o.Operations)
	}
	if o.IdealStart != nil {
		costed.IdealStart = *o.IdealStart
	}
	return costed
}

// orderCost is what an order's steps cost the company.
func (c *company) orderCost(order, now int, steps []shop.Step) float64 {
	if len(steps) == 0 {
		return 0
	}
	o := c.costed(order, now)
	return o.StartCost(steps[0].Start) + o.EndCost(o.End(steps), c.Squared)
}

// cost is the company's objective (J_i), which prices never enter.
func (c *company) cost(now int, s shop.Schedule) float64 {
	cost := 0.0
	for i, steps := range s {
		cost += c.orderCost(i, now, steps)
	}
	return cost
}

// option is the machine and duration of an order's k-th step.
func (c *company) option(order, k int, steps []shop.Step) shop.Option {
	return c.Orders[order].Operations[k].Options[steps[k].Option]
}

// end is when the last of an order's steps ends.
func (c *company) end(order int, steps []shop.Step) int {
	last := len(steps) - 1
	return steps[last].Start + c.option(order, last, steps).Duration
}

// nextEvent is the first day after now on which the company has news, or 0.
func (c *company) nextEvent(now int) int {
	next := 0
	for _, o := range c.Orders {
		next = sooner(next, o.Arrives, now)
	}
	for _, o := range c.Outages {
		next = sooner(next, o.At, now)
	}
	for _, r := range c.Redates {
		next = sooner(next, r.At, now)
	}
	return next
}

// sooner is the earlier of two days after now, where 0 stands for none.
func sooner(next, day, now int) int {
	if day > now && (next == 0 || day < next) {
		return day
	}
	return next
}

// public is what the auctioneer knows before any message: who may supply whom.
type public struct {
	names     []string
	suppliers [][]string
}

func (p *public) Companies() []string   { return p.names }
func (p *public) DefaultMethod() string { return coordinator }

// owner is the company whose order a full name denotes, or -1. A company's name
// may itself hold a slash, so the longest that fits wins.
func owner(companies []string, fullName string) int {
	found := -1
	for i, name := range companies {
		rest, ok := strings.CutPrefix(fullName, name)
		if ok && strings.HasPrefix(rest, "/") && (found < 0 || len(name) > len(companies[found])) {
			found = i
		}
	}
	return found
}

func (p *problem) names() []string { return namesOf(p.companies, (*company).Name) }

func (p *problem) Public() model.Public {
	pub := &public{names: p.names(), suppliers: make([][]string, len(p.companies))}
	places := p.places()
	for i, c := range p.companies {
		for _, o := range c.Orders {
			for _, source := range o.sources() {
				if name := pub.names[places[source].company]; !slices.Contains(pub.suppliers[i], name) {
					pub.suppliers[i] = append(pub.suppliers[i], name)
				}
			}
		}
	}
	return pub
}

func (p *problem) Private(company int) model.Private { return p.companies[company] }

// sources lists the sources of all the order's parts.
func (o *order) sources() []string {
	var sources []string
	for _, n := range o.Needs {
		sources = append(sources, n.From...)
	}
	return sources
}

// place locates an order in the network.
type place struct{ company, order int }

// places finds every order by its full name.
func (p *problem) places() map[string]place {
	places := make(map[string]place)
	for c, company := range p.companies {
		for i := range company.Orders {
			places[company.fullName(i)] = place{c, i}
		}
	}
	return places
}

func (p *problem) order(at place) *order { return &p.companies[at.company].Orders[at.order] }
