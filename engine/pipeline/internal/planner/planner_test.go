package planner

import (
	"math"
	"math/rand/v2"
	"testing"
)

// tiny draws a problem small enough to enumerate, with pins, closed cells and totals that may not fit.
func tiny(dice *rand.Rand) *Problem {
	roll := func(low, high int) float64 { return float64(low + dice.IntN(high-low+1)) }
	p := &Problem{Periods: 1 + dice.IntN(6), MinRun: 1 + dice.IntN(3), Changeover: dice.IntN(3)}
	for range 1 + dice.IntN(2) {
		low := roll(1, 2)
		product := Product{Total: roll(0, p.Periods+2), Change: roll(0, 6)}
		for range p.Periods {
			cell := Cell{
				Low: low, High: 3, Fee: roll(0, 4), Price: roll(-3, 3),
				Wish: roll(0, 4), Deviation: roll(0, 5), Target: roll(-1, 4), Pull: roll(0, 2),
			}
			if dice.IntN(12) == 0 {
				cell.Pin(roll(0, 3))
			}
			product.Cells = append(product.Cells, cell)
		}
		p.Products = append(p.Products, product)
	}
	return p
}

// enumerate is the least cost of any plan in whole units. Fractions can only be cheaper.
func enumerate(p *Problem, flow [][]float64, left []float64, t int) float64 {
	if t == p.Periods {
		if !p.Allows(flow) {
			return math.Inf(1)
		}
		return p.Cost(flow)
	}
	least := enumerate(p, flow, left, t+1)
	for i := range flow {
		for x := 1.0; x <= min(3, left[i]); x++ {
			flow[i][t], left[i] = x, left[i]-x
			least = min(least, enumerate(p, flow, left, t+1))
			flow[i][t], left[i] = 0, left[i]+x
		}
	}
	return least
}

func TestPlannerAgainstEnumeration(t *testing.T) {
	var solver Planner // one for all, as stale memory must not matter
	dice, planned := rand.New(rand.NewPCG(1, 2)), 0
	const problems = 1500
	for n := range problems {
		p := tiny(dice)
		var totals []float64
		for _, product := range p.Products {
			totals = append(totals, product.Total)
		}
		least := enumerate(p, NewFlow(len(p.Products), p.Periods), totals, 0)
		for _, nodes := range []int{0, 1000} {
			r := solver.Solve(t.Context(), p, Effort{Nodes: nodes})
			switch {
			case (r.Flow == nil) != math.IsInf(least, 1):
				t.Fatalf("problem %d: plan %v, but enumeration gives %v: %+v", n, r.Flow, least, p)
			case r.Flow == nil:
			case !p.Allows(r.Flow) || math.Abs(p.Cost(r.Flow)-r.Cost) > 1e-9:
				t.Fatalf("problem %d: %v is not a plan of cost %v", n, r.Flow, r.Cost)
			case r.Bound > least+1e-6:
				t.Fatalf("problem %d: the bound %v is above a plan of %v", n, r.Bound, least)
			case nodes > 0 && r.Cost > least+1e-6:
				t.Fatalf("problem %d: cost %v, but enumeration finds %v: %+v", n, r.Cost, least, p)
			case nodes > 0:
				planned++
			}
		}
	}
	if planned < problems/4 || planned > problems*9/10 {
		t.Errorf("%d of %d problems have a plan, so one verdict is hardly tested", planned, problems)
	}
}
