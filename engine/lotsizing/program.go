package lotsizing

import (
	"math"

	"parley/engine/internal/mip"
)

// program is a mip.Model that leaves out whatever is already decided, so that
// replanning a corner of a large shop is a small problem.
type program struct {
	*mip.Model
	// broken is set once the decided values alone break a rule.
	broken bool

	// The row being written.
	terms          []mip.Term
	constant, size float64
}

func newProgram() program { return program{Model: mip.New()} }

// value is a variable of a program or, as in the zero value, a constant.
type value struct {
	open     bool
	variable mip.Var
	constant float64
}

func constant(x float64) value { return value{constant: x} }

// between returns a value from low to high, which is a constant if they meet.
func (p *program) between(low, high float64) value {
	if high <= low {
		p.broken = p.broken || low-high > slack*low
		return constant(low)
	}
	return value{open: true, variable: p.AddVar(low, high, 0)}
}

func (p *program) binary() value { return value{open: true, variable: p.AddBinary(0)} }

// charge adds rate·v to the objective.
func (p *program) charge(rate float64, v value) {
	if v.open {
		p.SetCost(v.variable, p.Cost(v.variable)+rate)
	} else {
		p.Offset += rate * v.constant
	}
}

// add puts coefficient·v into the row being written.
func (p *program) add(coefficient float64, v value) *program {
	switch {
	case coefficient == 0:
	case v.open:
		p.terms = append(p.terms, v.variable.Times(coefficient))
	default:
		p.constant += coefficient * v.constant
		p.size += math.Abs(coefficient * v.constant)
	}
	return p
}

func (p *program) atMost(x float64)  { p.row(-mip.Inf, x) }
func (p *program) atLeast(x float64) { p.row(x, mip.Inf) }
func (p *program) equals(x float64)  { p.row(x, x) }

func (p *program) row(low, high float64) {
	low, high = p.shift(low), p.shift(high)
	if len(p.terms) > 0 {
		p.AddRow(low, high, p.terms...)
	} else if margin := tolerance * p.size; low > margin || high < -margin {
		p.broken = true
	}
	p.terms, p.constant, p.size = p.terms[:0], 0, 0
}

// shift moves the row's constants to a bound, without leaving rounding dust
// that the solver would take for a very small quantity.
func (p *program) shift(bound float64) float64 {
	if bound -= p.constant; math.Abs(bound) < 1e-10*p.size {
		return 0
	}
	return bound
}

// in reads the value from a solution.
func (v value) in(x []float64) float64 {
	if v.open {
		return x[v.variable]
	}
	return v.constant
}
