package search

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"parley/engine/procurement/internal/line"
)

// partial is the first few orders of a schedule.
type partial struct {
	hash   uint64 // of the set of orders
	cost   float64
	credit float64 // of the orders still to run
	bound  float64 // on any schedule that begins this way; +Inf once beaten
	end    int
	parent int32 // in the layer before
	order  int32 // the last one
	next   int32 // in its chain of the table
}

// link is all that is kept of a partial schedule once its layer is done.
type link struct{ parent, order int32 }

// sweep is a dynamic program over (set of orders run, day the line comes free),
// one layer for each size of set. A partial schedule is dropped if another runs
// the same orders no later and no dearer, or if the relaxation shows that it
// cannot end within the limit. Of the rest, the width most promising go on. If
// that never loses one, the result is exact.
type sweep struct {
	p       *line.Problem
	r       *relaxation
	rewards []float64
	width   int
	words   int      // in a set
	keys    []uint64 // each order's part of a hash

	layer, next   []partial
	sets, newSets []uint64 // of layer
	table         []int32  // hash to the head of a chain in next
	bounds        []float64
	links         [][]link

	cutoff float64 // partials bounded above this are dropped
	lost   float64 // the least bound dropped for want of width
}

// runSweep looks for the cheapest schedule that costs limit or less, with r
// solved for the rewards. It returns its sequence, or nil, and a bound on every
// schedule within the limit that it did not look at: +Inf if it is exact.
func runSweep(ctx context.Context, p *line.Problem, r *relaxation, rewards []float64, limit float64, width int) ([]int, float64) {
	n := len(p.Orders)
	s := &sweep{p: p, r: r, rewards: rewards, width: width, words: (n + 63) / 64, lost: math.Inf(1)}
	rng := rand.New(rand.NewPCG(1, 1))
	for range n {
		s.keys = append(s.keys, rng.Uint64())
	}
	s.layer, s.sets = []partial{{credit: r.credits(rewards), order: noOrder}}, make([]uint64, s.words)
	for range n {
		s.next, s.cutoff = s.next[:0], limit
		s.index(min(2*width, n*len(s.layer)))
		for k := range s.layer {
			if k%1024 == 0 && ctx.Err() != nil {
				return nil, 0
			}
			s.expand(int32(k))
		}
		s.narrow()
		if len(s.next) == 0 {
			return nil, s.lost
		}
		s.advance()
	}
	return s.cheapest(), s.lost
}

func (s *sweep) set(k int32) []uint64 { return s.sets[int(k)*s.words:][:s.words] }

// expand tries each order that is left after partial k, on every day worth trying.
func (s *sweep) expand(k int32) {
	from, set := &s.layer[k], s.set(k)
	if from.bound > s.cutoff {
		return
	}
	for j := range s.p.Orders {
		if set[j/64]&(1<<(j%64)) != 0 {
			continue
		}
		o := &s.p.Orders[j]
		least := o.Cost(from.end)
		s.try(k, j, from.end, least)
		if from.end >= o.Cheapest().Day {
			continue
		}
		for _, step := range o.Steps {
			if cost := step.Price + o.Lateness(step.Day); step.Day > from.end && cost < least {
				least = cost
				s.try(k, j, step.Day, cost)
			}
		}
	}
}

func (s *sweep) try(k int32, j, start int, cost float64) {
	from, end := &s.layer[k], start+s.p.Orders[j].Duration
	tick := end
	if s.r.tick > 1 {
		tick /= s.r.tick
	}
	if tick > s.r.ticks {
		return
	}
	cost += from.cost
	credit := from.credit - s.r.credit(j, s.rewards)
	bound := cost + credit + s.r.ahead[tick].without(int32(j))
	if bound > s.cutoff {
		return
	}
	s.add(partial{hash: from.hash ^ s.keys[j], cost: cost, credit: credit, bound: bound, end: end, parent: k, order: int32(j)})
}

// add puts c in the next layer, unless one there beats it.
func (s *sweep) add(c partial) {
	head := &s.table[c.hash&uint64(len(s.table)-1)]
	for at := *head; at >= 0; at = s.next[at].next {
		other := &s.next[at]
		if other.hash != c.hash || !s.sameSet(other, &c) {
			continue
		}
		if other.end <= c.end && other.cost <= c.cost {
			return
		}
		if other.end == c.end {
			c.next = other.next
			*other = c
			return
		}
		if c.end < other.end && c.cost <= other.cost {
			other.bound = math.Inf(1)
		}
	}
	c.next, *head = *head, int32(len(s.next))
	s.next = append(s.next, c)
	if len(s.next) >= 2*s.width {
		s.narrow()
		s.index(2 * s.width)
	}
}

// sameSet compares in full, so that a clash of hashes cannot spoil a proof.
func (s *sweep) sameSet(a, b *partial) bool {
	setA, setB := s.set(a.parent), s.set(b.parent)
	for w := range setA {
		x, y := setA[w], setB[w]
		if int(a.order)/64 == w {
			x |= 1 << (a.order % 64)
		}
		if int(b.order)/64 == w {
			y |= 1 << (b.order % 64)
		}
		if x != y {
			return false
		}
	}
	return true
}

// index rebuilds the table, for about size partials.
func (s *sweep) index(size int) {
	slots := 16
	for slots < size {
		slots *= 2
	}
	s.table = slices.Grow(s.table[:0], slots)[:slots]
	for k := range s.table {
		s.table[k] = -1
	}
	for k := range s.next {
		head := &s.table[s.next[k].hash&uint64(slots-1)]
		s.next[k].next, *head = *head, int32(k)
	}
}

// narrow drops the beaten partials of the next layer, then all but the best width.
func (s *sweep) narrow() {
	s.next = slices.DeleteFunc(s.next, func(c partial) bool { return math.IsInf(c.bound, 1) })
	if len(s.next) <= s.width {
		return
	}
	s.bounds = s.bounds[:0]
	for k := range s.next {
		s.bounds = append(s.bounds, s.next[k].bound)
	}
	slices.Sort(s.bounds)
	edge := s.bounds[s.width]
	below, _ := slices.BinarySearch(s.bounds, edge)
	ties := s.width - below
	s.next = slices.DeleteFunc(s.next, func(c partial) bool {
		if c.bound == edge {
			ties--
			return ties < 0
		}
		return c.bound > edge
	})
	s.cutoff, s.lost = math.Nextafter(edge, math.Inf(-1)), min(s.lost, edge)
}

// advance makes the next layer the current one.
func (s *sweep) advance() {
	links := make([]link, len(s.next))
	s.newSets = s.newSets[:0]
	for k := range s.next {
		c := &s.next[k]
		links[k] = link{parent: c.parent, order: c.order}
		s.newSets = append(s.newSets, s.set(c.parent)...)
		s.newSets[k*s.words+int(c.order)/64] |= 1 << (c.order % 64)
	}
	s.links = append(s.links, links)
	s.layer, s.next = s.next, s.layer
	s.sets, s.newSets = s.newSets, s.sets
}

// cheapest reads the best complete schedule's sequence back from the links.
func (s *sweep) cheapest() []int {
	at := int32(0)
	for k := range s.layer {
		if s.layer[k].cost < s.layer[at].cost {
			at = int32(k)
		}
	}
	sequence := make([]int, len(s.links))
	for k := len(sequence) - 1; k >= 0; k-- {
		sequence[k], at = int(s.links[k][at].order), s.links[k][at].parent
	}
	return sequence
}
