package pipeline

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"parley/engine/internal/model"
	"parley/engine/pipeline/internal/line"
	"parley/engine/pipeline/internal/planner"
)

// member plans for one company.
type member struct {
	given  *private
	bids   bool // false under a yardstick
	solver planner.Planner
	work   *planner.Problem

	Revisions []revision `json:"revisions,omitempty"`
	Alone     float64    `json:"alone"`
	Fallback  *float64   `json:"fallback,omitempty"`
	// Bid becomes the company's part of the deal once Signed.
	Bid    line.Grid `json:"bid"`
	Signed bool      `json:"signed,omitempty"`
	// Pins last until they are freed, Edits until the end of the next round.
	Pins  []line.Cell `json:"pins,omitempty"`
	Edits []line.Cell `json:"edits,omitempty"`
	// Posted is how the last round left the line.
	Posted posting `json:"posted"`
	// Reward is the planner's warm start.
	Reward []float64 `json:"reward,omitempty"`
}

// thorough is the number of branches for a plan that a person waits for, or that others are measured by.
func thorough(l *line.Line) int { return max(20, min(400, 60_000/(l.Periods*len(l.Products)))) }

func (m *member) data() *private { return m.given.revised(m.Revisions) }

func (m *member) Books() model.Books {
	return model.Books{Alone: m.Alone, Cost: m.data().cost(m.bid()), Fallback: m.Fallback}
}

// bid is all zeros in a game that never opened.
func (m *member) bid() line.Grid {
	if m.Bid == nil {
		return m.given.line.NewGrid()
	}
	return m.Bid
}

func (m *member) Release() { m.Pins, m.Edits = nil, nil }

func (m *member) Part() (json.RawMessage, error) {
	if !m.Signed {
		return nil, errNoDeal
	}
	if err := m.given.line.CheckFlows(m.given.company(), m.Bid); err != nil {
		return nil, err
	}
	return json.Marshal(newPlanFile(m.given.line, line.Plan{m.Bid}))
}

func (m *member) Answer(ctx context.Context, stance model.Stance, received json.RawMessage) (json.RawMessage, error) {
	return model.Serve(received, func(r request) (answer, error) {
		if !r.fits(m.given.line) {
			return answer{}, errMalformed
		}
		// It costs only whole plans: quotes for single cells would give its rates away at once.
		if r.Flow != nil {
			if err := m.given.line.CheckFlows(m.given.company(), r.Flow); err != nil {
				return answer{}, err
			}
		}
		return m.answer(ctx, stance, r)
	})
}

func (m *member) answer(ctx context.Context, stance model.Stance, r request) (answer, error) {
	claim := func(flow line.Grid) float64 { return stance.Claim(m.data().cost(flow), m.Alone) }
	switch r.Kind {
	case askAlone:
		return m.planAlone(ctx)
	case askBid:
		// A company that overstates its burden also bids as if it were true.
		problem := m.problem(r.Posting, (1+r.Posting.Favour)*(1+stance.Overstate), m.fixed())
		result := m.solver.Solve(ctx, problem, planner.Effort{Nodes: r.Nodes, Gap: r.Within, Start: m.Bid, Reward: m.Reward})
		if result.Flow != nil {
			m.Bid, m.Reward = result.Flow, result.Reward
		}
	case askFloor:
		result := m.solver.Solve(ctx, m.problem(r.Posting, 1, nil), planner.Effort{Nodes: r.Nodes, Gap: r.Within, Start: m.Bid, Reward: m.Reward})
		if math.IsInf(result.Bound, 0) {
			return answer{}, errors.Join(ctx.Err(), m.noPlan())
		}
		return answer{Floor: result.Bound}, nil
	case askQuote:
		return answer{Cost: claim(r.Flow)}, nil
	case askFallback:
		if m.Fallback = nil; r.Flow == nil {
			return answer{}, nil
		}
		m.Fallback = new(m.data().cost(r.Flow))
		return answer{Cost: claim(r.Flow)}, nil
	case askPost:
		m.Posted, m.Edits = *r.Posting, nil
		return answer{}, nil
	case askSign:
		if !line.Holds(r.Flow, m.Pins) {
			return answer{}, fmt.Errorf("the deal breaks a pin of %s", m.given.Name())
		}
		m.Bid, m.Signed, m.Edits = r.Flow, true, nil
		return answer{Cost: claim(m.Bid)}, nil
	}
	return answer{Flow: m.bid(), Cost: claim(m.bid()), Holds: m.Pins}, nil
}

func (m *member) noPlan() error {
	return fmt.Errorf("%s has no plan for its totals", m.given.Name())
}

func (m *member) planAlone(ctx context.Context) (answer, error) {
	data := m.data()
	result := m.solver.Solve(ctx, data.frame(), planner.Effort{Nodes: thorough(data.line)})
	if result.Flow == nil {
		return answer{}, errors.Join(ctx.Err(), m.noPlan())
	}
	if m.Alone = data.cost(result.Flow); m.Bid == nil {
		m.Bid, m.Reward = result.Flow, result.Reward
	}
	return answer{Flow: result.Flow, Cost: m.Alone}, nil
}

func (m *member) fixed() []line.Cell { return slices.Concat(m.Pins, m.Edits) }

// problem is the company's planning problem on a posting (equations 24 and 25 in
// Nishi), with its own costs times weight. It is valid until the next call.
func (m *member) problem(post *posting, weight float64, fixed []line.Cell) *planner.Problem {
	data, l := m.data(), m.given.line
	if m.work == nil {
		m.work = data.frame()
	}
	for p, w := range data.wants {
		product := &m.work.Products[p]
		product.Change = weight * w.change
		for t := range w.wish {
			cell := &product.Cells[t]
			*cell = planner.Cell{
				Low: l.Products[p].Min, High: min(l.Products[p].Max, product.Total),
				Wish: w.wish[t], Deviation: weight * w.deviation[t], Fee: weight*w.usage[t] + post.Rent.At(p, t),
				Price: -data.company().Sign() * post.Price.At(p, t), Target: post.Gap.At(p, t), Pull: post.Penalty,
			}
		}
	}
	post.Timetable.Confine(m.work)
	l.Aim(m.work, post.Targets, post.Urge)
	for _, pin := range fixed {
		m.work.Products[pin.Product].Cells[pin.Period].Pin(pin.Value)
	}
	return m.work
}
