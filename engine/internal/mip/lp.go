package mip

import "context"

// SolveLP solves the linear relaxation, starting from the model's basis.
func (m *Model) SolveLP(ctx context.Context) LPResult { return m.SolveLPWithin(ctx, 0) }

// SolveLPWithin is SolveLP with a limit on pivots; 0 is no limit. Called again
// after IterationLimit, it carries on from where it stopped.
func (m *Model) SolveLPWithin(ctx context.Context, iterations int) LPResult {
	if stop, found := m.screen(); found {
		return LPResult{Stop: stop}
	}
	s := m.prepare()
	defer idle.Put(s)
	if iterations > 0 {
		s.limit = iterations
	}
	x, stop := s.solveChecked(ctx, m)
	if stop == Numerical {
		s.forgetBasis()
		x, stop = s.solveChecked(ctx, m)
	}
	s.saveBasis(m)
	result := LPResult{Stop: stop, Iterations: s.iterations}
	if stop != Optimal {
		return result
	}
	result.X, result.Objective = x, m.Objective(x)
	result.Dual, result.ReducedCost = make([]float64, s.m), make([]float64, s.n)
	for i, y := range s.y {
		result.Dual[i] = y * s.costUnit / s.scale[s.n+i]
	}
	for j := range s.n {
		if s.status[j] != basic {
			result.ReducedCost[j] = s.d[j] * s.costUnit / s.scale[j]
		}
	}
	return result
}

// solveChecked solves and checks the solution against the unscaled model,
// tightening the tolerance if scaling has hidden a violation.
func (s *simplex) solveChecked(ctx context.Context, m *Model) ([]float64, Stop) {
	defer func() { s.primalTol = feasibleTol }()
	for _, tol := range [...]float64{feasibleTol, feasibleTol / 100, feasibleTol / 1e4} {
		s.primalTol = tol
		if stop := s.solve(ctx, Inf); stop != Optimal {
			return nil, stop
		}
		if x := s.solution(); m.checkRelaxed(x) == nil {
			return x, Optimal
		}
		s.factored = false
	}
	return nil, Numerical
}

// solution is x in the model's units, with rounding dust at the bounds removed.
func (s *simplex) solution() []float64 {
	const dust = 1e-12
	x := make([]float64, s.n)
	for j := range x {
		v := s.x[j]
		if v < s.trueLo[j]+dust {
			v = s.trueLo[j]
		} else if v > s.trueHi[j]-dust {
			v = s.trueHi[j]
		}
		x[j] = v * s.scale[j] * s.unit
	}
	return x
}

// forgetBasis returns to the slack basis, which is perfectly conditioned.
func (s *simplex) forgetBasis() {
	s.loadBasis(&Model{})
	for j := range s.edge {
		s.edge[j] = 1
	}
	s.primalTol = feasibleTol
}
