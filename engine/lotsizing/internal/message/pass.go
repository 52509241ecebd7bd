package message

import "math"

// Quoter is what the auctioneer needs to know of a company to pace a search by quotes.
type Quoter struct {
	Items int `json:"items"`
	Lots  int `json:"lots"`
	// Stake is roughly what its lots cost it, beyond what no plan could avoid.
	Stake float64 `json:"stake"`
}

// Pass is the auctioneer's message to one company in a pass of the search by quotes. Customers hear it first, each
// adds proposals of its own, and suppliers quote for what those would change in their orders.
type Pass struct {
	// Number counts the passes from 1. It is 0 on a company's later turns in one pass, which have only the last two fields.
	Number int
	// Keep asks it to put aside the plan that it reported in the last pass. It then adopts that pass's proposals in Take.
	Keep bool
	Take []int
	// Counters name its proposals of the last pass that a supplier could take in part.
	Counters []Counter
	// Heat is the rise in cost that is accepted about one time in three, and Weight what its own cost counts for.
	Heat, Weight float64
	// Urgent is set while no plan has been found that overloads nobody.
	Urgent bool
	// Thrifty asks it to keep what concerns no other company near its cheapest, whatever the Weight.
	Thrifty bool
	// Sweeps is how many proposals to make for each item and period. They are numbered from First.
	Sweeps float64
	First  int

	// Changes are to its customers' orders, in order of proposal.
	Changes []Change
	// Shortlist asks which of these proposals cannot be adopted together with those before them.
	Shortlist []int
}

// PassReply is a company's answer to a Pass.
type PassReply struct {
	// Cost and Short describe the standing plan. A short one overloads the company, and is no deal.
	Cost  float64
	Short bool
	// Work is how many proposals it has tried, and Proposed how many of them it has numbered.
	Work, Proposed int
	// Changes are to its own orders.
	Changes []Change
	Quotes  []Quote
	// Refused are the proposals that it cannot take.
	Refused  []int
	Counters []Counter
}

// Reset empties the reply and keeps its memory.
func (r *PassReply) Reset() {
	*r = PassReply{Changes: r.Changes[:0], Quotes: r.Quotes[:0], Refused: r.Refused[:0], Counters: r.Counters[:0]}
}

// Change says that under a proposal, Quantity more has crossed a link by the end of each period in [From, To).
type Change struct {
	Proposal, Link, From, To int
	Quantity                 float64
}

// Quote is what a proposal adds to a company's cost. Its quotes for one proposal add up.
type Quote struct{ Proposal, Steps int }

// Counter says that a supplier could take this part of a proposal more easily than all of it.
type Counter struct {
	Proposal int
	Part     float64
}

// StepsInHeat is how many of a quote's steps make the heat: fine enough to decide by, too coarse to spell out a cost rate.
const StepsInHeat = 64

// Steps rounds an amount of money for a quote.
func Steps(amount, heat float64) int {
	const most = 1e12
	return int(math.Round(min(max(amount/heat*StepsInHeat, -most), most)))
}
