package mip

import (
	"context"
	"math"
	"sync"
)

// Tolerances hold in the scaled problem, where typical costs, bounds and coefficients are near 1.
const (
	feasibleTol   = 1e-9
	dualTol       = 1e-8
	pivotTol      = 1e-7
	zeroTol       = 1e-11
	refactorEvery = 80
	stallLimit    = 40 // pivots without progress before ties are broken by perturbation
)

// again is how a phase asks for another pass from recomputed values.
const again Stop = ""

// simplex is the working state for one matrix. Vectors over variables hold the
// n columns and then the m slacks.
type simplex struct {
	matrix
	owner    *Model // whose matrix it is
	lu       factor
	factored bool

	trueLo, trueHi, trueCost []float64
	lo, hi, cost             []float64 // the same, but for shifts and perturbations
	unit, costUnit           float64   // what a scaled 1 is worth, besides matrix.scale
	primalTol                float64

	status []status
	head   []int32 // the basic variable of each row
	x, d   []float64
	y      []float64
	edge   []float64 // dual steepest-edge weights, by variable
	devex  []float64

	rho, column, spare    []float64 // by row
	outside               []float64 // by row: see measure
	rhoCells, columnCells []cell    // the nonzeros of rho and column
	alpha                 []float64 // scratch for pivotRow, zero between calls
	pivotRow              []cell    // row of the tableau, over variables that are not basic
	breakpoints           []breakpoint

	iterations, limit int
	noise             uint64
}

// idle keeps solvers between solves: on a tiny model, allocating one takes as long as the pivots.
var idle = sync.Pool{New: func() any { return &simplex{} }}

// prepare readies a solver from the model and its stored basis alone. The caller returns it to idle.
func (m *Model) prepare() *simplex {
	s := idle.Get().(*simplex)
	if m.stale || m.solver != s || s.owner != m {
		s.read(m)
		s.allocate()
		m.solver, s.owner, m.stale = s, m, false
	}
	s.readNumbers(m)
	s.loadBasis(m)
	for j := range s.edge {
		s.edge[j] = 1
	}
	s.iterations, s.limit, s.noise, s.primalTol = 0, math.MaxInt, 0, feasibleTol
	return s
}

func (s *simplex) allocate() {
	total := s.n + s.m
	for _, v := range []*[]float64{&s.trueLo, &s.trueHi, &s.trueCost, &s.lo, &s.hi, &s.cost, &s.x, &s.d, &s.edge, &s.devex, &s.alpha} {
		*v = zeroed(*v, total)
	}
	for _, v := range []*[]float64{&s.y, &s.rho, &s.column, &s.spare, &s.outside} {
		*v = zeroed(*v, s.m)
	}
	s.status, s.head = zeroed(s.status, total), zeroed(s.head, s.m)
}

func (s *simplex) readNumbers(m *Model) {
	var sizes, costs magnitudes
	for j := range m.cols {
		c := &m.cols[j]
		s.trueLo[j], s.trueHi[j], s.trueCost[j] = c.lo, c.hi, c.cost*s.scale[j]
		costs.add(s.trueCost[j])
	}
	for i := range m.rows {
		s.trueLo[s.n+i], s.trueHi[s.n+i] = -m.rows[i].hi, -m.rows[i].lo
	}
	for j, scale := range s.scale {
		for _, b := range [2]float64{s.trueLo[j], s.trueHi[j]} {
			// Rounding dust and stand-ins for infinity say nothing about size.
			if a := math.Abs(b); a > 1e-9 && a < 1e15 {
				sizes.add(b / scale)
			}
		}
	}
	s.unit, s.costUnit = sizes.unit(40), costs.unit(20)
	for j, scale := range s.scale {
		s.trueLo[j] /= scale * s.unit
		s.trueHi[j] /= scale * s.unit
		s.trueCost[j] /= s.costUnit
	}
}

// setBounds takes bounds in the model's units.
func (s *simplex) setBounds(j int, lo, hi float64) {
	s.trueLo[j], s.trueHi[j] = lo/(s.scale[j]*s.unit), hi/(s.scale[j]*s.unit)
}

// value is a variable in the model's units.
func (s *simplex) value(j int) float64 { return s.x[j] * s.scale[j] * s.unit }

// solve optimises from the current basis, giving up once the objective is
// proven to reach cutoff. It reports Optimal only on values recomputed from the
// true costs and bounds, never on those that the pivots kept up to date.
func (s *simplex) solve(ctx context.Context, cutoff float64) Stop {
	const passes = 30
	cutoff /= s.unit * s.costUnit
	limit := min(s.limit, s.iterations+20000+100*(s.m+s.n))
	for pass := range passes {
		copy(s.lo, s.trueLo)
		copy(s.hi, s.trueHi)
		copy(s.cost, s.trueCost)
		if !s.factored || pass > 1 && s.lu.replaced > 0 {
			s.refactor()
		}
		s.computeDuals()
		s.computePrimals()
		primalOK, dualOK := s.leavingRow() == none, s.dualFeasible()
		stop := again
		switch {
		case primalOK && dualOK && (s.lu.replaced == 0 || s.accurate()):
			return Optimal
		case primalOK && dualOK:
			s.factored = false
		case primalOK:
			stop = s.primal(ctx, limit)
		default:
			stop = s.dual(ctx, limit, cutoff)
		}
		if stop != again {
			return stop
		}
		if pass%8 == 7 {
			s.primalTol *= 10 // the phases undo each other within rounding; the final check still decides
		}
	}
	return Numerical
}

// interrupted counts a pivot and names the reason, if any, not to make it.
func (s *simplex) interrupted(ctx context.Context, limit int) Stop {
	if s.iterations >= limit {
		return IterationLimit
	}
	if s.iterations%64 == 0 && ctx.Err() != nil {
		return Cancelled
	}
	s.iterations++
	return again
}

// refactor rebuilds the factorisation and reports whether the basis was whole.
func (s *simplex) refactor() (whole bool) {
	s.lu.build(&s.matrix, s.status, s.head)
	s.factored, whole = true, true
	for _, j := range s.head {
		whole = whole && s.status[j] == basic
	}
	for j, st := range s.status {
		if st == basic {
			s.status[j] = atLower
		}
	}
	for _, j := range s.head {
		s.status[j] = basic
	}
	return whole
}

// computeDuals sets y and the reduced costs d.
func (s *simplex) computeDuals() {
	for i, j := range s.head {
		s.y[i] = s.cost[j]
	}
	s.lu.solveTransposed(s.y)
	copy(s.d, s.cost)
	for i, y := range s.y {
		if y != 0 {
			subtract(s.d, s.rows.line(i), y)
			s.d[s.n+i] -= y
		}
	}
}

// computePrimals rests every other variable on a bound it has, and solves for the basic ones.
func (s *simplex) computePrimals() {
	rhs := s.spare
	clear(rhs)
	for j, st := range s.status {
		if st == basic {
			continue
		}
		switch lo, hi := s.lo[j], s.hi[j]; {
		case hi < Inf && (st == atUpper || lo == -Inf):
			s.status[j], s.x[j] = atUpper, hi
		case lo > -Inf:
			s.status[j], s.x[j] = atLower, lo
		default:
			s.status[j], s.x[j] = atZero, 0
		}
		if s.x[j] != 0 {
			subtract(rhs, s.cols.line(j), s.x[j])
		}
	}
	s.lu.solve(rhs, false)
	for i, j := range s.head {
		s.x[j] = rhs[i]
		s.measure(int32(i))
	}
}

// gain is how fast moving j off its bound would lower the cost.
func (s *simplex) gain(j int) float64 {
	switch st := s.status[j]; {
	case st == basic || s.lo[j] == s.hi[j]:
		return 0
	case st == atLower:
		return -s.d[j]
	case st == atUpper:
		return s.d[j]
	}
	return math.Abs(s.d[j])
}

func (s *simplex) dualFeasible() bool {
	for j := range s.status {
		if s.gain(j) > dualTol {
			return false
		}
	}
	return true
}

// accurate checks the recomputed values against the matrix itself.
func (s *simplex) accurate() bool {
	for i, j := range s.head {
		if !(math.Abs(s.d[j]) <= dualTol && math.Abs(dot(s.x, s.rows.line(i))+s.x[s.n+i]) <= s.primalTol) {
			return false
		}
	}
	return true
}

// objective is the working cost of x, scaled.
func (s *simplex) objective() (sum float64) {
	for j, c := range s.cost {
		sum += c * s.x[j]
	}
	return sum
}

// random is a fixed sequence in [1, 2), for perturbations.
func (s *simplex) random() float64 {
	s.noise = s.noise*6364136223846793005 + 1442695040888963407
	return 1 + float64(s.noise>>11)/(1<<53)
}
