// Package quotes is the auctioneer's side of a search across companies: simulated annealing, by messages alone.
//
// In a pass each company, customers first, proposes small changes to its own plan and tells how its orders would
// change. Its suppliers respond, tell how theirs would, and quote what it all costs them. The auctioneer adds up
// the quotes, accepts proposals by Metropolis's rule, and asks which of those clash. No company learns another's
// costs, and the auctioneer sees only changes of flows and of totals.
//
//parley:mechanism
package quotes

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"parley/engine/internal/model"
	"parley/engine/lotsizing/internal/chain"
	"parley/engine/lotsizing/internal/message"
	"parley/engine/lotsizing/internal/series"
)

// Search is a run of passes, after message.AskQuoter has had each company take up its plan.
type Search struct {
	// Weights are what each company's cost counts for.
	Weights []float64
	// Surcharges, by link and period, count against each unit that flows. They and their rows may be nil.
	Surcharges [][]float64
	// Urgent says that no plan has been found that overloads nobody.
	Urgent bool
	// Thrifty goes with weights for fairness, which must not be met by a company wasting its own money.
	Thrifty bool

	// Costs and Short describe the plan that stood in the last pass.
	Costs []float64
	Short bool
	// Work counts what has been done, in about a microsecond's worth. Weighed and Adopted count proposals.
	Work, Weighed, Adopted int

	chain     *chain.Chain
	messenger *model.Messenger
	random    *rand.Rand
	order     []int
	// places gives each link's place among its maker's.
	places []int

	passes    int
	keep      bool
	take      []int
	proposals []proposal
	// waiting and counters are by company: what it has yet to hear.
	waiting  [][]message.Change
	counters [][]message.Counter
	reply    message.PassReply
}

// proposal is what the auctioneer has heard of one.
type proposal struct {
	proposer, steps int
	refused         bool
	// part is the least of its counters, or 1.
	part float64
}

// New returns a search that has made no pass.
func New(ch *chain.Chain, messenger *model.Messenger, random *rand.Rand) *Search {
	n := len(ch.Companies)
	s := &Search{
		Weights: slices.Repeat([]float64{1}, n), Costs: make([]float64, n),
		chain: ch, messenger: messenger, random: random, order: ch.CustomersFirst(), places: make([]int, len(ch.Links)),
		waiting: make([][]message.Change, n), counters: make([][]message.Counter, n),
	}
	for _, seats := range ch.Seats {
		for place, end := range seats {
			if end.Side == chain.Maker {
				s.places[end.Link] = place
			}
		}
	}
	return s
}

// Cost is the total of the plan that stood in the last pass.
func (s *Search) Cost() float64 { return series.Sum(s.Costs) }

// Keep has the companies put aside the plan that stood in the last pass, as the next one begins.
func (s *Search) Keep() { s.keep = true }

// Finish makes a last pass without proposals, which only brings the companies up to date.
func (s *Search) Finish(ctx context.Context) error {
	s.take = nil
	for c := range s.counters {
		s.counters[c] = nil
	}
	return s.Pass(ctx, 1, 0)
}

// Pass gathers so many sweeps of proposals, and chooses among them. The companies adopt those as the next pass begins.
func (s *Search) Pass(ctx context.Context, heat, sweeps float64) error {
	// Changes that are still going round companies that supply each other after so many laps are given up.
	const mostLaps = 12
	s.passes++
	s.proposals, s.Short = s.proposals[:0], false
	for _, c := range s.order {
		err := s.turn(ctx, c, heat, &message.Pass{
			Number: s.passes, Keep: s.keep, Take: s.take, Counters: s.counters[c], Heat: heat, Weight: s.Weights[c],
			Urgent: s.Urgent, Thrifty: s.Thrifty, Sweeps: sweeps, First: len(s.proposals),
		})
		if err != nil {
			return err
		}
		s.Costs[c], s.Short, s.counters[c] = s.reply.Cost, s.Short || s.reply.Short, s.counters[c][:0]
	}
	for lap := 0; slices.ContainsFunc(s.waiting, func(changes []message.Change) bool { return len(changes) > 0 }); lap++ {
		for _, c := range s.order {
			for n := 0; lap >= mostLaps && n < len(s.waiting[c]); n++ {
				s.proposals[s.waiting[c][n].Proposal].refused = true
			}
			if err := s.turn(ctx, c, heat, &message.Pass{}); err != nil {
				return err
			}
		}
	}
	s.keep = false
	return s.choose(ctx)
}

// turn sends a company the changes that wait for it, and passes on its own.
func (s *Search) turn(ctx context.Context, c int, heat float64, r *message.Pass) error {
	r.Changes = slices.DeleteFunc(s.waiting[c], func(x message.Change) bool { return s.proposals[x.Proposal].refused })
	s.waiting[c] = s.waiting[c][:0]
	if r.Number == 0 && len(r.Changes) == 0 {
		return nil
	}
	byProposal := func(a, b message.Change) int { return cmp.Compare(a.Proposal, b.Proposal) }
	if !slices.IsSortedFunc(r.Changes, byProposal) {
		slices.SortStableFunc(r.Changes, byProposal)
	}
	if err := s.ask(ctx, c, r); err != nil {
		return err
	}
	for range s.reply.Proposed {
		s.proposals = append(s.proposals, proposal{proposer: c, part: 1})
	}
	if !s.fits(c) {
		return fmt.Errorf("the quotes of %s do not fit its links and periods", s.chain.Companies[c])
	}
	for _, q := range s.reply.Quotes {
		s.proposals[q.Proposal].steps += q.Steps
	}
	for _, number := range s.reply.Refused {
		s.proposals[number].refused = true
	}
	for _, k := range s.reply.Counters {
		s.proposals[k.Proposal].part = min(s.proposals[k.Proposal].part, k.Part)
	}
	for _, x := range s.reply.Changes {
		l := s.chain.Seats[c][x.Link].Link
		if s.Surcharges != nil && s.Surcharges[l] != nil {
			s.proposals[x.Proposal].steps += message.Steps(surcharge(s.Surcharges[l], x), heat)
		}
		maker := s.chain.Ends[l][chain.Maker]
		x.Link = s.places[l]
		s.waiting[maker] = append(s.waiting[maker], x)
	}
	return nil
}

func surcharge(rates []float64, x message.Change) float64 {
	if x.To == len(rates) {
		return x.Quantity * rates[x.From]
	}
	return x.Quantity * (rates[x.From] - rates[x.To])
}

func (s *Search) ask(ctx context.Context, c int, r *message.Pass) error {
	// A message takes about as long as this many proposals or changes.
	const eachMessage = 2
	received, err := model.Send(ctx, s.messenger, c, r.Encode())
	if err != nil {
		return err
	}
	if err := s.reply.Decode(received); err != nil {
		return fmt.Errorf("reading the quotes of %s: %w", s.chain.Companies[c], err)
	}
	s.Work += eachMessage + s.reply.Work + len(r.Changes)
	return nil
}

// fits checks the last reply, which may come from another machine.
func (s *Search) fits(c int) bool {
	known, seats := len(s.proposals), s.chain.Seats[c]
	return !slices.ContainsFunc(s.reply.Quotes, func(q message.Quote) bool { return q.Proposal >= known }) &&
		!slices.ContainsFunc(s.reply.Refused, func(number int) bool { return number >= known }) &&
		!slices.ContainsFunc(s.reply.Counters, func(k message.Counter) bool { return k.Proposal >= known }) &&
		!slices.ContainsFunc(s.reply.Changes, func(x message.Change) bool {
			return x.Proposal >= known || x.Link >= len(seats) || seats[x.Link].Side != chain.Taker || x.From >= x.To || x.To > s.chain.Periods
		})
}

// choose accepts proposals, and drops those that clash with one before them in a random order.
func (s *Search) choose(ctx context.Context) error {
	// Most counters are tried, but not all, so that a run of them comes to an end.
	const countering = 0.8
	s.take = s.take[:0]
	for number, p := range s.proposals {
		switch {
		case !p.refused && float64(p.steps) < message.StepsInHeat*s.random.ExpFloat64():
			s.take = append(s.take, number)
		case p.part < 1 && s.random.Float64() < countering:
			s.counters[p.proposer] = append(s.counters[p.proposer], message.Counter{Proposal: number, Part: p.part})
		}
	}
	s.random.Shuffle(len(s.take), func(a, b int) { s.take[a], s.take[b] = s.take[b], s.take[a] })
	for c := 0; c < len(s.order) && len(s.take) > 1; c++ {
		if err := s.ask(ctx, c, &message.Pass{Shortlist: s.take}); err != nil {
			return err
		}
		for _, number := range s.reply.Refused {
			if number < len(s.proposals) {
				s.proposals[number].refused = true
			}
		}
		s.take = slices.DeleteFunc(s.take, func(number int) bool { return s.proposals[number].refused })
	}
	s.Weighed, s.Adopted = s.Weighed+len(s.proposals), s.Adopted+len(s.take)
	return nil
}
