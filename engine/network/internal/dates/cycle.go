package dates

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"parley/engine/internal/model"
	"parley/engine/network/internal/link"
)

// cycle is the negotiation of one snapshot of the network, between two events.
type cycle struct {
	Pub    *link.Directory `json:"-"`
	shadow bool
	// rules are nil in the run without negotiation.
	rules *model.Rules

	Now int `json:"now,omitempty"`
	// Next is the day of the next event, or 0.
	Next  int        `json:"next,omitempty"`
	Links link.Links `json:"links,omitempty"`
	Stamp int        `json:"stamp,omitempty"`
	// Exposed is set once the parts that a company makes for itself are links too.
	Exposed bool `json:"exposed,omitempty"`
	// News is what each company had to tell when the cycle began.
	News []string `json:"news,omitempty"`
}

// published reports whether a method with prices is to run as Luh et al. have it.
func (c *cycle) published() bool {
	return c.rules != nil && c.rules.AsPublished() && c.rules.Method != link.ContractNet
}

// ask sends a request to every company that include admits, each with its own
// links. The others' answers are nil.
func (c *cycle) ask(ctx context.Context, messenger *model.Messenger, r link.Request, ls link.Links, include func(company string) bool) ([]*link.Answer, error) {
	return c.AskEach(ctx, messenger, func(company int) *link.Request {
		if include != nil && !include(c.Pub.Names[company]) {
			return nil
		}
		own := r
		own.Links = ls.Of(c.Pub.Names[company])
		return &own
	})
}

// AskEach sends each company its own request, or none.
func (c *cycle) AskEach(ctx context.Context, messenger *model.Messenger, each func(company int) *link.Request) ([]*link.Answer, error) {
	c.Stamp++
	var asked []int
	var requests []*link.Request
	for company := range messenger.Companies {
		if r := each(company); r != nil {
			r.Shadow, r.Stamp, r.Published = c.shadow, c.Stamp, c.published()
			asked, requests = append(asked, company), append(requests, r)
		}
	}
	answers, failures := make([]*link.Answer, messenger.Companies), make([]error, len(asked))
	model.Together(len(asked), func(k int) {
		a, err := model.Ask[link.Answer](ctx, messenger, asked[k], requests[k])
		a.Confine(c.Pub.Names[asked[k]], c.Links)
		answers[asked[k]], failures[k] = &a, err
	})
	return answers, cmp.Or(failures...)
}

// begin starts a cycle on a day, and gathers the requests for bids. If time has
// passed, the awards become contracts and the losing bids lapse. Links that
// were there before keep their prices.
func (c *cycle) begin(ctx context.Context, messenger *model.Messenger, now int, freeze bool) error {
	for i := range c.Links {
		if l := &c.Links[i]; now > c.Now && l.Wanted {
			l.Pins, l.Quote = link.Pins{}, nil
			if l.Contract == nil {
				l.Contract = new(l.Requested)
			}
		}
	}
	c.Now, c.Next, c.Stamp, c.News = now, 0, 0, nil
	answers, err := c.ask(ctx, messenger, link.Request{Kind: link.KindBegin, Now: now, Freeze: freeze, Exposed: c.Exposed}, nil, nil)
	if err != nil {
		return err
	}
	var queue []link.Inquiry
	tentative := make(map[string]link.Inquiry)
	for company, a := range answers {
		c.Next, c.News = link.Sooner(c.Next, a.Next, now), append(c.News, a.News)
		for _, call := range a.Inquiries {
			switch {
			case link.Owner(c.Pub.Names, call.Order) != company:
				return fmt.Errorf("%s asks for parts for %s, which is not its order", c.Pub.Names[company], call.Order)
			case call.Tentative:
				tentative[call.Order] = call
			default:
				queue = append(queue, call)
			}
		}
	}
	return c.connect(queue, tentative)
}

// connect lays out the links, from the firm orders upstream.
func (c *cycle) connect(queue []link.Inquiry, tentative map[string]link.Inquiry) error {
	known, claimed := c.Links.Index(), make(map[string]bool)
	var laid link.Links
	for ; len(queue) > 0; queue = queue[1:] {
		customer := link.Owner(c.Pub.Names, queue[0].Order)
		for part, n := range queue[0].Needs {
			contracted := slices.IndexFunc(n.From, func(name string) bool { return known[name] != nil && known[name].Contract != nil })
			for k, name := range n.From {
				supplier := link.Owner(c.Pub.Names, name)
				if supplier < 0 || claimed[name] || !slices.Contains(c.Pub.Suppliers[customer], c.Pub.Names[supplier]) {
					return fmt.Errorf("%s cannot have a part from %s; check that the private files belong with the public one", queue[0].Order, name)
				}
				claimed[name] = true
				if contracted >= 0 && k != contracted {
					continue
				}
				l := link.Link{Name: name, Order: queue[0].Order, Supplier: c.Pub.Names[supplier], Customer: c.Pub.Names[customer], Part: part, Transit: n.Transit}
				if old, ok := known[name]; ok {
					l = *old
				}
				laid = append(laid, l)
				if next, ok := tentative[name]; ok {
					queue = append(queue, next)
				}
			}
		}
	}
	c.Links = laid
	return nil
}
