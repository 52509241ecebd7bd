package lotsizing

import (
	"context"
	"fmt"
	"slices"

	"parley/engine/internal/model"
	"parley/engine/lotsizing/internal/chain"
	"parley/engine/lotsizing/internal/planner"
	"parley/engine/lotsizing/internal/series"
	"parley/engine/lotsizing/internal/shop"
	"parley/engine/view"
)

// Infeasible is the proof with its figures, for whoever holds the whole scenario.
func (p *problem) Infeasible(ctx context.Context) string {
	if proof := p.Prove(ctx); proof != nil {
		return proof.Figures
	}
	return ""
}

// mostProved is the most setup decisions for which a proof is searched for, so that checking a file stays quick.
const mostProved = 4 * planner.ExactSize

// Prove tries the proofs that need no solver, and then the pooled model if it is small.
func (p *problem) Prove(ctx context.Context) *model.Proof {
	s := p.Pool()
	if o := s.Overload(); o != nil {
		return &model.Proof{
			Company: o.Company, Figures: o.Words + remedies(ctx, p, o),
			Reason: s.Companies[o.Company].Name + " cannot deliver all that is needed of it in time",
		}
	}
	if s.Size() > mostProved {
		return nil
	}
	o := leastOverload(ctx, s)
	if o == nil {
		return nil
	}
	// The figure comes from everyone's data together, so it is no company's own.
	return &model.Proof{
		Company: -1, Figures: o.Words + remedies(ctx, p, o),
		Reason: "the capacities allow no plan, and " + s.Companies[o.Company].Name + " is the furthest from delivering in time",
	}
}

// leastOverload looks for the plan that exceeds the capacities least. If it proves
// that every plan does, it says where that one does.
func leastOverload(ctx context.Context, s *shop.Shop) *shop.Obstacle {
	// A proof mostly falls out of the first relaxations, or else takes far longer than a check should.
	const nodes = 200
	toOrder := &shop.Plan{Lots: s.Latest}
	if s.Check(toOrder) == nil {
		return nil
	}
	least := planner.Search(ctx, s, &planner.Task{Yield: true, Nodes: nodes, Overload: true}, toOrder, nil)
	if ctx.Err() != nil || least.Plan == nil {
		return nil
	}
	worst, period, most := 0, 0, 0.0
	loads := s.Loads(least.Plan)
	for c, co := range s.Companies {
		for t, load := range loads[c] {
			if over := load - co.MostTime(t); over > most {
				worst, period, most = c, t, over
			}
		}
	}
	if most == 0 || least.Bound <= 10*series.Tolerance*loads[worst][period] {
		return nil
	}
	return &shop.Obstacle{Company: worst, Words: fmt.Sprintf("every plan needs at least %s more capacity; the nearest has %s %s over %s",
		view.Number(least.Bound), s.Companies[worst].Name, view.Number(most), s.During(period))}
}

// remedies offers the keys that would lift an obstacle. Overtime or receipts
// lift this one, and lost sales all. Waiting is offered only if no obstacle is left with it.
func remedies(ctx context.Context, p *problem, o *shop.Obstacle) string {
	own := "give " + p.companies[o.Company].Name + " overtime and overtime_cost"
	switch {
	case o.Late:
		own = "give that item the receipts or stock that it has coming"
	case p.companies[o.Company].Overtime != nil:
		own = "raise the overtime of " + p.companies[o.Company].Name
	}
	demand := "give the items with demand a lost_cost, so that sales can be given up"
	if s := p.withBacklog(); s.Overload() == nil && (s.Size() > mostProved || leastOverload(ctx, s) == nil) {
		demand = "give the items with demand a backlog_cost, so that it can wait, or a lost_cost, so that it can be given up"
	}
	return ". For a plan, " + own + "; or " + demand
}

// withBacklog is the pooled chain as it would be if all demand could wait.
func (p *problem) withBacklog() *shop.Shop {
	h := p.chain.Horizon
	h.Rules = chain.NewRules(h.Whole, slices.Concat(h.Uses, []string{"backlog_cost"}))
	var companies []*shop.Company
	for _, c := range p.companies {
		patient := *c
		patient.Items = slices.Clone(c.Items)
		for i := range patient.Items {
			patient.Items[i].BacklogCost = new(1.0)
		}
		companies = append(companies, &patient)
	}
	return shop.Pool(h, companies)
}
