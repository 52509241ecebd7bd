package search

import "parley/engine/procurement/internal/line"

// newAscent takes the first rewards from a good schedule. The schedule suggests
// what a day on the line is worth at each time, and an order's reward is the
// least it would cost if it had to rent its days at that rate. Then no run is
// worth repeating, and the first bound is close.
func newAscent(p *line.Problem, r *relaxation, starts []int) Ascent {
	a := Ascent{Direction: make([]float64, len(starts)), Step: 0.1}
	a.Rewards = r.rewardsAt(make([]float64, r.ticks+1))
	best := r.solve(a.Rewards)
	for _, g := range [...]guess{{0, false}, {0.5, false}, {1, false}, {0, true}, {0.5, true}, {1, true}} {
		rewards := r.rewardsAt(rents(p, r, starts, g))
		if bound := r.solve(rewards); bound > best {
			a.Rewards, best = rewards, bound
		}
	}
	return a
}

// guess is one way to read the worth of a day from a schedule.
type guess struct {
	// share is how much an order on time adds of the urgency that keeps a late
	// order waiting behind it.
	share float64
	// starved takes idle days to be for want of parts, not for want of work.
	starved bool
}

// rents estimates the rent of the line from each tick to the end. Going back in
// time, a day's worth grows by the lateness of each late order that it would
// delay.
func rents(p *line.Problem, r *relaxation, starts []int, g guess) []float64 {
	rent := make([]float64, r.ticks+1)
	sequence := line.Sequence(starts, nil)
	k, dayWorth, rise := len(sequence), 0.0, 0.0
	for day := r.ticks*r.tick - 1; day >= 0; day -= r.tick {
		for k > 0 && day < starts[sequence[k-1]]+p.Orders[sequence[k-1]].Duration {
			k--
			rise = urgency(p, starts, sequence[k:], g.share)
		}
		if k < len(sequence) && day >= starts[sequence[k]] {
			dayWorth += float64(rise * float64(r.tick))
		} else if !g.starved {
			dayWorth = 0
		}
		t := day / r.tick
		rent[t] = rent[t+1] + float64(dayWorth*float64(r.tick))
	}
	return rent
}

// urgency is how fast the worth of a day falls while the first of the orders runs.
func urgency(p *line.Problem, starts, sequence []int, share float64) float64 {
	end := starts[sequence[0]] + p.Orders[sequence[0]].Duration
	for k, j := range sequence {
		if o := &p.Orders[j]; o.Due < end {
			if k == 0 {
				share = 1
			}
			return share * o.LateCost / float64(o.Duration)
		}
	}
	return 0
}

// rewardsAt is each order's cheapest run, rent included.
func (r *relaxation) rewardsAt(rent []float64) []float64 {
	rewards := make([]float64, len(r.duration))
	seen := make([]bool, len(rewards))
	for t := range r.ticks + 1 {
		for k := r.first[t]; k < r.first[t+1]; k++ {
			j := r.order[k]
			if cost := float64(r.cost[k]) + rent[t] - rent[t+r.duration[j]]; !seen[j] || cost < rewards[j] {
				rewards[j], seen[j] = cost, true
			}
		}
	}
	return rewards
}
