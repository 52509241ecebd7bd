package lotsizing

import (
	"fmt"
	"slices"
)

// The market's own requests.
const (
	// askOffer asks for a bid on Terms, held to the setups of Tag if there is one.
	askOffer kind = "offer"
	// askCan asks whether the company has any plan that keeps to Terms.
	askCan kind = "can"
	// askConfirm asks for the cheapest draft with exactly these Flows, which the setups of Tag allow.
	askConfirm kind = "confirm"
	// askQuotes asks for quotes around the standing plan, given the suppliers' Quotes.
	askQuotes kind = "quote"
	// askRevision asks for a draft that fills the orders in Flows, given the suppliers' Quotes.
	askRevision kind = "revise"
	// tellStanding shows the company the standing Flows and Terms; with Adopt, its draft is now its standing plan.
	tellStanding kind = "stand"
	// askFloor asks for a proven bound at the Rents, and how far Ahead of need the flows run in it.
	askFloor kind = "floor"
)

// call is the market's part of a request.
type call struct {
	Tag string `json:"tag,omitempty"`
	// Edits makes a person's edits bind a confirmation, as pins always do.
	Edits bool `json:"edits,omitempty"`

	// Quotes are by link.
	Quotes []*quote `json:"quotes,omitempty"`
	// Weight is what the company's own cost counts for beside the quotes, and
	// Penalty what it counts for each period's worth of work that it is short.
	Weight  float64 `json:"weight,omitempty"`
	Penalty float64 `json:"penalty,omitempty"`
	// Window is where the company may move its setups, and Scope for what part of its items.
	Scope  float64 `json:"scope,omitempty"`
	Window window  `json:"window,omitzero"`
	// Plain asks instead for a setup wherever there is something to make.
	Plain bool `json:"plain,omitempty"`

	// Rents are by link, and Stride is how far multipliers move in this step.
	Rents  [][]float32 `json:"rents,omitempty"`
	Stride float64     `json:"stride,omitempty"`

	Adopt bool `json:"adopt,omitempty"`
	// InUse lists the tags that may still be called; the company may forget the others.
	InUse []string `json:"in_use,omitempty"`
}

// offered is the market's part of an answer.
type offered struct {
	// Tag stands for the plan's setups. It is a serial number, which tells nothing about them.
	Tag string `json:"tag,omitempty"`
	// AsHeld is the cost with every setup of the tag that was called paid for, if the plan keeps to it.
	AsHeld *float64 `json:"as_held,omitempty"`
	// Edition rises whenever the company's earlier offers stop standing.
	Edition int `json:"edition,omitempty"`
	// Short is how far the plan is from possible, in periods of the company's work.
	Short  float64  `json:"short,omitempty"`
	Quotes []*quote `json:"quotes,omitempty"`
	// Ahead is by link. A supplier gives all that it has ready of a part under that part's first link.
	Ahead [][]float32 `json:"ahead,omitempty"`
}

// screenMarket checks the answers to the market's own requests. It is false for other kinds.
func (ch *chain) screenMarket(c int, k kind, reply answer) (settled bool, err error) {
	if k == askQuotes && (len(reply.Quotes) != len(ch.seats[c]) || slices.ContainsFunc(reply.Quotes, func(q *quote) bool { return !q.fits(ch.horizon) })) {
		return true, fmt.Errorf("the quotes of %s do not fit its links and periods", ch.companies[c])
	}
	misfit := func(ahead []float32) bool { return ahead != nil && len(ahead) != ch.periods }
	if k == askFloor && (reply.Bound == nil || len(reply.Ahead) != len(ch.seats[c]) || slices.ContainsFunc(reply.Ahead, misfit)) {
		return true, fmt.Errorf("the bound of %s does not fit its links and periods", ch.companies[c])
	}
	silent := k == askQuotes || k == askCan || k == askFloor
	return silent || reply.Stuck && (k == askConfirm || k == askRevision), nil
}

// screenCall is the member's check on a request of the market.
func (m *member) screenCall(r request) error {
	c := m.given
	withFlows := slices.Contains([]kind{askConfirm, askQuotes, askRevision, tellStanding}, r.Kind)
	withTerms := slices.Contains([]kind{askOffer, askCan}, r.Kind)
	switch {
	case withFlows && !c.fits(r.Flows, len(c.links)), withTerms && len(r.Terms) != len(c.links):
		return fmt.Errorf("its quantities do not fit the company's links and periods")
	case r.Quotes != nil && len(r.Quotes) != len(c.links), slices.ContainsFunc(r.Quotes, func(q *quote) bool { return !q.fits(c.horizon) }):
		return fmt.Errorf("its quotes do not fit the company's links and periods")
	case r.Kind == askFloor && (len(r.Rents) != len(c.links) || slices.ContainsFunc(r.Rents, func(rents []float32) bool { return len(rents) != c.periods })):
		return fmt.Errorf("its rents do not fit the company's links and periods")
	case r.Weight < 0 || r.Penalty < 0 || r.Stride < 0:
		return fmt.Errorf("it has a negative weight")
	case r.Window.From < 0 || r.Window.To > c.periods || r.Window.From > r.Window.To:
		return fmt.Errorf("its window is not within the periods")
	case r.Tag != "" && m.setups(r.Tag) == nil, (r.Adopt || r.Again) && m.Draft == nil:
		return fmt.Errorf("there is no such plan")
	}
	return nil
}
