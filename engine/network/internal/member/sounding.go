package member

import (
	"context"
	"errors"

	"parley/engine/internal/model"
	"parley/engine/network/internal/link"
	"parley/engine/network/internal/shop"
)

// Sounding is a company's side of a dates.Sounding: schedules that it keeps apart from its deal.
type Sounding struct {
	Bid shop.Schedule `json:"bid,omitempty"`
	// Trial lasts only within a round.
	Trial shop.Schedule `json:"-"`
}

// Sound answers a request of a sounding with days and rough quotes, and no total. The member stays as it was.
func (m *Member) Sound(ctx context.Context, s *Sounding, r link.Request) (link.Answer, error) {
	if err := m.Vet(r); err != nil {
		return link.Answer{}, err
	}
	within, cancel := model.Within(ctx)
	defer cancel()
	scratch := *m
	scratch.Method, scratch.Live.Trial = link.Coordinator, s.Trial
	if s.Bid != nil {
		scratch.Live.Bid = s.Bid
	}
	var a link.Answer
	switch r.Kind {
	case link.KindBid:
		scratch.Live.Links = r.Links
		a = scratch.plan(within, r, 1)
	case link.KindTry:
		a = scratch.try(within, &scratch.Live, r, 1)
	case link.KindNotice:
		scratch.Live.Bid = nil
	default:
		return a, errors.New("a sounding takes only bids and trials")
	}
	s.Bid, s.Trial = scratch.Live.Bid, scratch.Live.Trial
	for i, d := range a.Promises {
		if d.Quote != nil {
			a.Promises[i].Quote = new(model.Coarse(*d.Quote))
		}
	}
	return link.Answer{Promises: a.Promises, Requests: a.Requests, Broken: a.Broken}, ctx.Err()
}
