package mip

import (
	"fmt"
	"math"
)

// checkTol is the violation a solution may have, relative to the largest term of the row (at least 1).
const checkTol = 1e-7

// Objective is the cost of x, Offset included.
func (m *Model) Objective(x []float64) float64 {
	sum := m.Offset
	for j := range m.cols {
		sum += m.cols[j].cost * x[j]
	}
	return sum
}

// Activity is the value of a row's terms at x.
func (m *Model) Activity(r Row, x []float64) float64 {
	sum := 0.0
	for _, t := range m.rows[r].terms {
		sum += t.Coef * x[t.Var]
	}
	return sum
}

// Check names the first bound, row or integrality that x breaks. It reads the
// model as it was built and shares nothing with the solver.
func (m *Model) Check(x []float64) error {
	if err := m.checkRelaxed(x); err != nil {
		return err
	}
	for j := range m.cols {
		if m.cols[j].integer && x[j] != math.Round(x[j]) {
			return fmt.Errorf("variable %d is %g, not a whole number", j, x[j])
		}
	}
	return nil
}

func (m *Model) checkRelaxed(x []float64) error {
	if len(x) != len(m.cols) {
		return fmt.Errorf("%d values for %d variables", len(x), len(m.cols))
	}
	for j := range m.cols {
		if c := &m.cols[j]; !within(x[j], c.lo, c.hi, math.Abs(x[j])) {
			return fmt.Errorf("variable %d is %g, outside [%g, %g]", j, x[j], c.lo, c.hi)
		}
	}
	for i := range m.rows {
		r := &m.rows[i]
		sum, size := 0.0, 0.0
		for _, t := range r.terms {
			v := t.Coef * x[t.Var]
			sum += v
			if a := math.Abs(v); a > size {
				size = a
			}
		}
		if !within(sum, r.lo, r.hi, size) {
			return fmt.Errorf("row %d is %g, outside [%g, %g]", i, sum, r.lo, r.hi)
		}
	}
	return nil
}

func within(v, lo, hi, size float64) bool {
	tol := checkTol * max(1, size)
	return finite(v) && v >= lo-tol && v <= hi+tol
}

func finite(v float64) bool { return v-v == 0 }

// screen finds what needs no simplex: a number that is not one, or crossed bounds.
func (m *Model) screen() (stop Stop, found bool) {
	crossed := false
	usable := func(lo, hi float64) bool {
		crossed = crossed || lo > hi
		return lo < Inf && hi > -Inf
	}
	for j := range m.cols {
		if c := &m.cols[j]; !usable(c.lo, c.hi) || !finite(c.cost) {
			return Invalid, true
		}
	}
	for i := range m.rows {
		if !usable(m.rows[i].lo, m.rows[i].hi) {
			return Invalid, true
		}
		for _, t := range m.rows[i].terms {
			if !finite(t.Coef) {
				return Invalid, true
			}
		}
	}
	return Infeasible, crossed
}
