package lotsizing

import (
	"context"

	"parley/engine/internal/model"
)

// imposed is the auction with the paper's step 9: the centre takes the setups
// that the bidding arrived at, and chooses the cheapest lots for them itself.
type imposed struct{ auction }

func (m *imposed) Step(ctx context.Context, floor *model.Floor) (model.Report, error) {
	report, done, err := m.round(ctx, floor)
	if err != nil || done == "" {
		return report, err
	}
	report, err = m.Close(ctx, floor)
	report.Reason = done + ", and " + report.Reason
	return report, err
}

// Close runs the closing exchange first, as the setups of bids that still
// differ may allow no plan.
func (m *imposed) Close(ctx context.Context, floor *model.Floor) (model.Report, error) {
	s, err := poolOf(floor)
	if err != nil {
		return model.Report{}, err
	}
	if err := m.hearStanding(ctx, floor); err != nil {
		return model.Report{}, err
	}
	exchange := m.closing()
	_, obstacle, err := m.try(ctx, floor, exchange, m.prefers)
	if err != nil {
		return model.Report{}, err
	}
	agreed, err := m.reveal(ctx, floor, s)
	if err != nil {
		return model.Report{}, err
	}
	best, err := s.plan(ctx, task{setups: agreed.pattern()})
	switch {
	case err != nil:
		return model.Report{}, err
	case best.plan == nil && m.InHand == nil:
		return m.stop(model.NoDeal, obstacle), nil
	case best.plan == nil:
		best.plan = agreed
	}
	return m.impose(ctx, floor, s, best.plan, "the centre chose the cheapest lots for the companies' setups")
}
