package line

import "math"

// label is one way to run a prefix of the sequence that no other way beats on
// both its end and its cost.
type label struct {
	end    int
	cost   float64
	parent int
}

// Timer finds the best start days for a sequence. It keeps its buffers between
// calls and is not safe for concurrent use.
type Timer struct {
	p      *Problem
	labels []label
	merged []int
}

// NewTimer returns a timer for the problem.
func NewTimer(p *Problem) *Timer { return &Timer{p: p} }

// Time writes the cheapest starts for the sequence and returns their cost. Fixed
// orders keep their days wherever the sequence lists them, so it always succeeds.
//
// An order starts either as the line comes free or on the day of one of its
// steps, so the work does not grow with the length of the horizon.
func (t *Timer) Time(sequence, starts []int) float64 {
	if len(t.p.fixed) > 0 {
		sequence = t.aroundFixed(sequence)
	}
	t.labels = append(t.labels[:0], label{parent: -1})
	from := 0
	for _, j := range sequence {
		to := len(t.labels)
		t.extend(&t.p.Orders[j], from, to)
		from = to
	}
	at := len(t.labels) - 1
	cost := t.labels[at].cost
	for k := len(sequence) - 1; k >= 0; k-- {
		j := sequence[k]
		starts[j] = t.labels[at].end - t.p.Orders[j].Duration
		at = t.labels[at].parent
	}
	return cost
}

// extend appends the labels that follow from running o after labels[from:to],
// which are sorted by rising end and falling cost. So are the new ones.
func (t *Timer) extend(o *Order, from, to int) {
	labels, steps := t.labels, o.Steps
	least, price := math.Inf(1), math.Inf(1)
	next, step := from, 0
	for next < to || step < len(steps) {
		start := math.MaxInt
		if next < to {
			start = labels[next].end
		}
		if step < len(steps) && steps[step].Day <= start {
			start, price = steps[step].Day, steps[step].Price
			step++
		} else if o.Fixed && step > 0 {
			break
		}
		if next < to && labels[next].end == start {
			next++
		}
		if next == from {
			continue
		}
		if cost := labels[next-1].cost + price + o.Lateness(start); cost < least {
			least = cost
			labels = append(labels, label{end: start + o.Duration, cost: cost, parent: next - 1})
		}
	}
	t.labels = labels
}

// aroundFixed returns the sequence with each fixed order moved forward to where
// it can still start on its day.
func (t *Timer) aroundFixed(sequence []int) []int {
	orders, fixed := t.p.Orders, t.p.fixed
	t.merged = t.merged[:0]
	free := 0
	place := func() {
		o := &orders[fixed[0]]
		t.merged, free, fixed = append(t.merged, fixed[0]), o.Release()+o.Duration, fixed[1:]
	}
	for _, j := range sequence {
		o := &orders[j]
		if o.Fixed {
			for len(fixed) > 0 && orders[fixed[0]].Release() <= o.Release() {
				place()
			}
			continue
		}
		for len(fixed) > 0 && max(free, o.Release())+o.Duration > orders[fixed[0]].Release() {
			place()
		}
		t.merged, free = append(t.merged, j), max(free, o.Release())+o.Duration
	}
	return t.merged
}
