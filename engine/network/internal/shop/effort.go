package shop

import "context"

// Budget bounds a search by a count and by its work in all, so that a large shop
// gets fewer passes. Effort is never counted in time. Each budget is about the
// least at which the benchmarks' costs stopped falling.
type Budget struct {
	// Most is the passes, or for local search the operations placed for each pair of tasks.
	Most float64
	// Work is the steps of the dynamic program, or the operations placed.
	Work float64
	// Small, if set, takes the place of Work in a shop that is not Roomy.
	Small float64
}

// Passes is how many passes over the orders fit a budget, times an effort.
func (s *Solver) Passes(b Budget, effort float64) int {
	if b.Small > 0 && !s.Roomy() {
		b.Work = b.Small
	}
	return int(effort * min(b.Most, b.Work/float64(s.PassWork())))
}

// Work is the local search that fits a budget, times an effort.
func (s *Solver) Work(b Budget, effort float64) int {
	return int(effort * min(b.Most*float64(s.Tasks())*float64(s.Tasks()), b.Work))
}

// The budgets of one round of Polish.
var (
	polishPricing = Budget{Most: 200, Work: 1.5e8}
	laterPricing  = Budget{Most: 24, Work: 1.5e8}
	smallSqueeze  = Budget{Most: 800, Work: 4e7}
	smallSearch   = Budget{Most: 300, Work: 4e6}
	roomySqueeze  = Budget{Most: 1600, Work: 6e8}
	roomySearch   = Budget{Most: 20, Work: 4e7}
	swapperSearch = Budget{Most: 1500, Work: 2e7}
	hotSearch     = Budget{Most: 5000, Work: 5e7}
	tabuSearch    = Budget{Most: 400, Work: 6e6}
	timerSearch   = Budget{Most: 40, Work: 4e5}
)

// settlingRounds is how long the prices of a small shop take to settle. After that the bound rises by a few parts in a thousand.
const settlingRounds = 2

// Polish is one long search on two cores. It returns a bound on the problem.
func (s *Solver) Polish(ctx context.Context, round int, effort float64, seed uint64) float64 {
	pricing := polishPricing
	if round > settlingRounds {
		pricing = laterPricing
	}
	bound := max(s.Price(ctx, s.Passes(pricing, effort)), s.bottleneck())
	if s.Cost() <= bound {
		return bound
	}
	heat := s.Heat(s.Cost())
	search := Search{Passes: s.Passes(smallSqueeze, effort), Afresh: true, Work: s.Work(smallSearch, effort), Heat: 0.2 * heat, Chains: 2, Seed: seed}
	switch {
	case s.sequenced() && len(s.rivals) == 0 && (s.waitless() || s.convex()):
		s.resequence(&search, round, effort)
	case s.Roomy():
		// A large shop gains more from a few slow squeezes than from many quick ones.
		search = Search{Work: s.Work(roomySearch, effort), Heat: search.Heat / 10, Chains: 2, Seed: seed}
		if round%4 == 2 {
			search.Passes = s.Passes(roomySqueeze, effort)
		}
	}
	s.Improve(ctx, search)
	return bound
}

// resequence turns a search into one on the machines' sequences.
func (s *Solver) resequence(search *Search, round int, effort float64) {
	charged, late, setback := s.lateness()
	// Up to forgetful tasks the best sequences lie far apart, and a search does best if it starts hot enough to
	// forget the last. A larger shop would not cool down in time.
	const forgetful, hot = 120, 3.2
	budget, small := swapperSearch, len(s.tasks) <= forgetful
	switch {
	case !s.waitless():
		budget = timerSearch
	case charged == 1 || charged > 0 && round%3 == 1 && 2*late <= charged:
		budget, search.Tabu = tabuSearch, true
	case charged > 1 && !s.Roomy() && (round%3 == 2 || round%3 == 1 && !small):
		// A fresh squeeze and a search on the list find what moves on one order's path miss.
		return
	case charged > 1 && small:
		budget, search.Heat, search.Passes, search.Afresh = hotSearch, hot*setback, 0, false
	}
	search.Moves = s.Work(budget, effort) / len(s.tasks)
	// One job has nothing to squeeze against, and every other round goes on from the best.
	if len(s.jobs) == 1 || round%2 == 0 {
		search.Passes, search.Afresh = 0, false
	}
}

// lateness counts the orders that can be late, and those that are. setback is what it costs one of them, on
// average, to end an operation's time past its due date or, if it is late, past its end.
func (s *Solver) lateness() (charged, late int, setback float64) {
	work := 0
	for _, t := range s.tasks {
		work += t.shortest
	}
	for x, t := range s.tasks {
		o := &s.Orders[t.order]
		if !t.last || o.LateWeight == 0 && o.MissPenalty == 0 {
			continue
		}
		end := max(o.Due, s.best[x].Start+t.options[s.best[x].Option].Duration)
		charged, setback = charged+1, setback+o.EndCost(end+max(1, work/len(s.tasks)), s.Squared)-o.EndCost(end, s.Squared)
		if end > o.Due {
			late++
		}
	}
	return charged, late, setback / float64(max(1, charged))
}

// Searched reports whether a shop has had its rounds of polish. A plant gets
// fewer, as each takes long and the later ones gain little.
func (s *Solver) Searched(round int) bool {
	const plantTasks, plantRounds = 5000, 8
	return s.Tasks() > plantTasks && round >= plantRounds
}

// Heat is the scale of a move's effect: the mean cost of an order, and of a day late.
func (s *Solver) Heat(cost float64) float64 {
	orders := 0
	for i, first := range s.firstOf {
		if first >= 0 {
			orders, cost = orders+1, cost+s.Orders[i].LateWeight
		}
	}
	return cost / float64(max(1, orders))
}
