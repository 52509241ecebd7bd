// Package mip minimises linear and mixed-integer programs: a bounded simplex
// (dual and primal) on a sparse LU factorisation, under branch-and-bound.
//
// Build a Model, then call SolveLP or Solve. A Model remembers the basis of its
// last relaxation, so solving again after changing bounds or costs, or after
// adding rows or columns, is a warm start. A result depends on the model, that
// basis and the options alone: restore the basis with SetBasis, or drop it with
// SetBasis(Basis{}), and the same answer follows bit for bit.
//
// A Model is not safe for concurrent use; Clone gives each goroutine its own.
package mip

import (
	"math"
	"slices"
)

// Inf stands for a missing bound: Inf above, -Inf below.
var Inf = math.Inf(1)

// Var is a column, numbered from 0 in the order of creation. It indexes X.
type Var int

// Row is a constraint, numbered from 0 in the order of creation. It indexes Dual.
type Row int

// Term is one coefficient of a row.
type Term struct {
	Var  Var
	Coef float64
}

// Entry is one coefficient of a column.
type Entry struct {
	Row  Row
	Coef float64
}

type column struct {
	lo, hi, cost float64
	integer      bool
	priority     int
	name         string
}

type constraint struct {
	lo, hi float64
	terms  []Term
	name   string
}

// Model is a minimisation problem. The zero value is an empty model.
type Model struct {
	// Offset is a constant added to the objective.
	Offset float64

	cols []column
	rows []constraint

	colStatus, rowStatus []status // the warm start; may be shorter than the model
	solver               *simplex // the last one used, which another model may have taken since
	stale                bool     // the matrix has changed since solver read it
}

// New returns an empty model.
func New() *Model { return &Model{} }

// AddVar adds a continuous variable.
func (m *Model) AddVar(lo, hi, cost float64) Var {
	m.cols = append(m.cols, column{lo: lo, hi: hi, cost: cost})
	m.stale = true
	return Var(len(m.cols) - 1)
}

// AddInt adds an integer variable.
func (m *Model) AddInt(lo, hi, cost float64) Var {
	v := m.AddVar(lo, hi, cost)
	m.cols[v].integer = true
	return v
}

// AddBinary adds a variable that is 0 or 1.
func (m *Model) AddBinary(cost float64) Var { return m.AddInt(0, 1, cost) }

// AddColumn adds a continuous variable with coefficients in existing rows.
func (m *Model) AddColumn(lo, hi, cost float64, entries ...Entry) Var {
	v := m.AddVar(lo, hi, cost)
	for _, e := range entries {
		m.AddTerm(e.Row, v, e.Coef)
	}
	return v
}

// AddRow adds the constraint lo ≤ Σ terms ≤ hi. The terms are copied, and
// those that name the same variable add up.
func (m *Model) AddRow(lo, hi float64, terms ...Term) Row {
	m.rows = append(m.rows, constraint{lo: lo, hi: hi, terms: slices.Clone(terms)})
	m.stale = true
	return Row(len(m.rows) - 1)
}

// AddLE adds Σ terms ≤ rhs.
func (m *Model) AddLE(rhs float64, terms ...Term) Row { return m.AddRow(-Inf, rhs, terms...) }

// AddGE adds Σ terms ≥ rhs.
func (m *Model) AddGE(rhs float64, terms ...Term) Row { return m.AddRow(rhs, Inf, terms...) }

// AddEQ adds Σ terms = rhs.
func (m *Model) AddEQ(rhs float64, terms ...Term) Row { return m.AddRow(rhs, rhs, terms...) }

// AddTerm adds coef to the coefficient of v in r.
func (m *Model) AddTerm(r Row, v Var, coef float64) {
	m.rows[r].terms = append(m.rows[r].terms, Term{v, coef})
	m.stale = true
}

// Times is the term coef·v.
func (v Var) Times(coef float64) Term { return Term{v, coef} }

// SetBounds changes a variable's bounds.
func (m *Model) SetBounds(v Var, lo, hi float64) { m.cols[v].lo, m.cols[v].hi = lo, hi }

// SetRowBounds changes a row's bounds; -Inf and Inf switch it off.
func (m *Model) SetRowBounds(r Row, lo, hi float64) { m.rows[r].lo, m.rows[r].hi = lo, hi }

// SetCost changes a variable's objective coefficient.
func (m *Model) SetCost(v Var, cost float64) { m.cols[v].cost = cost }

// SetInteger makes a variable integer or continuous.
func (m *Model) SetInteger(v Var, integer bool) { m.cols[v].integer = integer }

// SetPriority makes the search branch on v before variables of lower priority (default 0).
func (m *Model) SetPriority(v Var, priority int) { m.cols[v].priority = priority }

// SetName names a variable for WriteLP, which makes any text legal and unique.
func (m *Model) SetName(v Var, name string) { m.cols[v].name = name }

// SetRowName names a row for WriteLP.
func (m *Model) SetRowName(r Row, name string) { m.rows[r].name = name }

// Bounds returns a variable's bounds.
func (m *Model) Bounds(v Var) (lo, hi float64) { return m.cols[v].lo, m.cols[v].hi }

// RowBounds returns a row's bounds.
func (m *Model) RowBounds(r Row) (lo, hi float64) { return m.rows[r].lo, m.rows[r].hi }

// Cost returns a variable's objective coefficient.
func (m *Model) Cost(v Var) float64 { return m.cols[v].cost }

// NumVars counts the variables.
func (m *Model) NumVars() int { return len(m.cols) }

// NumRows counts the rows.
func (m *Model) NumRows() int { return len(m.rows) }

// Clone returns an independent copy, warm start included.
func (m *Model) Clone() *Model {
	c := &Model{
		Offset: m.Offset, cols: slices.Clone(m.cols), rows: slices.Clone(m.rows),
		colStatus: slices.Clone(m.colStatus), rowStatus: slices.Clone(m.rowStatus),
	}
	for i := range c.rows {
		// Terms are only ever appended to, so a clipped slice can be shared.
		c.rows[i].terms = slices.Clip(c.rows[i].terms)
	}
	return c
}

// DropRows removes the rows for which drop is true and renumbers the rest in
// order. The warm start survives whole if no dropped row was binding.
func (m *Model) DropRows(drop func(Row) bool) {
	rows, statuses := m.rows[:0], m.rowStatus[:0]
	for i, r := range m.rows {
		if drop(Row(i)) {
			continue
		}
		rows = append(rows, r)
		if i < len(m.rowStatus) {
			statuses = append(statuses, m.rowStatus[i])
		}
	}
	m.rows, m.rowStatus, m.stale = rows, statuses, true
}
