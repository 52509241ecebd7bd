package procurement

import (
	"context"
	"slices"

	"parley/engine/internal/model"
)

// order is a customer's order. All of it is private to the manufacturer but
// the names, which suppliers bid by.
type order struct {
	name       string
	duration   int
	due        int
	lateCost   float64
	revenue    float64
	components []string
	firstPart  int
}

// part is one component of one order, which is what a bid is for.
type part struct{ order, component int }

// plant is the manufacturer's side of a scenario.
type plant struct {
	orders     []order
	orderNames []string
	parts      []part // by order, then component
	suppliers  []string
	// rebidding says that some supplier has a floor, which makes auction the default.
	rebidding bool
}

func (p *plant) add(o order) {
	o.firstPart = len(p.parts)
	for c := range o.components {
		p.parts = append(p.parts, part{len(p.orders), c})
	}
	p.orders, p.orderNames = append(p.orders, o), append(p.orderNames, o.name)
}

// names returns a part's order and component.
func (p *plant) names(part int) (order, component string) {
	o := &p.orders[p.parts[part].order]
	return o.name, o.components[p.parts[part].component]
}

func (p *plant) partName(part int) string { return partName(p.names(part)) }

func partName(order, component string) string { return component + " for " + order }

// partKey is a part by its names.
type partKey struct{ order, component string }

func (p *plant) partNumbers() map[partKey]int {
	numbers := make(map[partKey]int, len(p.parts))
	for k := range p.parts {
		order, component := p.names(k)
		numbers[partKey{order, component}] = k
	}
	return numbers
}

func (p *plant) Companies() []string { return p.suppliers }

func (p *plant) DefaultMethod() string {
	if p.rebidding {
		return methodAuction
	}
	return methodSearch
}

func (p *plant) Mechanism(rules *model.Rules) model.Mechanism {
	return &manufacturer{plant: p, rules: rules}
}

// listing is a bid as its supplier lists it. Without a floor in the file, the
// floor is the price.
type listing struct {
	partKey
	day          int
	price, floor float64
}

// catalogue is one supplier's side of a scenario.
type catalogue struct {
	name, briefing string
	bids           []listing
}

func (c *catalogue) Name() string     { return c.name }
func (c *catalogue) Briefing() string { return c.briefing }

func (c *catalogue) Member(method string, _ uint64) model.Member {
	return &supplier{catalogue: c, rebids: method == methodAuction}
}

// problem is a whole scenario.
type problem struct {
	plant      *plant
	catalogues []*catalogue
}

func (p *problem) Public() model.Public              { return p.plant }
func (p *problem) Private(company int) model.Private { return p.catalogues[company] }

// Infeasible finds no proof: every part has a bid, and lateness only costs money.
func (p *problem) Infeasible(context.Context) string { return "" }

func (p *problem) Current(members []model.Member) model.Problem {
	current := &problem{plant: p.plant, catalogues: slices.Clone(p.catalogues)}
	for i, member := range members {
		if s, ok := member.(*supplier); ok && s.Floors != nil {
			changed := *s.catalogue
			changed.bids = slices.Clone(changed.bids)
			for k := range changed.bids {
				changed.bids[k].floor = s.floor(k)
			}
			current.catalogues[i] = &changed
		}
	}
	return current
}
