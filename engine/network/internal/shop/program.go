package shop

import (
	"math"
	"sort"
)

var infinity = math.Inf(1)

// program is the dynamic program that plans one job against machine prices.
// Its stages are the job's tasks and its states their end times.
type program struct {
	*layout
	span int
	// paid[m][t] is the price of machine m summed over the times before t.
	paid [][]float64
	// open, if set, rules out the times at which a type is full.
	open *timeline
	// inlets, if set, hold by order what it costs to have its outside parts by each time.
	inlets []*Curve

	stages      []stage
	value       []float64
	option      []int32
	entry, held []float64
}

// stage locates a task's row: value[at+t-lo] is the least cost of the task and
// all that feeds it, ending by t, for t in [lo, hi].
type stage struct{ at, lo, hi int }

func newProgram(l *layout, span int, paid [][]float64) *program {
	return &program{layout: l, span: span, paid: paid, stages: make([]stage, len(l.tasks)), entry: make([]float64, span+1), held: make([]float64, span+1)}
}

// plan writes the job's cheapest placement into at and returns its cost with
// prices. It looks only at ends that cost at most limit by themselves, and
// returns infinity, leaving at alone, if none fits.
func (p *program) plan(j job, limit float64, at placement) float64 {
	root, last := &p.Orders[j.root], &p.tasks[j.to-1]
	soonest := last.head + last.shortest
	end := soonest - 1 + sort.Search(p.span+1-soonest, func(i int) bool {
		return root.EndCost(soonest+i, p.Squared) > limit
	})
	return p.planBy(j, end, at)
}

// planBy is plan for a job that must end by a time.
func (p *program) planBy(j job, end int, at placement) float64 {
	if !p.solve(j, end) {
		return infinity
	}
	cost := p.by(j.to-1, end)
	if cost < infinity {
		for x := j.from; x < j.to; x++ {
			at[x].Start = unplaced
		}
		p.trace(j.root, end, at)
	}
	return cost
}

// solve fills the job's rows up to an end, and reports whether it could end by then on empty machines.
func (p *program) solve(j job, end int) bool {
	if last := &p.tasks[j.to-1]; end < last.head+last.shortest {
		return false
	}
	size := 0
	for x := j.from; x < j.to; x++ {
		t := &p.tasks[x]
		p.stages[x] = stage{size, t.head + t.shortest, end - t.tail}
		size += max(0, end-t.tail-t.head-t.shortest+1)
	}
	if size > len(p.value) {
		p.value, p.option = make([]float64, 2*size), make([]int32, 2*size)
	}
	for x := j.from; x < j.to; x++ {
		p.fill(x)
	}
	return true
}

// by is the least cost of ending task x by time t.
func (p *program) by(x, t int) float64 {
	s := p.stages[x]
	t = min(t, s.hi)
	if t < s.lo {
		return infinity
	}
	return p.value[s.at+t-s.lo]
}

// cheapest is the source that can deliver most cheaply for a start at t.
func (p *program) cheapest(need *Need, t int) (source int, cost float64) {
	cost = infinity
	for _, s := range need.From {
		if c := p.by(p.lastOf(s), t-need.Transit); c < cost {
			source, cost = s, c
		}
	}
	return source, cost
}

// fill computes a task's row from the rows of the tasks before it.
func (p *program) fill(x int) {
	t, s := &p.tasks[x], p.stages[x]
	width := s.hi - s.lo + 1
	if width <= 0 {
		return
	}
	// entry[i] is the cost of being ready to start at head+i.
	order, entry := &p.Orders[t.order], p.entry[:width]
	if t.first {
		p.enter(t, entry)
	} else {
		entry = p.value[p.stages[x-1].at:][:width]
	}
	value, option := p.value[s.at:][:width], p.option[s.at:][:width]
	if len(t.options) == 1 && p.open == nil {
		p.fillSole(t, p.holding(t, t.shortest, entry), value)
		return
	}
	for i := range value {
		value[i] = infinity
	}
	for k, o := range t.options {
		if slower := o.Duration - t.shortest; slower < width {
			p.try(o, int32(k), t.head, p.holding(t, o.Duration, entry[:width-slower]), value[slower:], option[slower:])
		}
	}
	best, free := infinity, p.uncharged(t)
	for i, v := range value {
		if i >= free && v < best {
			v += order.EndCost(s.lo+i, p.Squared)
		}
		if v < best {
			best = v
		}
		value[i] = best
	}
}

// uncharged is how many of a task's first ends cost nothing by themselves.
func (p *program) uncharged(t *task) int {
	if !t.last {
		return never
	}
	order := &p.Orders[t.order]
	last := order.Due
	for _, charge := range order.After {
		last = min(last, int(math.Floor(charge.At)))
	}
	return max(0, last-t.head-t.shortest+1)
}

// fillSole is fill in one sweep, for a task with one option on a type that never shuts. Most of the time goes here.
func (p *program) fillSole(t *task, entry, value []float64) {
	paid := p.paid[t.options[0].Machine]
	from, to, value := paid[t.head:][:len(entry)], paid[t.head+t.shortest:][:len(entry)], value[:len(entry)]
	best, order, free := infinity, &p.Orders[t.order], min(p.uncharged(t), len(entry))
	for i, e := range entry[:free] {
		if v := e + (to[i] - from[i]); v < best {
			best = v
		}
		value[i] = best
	}
	// An end's own cost never falls, so the last one worked out rules out most later ends.
	for i, charged := free, 0.0; i < len(entry); i++ {
		if v := entry[i] + (to[i] - from[i]); v+charged < best {
			charged = order.EndCost(t.head+t.shortest+i, p.Squared)
			best = min(best, v+charged)
		}
		value[i] = best
	}
}

// enter writes what it costs an order to start at each time from its first task's head on, parts included.
func (p *program) enter(t *task, entry []float64) {
	order := &p.Orders[t.order]
	charged := min(len(entry), max(0, order.settled()-t.head))
	for i := range entry[:charged] {
		entry[i] = order.StartCost(t.head + i)
	}
	clear(entry[charged:])
	for n := range order.Needs {
		need := &order.Needs[n]
		if len(need.From) == 1 {
			s := p.stages[p.lastOf(need.From[0])]
			(&Curve{s.lo + need.Transit, p.value[s.at:][:max(0, s.hi-s.lo+1)]}).addTo(entry, t.head)
			continue
		}
		for i := range entry {
			_, cost := p.cheapest(need, t.head+i)
			entry[i] += cost
		}
	}
	if p.inlets != nil && p.inlets[t.order] != nil {
		p.inlets[t.order].addTo(entry, t.head)
	}
}

// holding adds to each start's entry cost what the task pays for the types that it also holds.
func (p *program) holding(t *task, duration int, entry []float64) []float64 {
	if t.also == nil {
		return entry
	}
	held := append(p.held[:0], entry...)
	for _, m := range t.also {
		paid := p.paid[m][t.head:]
		for i := range held {
			held[i] += paid[i+duration] - paid[i]
			if end := t.head + i + duration; p.open != nil && p.open.nextFull(m, t.head+i, end) < end {
				held[i] = infinity
			}
		}
	}
	return held
}

// try lowers value[i] to the cost of starting option k at head+i.
func (p *program) try(o Option, k int32, head int, entry, value []float64, option []int32) {
	n := len(entry)
	from, to := p.paid[o.Machine][head:][:n], p.paid[o.Machine][head+o.Duration:][:n]
	value, option = value[:n], option[:n]
	if p.open == nil {
		for i, e := range entry {
			if v := e + (to[i] - from[i]); v < value[i] {
				value[i], option[i] = v, k
			}
		}
		return
	}
	for i := 0; i < n; {
		i = p.open.fit(o, head+i) - head
		for stop := min(n, p.open.nextFull(o.Machine, head+i+o.Duration, head+n+o.Duration)-o.Duration-head+1); i < stop; i++ {
			if v := entry[i] + (to[i] - from[i]); v < value[i] {
				value[i], option[i] = v, k
			}
		}
	}
}

// trace reads back the placement of an order that ends by t, and of its sources.
func (p *program) trace(order, t int, at placement) {
	for x := p.lastOf(order); ; x-- {
		s := p.stages[x]
		i := min(t, s.hi) - s.lo
		for i > 0 && p.value[s.at+i-1] <= p.value[s.at+i] {
			i--
		}
		k := 0
		if len(p.tasks[x].options) > 1 {
			k = int(p.option[s.at+i])
		}
		t = s.lo + i - p.tasks[x].options[k].Duration
		at[x] = Step{k, t}
		if p.tasks[x].first {
			break
		}
		t -= p.tasks[x-1].gap
	}
	for n := range p.Orders[order].Needs {
		need := &p.Orders[order].Needs[n]
		source, _ := p.cheapest(need, t)
		p.trace(source, t-need.Transit, at)
	}
}

// charge is what a job's placed tasks pay for their machine time.
func (p *program) charge(j job, at placement) float64 {
	sum := 0.0
	for x := j.from; x < j.to; x++ {
		if step := at[x]; step.Start != unplaced {
			o := p.tasks[x].options[step.Option]
			sum += p.paid[o.Machine][step.Start+o.Duration] - p.paid[o.Machine][step.Start]
			for _, m := range p.tasks[x].also {
				sum += p.paid[m][step.Start+o.Duration] - p.paid[m][step.Start]
			}
		}
	}
	return sum
}
