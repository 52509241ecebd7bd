package model

import "encoding/json"

// Roster stands in for the Public part on a company's own machine, which holds
// its Private part and the others' names. The public file stays with the host,
// since in a Traded model it is the buyer's own data.
type Roster struct {
	Names []string
	// Own is this company's place in Names.
	Own     int
	Private Private
	// Method is shown until the host names the one being played.
	Method string
}

// Companies implements Public.
func (r *Roster) Companies() []string { return r.Names }

// DefaultMethod implements Public.
func (r *Roster) DefaultMethod() string { return r.Method }

// Mechanism returns nil, for the mechanism runs at the host.
func (r *Roster) Mechanism(*Rules) Mechanism { return nil }

// Witness is a Mechanism that can vouch for a deal where no referee holds all
// the data. With each Member.Part it makes up the whole feasibility check.
type Witness interface {
	// Part checks the rules that join the companies against what they said they
	// agreed to, and returns what the auctioneer knows of the plan.
	Part() (json.RawMessage, error)
}
