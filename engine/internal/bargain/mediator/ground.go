// Package mediator is the mechanism of the method "bargain". It holds the
// standing deal, carries each offer to those whom it touches, and takes the
// proposals of a person in the auctioneer's seat. It sees no company's books.
//
// An offer is a small state machine: it waits for some parties. Whoever
// counters, or adds terms with "yes, if", makes others wait again. Engine-played
// parties answer at once, so among them a talk ends within its round. When it
// waits only for people it stays open, and when it waits for nobody it is struck.
//
//parley:mechanism
package mediator

import (
	"context"
	"encoding/json"

	"parley/engine/internal/bargain"
	"parley/engine/internal/model"
)

// Ground is a model's side of the mechanism. Its JSON encoding is its state, and
// its messenger reaches the companies' planners.
type Ground interface {
	Calendar() bargain.Calendar
	// Open works out the fallback.
	Open(ctx context.Context, messenger *model.Messenger) (Opening, error)
	// Check tests whole terms against the rules that join the companies.
	Check(terms bargain.Terms) error
	// Sign concludes on the terms, and opens the next cycle if there is one.
	Sign(ctx context.Context, messenger *model.Messenger, terms bargain.Terms) (next *Opening, err error)
	// Plan is what the auctioneer knows of the deal's plan.
	Plan(terms bargain.Terms) (json.RawMessage, error)
}

// Line is the Ground of a shared line.
type Line interface {
	// Balance completes a draft by moving the flows of some companies, and only as
	// far as it must. It returns nil if it finds no way.
	Balance(ctx context.Context, messenger *model.Messenger, standing, draft bargain.Terms, movable []int) (bargain.Terms, error)
}

// Fitter is a Ground on which terms are seldom possible for a company that did not draft them.
// Between engine-played companies it fits a draft to all before any money is named.
type Fitter interface {
	// Fit returns whole terms in the spirit of a draft's changes that every company can keep, or nil if it finds none.
	Fit(ctx context.Context, messenger *model.Messenger, draft Draft) (bargain.Terms, error)
}

// Draft is what a Fitter is given.
type Draft struct {
	Standing, Changes bargain.Terms
	// Serial differs from one draft to the next.
	Serial int
	// Spared are the companies to leave out of it, where the ground has a choice of who gives way.
	Spared []int
}

// Sounder is a Ground on which good terms move so many links that no one company would think of them.
// While the engine plays every company, they sound each other out once a round, and one of them offers the result.
type Sounder interface {
	// Sound returns whole terms that every company can keep, or nil.
	Sound(ctx context.Context, messenger *model.Messenger, standing bargain.Terms) (bargain.Terms, error)
}

// Opening is how a cycle of bargaining starts.
type Opening struct {
	Agenda bargain.Agenda
	// Terms are those without negotiation.
	Terms bargain.Terms
	// Later counts the cycles that are known to follow.
	Later int
	// News says what began the cycle, if it is not the first.
	News string
	// Stop, with its Reason, is set if there is nothing to start from.
	Stop   model.Stop
	Reason string
}

// Planners returns a messenger that reaches the companies' planners, for a Ground.
func Planners(messenger *model.Messenger) *model.Messenger {
	return &model.Messenger{
		Companies: messenger.Companies,
		Call: func(ctx context.Context, company int, request json.RawMessage) (json.RawMessage, error) {
			reply, err := model.Ask[bargain.Reply](ctx, messenger, company, bargain.Request{Kind: bargain.KindModel, Model: request})
			return reply.Model, err
		},
	}
}
