package marketplace

import (
	"math"

	"parley/engine/lotsizing/internal/cooling"
	"parley/engine/lotsizing/internal/series"
)

// schedule cuts a search by quotes into runs of annealing, and those into rounds. The first runs start
// hot and go their own ways, the next warm up the best deal, and the last only lets it settle. On chains
// of up to 300 items and periods that gave half the gap of one long run.
type schedule struct {
	runs, extra, roundsEach int
	// work is what one round does.
	work float64
	// hot is the heat at which a run starts afresh.
	hot float64
}

// usualWork is the work of a search at an effort of 1, in about a microsecond's worth.
func (m relay) usualWork() float64 {
	// A chain of up to small items and periods is done within a second, and one of middling within four. Beyond that
	// proposals seldom meet, and a sweep gains more. The fewer the periods, the fewer ways there are to go wrong.
	const small, middling, smallWork, middlingWork, growth, eachWay = 300, 640, 3.2e5, 1.6e6, 0.45, 130
	size, periods := m.Relay.Size, float64(m.Chain.Periods)
	if len(m.Chain.Links) == 0 {
		// One company has no changes to pass on.
		const fewestProposals, sweeps = 4e5, 550
		return max(min(fewestProposals, eachWay*periods*periods*size), sweeps*size)
	}
	work := min(max(smallWork+(middlingWork-smallWork)*(size-small)/(middling-small), smallWork), middlingWork*math.Pow(max(size/middling, 1), growth))
	return min(work, eachWay*periods*periods*size)
}

func (m relay) schedule() schedule {
	const (
		// A round takes a key press, so it does no more than roundWork unless that would call for over mostRounds.
		// There are always fewestRounds, for the players to step in.
		roundWork, fewestRounds, mostRounds = 15_000, 12, 40
		// A run of so many sweeps is worth as much as a longer one, and a sweep takes about so much work for each decision.
		sweepsEachRun, workEachDecision, mostRuns = 130, 3, 12
		// haste is how much longer a round may take to meet a deadline.
		haste = 4
	)
	effort, usual := m.Rules.Number("effort"), m.usualWork()
	if !m.Large {
		// An even deal is the harder to find, as only a round's best is costed exactly.
		const evenEffort = 4
		effort *= 1 + evenEffort*m.Relay.Fairness
	}
	usualRounds := min(max(usual/roundWork, fewestRounds), mostRounds)
	first := m.Rules.Round - m.Relay.Rounds
	rounds := min(max(math.Ceil(usualRounds*effort), fewestRounds), float64(max(1, m.lastRound()-first+1)))
	work := min(usual*effort/rounds, haste*usual/usualRounds)
	sweeps := work * rounds / m.Relay.Size
	if len(m.Chain.Links) > 0 {
		sweeps /= workEachDecision
	}
	runs := int(min(max(sweeps/sweepsEachRun, 2), mostRuns*max(1, effort), rounds))
	each := int(rounds) / runs
	return schedule{hot: m.hot(), runs: runs, extra: m.Relay.Extra, roundsEach: each, work: work * rounds / float64(runs*each)}
}

// hot rises as a chain shrinks. Its few lots are then large beside a period's capacity, and a better plan
// has another rhythm in every company at once. The figures were set on chains of 40 to 300 items and periods.
func (m relay) hot() float64 {
	const usualSize, most = 1000, 5
	if len(m.Chain.Links) == 0 {
		return cooling.Hot
	}
	return cooling.Hot * min(max(math.Sqrt(usualSize/m.Relay.Size), 1), most)
}

// lastRound is set by whichever limit comes first.
func (m *mechanism) lastRound() int {
	last := m.Rules.Whole("rounds")
	if deadline := m.Rules.Whole("deadline"); deadline > 0 {
		return min(last, deadline)
	}
	return last
}

func (s schedule) rounds() int { return (s.runs + s.extra) * s.roundsEach }

// round is a stretch of one run.
type round struct {
	hot float64
	// from and to are the parts of the run done before and after it.
	from, to float64
	fromBest bool
}

func (s schedule) at(n int) round {
	const hotPart = 0.4
	run, each := n/s.roundsEach, float64(s.roundsEach)
	r := round{hot: cooling.Warm, from: float64(n%s.roundsEach) / each, to: float64(n%s.roundsEach+1) / each}
	switch {
	case run == 0 || float64(run) < hotPart*float64(s.runs-1) || run >= s.runs && (run-s.runs)%3 > 0:
		r.hot = s.hot
		return r
	case run == s.runs-1:
		r.hot = cooling.Warm / 2
	}
	r.fromBest = r.from == 0
	return r
}

// extend adds a run to a search that has found no deal, or that is still gaining and not close to its bound.
// A search of a few periods is cheap, and is stuck more often than slow, so far from its bound it goes on anyway.
func (m relay) extend() bool {
	const gaining, near, far, longest = 0.003, 0.01, 0.07, 3
	r, best, bound := m.Relay, m.bestRank(), m.Exchange.Bound
	over := func(part float64) bool { return bound == nil || best > (1+part)**bound }
	wanted := best == math.MaxFloat64 || best < (1-gaining)*r.Before && over(near)
	if m.Chain.FewPeriods() && r.Fairness == 0 {
		wanted = wanted || over(far*(1+float64(r.Extra)/float64(longest*m.schedule().runs)))
	}
	if !wanted || r.Extra >= longest*m.schedule().runs {
		return false
	}
	r.Extra++
	return true
}

// foundAgain reports whether a later hot run has just ended at the best deal that was known before it. Over a few
// periods the warm runs then add nothing, and are skipped unless people are playing to a deadline.
func (m relay) foundAgain(plan schedule, played round) bool {
	r := m.Relay
	return m.Chain.FewPeriods() && r.Fairness == 0 && m.Rules.Whole("deadline") == 0 && m.Rules.Number("effort") <= 1 &&
		played.to == 1 && played.hot == plan.hot && r.Rounds > plan.roundsEach && !r.short() && series.Near(r.cost(), r.Before) && m.bestRank() == r.Before
}
