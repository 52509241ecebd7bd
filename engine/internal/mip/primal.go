package mip

import (
	"context"
	"math"
)

// primal runs the primal simplex, with devex pricing, from a feasible basis.
// It is the warm start after new costs or columns, and the clean-up after dual.
func (s *simplex) primal(ctx context.Context, limit int) Stop {
	for j := range s.devex {
		s.devex[j] = 1
	}
	stalled := 0
	for {
		q := s.enteringVar()
		if q == none {
			return again
		}
		if stop := s.interrupted(ctx, limit); stop != again {
			return stop
		}
		s.computeColumn(q)
		dir := -math.Copysign(1, s.d[q])
		r, step := s.primalRatio(dir, pivotTol)
		span := s.hi[q] - s.lo[q]
		if r == none && span == Inf && s.lu.replaced == 0 {
			if r, step = s.primalRatio(dir, zeroTol); r == none {
				return Unbounded
			}
		}
		sound := r != none
		switch {
		case span < Inf && span <= step:
			s.move(q, dir*span)
			s.status[q], sound = s.status[q].mirror(), true
		case sound:
			sound = s.primalPivot(r, q, dir, step)
		}
		if stalled++; step > s.primalTol {
			stalled = 0
		} else if stalled > stallLimit {
			s.perturbBounds()
			stalled = 0
		}
		if (!sound || s.lu.replaced >= refactorEvery) && !s.refresh() {
			return again
		}
	}
}

func (s *simplex) enteringVar() int {
	q, best := none, 0.0
	for j, d := range s.d {
		if d*d > best*s.devex[j] && s.gain(j) > dualTol {
			q, best = j, d*d/s.devex[j]
		}
	}
	return q
}

// primalRatio is Harris's test: the largest pivot among the rows that block within the tolerance.
func (s *simplex) primalRatio(dir, smallest float64) (row int, step float64) {
	points, reach := s.breakpoints[:0], Inf
	for _, c := range s.columnCells {
		i, v, a := c.at, c.val, math.Abs(c.val)
		if a <= smallest {
			continue
		}
		j := s.head[i]
		room := s.hi[j] - s.x[j]
		if v*dir > 0 {
			room = s.x[j] - s.lo[j]
		}
		if room < 0 {
			room = 0
		}
		if room < reach*a {
			points = append(points, breakpoint{j: i, alpha: a, ratio: room / a})
			reach = min(reach, (room+s.primalTol/2)/a)
		}
	}
	s.breakpoints = points
	row, step = none, Inf
	largest := 0.0
	for _, b := range points {
		if b.ratio <= reach && b.alpha > largest {
			row, step, largest = int(b.j), b.ratio, b.alpha
		}
	}
	return row, step
}

// primalPivot brings q into row r, or reports that the factors have drifted.
func (s *simplex) primalPivot(r, q int, dir, step float64) bool {
	s.computeRow(r)
	if s.drifted(r, dot(s.rho, s.cols.line(q))) {
		return false
	}
	p, pivot := s.head[r], s.column[r]
	s.move(q, dir*step)
	// A variable that leaves from just outside its bound takes the bound with it.
	side := atUpper
	if pivot*dir > 0 {
		side = atLower
	}
	if step == 0 && s.lo[p] != s.hi[p] {
		s.lo[p], s.hi[p] = min(s.lo[p], s.x[p]), max(s.hi[p], s.x[p])
	}
	weight := s.devex[q] / (pivot * pivot)
	for _, c := range s.pivotRow {
		if w := c.val * c.val * weight; w > s.devex[c.at] {
			s.devex[c.at] = w
		}
	}
	s.devex[p] = max(weight, 1)
	if weight > 1e8 {
		for j := range s.devex {
			s.devex[j] = 1
		}
	}
	s.edge[q] = 1
	s.exchange(r, q, side)
	return true
}

// perturbBounds widens the basic variables' ranges, so that degenerate steps become real ones.
func (s *simplex) perturbBounds() {
	for _, j := range s.head {
		room := 500 * feasibleTol * (1 + math.Abs(s.x[j]))
		s.lo[j] -= room * s.random()
		s.hi[j] += room * s.random()
	}
}
