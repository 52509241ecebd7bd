package planner

import "math"

// shift moves the flow of periods from..to-1 to one level.
type shift struct {
	from, to    int
	level, rate float64
}

// fit changes the levels of one product's flow, but not when it flows, until it
// meets the total. It takes the cheapest units first, counting the changes of
// level that a move makes or saves, and reports whether the total was reached.
func (p *Product) fit(flow []float64) bool {
	for range 8*len(flow) + 8 {
		short := p.Total
		for _, x := range flow {
			short -= x
		}
		if math.Abs(short) <= slack(p.Total)/16 {
			return true
		}
		best := shift{rate: math.Inf(1)}
		var to int
		for from := 0; from < len(flow); from = to {
			for to = from + 1; to < len(flow) && !differ(flow[to], flow[from]); {
				to++
			}
			if flow[from] == 0 {
				continue
			}
			p.try(&best, flow, from, to, short)
			for t := from; t < to && to-from > 1; t++ {
				p.try(&best, flow, t, t+1, short)
			}
		}
		if math.IsInf(best.rate, 1) {
			return math.Abs(short) <= slack(p.Total)
		}
		for t := best.from; t < best.to; t++ {
			flow[t] = best.level
		}
	}
	return false
}

// try weighs moving a stretch towards the total: to its next kink, as far as it
// can go, and to either neighbour's level.
func (p *Product) try(best *shift, flow []float64, from, to int, short float64) {
	level := flow[from]
	far := level + short/float64(to-from)
	for t := from; t < to; t++ {
		if c := &p.Cells[t]; far > c.High {
			far = c.High
		} else if far < c.Low {
			far = c.Low
		}
	}
	if (far-level)*short <= 0 {
		return
	}
	near := far
	for t := from; t < to; t++ {
		c := &p.Cells[t]
		for _, kink := range [...]float64{c.Wish, c.Target} {
			if between(level, kink, near) {
				near = kink
			}
		}
	}
	p.weigh(best, flow, from, to, near)
	if far != near {
		p.weigh(best, flow, from, to, far)
	}
	if from > 0 && between(level, flow[from-1], far) {
		p.weigh(best, flow, from, to, flow[from-1])
	}
	if to < len(flow) && between(level, flow[to], far) {
		p.weigh(best, flow, from, to, flow[to])
	}
}

func between(a, x, b float64) bool { return (x-a)*(b-x) > 0 && differ(a, x) }

func (p *Product) weigh(best *shift, flow []float64, from, to int, level float64) {
	old, cost := flow[from], 0.0
	for t := from; t < to; t++ {
		cost += p.Cells[t].at(level) - p.Cells[t].at(old)
	}
	for _, t := range [...]int{from - 1, to} {
		if t < 0 || t == len(flow) {
			continue
		}
		if !differ(flow[t], old) {
			cost += p.Change
		}
		if !differ(flow[t], level) {
			cost -= p.Change
		}
	}
	if rate := cost / (math.Abs(level-old) * float64(to-from)); rate < best.rate {
		*best = shift{from, to, level, rate}
	}
}

// blocks writes the plainest plan: each product in one run, as short as can be.
// Where all of a product's cells have the same limits, it fits if any plan does.
func (p *Problem) blocks(flow [][]float64) {
	start := 0
	for i, product := range p.Products {
		clear(flow[i])
		if product.Total == 0 || start >= p.Periods || !product.Cells[start].open() {
			continue
		}
		length := max(p.MinRun, int(math.Ceil((product.Total-Tolerance)/product.Cells[start].High)))
		for t := start; t < min(start+length, p.Periods); t++ {
			flow[i][t] = product.Total / float64(length)
		}
		start += length + p.Changeover
	}
}
