package mip

import (
	"context"
	"math"
)

// dual runs the dual simplex until the basis is primal feasible. It needs no
// first phase: costs are shifted to suit the basis, and solve undoes the shifts.
func (s *simplex) dual(ctx context.Context, limit int, cutoff float64) Stop {
	s.makeDualFeasible()
	objective, stalled, nextProof := s.objective(), 0, 0
	for {
		r := s.leavingRow()
		if r == none {
			return again
		}
		if objective > cutoff && s.iterations >= nextProof {
			if s.provenBound() >= cutoff {
				return CutOff
			}
			nextProof = s.iterations + 20
		}
		if stop := s.interrupted(ctx, limit); stop != again {
			return stop
		}
		p := s.head[r]
		side, bound, sign := atUpper, s.hi[p], 1.0
		if s.x[p] < s.lo[p] {
			side, bound, sign = atLower, s.lo[p], -1
		}
		s.computeRow(r)
		excess := math.Abs(s.x[p] - bound)
		enter, passed := s.dualRatio(sign, excess, pivotTol)
		if enter == nil {
			if s.provenInfeasible(int(p), sign) {
				return Infeasible
			}
			if s.lu.replaced == 0 {
				if enter, passed = s.dualRatio(sign, excess, zeroTol); enter == nil {
					s.primalTol *= 10 // the violation is within this row's rounding error
					return again
				}
			}
		}
		if enter != nil {
			s.computeColumn(int(enter.j))
		}
		sound := enter != nil && !s.drifted(r, enter.alpha)
		if sound {
			if s.column[r] == 0 {
				return Numerical
			}
			progress := s.dualPivot(r, enter, passed, side, bound)
			objective += progress
			if stalled++; progress > zeroTol {
				stalled = 0
			} else if stalled > stallLimit {
				s.perturbCosts()
				objective, stalled = s.objective(), 0
			}
		}
		if !sound || s.lu.replaced >= refactorEvery {
			if !s.refresh() {
				return again
			}
			s.makeDualFeasible()
			objective = s.objective()
		}
	}
}

// makeDualFeasible sends each variable that would gain to its other bound, or
// shifts its cost if it has none.
func (s *simplex) makeDualFeasible() {
	flipped := false
	for j, st := range s.status {
		switch {
		case s.gain(j) <= dualTol:
		case s.hi[j]-s.lo[j] < Inf:
			s.status[j], flipped = st.mirror(), true
		default:
			s.shiftCost(j, st.direction()*100*dualTol*s.random()-s.d[j])
		}
	}
	if flipped {
		s.computePrimals()
	}
}

// direction is the way a resting variable can move; 0 stands for both.
func (st status) direction() float64 {
	switch st {
	case atLower:
		return 1
	case atUpper:
		return -1
	}
	return 0
}

func (s *simplex) shiftCost(j int, by float64) {
	s.cost[j] += by
	s.d[j] += by
}

// perturbCosts breaks ties in the ratio test, and with them any cycle.
func (s *simplex) perturbCosts() {
	for j, st := range s.status {
		s.shiftCost(j, st.direction()*50*dualTol*(1+math.Abs(s.cost[j]))*s.random())
	}
}

// leavingRow is the row whose variable is furthest out of bounds, by steepest edge.
func (s *simplex) leavingRow() int {
	row, best := none, 0.0
	for i, out := range s.outside {
		if out != 0 && out > best*s.edge[s.head[i]] {
			row, best = i, out/s.edge[s.head[i]]
		}
	}
	return row
}

// breakpoint is a variable whose reduced cost reaches zero along the dual step.
type breakpoint struct {
	j            int32
	alpha        float64
	ratio, loose float64 // the step that gets there, and the step that passes by the tolerance
}

// dualRatio picks the entering variable with Harris's tolerance, stepping past
// variables that can flip to their other bound while the row stays violated.
func (s *simplex) dualRatio(sign, excess, smallest float64) (enter *breakpoint, passed []breakpoint) {
	points := s.breakpoints[:0]
	for _, c := range s.pivotRow {
		a, d := sign*c.val, s.d[c.at]
		if st := s.status[c.at]; st == atUpper || st == atZero && a < 0 {
			a, d = -a, -d
		}
		if a > smallest && s.lo[c.at] != s.hi[c.at] {
			points = append(points, breakpoint{c.at, c.val, d / a, (d + dualTol/2) / a})
		}
	}
	s.breakpoints = points
	for from := 0; from < len(points); {
		reach := Inf
		for k := from; k < len(points); k++ {
			if points[k].loose < reach {
				reach = points[k].loose
			}
		}
		to, best := from, from
		for k := from; k < len(points); k++ {
			if b := points[k]; !(b.ratio > reach) {
				points[k], points[to] = points[to], b
				excess -= math.Abs(b.alpha) * (s.hi[b.j] - s.lo[b.j])
				if math.Abs(b.alpha) > math.Abs(points[best].alpha) {
					best = to
				}
				to++
			}
		}
		if excess > s.primalTol && to == len(points) {
			return nil, nil
		}
		// A shorter step is better than a much smaller pivot.
		if size := math.Abs(points[best].alpha); enter == nil || size > 1e-2*min(1, math.Abs(enter.alpha)) {
			enter, passed = &points[best], points[:from]
		}
		if excess <= s.primalTol {
			break
		}
		from = to
	}
	return enter, passed
}

// dualPivot makes the step and returns the rise in the objective.
func (s *simplex) dualPivot(r int, enter *breakpoint, passed []breakpoint, side status, bound float64) float64 {
	p, q := s.head[r], int(enter.j)
	if enter.ratio < 0 {
		s.shiftCost(q, -s.d[q])
	}
	progress := s.flip(passed)
	step := (s.x[p] - bound) / s.column[r]
	progress += step * s.d[q]
	s.move(q, step)
	s.x[p] = bound
	s.updateEdges(r, q)
	s.exchange(r, q, side)
	return progress
}

// flip sends variables to their other bounds and returns the change in the objective.
func (s *simplex) flip(points []breakpoint) (change float64) {
	if len(points) == 0 {
		return 0
	}
	clear(s.spare)
	for _, b := range points {
		to := s.hi[b.j]
		if s.status[b.j] == atUpper {
			to = s.lo[b.j]
		}
		subtract(s.spare, s.cols.line(int(b.j)), to-s.x[b.j])
		change += (to - s.x[b.j]) * s.d[b.j]
		s.status[b.j], s.x[b.j] = s.status[b.j].mirror(), to
	}
	s.lu.solve(s.spare, false)
	for i, v := range s.spare {
		if v != 0 {
			s.x[s.head[i]] += v
			s.measure(int32(i))
		}
	}
	return change
}

// updateEdges is Forrest and Goldfarb's update of the weights. It spends rho.
func (s *simplex) updateEdges(r, q int) {
	const least = 1e-4
	norm := 0.0
	for _, c := range s.rhoCells {
		norm += c.val * c.val
	}
	s.lu.solve(s.rho, false)
	inverse := 1 / s.column[r]
	for _, c := range s.columnCells {
		ratio, j := c.val*inverse, s.head[c.at]
		if s.edge[j] += ratio * (ratio*norm - 2*s.rho[c.at]); s.edge[j] < least {
			s.edge[j] = least
		}
	}
	s.edge[q] = max(norm*inverse*inverse, least)
}
