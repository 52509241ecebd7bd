package line

import (
	"math"
	"math/rand/v2"
	"testing"
)

func randomProblem(rng *rand.Rand, n int) *Problem {
	orders := make([]Order, n)
	for j := range orders {
		o := Order{Duration: 1 + rng.IntN(4), Due: rng.IntN(4 * n), LateCost: float64(rng.IntN(5))}
		day, price := rng.IntN(6), 40.0
		for range 1 + rng.IntN(4) {
			o.Steps = append(o.Steps, Step{Day: day, Price: price})
			day, price = day+1+rng.IntN(n+2), price-float64(1+rng.IntN(9))
		}
		orders[j] = o
	}
	return New(orders)
}

// byDays times a sequence by trying every start day.
func byDays(p *Problem, sequence []int, free int) float64 {
	if len(sequence) == 0 {
		return 0
	}
	o, least := &p.Orders[sequence[0]], math.Inf(1)
	for start := max(free, o.Release()); start <= max(free, o.Cheapest().Day); start++ {
		least = min(least, o.Cost(start)+byDays(p, sequence[1:], start+o.Duration))
	}
	return least
}

func overlaps(p *Problem, starts []int) bool {
	free := 0
	for _, j := range Sequence(starts, nil) {
		if starts[j] < free {
			return true
		}
		free = starts[j] + p.Orders[j].Duration
	}
	return false
}

func TestTimingEqualsTryingEveryDay(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 500 {
		p := randomProblem(rng, 1+rng.IntN(5))
		sequence, starts := rng.Perm(len(p.Orders)), make([]int, len(p.Orders))
		got := NewTimer(p).Time(sequence, starts)
		if want := byDays(p, sequence, 0); got != want || p.Cost(starts) != got || overlaps(p, starts) {
			t.Fatalf("%+v in order %v: starts %v for %v, want %v", p.Orders, sequence, starts, got, want)
		}
	}
}

func TestAnySequenceKeepsFixedStarts(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	for range 500 {
		orders := randomProblem(rng, 6).Orders
		first := 5 + rng.IntN(4)
		orders[0], orders[1] = orders[0].Fix(first), orders[1].Fix(first+orders[0].Duration+rng.IntN(4))
		p, starts := New(orders), make([]int, 6)
		cost := NewTimer(p).Time(rng.Perm(6), starts)
		if starts[0] != first || starts[1] != orders[1].Release() || overlaps(p, starts) || cost != p.Cost(starts) {
			t.Fatalf("%+v: starts %v for %v", orders, starts, cost)
		}
	}
}

func TestTimingDoesNotAllocate(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	p := randomProblem(rng, 50)
	timer, sequence, starts := NewTimer(p), rng.Perm(50), make([]int, 50)
	if allocations := testing.AllocsPerRun(5, func() { timer.Time(sequence, starts) }); allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestGrain(t *testing.T) {
	for _, c := range []struct {
		amounts []float64
		want    float64
	}{
		{[]float64{12, 30, 0, 42}, 6},
		{[]float64{12.0 / 1024, 7.0 / 1024}, 1.0 / 1024},
		{[]float64{19.99, 5.25, 100}, 0.01},
		{[]float64{1, math.Pi}, 0},
		{[]float64{1e9, 1e-3}, 0},
		{[]float64{0}, 0},
	} {
		if got := Grain(c.amounts); math.Abs(got-c.want) > 1e-12*c.want {
			t.Errorf("Grain(%v) = %v, want %v", c.amounts, got, c.want)
		}
	}
}
