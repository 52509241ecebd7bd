// Package planner finds a shop's cheapest plan on given conditions, by branch and bound
// or, in a large shop, one neighbourhood at a time.
//
//parley:private
package planner

import (
	"cmp"
	"context"
	"slices"

	"parley/engine/internal/mip"
	"parley/engine/internal/model"
	"parley/engine/lotsizing/internal/chain"
	"parley/engine/lotsizing/internal/message"
	"parley/engine/lotsizing/internal/shop"
)

// ExactSize is the most setup decisions that the planner searches in one
// piece. Larger shops improve a plan one neighbourhood at a time.
const ExactSize = 64

// The effort of one search. These limits are far above what a search of the
// paper's size takes, and only keep a hard one from stalling a round.
const (
	usualNodes                      = 2000
	pivotsEachNode, pivotsEachSetup = 200, 10
	// neighbourhoodNodes is small, as many shallow searches gain more than a few deep ones.
	neighbourhoodNodes = 30
	// boundPasses is how often cuts are added for a bound.
	boundPasses = 10
	// thoroughPasses is more than it takes for the bound to stop rising.
	thoroughPasses = 40
	// roughNodes keeps a round of bargaining over a year of months within a key press.
	roughNodes = 10
)

// Task is one question to the planner. The zero value asks for the cheapest plan.
type Task struct {
	// Conditions has an entry for each open link, or is nil.
	Conditions []message.Conditions
	Holds      []Hold
	// Setups, by item and period, fixes where there may be lots. Each is paid for.
	Setups [][]bool
	// Yield makes firm orders and ceilings wishes, to be missed by as little as
	// possible. Money then counts only by costWeight.
	Yield      bool
	CostWeight float64

	// Start is a plan whose setups are tried first.
	Start *shop.Plan
	// Tries is how many neighbourhoods a large shop searches, chosen by seed.
	Tries int
	Seed  uint64
	// Nodes, if above 0, replaces the usual limit on one search.
	Nodes int
	// Thorough adds cuts until few are left to add, which pays in a long search.
	Thorough bool
	// Rough settles for a good plan, as a draft in a bargain may.
	Rough bool
	// Bounded asks a large shop for a bound even when it has a start.
	Bounded bool

	// Overload lets companies exceed their capacity, at a charge of 1 a unit.
	Overload bool
	// Extend adds rows and charges of the caller's own.
	Extend func(f *Formulation)
}

// thrift is the objective's weight on money.
func (k *Task) thrift() float64 {
	if k.Yield {
		return k.CostWeight
	}
	return 1
}

// firm reports whether a link's flow is decided.
func (k *Task) firm(l int) bool {
	return k.Conditions != nil && k.Conditions[l].Firm != nil && !k.Yield
}

// Result is the planner's answer.
type Result struct {
	// Plan passed the shop's check. It is nil if none was found.
	Plan *shop.Plan
	// Objective is the plan's cost with the conditions' charges. No plan has one
	// below bound, which is mip.Inf if there is provably no plan at all.
	Objective, Bound float64
}

// Impossible reports whether there is provably no plan.
func (r Result) Impossible() bool { return r.Bound == mip.Inf }

// Solve answers a task within a bounded effort, and the user's time limit. Its only error is the context's.
func Solve(ctx context.Context, s *shop.Shop, k Task) (Result, error) {
	s = withOrders(s, &k)
	if paced := withPace(s, &k); paced != nil {
		if best, err := solveInTime(ctx, paced, k); best.Plan != nil || err != nil {
			return best, err
		}
	}
	return solveInTime(ctx, s, k)
}

// withPace is the shop with the paced links held to their requirements, or nil if that changes nothing.
func withPace(s *shop.Shop, k *Task) *shop.Shop {
	if !s.Elastic {
		return nil
	}
	paced, changed := *s, false
	paced.Ends = slices.Clone(s.Ends)
	for l, given := range k.Conditions {
		if e := &paced.Ends[l]; given.Paced && e.Side == chain.Maker && !slices.Equal(e.Least, e.Required) {
			e.Least, changed = e.Required, true
		}
	}
	if !changed {
		return nil
	}
	paced.Explode()
	return &paced
}

func solveInTime(ctx context.Context, s *shop.Shop, k Task) (Result, error) {
	if s.Size() <= ExactSize {
		// That takes milliseconds, so there is no time to save.
		return solve(ctx, s, k), ctx.Err()
	}
	best := Result{Objective: mip.Inf, Bound: -mip.Inf}
	if !model.Hurried(ctx) {
		within, cancel := model.Within(ctx)
		defer cancel()
		best = solve(within, s, k)
	}
	if best.Plan == nil && !best.Impossible() && model.Hurried(ctx) {
		best = inHaste(ctx, s, k)
	}
	return best, ctx.Err()
}

func solve(ctx context.Context, s *shop.Shop, k Task) Result {
	best := Result{Objective: mip.Inf, Bound: -mip.Inf}
	large := s.Size() > ExactSize && k.Setups == nil
	if large && k.Start != nil {
		best = Search(ctx, s, &k, k.Start, SameSetups(s))
		best.Bound = -mip.Inf
	}
	switch {
	case best.Plan == nil:
		best = Search(ctx, s, &k, k.Start, nil)
	case k.Bounded:
		best.Bound = min(best.Objective, Relax(ctx, s, &k))
	}
	if large && best.Plan != nil {
		best = Improve(ctx, s, &k, best)
	}
	return best
}

// LeastAhead returns, of the plans as cheap as the one given, the one that
// delivers least ahead of need. A supplier seldom cares how early its parts
// leave, and an arbitrary choice would burden its customers for nothing.
func LeastAhead(ctx context.Context, s *shop.Shop, cheapest *shop.Plan) (*shop.Plan, error) {
	if s.Size() > ExactSize || !slices.ContainsFunc(s.Ends, func(e shop.End) bool { return e.Side == chain.Maker }) {
		return cheapest, nil
	}
	// tieBreak is the part of the holding cost charged for being ahead: too little to outweigh a real cost.
	const tieBreak = 1e-4
	later, err := Solve(ctx, s, Task{Start: cheapest, Extend: func(f *Formulation) {
		for l, aheads := range f.ahead {
			for _, ahead := range aheads {
				f.Charge(tieBreak*s.Items[s.Ends[l].Item].HoldingCost, ahead)
			}
		}
	}})
	if later.Plan == nil || later.Plan.Cost > cheapest.Cost*(1+1e-10) {
		return cheapest, err
	}
	return later.Plan, err
}

// Relax bounds the task's objective by its tightened linear relaxation.
func Relax(ctx context.Context, s *shop.Shop, k *Task) float64 {
	// Pivots grow dearer with the size, so beyond this a shop gets fewer of them.
	const fullEffort = 2000
	pivots := pivotsEachSetup * min(s.Size(), fullEffort*fullEffort/s.Size())
	return Formulate(s, k, nil, nil).tighten(ctx, boundPasses, pivots)
}

// withOrders takes firm orders as the requirements, which tightens the cuts.
func withOrders(s *shop.Shop, k *Task) *shop.Shop {
	var ordered *shop.Shop
	for l, e := range s.Ends {
		if e.Side != chain.Maker || !k.firm(l) {
			continue
		}
		if ordered == nil {
			clone := *s
			clone.Ends = slices.Clone(s.Ends)
			ordered = &clone
		}
		ordered.Ends[l].Required, ordered.Ends[l].Least = k.Conditions[l].Firm, k.Conditions[l].Firm
	}
	if ordered == nil {
		return s
	}
	ordered.Explode()
	// The shop may have been late under its usual requirements, and then it still is.
	ordered.Late = cmp.Or(s.Late, ordered.Late)
	return ordered
}

// Search solves the task, or the part of it that is free, by branch and bound.
func Search(ctx context.Context, s *shop.Shop, k *Task, from *shop.Plan, free *Freedom) Result {
	f := Formulate(s, k, from, free)
	if k.Extend != nil {
		k.Extend(f)
	}
	if f.broken {
		return Result{Objective: mip.Inf, Bound: mip.Inf}
	}
	options := mip.Options{Nodes: usualNodes, Start: f.suggest(from)}
	switch {
	case free != nil && free.nodes > 0:
		options.Nodes = free.nodes
	case free != nil:
		options.Nodes = neighbourhoodNodes
	case k.Nodes > 0:
		options.Nodes = k.Nodes
	case s.Size() > ExactSize:
		// Enough for a few plunges, after which neighbourhoods do better.
		options.Nodes = s.Size()
	}
	options.Nodes += nodesEachCount * len(f.counts)
	if k.Rough {
		options.Nodes = min(options.Nodes, roughNodes)
	}
	options.Iterations = pivotsEachNode*options.Nodes + pivotsEachSetup*s.Size()
	if f.undecided() && !k.Yield {
		passes := cutPasses(s)
		if k.Thorough && free == nil {
			passes = thoroughPasses
		} else if k.Rough {
			passes = 1
		}
		f.tighten(ctx, passes, options.Iterations)
	}
	solved := f.solve(ctx, options)
	if !solved.Found() && solved.Stop != mip.Infeasible && free == nil {
		solved = f.searchLonger(ctx, options, solved.Bound)
	}
	r := Result{Objective: mip.Inf, Bound: solved.Bound}
	if solved.Found() {
		if p := f.read(solved.X); k.Overload || s.Check(p) == nil {
			r.Plan, r.Objective = p, solved.Objective
		}
	}
	return r
}

// searchLonger looks for any plan at all, starting from a setup in every period.
func (f *Formulation) searchLonger(ctx context.Context, options mip.Options, bound float64) mip.Result {
	options.Start = slices.Repeat([]float64{1}, f.NumVars())
	options.Nodes, options.Iterations, options.Gap = 4*options.Nodes, 4*options.Iterations, 0.5
	solved := f.solve(ctx, options)
	solved.Bound = max(solved.Bound, bound)
	return solved
}

func (f *Formulation) undecided() bool {
	return slices.ContainsFunc(f.Setups, func(setups []Value) bool {
		return slices.ContainsFunc(setups, func(v Value) bool { return v.Open })
	})
}

// suggest writes a plan's setups as a starting solution.
func (f *Formulation) suggest(p *shop.Plan) []float64 {
	if p == nil {
		return nil
	}
	x := make([]float64, f.NumVars())
	for i, setups := range f.Setups {
		for t, v := range setups {
			if v.Open && p.Lots[i][t] > 0 {
				x[v.variable] = 1
			}
		}
	}
	f.suggestCounts(p, x)
	return x
}
