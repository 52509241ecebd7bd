package mip

import "math"

// Both proofs combine the rows with some multipliers and bound the result over
// the variables' ranges. They hold for any multipliers, so a factorisation that
// has drifted can make them fail but cannot make them lie.

// provenBound is the Lagrangian bound, scaled, at the basis's multipliers for the true costs.
func (s *simplex) provenBound() float64 {
	y := s.spare
	for i, j := range s.head {
		y[i] = s.trueCost[j]
	}
	s.lu.solveTransposed(y)
	bound := 0.0
	for j, c := range s.trueCost {
		bound += s.least(j, c-dot(y, s.cols.line(j)), dualTol)
	}
	return bound
}

// provenInfeasible checks that the rows combined by rho, the row of basic
// variable p, cannot sum to zero.
func (s *simplex) provenInfeasible(p int, sign float64) bool {
	sum, size, largest := 0.0, 0.0, 0.0
	for _, v := range s.rho {
		largest = max(largest, math.Abs(v))
	}
	for j := range s.status {
		tol := zeroTol * max(1, largest)
		if j == p {
			tol = 0
		}
		term := s.least(j, -sign*dot(s.rho, s.cols.line(j)), tol)
		sum += term
		size += math.Abs(term)
	}
	return sum > s.primalTol/2+1e-12*size
}

// least is the minimum of coef·x over variable j's range. Against a missing
// bound, a coefficient within tol counts as zero.
func (s *simplex) least(j int, coef, tol float64) float64 {
	bound := s.trueLo[j]
	if coef < 0 {
		bound = s.trueHi[j]
	}
	if !finite(bound) && math.Abs(coef) <= tol {
		return 0
	}
	return coef * bound
}
