package procurement

import (
	"context"

	"parley/engine/procurement/internal/line"
	"parley/engine/procurement/internal/paper"
	"parley/engine/procurement/internal/search"
)

const (
	// exactUpTo is the most orders for which the dynamic program is given all the
	// width it could need, so that one round proves the optimum.
	exactUpTo = 12
	// sweepUpTo is the most orders for which search runs the dynamic program. Past
	// it the bound is only for the record, and is worked on for boundRounds.
	sweepUpTo   = 200
	boundRounds = 3
	// plainRounds is how long the quick bound is raised before the tighter one takes over.
	plainRounds = 2
	// nearSightedPast is the number of orders past which the paper's look-aheads
	// are too short for descent to make up for.
	nearSightedPast = 600
	// widest keeps the dynamic program within about 200 MB.
	widest = 250_000
)

// searchRound is a round of search or exact. The first only descends from the dispatch rules.
func searchRound(ctx context.Context, m *manufacturer, b *book) error {
	if m.Work.Search == nil {
		m.beginSearch(ctx, b)
		return ctx.Err()
	}
	return m.continueSearch(ctx, b, m.effort(m.Work.Search.Round))
}

// planQuickly answers within a key press: exactly if the problem is small, and
// otherwise by descending from the award in hand.
func planQuickly(ctx context.Context, m *manufacturer, b *book) error {
	m.beginSearch(ctx, b)
	n := len(b.orders)
	if n <= exactUpTo {
		return m.continueSearch(ctx, b, search.Effort{Runs: 200_000, Width: widest})
	}
	return m.continueSearch(ctx, b, search.Effort{Shakes: m.scaled(10_000 / float64(n))})
}

func (m *manufacturer) beginSearch(ctx context.Context, b *book) {
	releases := make([]int, len(b.orders))
	for j := range releases {
		releases[j] = b.line.Orders[j].Release()
	}
	// On a crowded line, starting at once is hard to reach by descent, and on a slack one, waiting is.
	var waiting line.Schedule
	n := len(b.orders)
	passes := min(max(paper.PassesInCycle*1e6/(n*n), 2), paper.PassesInCycle) // each takes n² steps
	paper.EarlyTardy{}.Improve(context.WithoutCancel(ctx), b.line, &waiting, passes, nil)
	schedules := [][]int{m.Award.Starts, paper.ATC.Dispatch(b.line, releases), waiting.Starts}
	if n > nearSightedPast {
		// Descents are dear at this size, so only the most promising start gets one.
		schedules = append(schedules, paper.ATC.DispatchAhead(b.line, releases, float64(n)/100))
		timer, starts := line.NewTimer(b.line), make([]int, n)
		var best line.Schedule
		for _, s := range schedules {
			best.Keep(starts, timer.Time(line.Sequence(s, nil), starts))
		}
		schedules = [][]int{best.Starts}
	}
	m.takeSearch(b, search.Begin(b.line, schedules...))
}

func (m *manufacturer) continueSearch(ctx context.Context, b *book, effort search.Effort) error {
	next, err := m.Work.Search.Next(ctx, b.line, effort, m.rules.Seed+uint64(m.rules.Round)<<32)
	if err == nil {
		m.takeSearch(b, next)
	}
	return err
}

func (m *manufacturer) takeSearch(b *book, s search.State) {
	m.Work.Search, m.Award = &s, b.awardAt(s.Best.Starts)
	switch {
	case !s.Proven() || m.auction():
	case m.Overrides.none():
		m.Work.Finished = "no plan is cheaper at these prices"
	default:
		m.Work.Finished = "no plan that keeps the manufacturer's overrides is cheaper"
	}
}

// effort is the work of a search's next round. Shakes and runs are set so that
// the two lanes take about as long as each other.
func (m *manufacturer) effort(round int) search.Effort {
	n := float64(len(m.orders))
	e := search.Effort{Shakes: m.scaled(min(12*n, 600, 1e5/n)), Runs: m.scaled(min(6_000*n*n, 3e5*n, 1.2e8))}
	e.Paired = round >= plainRounds
	// A sweep tries about n²/2 extensions for each unit of its width.
	switch growth := float64(int(1) << min(round, 20)); {
	case n <= exactUpTo:
		e.Width = widest
	case m.rules.Method == methodExact:
		e.Width = min(m.scaled(min(200*growth*growth, 3e8/(n*n))), widest)
	case n <= sweepUpTo:
		e.Width = min(m.scaled(min(100*growth, 4e6/(n*n))), widest)
	case round >= boundRounds:
		e.Runs = 0
	}
	return e
}

func (m *manufacturer) scaled(work float64) int { return max(1, int(work*m.rules.Number("effort"))) }
