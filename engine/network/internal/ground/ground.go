// Package ground is a network as the mediator of a bargain knows it. The terms
// are each link's day, or none for a source without the award. Every cycle
// starts from what the contract net makes of it.
//
//parley:mechanism
package ground

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"parley/engine/internal/bargain"
	"parley/engine/internal/bargain/mediator"
	"parley/engine/internal/model"
	"parley/engine/network/internal/dates"
	"parley/engine/network/internal/link"
)

// Method is bargaining over days and sources.
var Method = func() model.Method {
	method := bargain.Method(
		model.Verb{Name: bargain.VerbBid, Args: "LINK DAY", Help: "set a part's day in your draft; your planner fits the rest"},
		model.Verb{Name: bargain.VerbChoose, Args: "LINK", Help: "give a part to this source in your draft, for the same day"},
	)
	method.Discloses += "; while no person plays a company, rough quotes for parts with rival sources"
	return method
}()

// Ground is the contract net, with its deals bargained over before they are worked to.
type Ground struct {
	Tender *dates.Negotiation `json:"tender"`
	// Starts are the days on which the cycles begin, as the fallback found them.
	Starts   []int          `json:"starts,omitempty"`
	Sounding dates.Sounding `json:"sounding,omitzero"`

	rules *model.Rules
}

// New returns the mechanism.
func New(directory *link.Directory, rules *model.Rules) model.Mechanism {
	return mediator.New(rules, &Ground{rules: rules, Tender: dates.New(directory, &model.Rules{Method: link.ContractNet}, nil)})
}

// Calendar speaks of days.
func (g *Ground) Calendar() bargain.Calendar { return g.Tender.Pub.Clock.Calendar() }

// Open works out the fallback through every event, and tenders the present cycle.
func (g *Ground) Open(ctx context.Context, messenger *model.Messenger) (mediator.Opening, error) {
	if g.Tender.Now == 0 {
		// After a change of data the first cycle starts afresh, as the fallback's does.
		g.Tender.Links = nil
	}
	if _, err := g.Tender.Open(ctx, g.counting(messenger)); err != nil {
		return mediator.Opening{}, err
	}
	return g.tender(ctx, messenger)
}

// counting notes the days on which the fallback's cycles begin, so that the rounds can be shared among them.
func (g *Ground) counting(messenger *model.Messenger) *model.Messenger {
	g.Starts = nil
	return &model.Messenger{Companies: messenger.Companies, Call: func(ctx context.Context, company int, sent json.RawMessage) (json.RawMessage, error) {
		var r link.Request
		if company == 0 && json.Unmarshal(sent, &r) == nil && r.Kind == link.KindBegin && r.Shadow {
			g.Starts = append(g.Starts, r.Now)
		}
		return messenger.Call(ctx, company, sent)
	}}
}

// tender finishes the contract net for a cycle that has begun.
func (g *Ground) tender(ctx context.Context, messenger *model.Messenger) (mediator.Opening, error) {
	n := g.Tender
	if err := n.Hurry(ctx, messenger, 0); err != nil {
		return mediator.Opening{}, err
	}
	if n.Best == nil {
		return mediator.Opening{Stop: model.NoDeal, Reason: n.Blocked}, nil
	}
	g.Sounding = dates.NewSounding(n.Best)
	// The costs that were reported are not for a mediator.
	n.Bids, n.Best, n.Deals = nil, n.NewTrial(nil), nil
	opening := mediator.Opening{Agenda: g.agenda(), Terms: bargain.Terms{}}
	for _, l := range n.Links {
		day := bargain.NoOrder
		if l.Wanted {
			day = max(l.Promised, l.Requested)
		}
		opening.Terms = append(opening.Terms, []float64{float64(day)})
	}
	opening.Later = len(slices.DeleteFunc(slices.Clone(g.Starts), func(day int) bool { return day <= n.Now }))
	if n.Now > 0 {
		opening.News = fmt.Sprintf("It is %s, and there is news. The last deal was worked to until now, and the bargaining starts again.", g.Calendar().Name(n.Now))
	}
	return opening, nil
}

func (g *Ground) agenda() bargain.Agenda {
	names := g.Tender.Pub.Names
	agenda := bargain.Agenda{Companies: names, Periods: 1, Dated: true}
	for _, part := range g.Tender.Links.Parts() {
		for _, l := range part {
			named := bargain.Link{Name: l.Name, What: strings.TrimPrefix(l.Name, l.Supplier+"/"), Ends: []int{slices.Index(names, l.Supplier), slices.Index(names, l.Customer)}}
			if len(part) > 1 {
				named.Part = fmt.Sprint(l.Order, "#", l.Part)
			}
			agenda.Links = append(agenda.Links, named)
		}
	}
	return agenda
}

// Check finds whether each part of an order that is made has one source.
func (g *Ground) Check(terms bargain.Terms) error {
	n := *g.Tender
	n.Links = n.Links.Dated(terms)
	_, err := n.Part()
	return err
}

// Sign makes the days contracts, and tenders the cycle of the next event.
func (g *Ground) Sign(ctx context.Context, messenger *model.Messenger, terms bargain.Terms) (*mediator.Opening, error) {
	n := g.Tender
	n.Links = n.Links.Dated(terms)
	if n.Next == 0 {
		return nil, nil
	}
	if err := n.Start(ctx, messenger, n.Next); err != nil {
		return nil, err
	}
	next, err := g.tender(ctx, messenger)
	return &next, err
}

// Plan lists the deliveries.
func (g *Ground) Plan(bargain.Terms) (json.RawMessage, error) { return g.Tender.Part() }

// Resume works to the standing deal until an event, which inject brings about and begins a cycle for.
func Resume(ctx context.Context, messenger *model.Messenger, m *mediator.Mediator, inject func(*model.Messenger, model.Mechanism) error) (model.Report, error) {
	g, planners := m.Ground.(*Ground), mediator.Planners(messenger)
	if err := m.Sign(ctx, messenger); err != nil {
		return model.Report{}, err
	}
	g.Tender.Links = g.Tender.Links.Dated(m.Standing)
	if err := inject(g.counting(planners), g.Tender); err != nil {
		return model.Report{}, err
	}
	opening, err := g.tender(ctx, planners)
	if err != nil {
		return model.Report{}, err
	}
	return m.Resume(ctx, messenger, opening)
}
