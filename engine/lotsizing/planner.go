package lotsizing

import (
	"context"
	"slices"

	"parley/engine/internal/mip"
)

// exactSize is the most setup decisions that the planner searches in one
// piece. Larger shops improve a plan one neighbourhood at a time.
const exactSize = 64

// task is one question to the planner. The zero value asks for the cheapest plan.
type task struct {
	// terms has an entry for each open link, or is nil.
	terms []terms
	holds []hold
	// setups, by item and period, fixes where there may be lots. Each is paid for.
	setups [][]bool
	// yield makes firm orders and ceilings wishes, to be missed by as little as
	// possible. Money then counts only by costWeight.
	yield      bool
	costWeight float64

	// start is a plan whose setups are tried first.
	start *plan
	// tries is how many neighbourhoods a large shop searches, chosen by seed.
	tries int
	seed  uint64
	// nodes, if above 0, replaces the usual limit on one search.
	nodes int
	// bounded asks a large shop for a bound even when it has a start.
	bounded bool

	// overtime lets companies exceed their capacity, at a charge of 1 a unit.
	overtime bool
	// extend adds rows and charges of the caller's own.
	extend func(f *formulation)
}

// thrift is the objective's weight on money.
func (k *task) thrift() float64 {
	if k.yield {
		return k.costWeight
	}
	return 1
}

// firm reports whether a link's flow is decided.
func (k *task) firm(l int) bool { return k.terms != nil && k.terms[l].Firm != nil && !k.yield }

// result is the planner's answer.
type result struct {
	// plan passed the shop's check. It is nil if none was found.
	plan *plan
	// objective is the plan's cost with the terms' charges. No plan has one
	// below bound, which is mip.Inf if there is provably no plan at all.
	objective, bound float64
}

func (r result) impossible() bool { return r.bound == mip.Inf }

// plan answers a task within a bounded effort. Its only error is the context's.
func (s *shop) plan(ctx context.Context, k task) (result, error) {
	s = s.withOrders(&k)
	best := result{objective: mip.Inf, bound: -mip.Inf}
	large := s.size() > exactSize && k.setups == nil
	if large && k.start != nil {
		best = s.search(ctx, &k, k.start, s.sameSetups())
		best.bound = -mip.Inf
	}
	switch {
	case best.plan == nil:
		best = s.search(ctx, &k, k.start, nil)
	case k.bounded:
		best.bound = min(best.objective, s.relax(ctx, &k))
	}
	if large && best.plan != nil {
		best = s.improve(ctx, &k, best)
	}
	return best, ctx.Err()
}

// leastAhead returns, of the plans as cheap as the one given, the one that
// delivers least ahead of need. A supplier seldom cares how early its parts
// leave, and an arbitrary choice would burden its customers for nothing.
func (s *shop) leastAhead(ctx context.Context, cheapest *plan) (*plan, error) {
	if s.size() > exactSize || !slices.ContainsFunc(s.ends, func(e end) bool { return e.side == maker }) {
		return cheapest, nil
	}
	later, err := s.plan(ctx, task{start: cheapest, extend: func(f *formulation) {
		for l, aheads := range f.ahead {
			for _, ahead := range aheads {
				f.charge(1e-4*s.items[s.ends[l].item].holdingCost, ahead)
			}
		}
	}})
	if later.plan == nil || later.plan.Cost > cheapest.Cost*(1+1e-10) {
		return cheapest, err
	}
	return later.plan, err
}

// relax bounds the task's objective by its tightened linear relaxation.
func (s *shop) relax(ctx context.Context, k *task) float64 {
	// Pivots grow dearer with the size, so beyond this a shop gets fewer of them.
	const fullEffort = 2000
	pivots := 10 * min(s.size(), fullEffort*fullEffort/s.size())
	return s.formulate(k, nil, nil).tighten(ctx, 10, pivots)
}

// withOrders takes firm orders as the requirements, which tightens the cuts.
func (s *shop) withOrders(k *task) *shop {
	var ordered *shop
	for l, e := range s.ends {
		if e.side != maker || !k.firm(l) {
			continue
		}
		if ordered == nil {
			clone := *s
			clone.ends = slices.Clone(s.ends)
			ordered = &clone
		}
		ordered.ends[l].required = k.terms[l].Firm
	}
	if ordered == nil {
		return s
	}
	ordered.explode()
	return ordered
}

// search solves the task, or the part of it that is free, by branch and bound.
func (s *shop) search(ctx context.Context, k *task, from *plan, free *freedom) result {
	f := s.formulate(k, from, free)
	if k.extend != nil {
		k.extend(f)
	}
	if f.broken {
		return result{objective: mip.Inf, bound: mip.Inf}
	}
	options := mip.Options{Nodes: 2000, Start: f.suggest(from)}
	switch {
	case free != nil:
		options.Nodes = 30
	case k.nodes > 0:
		options.Nodes = k.nodes
	case s.size() > exactSize:
		// Enough for a few plunges, after which neighbourhoods do better.
		options.Nodes = s.size()
	}
	options.Iterations = 200*options.Nodes + 10*s.size()
	if f.undecided() && !k.yield {
		f.tighten(ctx, s.cutPasses(), options.Iterations)
	}
	solved := f.Solve(ctx, options)
	if !solved.Found() && solved.Stop != mip.Infeasible && free == nil {
		solved = f.searchLonger(ctx, options, solved.Bound)
	}
	r := result{objective: mip.Inf, bound: solved.Bound}
	if solved.Found() {
		if p := f.read(solved.X); k.overtime || s.check(p) == nil {
			r.plan, r.objective = p, solved.Objective
		}
	}
	return r
}

// searchLonger looks for any plan at all, starting from a setup in every period.
func (f *formulation) searchLonger(ctx context.Context, options mip.Options, bound float64) mip.Result {
	options.Start = slices.Repeat([]float64{1}, f.NumVars())
	options.Nodes, options.Iterations, options.Gap = 4*options.Nodes, 4*options.Iterations, 0.5
	solved := f.Solve(ctx, options)
	solved.Bound = max(solved.Bound, bound)
	return solved
}

func (f *formulation) undecided() bool {
	return slices.ContainsFunc(f.setups, func(setups []value) bool {
		return slices.ContainsFunc(setups, func(v value) bool { return v.open })
	})
}

// suggest writes a plan's setups as a starting solution.
func (f *formulation) suggest(p *plan) []float64 {
	if p == nil {
		return nil
	}
	x := make([]float64, f.NumVars())
	for i, setups := range f.setups {
		for t, v := range setups {
			if v.open && p.Lots[i][t] > 0 {
				x[v.variable] = 1
			}
		}
	}
	return x
}

// pattern returns where the plan has lots, as a task's setups.
func (p *plan) pattern() [][]bool {
	setups := make([][]bool, len(p.Lots))
	for i, lots := range p.Lots {
		setups[i] = make([]bool, len(lots))
		for t, lot := range lots {
			setups[i][t] = lot > 0
		}
	}
	return setups
}
