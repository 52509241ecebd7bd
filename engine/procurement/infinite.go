package procurement

import (
	"context"

	"parley/engine/procurement/internal/paper"
)

// infinite is the paper's infinite-capacity policy (section 8). It buys each
// part as if the order could start on the last day that is on time, or on the
// first day it can if that is later, and only then looks at the line.
func (b *book) infinite(rule paper.Rule) award {
	needed := make([]int, len(b.orders))
	for j, o := range b.line.Orders {
		if needed[j] = o.Due - o.Duration; o.Fixed {
			needed[j] = o.Release()
		}
	}
	won, releases := b.cheapestBy(needed), make([]int, len(b.orders))
	for _, id := range won {
		j := b.parts[b.bids[id].part].order
		releases[j] = max(releases[j], b.bids[id].day)
	}
	return b.award(rule.Dispatch(b.line, releases), won)
}

func planInfinite(_ context.Context, m *manufacturer, b *book) error {
	m.Award = b.infinite(paper.Rule(m.rules.Choice("dispatch")))
	return nil
}

// infiniteRound has nothing to add to the opening but to say so.
func infiniteRound(_ context.Context, m *manufacturer, _ *book) error {
	m.Work.Finished = "the parts were bought by due date, and the line fitted around them"
	return nil
}
