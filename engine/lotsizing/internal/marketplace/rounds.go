package marketplace

import (
	"context"
	"math"
	"math/rand/v2"

	"parley/engine/internal/market"
	"parley/engine/internal/model"
	"parley/engine/lotsizing/internal/book"
	"parley/engine/lotsizing/internal/cooling"
	"parley/engine/lotsizing/internal/message"
	"parley/engine/lotsizing/internal/quotes"
)

// searchRound plays a round of passes, and says why the search is over if it is.
func (m relay) searchRound(ctx context.Context, messenger *model.Messenger) (ended string, err error) {
	r := m.Relay
	x, standing, ok, err := m.start(ctx, messenger, r.Size > 0 && m.schedule().at(r.Rounds).fromBest)
	if err != nil || !ok {
		return "no plan was found to start from", err
	}
	search, size, scale, err := x.Quoters(ctx, messenger, standing, rand.New(rand.NewPCG(m.Rules.Seed, uint64(m.Rules.Round))))
	if err != nil {
		return "", err
	}
	r.Size = size
	plan := m.schedule()
	round := plan.at(r.Rounds)
	if round.from == 0 {
		r.Before = m.bestRank()
	}
	search.Surcharges, search.Thrifty = m.surcharges(), r.Fairness > 0
	found, err := m.passes(ctx, search, plan.work, func(done float64) float64 {
		return scale * cooling.Heat(round.hot, size, round.from+done*(round.to-round.from))
	})
	if err == nil {
		err = m.harvest(ctx, messenger, search, found)
	}
	r.Rounds++
	r.Verdict, r.Weighed, r.Adopted = searched, search.Weighed, search.Adopted
	if last := (plan.runs - 1) * plan.roundsEach; r.Rounds < last && m.foundAgain(plan, round) {
		r.Rounds = last
	}
	if r.Rounds >= plan.rounds() && !m.extend() {
		ended = "the quotes had run their course"
	}
	return ended, err
}

// passes does so much work at a falling heat, and reports whether the companies have put aside a better deal.
func (m relay) passes(ctx context.Context, search *quotes.Search, work float64, heat func(done float64) float64) (found bool, err error) {
	ranking, best := m.ranking(), m.bestRank()
	costs := make(market.Deal, len(m.Alone))
	for done := 0.0; done < 1; done = float64(search.Work) / work {
		search.Urgent = best == math.MaxFloat64
		if err := search.Pass(ctx, heat(done), cooling.Stride); err != nil {
			return false, err
		}
		for c, cost := range search.Costs {
			costs[c].Cost = cost
		}
		if ranking.Fairness > 0 {
			weigh(search.Weights, ranking, costs)
		}
		if !search.Short {
			if rank := ranking.Score(ranking.Tradeoff(costs)); rank < best*(1-1e-9) && m.acceptable(costs) {
				best, found = rank, true
				search.Keep()
			}
		}
		if model.Hurried(ctx) {
			break
		}
	}
	return found, search.Finish(ctx)
}

// harvest makes the plan that the passes ended with the standing one, and has the best that they found confirmed as a deal.
func (m relay) harvest(ctx context.Context, messenger *model.Messenger, search *quotes.Search, found bool) error {
	flows, err := book.Orders(ctx, messenger, m.Chain, false)
	if err == nil {
		err = m.stand(ctx, messenger, flows, search.Short)
	}
	if err != nil || !found {
		return err
	}
	if flows, err = book.Orders(ctx, messenger, m.Chain, true); err != nil {
		return err
	}
	// Under fairness a company's costs may have counted for little, so each first makes its part as cheap as it can.
	d, err := m.confirm(ctx, messenger, offersOf(m.Chain, flows), message.MarketRequest{Quick: m.Relay.Fairness == 0})
	if err != nil {
		return err
	}
	return m.keep(ctx, messenger, d)
}

// bestRank is the best deal's rank, and the largest number if there is none.
func (m *mechanism) bestRank() float64 {
	ranking := m.ranking()
	if best := m.Exchange.Deals.Best(ranking); best != nil {
		return ranking.Score(ranking.Tradeoff(best))
	}
	return math.MaxFloat64
}

// weigh makes a company's costs count for more the more of the burden it carries. Near full fairness the least
// burdened one's count against it, so that flows are sought which move some of the burden there.
func weigh(weights []float64, ranking *market.Setup, costs market.Deal) {
	const reach, steepness, memory = 2, 3, 0.9
	burdens, total := ranking.Burdens(costs), 0.0
	for _, burden := range burdens {
		total += burden
	}
	for c := 0; total > 0 && c < len(burdens); c++ {
		over := burdens[c]/total*float64(len(burdens)) - 1
		weights[c] = memory*weights[c] + (1-memory)*(1+reach*ranking.Fairness*min(max(steepness*over, -1), 1))
	}
}

// surcharges are, by link, how far the auctioneer has set prices from the posted ones. They are nil if none is set.
func (m relay) surcharges() (rates [][]float64) {
	for _, o := range m.Overrides {
		for l, part := range m.parts.of {
			if !o.At.Price || part != m.parts.of[o.At.Link] {
				continue
			}
			if rates == nil {
				rates = make([][]float64, len(m.Chain.Links))
			}
			if rates[l] == nil {
				rates[l] = make([]float64, m.Chain.Periods)
			}
			rates[l][o.At.Period] = o.Value - m.posted(part)[o.At.Period]
		}
	}
	return rates
}
