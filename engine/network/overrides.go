package network

import "slices"

// overrides are what a person has decided for a company, over its planner.
type overrides struct {
	Bids []ownBid `json:"bids,omitempty"`
	// Chosen are the sources on which it insists.
	Chosen []string `json:"chosen,omitempty"`
}

// ownBid is a promise to deliver on a day, or a request to be delivered on it.
type ownBid struct {
	Link    string `json:"link"`
	Request bool   `json:"request,omitempty"`
	Day     int    `json:"day"`
	Hold    hold   `json:"hold"`
}

func (o overrides) bid(link string, request bool) (ownBid, bool) {
	for _, b := range o.Bids {
		if b.Link == link && b.Request == request {
			return b, true
		}
	}
	return ownBid{}, false
}

func (o overrides) chose(link string) bool { return slices.Contains(o.Chosen, link) }

// requests are the person's requests, as bids.
func (o overrides) requests() []date {
	var dates []date
	for _, b := range o.Bids {
		if b.Request {
			dates = append(dates, date{Link: b.Link, Day: b.Day, Held: b.Hold, Chosen: o.chose(b.Link)})
		}
	}
	return dates
}

// drop reports whether there was such a bid.
func (o *overrides) drop(link string, request bool) bool {
	had := len(o.Bids)
	o.Bids = slices.DeleteFunc(o.Bids, func(b ownBid) bool { return b.Link == link && b.Request == request })
	return len(o.Bids) < had
}

// lapse ends the bids that were for one round.
func (o *overrides) lapse() {
	o.Bids = slices.DeleteFunc(o.Bids, func(b ownBid) bool { return b.Hold == once })
}
