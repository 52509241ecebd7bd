package lotsizing

import (
	"context"
	"fmt"

	"parley/engine/view"
)

// Infeasible tries the proofs that need no solver, and then the pooled model
// if it is small.
func (p *problem) Infeasible(ctx context.Context) string {
	s := p.pool()
	if proof := s.overload(); proof != "" || s.size() > 4*exactSize {
		return proof
	}
	return s.overtime(ctx)
}

// overload proves that a lot comes too late, or that the work due by some
// period is more than a company's capacity until then. Otherwise it is "".
func (s *shop) overload() string {
	if late := s.late; late != nil {
		it := s.items[late.item]
		return fmt.Sprintf("%s is short of %s %s %s: with a lead time of %s, no lot arrives by then",
			s.companies[s.owner[late.item]].name, view.Number(late.quantity), it.name, s.during(late.period), view.Count(it.leadTime, s.unit))
	}
	work := table(len(s.companies), s.periods)
	for i, it := range s.items {
		setup := it.setupTime
		for t, due := range s.latest[i] {
			if due > 0 {
				work[s.owner[i]][t] += setup + it.unitTime*due
				setup = 0
			}
		}
	}
	for c, co := range s.companies {
		capacity := cumulate(co.capacity)
		for t, needed := range cumulate(work[c]) {
			if needed-capacity[t] > tolerance*needed {
				return fmt.Sprintf("%s needs a capacity of at least %s by %s and has %s: %s too little",
					co.name, view.Number(needed), s.when(t), view.Number(capacity[t]), view.Number(needed-capacity[t]))
			}
		}
	}
	return ""
}

// overtime looks for the plan that exceeds the capacities least. If it proves
// that every plan does, it says where that one does.
func (s *shop) overtime(ctx context.Context) string {
	if s.check(&plan{Lots: s.latest}) == nil {
		return ""
	}
	least, err := s.plan(ctx, task{yield: true, nodes: 200, overtime: true})
	if err != nil || least.plan == nil {
		return ""
	}
	worst, period, most := 0, 0, 0.0
	loads := s.loads(least.plan)
	for c, co := range s.companies {
		for t, load := range loads[c] {
			if over := load - co.capacity[t]; over > most {
				worst, period, most = c, t, over
			}
		}
	}
	if most == 0 || least.bound <= 10*tolerance*loads[worst][period] {
		return ""
	}
	return fmt.Sprintf("every plan needs at least %s more capacity; the nearest has %s %s over %s",
		view.Number(least.bound), s.companies[worst].name, view.Number(most), s.during(period))
}
