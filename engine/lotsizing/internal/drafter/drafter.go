// Package drafter is a company's side of a bargain over flows: it costs terms
// with the company's ordinary planner, and thinks of drafts.
//
//parley:private
package drafter

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"parley/engine/internal/bargain"
	bargainer "parley/engine/internal/bargain/member"
	"parley/engine/internal/model"
	"parley/engine/lotsizing/internal/chain"
	"parley/engine/lotsizing/internal/member"
	"parley/engine/lotsizing/internal/message"
	"parley/engine/lotsizing/internal/planner"
	"parley/engine/lotsizing/internal/series"
	"parley/engine/lotsizing/internal/shop"
	"parley/engine/view"
)

// drafter is a member whose Bid is its plan under the standing deal.
type drafter struct {
	*member.Member
	// Fitted is set while the engine's Draft is its answer to a fitting. Costing those terms need not search again.
	Fitted bool `json:"fitted,omitempty"`
}

// New returns the company's member in a bargain.
func New(m *member.Member) model.Member {
	return bargainer.New(&drafter{Member: m}, m.Given.Style, m.Seed)
}

func (d *drafter) Calendar() bargain.Calendar {
	h := d.Given.Horizon
	return bargain.Calendar{Name: h.When, Short: h.Word, Word: h.Word, Read: h.ReadPeriod}
}

// Answer serves the opening, and the turns in which a draft is fitted. Those it answers with flows alone.
func (d *drafter) Answer(ctx context.Context, stance model.Stance, received json.RawMessage) (json.RawMessage, error) {
	var r message.Request
	if json.Unmarshal(received, &r) != nil || r.Kind != message.AskDraft || d.Fallback == nil || d.Screen(r) != nil {
		return d.Member.Answer(ctx, stance, received)
	}
	s := d.Shop()
	r.Rough = true
	for l, given := range r.Conditions {
		if given.Penalty != nil {
			r.Conditions[l].Penalty = pulled(s, l, given.Target, given.Penalty[0], d.Bid.Cost).Penalty
		}
	}
	reply, err := d.Reply(ctx, stance, r)
	if err != nil {
		return nil, err
	}
	d.Fitted = !stance.Played
	return json.Marshal(message.Answer{Flows: reply.Flows, Stuck: reply.Stuck})
}

func (d *drafter) Begin(agenda bargain.Agenda, terms bargain.Terms) (bargainer.Plan, error) {
	if d.Kept == nil || agenda.Dated || agenda.Periods != d.Given.Periods || !slices.EqualFunc(d.Kept.Flows, terms, series.Same) {
		return bargainer.Plan{}, errors.New("the opening terms are not the company's fallback")
	}
	return wrap(d.Kept, terms)
}

func (d *drafter) Adopt(plan bargainer.Plan) error {
	standing := &shop.Plan{}
	if err := json.Unmarshal(plan.Own, standing); err != nil {
		return fmt.Errorf("reading a plan: %w", err)
	}
	standing.Flows = plan.Terms
	d.Bid, d.Kept, d.Draft, d.Agreed = standing, nil, nil, false
	return nil
}

func (d *drafter) Sign() { d.Agreed = true }

// wrap keeps a plan's flows once, as the terms. Where it was to keep to given
// flows and did but for rounding, those stand, so that both ends hold the same.
func wrap(p *shop.Plan, given bargain.Terms) (bargainer.Plan, error) {
	own, terms := *p, slices.Clone(p.Flows)
	for l, row := range given {
		if series.Same(row, terms[l]) {
			terms[l] = row
		}
	}
	own.Flows = nil
	encoded, err := json.Marshal(own)
	return bargainer.Plan{Terms: append(bargain.Terms{}, terms...), Cost: p.Cost, Own: encoded}, err
}

// effort is that of a bid, since a draft too starts from a plan that is nearly right.
const effort = member.BidEffort

func (d *drafter) Plan(ctx context.Context, task bargainer.Task) (bargainer.Plan, error) {
	if d.Fitted && d.Draft != nil && !slices.Contains(task.Firm, false) && task.Terms.Equal(d.Draft.Flows) {
		return wrap(d.Draft, task.Terms)
	}
	s := d.Shop()
	conditions := make([]message.Conditions, len(s.Ends))
	for l := range conditions {
		if task.Firm[l] {
			conditions[l].Firm = task.Terms[l]
		} else {
			conditions[l] = pulled(s, l, task.Terms[l], task.Pull, d.Bid.Cost)
		}
	}
	for _, c := range task.Held {
		if !task.Firm[c.Link] {
			conditions[c.Link].Fixed = append(conditions[c.Link].Fixed, message.Cell{Period: c.Period, Quantity: task.Terms[c.Link][c.Period]})
		}
	}
	// Money is paid on the cost of given terms and of a person's edits, so those get the usual search.
	k := d.Task(conditions, d.Bid, effort)
	k.Rough = slices.Contains(task.Firm, false) && len(task.Held) == 0
	plan, err := solve(ctx, s, k, task.Terms)
	if _, unfit := errors.AsType[bargainer.Unfit](err); unfit {
		err = bargainer.Unfit{Cause: cause(s, task)}
	}
	return plan, err
}

// sketch is the task of an idea, which need only be good.
func (d *drafter) sketch(conditions []message.Conditions) planner.Task {
	task := d.Task(conditions, d.Bid, effort)
	task.Rough = true
	return task
}

func solve(ctx context.Context, s *shop.Shop, task planner.Task, given bargain.Terms) (bargainer.Plan, error) {
	result, err := planner.Solve(ctx, s, task)
	switch {
	case err != nil:
		return bargainer.Plan{}, err
	case result.Plan == nil:
		return bargainer.Plan{}, bargainer.Unfit{}
	}
	return wrap(result.Plan, given)
}

// pulled charges a link's flow for leaving a target. At a pull of one half, a
// unit that moves by a period is charged what keeping it for one would cost.
func pulled(s *shop.Shop, l int, target []float64, pull, usualCost float64) message.Conditions {
	e := s.Ends[l]
	rate := s.Items[e.Item].HoldingCost
	if e.Side == chain.Taker {
		rate /= e.Quantity
	}
	// perUnit is what the whole plan costs for each unit on the link, for items that are free to keep.
	perUnit := max(usualCost, 1) / max(series.Sum(target), 1)
	const tieBreak, forbidding = 1e-4, 100
	rate = max(rate, perUnit/forbidding)
	if pull < 1 {
		rate *= max(tieBreak, pull/(1-pull)/2)
	} else {
		rate = forbidding * max(rate, perUnit)
	}
	return message.Conditions{Target: target, Penalty: slices.Repeat([]float64{rate}, len(target))}
}

// cause says which of the fixed flows no plan can keep, as far as that shows without solving.
func cause(s *shop.Shop, task bargainer.Task) string {
	for l, e := range s.Ends {
		fixed := 0.0
		all, needed, known := series.Sum(e.Required), 0.0, true
		for t, flow := range task.Terms[l] {
			needed += e.Required[t]
			if task.Firm[l] || slices.Contains(task.Held, bargain.Cell{Link: l, Period: t}) {
				fixed += flow
			} else {
				known = false
			}
			switch {
			case !s.Plain():
			case fixed > all*(1+series.Tolerance):
				return fmt.Sprintf("it is more %s than the %s that is ever used", e.Part, view.Number(all))
			case known && fixed < needed*(1-series.Tolerance):
				return fmt.Sprintf("%s %s is needed by %s, and it brings %s", view.Number(needed), e.Part, s.When(t), view.Number(fixed))
			}
		}
	}
	if slices.Contains(task.Firm, false) || len(s.Ends) == 1 {
		return "no plan was found that keeps to it within your capacity"
	}
	return "no plan was found that keeps to it within your capacity and your other deliveries"
}
