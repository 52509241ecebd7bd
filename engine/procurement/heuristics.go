package procurement

import (
	"context"
	"slices"

	"parley/engine/internal/model"
	"parley/engine/procurement/internal/line"
	"parley/engine/procurement/internal/paper"
	"parley/engine/procurement/internal/prune"
)

// dispatchRounds is how long the randomised early/tardy rule usually samples.
const dispatchRounds = 20

// heuristicRound is a round of anneal, of early-tardy, or for hybrid of both at once.
func heuristicRound(ctx context.Context, m *manufacturer, b *book) error {
	var annealed, dispatched award
	annealingDone, dispatchDone := true, true
	model.Together(2, func(lane int) {
		switch {
		case lane == 0 && m.rules.Method != methodAnneal:
			dispatched, dispatchDone = m.dispatch(ctx, b)
		case lane == 1 && m.rules.Method != methodEarlyTardy:
			annealed, annealingDone = m.anneal(ctx, b)
		}
	})
	if err := ctx.Err(); err != nil {
		return err
	}
	m.Award = annealed
	if annealed.Starts == nil || dispatched.Starts != nil && !line.Cheaper(annealed.cost(), dispatched.cost()) {
		m.Award = dispatched
	}
	switch {
	case !annealingDone || !dispatchDone:
	case m.rules.Method == methodEarlyTardy:
		m.Work.Finished = "the dispatch rule has made all its passes"
	default:
		m.Work.Finished = "annealing has stopped finding cheaper plans"
	}
	return nil
}

// dispatch makes a round's passes of the early/tardy rule. The first is a single
// cycle of the plain rule, which is all there is to do without noise.
func (m *manufacturer) dispatch(ctx context.Context, b *book) (best award, done bool) {
	rule := paper.EarlyTardy{
		GlobalRelease: m.rules.Choice("release_weight") == "global", GlobalPriority: m.rules.Choice("priority_weight") == "global",
		Release: paper.Release(m.rules.Choice("release")),
	}
	releaseNoise, priorityNoise := m.rules.Number("release_noise"), m.rules.Number("priority_noise")
	limit, n := dispatchRounds, len(b.orders)
	if m.rules.Method == methodEarlyTardy {
		limit = m.rules.Whole("rounds")
	}
	cycles := 0
	if m.Work.Dispatched == nil {
		m.Work.Dispatched, cycles = &line.Schedule{}, 1
	} else if m.Work.Rounds <= limit {
		// A pass takes n² steps, so larger problems get fewer.
		cycles = min(max(25_000/(n*n), 1), 10)
		rule.ReleaseNoise, rule.PriorityNoise = releaseNoise, priorityNoise
	}
	rule.Improve(ctx, b.line, m.Work.Dispatched, cycles*paper.PassesInCycle, m.random(1))
	if ctx.Err() != nil {
		return award{}, false
	}
	return b.awardAt(m.Work.Dispatched.Starts), m.Work.Rounds >= limit || releaseNoise == 0 && priorityNoise == 0
}

// anneal draws the first choice of bids, or plays one stage from the last.
func (m *manufacturer) anneal(ctx context.Context, b *book) (best award, done bool) {
	settings := paper.Anneal{
		Temperature: m.rules.Number("temperature"), Cooling: m.rules.Number("cooling"), Moves: m.rules.Whole("moves"),
		BidsInMove: m.rules.Whole("move_size"), Pick: paper.Pick(m.rules.Choice("pick")), Rule: paper.Rule(m.rules.Choice("dispatch")),
	}
	choices, patience := b.choices(), m.rules.Whole("patience")
	if m.Work.Annealing == nil {
		m.Work.Annealing = new(settings.Begin(b.line, choices, m.random(2)))
	} else if m.Work.Annealing.Stale < patience {
		m.Work.Annealing = new(settings.Stage(ctx, b.line, choices, *m.Work.Annealing, m.random(2)))
	}
	run, won := m.Work.Annealing, make([]int, len(b.parts))
	done = true
	for k, part := range b.parts {
		kept := choices[part.order].Kept[part.component]
		won[k], done = kept[run.Best[part.order][part.component]].ID, done && len(kept) == 1
	}
	return b.award(run.Starts, won), done || run.Stale >= patience
}

// choices is the pruned bids, but for a fixed order only the cheapest that come by its start.
func (b *book) choices() []prune.Order {
	choices := slices.Clone(b.pruned)
	for _, j := range b.line.FixedOrders() {
		kept := make([][]prune.Bid, len(b.pruned[j].Kept))
		for c := range kept {
			kept[c] = []prune.Bid{b.pruned[j].Best(c, b.line.Orders[j].Release())}
		}
		choices[j].Kept = kept
	}
	return choices
}
