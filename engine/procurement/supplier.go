package procurement

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"parley/engine/internal/model"
)

// supplier bids from one catalogue. Each list has one entry a bid.
type supplier struct {
	*catalogue
	rebids bool

	// Prices are those that it will send next, and Sent those that it sent last.
	// Both are absent while they are the listed ones.
	Prices []float64 `json:"prices,omitempty"`
	Sent   []float64 `json:"sent,omitempty"`
	// Floors is absent until one is changed.
	Floors   []float64 `json:"floors,omitempty"`
	Pins     []int     `json:"pins,omitempty"`
	Fallback []int     `json:"fallback,omitempty"`
	Notice   notice    `json:"notice"`
}

func (s *supplier) price(k int) float64 {
	if k < len(s.Prices) {
		return s.Prices[k]
	}
	return s.bids[k].price
}

func (s *supplier) sent(k int) float64 {
	if k < len(s.Sent) {
		return s.Sent[k]
	}
	return s.bids[k].price
}

func (s *supplier) floor(k int) float64 {
	if k < len(s.Floors) {
		return s.Floors[k]
	}
	return s.bids[k].floor
}

// each lists one figure of every bid.
func (s *supplier) each(figure func(int) float64) []float64 {
	figures := make([]float64, len(s.bids))
	for k := range figures {
		figures[k] = figure(k)
	}
	return figures
}

func (s *supplier) setPrice(k int, price float64) {
	if len(s.Prices) != len(s.bids) {
		s.Prices = s.each(s.price)
	}
	s.Prices[k] = price
}

func (s *supplier) verdict(k int) verdict {
	if k < len(s.Notice.Verdicts) {
		return verdict(s.Notice.Verdicts[k])
	}
	return 0
}

func (s *supplier) toWin(k int) float64 {
	if k < len(s.Notice.ToWin) {
		return s.Notice.ToWin[k]
	}
	return noPrice
}

func (s *supplier) Answer(_ context.Context, stance model.Stance, received json.RawMessage) (json.RawMessage, error) {
	return model.Serve(received, func(r request) (answer, error) {
		switch {
		case r.List:
			return s.list(), nil
		case r.Prices:
			return s.reprice(stance), nil
		}
		return answer{}, s.hear(r)
	})
}

func (s *supplier) list() answer {
	var a answer
	for _, b := range s.bids {
		a.Orders, a.Components = append(a.Orders, b.order), append(a.Components, b.component)
		a.Days, a.Prices = append(a.Days, b.day), append(a.Prices, b.price)
	}
	return a
}

func (s *supplier) reprice(stance model.Stance) answer {
	if !stance.Played {
		s.undercut()
	}
	if slices.Equal(s.each(s.price), s.each(s.sent)) {
		return answer{}
	}
	s.Sent = s.each(s.price)
	return answer{Prices: s.Sent}
}

func (s *supplier) hear(r request) error {
	n := len(s.bids)
	if slices.ContainsFunc(r.Fallback, func(k int) bool { return k < 0 || k >= n }) {
		return fmt.Errorf("the fallback names a bid that %s did not make", s.name)
	}
	if r.Fallback != nil {
		s.Fallback = r.Fallback
	}
	if r.Notice == nil {
		return nil
	}
	if len(r.Notice.Verdicts) != n || len(r.Notice.Starts) != n || len(r.Notice.ToWin) != 0 && len(r.Notice.ToWin) != n {
		return fmt.Errorf("the notice does not fit the %d bids of %s", n, s.name)
	}
	s.Notice = *r.Notice
	return nil
}

// openings returns the bids that the engine would re-price: for each part, the
// day whose price to win leaves the most margin, if that beats what it holds.
func (s *supplier) openings() []int {
	type choice struct {
		bid    int
		margin float64
	}
	best := make(map[partKey]choice)
	for k, b := range s.bids {
		if s.verdict(k) == verdictWon {
			best[b.partKey] = choice{k, s.sent(k) - s.floor(k)}
		}
	}
	for k, b := range s.bids {
		price := s.toWin(k)
		if price < s.floor(k) || price >= s.sent(k) || slices.Contains(s.Pins, k) {
			continue
		}
		if held, ok := best[b.partKey]; !ok || price-s.floor(k) > held.margin {
			best[b.partKey] = choice{k, price - s.floor(k)}
		}
	}
	var bids []int
	for k, b := range s.bids {
		if c, ok := best[b.partKey]; ok && c.bid == k && s.verdict(k) != verdictWon && s.toWin(k) < s.price(k) {
			bids = append(bids, k)
		}
	}
	return bids
}

// undercut takes every opening and returns them.
func (s *supplier) undercut() []int {
	bids := s.openings()
	for _, k := range bids {
		s.setPrice(k, s.toWin(k))
	}
	return bids
}

func (s *supplier) Release() { s.Pins = nil }

// margin is what the bids that won leave over their floors, and how many they are.
func (s *supplier) margin() (margin float64, won int) {
	for k := range s.bids {
		if s.verdict(k) == verdictWon {
			margin, won = margin+s.sent(k)-s.floor(k), won+1
		}
	}
	return margin, won
}

func (s *supplier) fallbackMargin() float64 {
	margin := 0.0
	for _, k := range s.Fallback {
		if k >= 0 && k < len(s.bids) {
			margin += s.bids[k].price - s.floor(k)
		}
	}
	return margin
}

func (s *supplier) Books() model.Books {
	margin, _ := s.margin()
	return model.Books{Cost: 0 - margin, Fallback: new(0 - s.fallbackMargin())}
}

func (s *supplier) Part() (json.RawMessage, error) {
	own := plan{Orders: map[string]plannedOrder{}}
	for k, b := range s.bids {
		if s.verdict(k) != verdictWon {
			continue
		}
		if s.sent(k) < s.floor(k) {
			return nil, fmt.Errorf("%s cannot deliver %s at that price", s.name, partName(b.order, b.component))
		}
		if _, ok := own.Orders[b.order]; !ok {
			own.Orders[b.order] = plannedOrder{Awards: map[string]purchase{}}
		}
		own.Orders[b.order].Awards[b.component] = purchase{Supplier: s.name, Day: b.day, Price: s.sent(k)}
	}
	return json.Marshal(own)
}
