package mip

import "math"

// computeRow sets rho and pivotRow for the basic variable of row r.
func (s *simplex) computeRow(r int) {
	s.lu.solveRow(s.rho, r)
	row, alpha := s.pivotRow[:0], s.alpha[:s.n]
	for i, v := range s.rho {
		if math.Abs(v) > dropTol {
			subtract(alpha, s.rows.line(i), -v)
			if s.status[s.n+i] != basic {
				row = append(row, cell{int32(s.n + i), v})
			}
		}
	}
	for j, v := range alpha {
		if v != 0 {
			alpha[j] = 0
			if s.status[j] != basic && math.Abs(v) > dropTol {
				row = append(row, cell{int32(j), v})
			}
		}
	}
	s.pivotRow = row
}

// computeColumn sets column to variable q's column of the tableau.
func (s *simplex) computeColumn(q int) {
	clear(s.column)
	subtract(s.column, s.cols.line(q), -1)
	s.lu.solve(s.column, true)
}

// drifted reports whether the pivot differs between its row and its column,
// the first sign that the updated factors have lost accuracy.
func (s *simplex) drifted(r int, fromRow float64) bool {
	return s.lu.replaced > 0 && !(math.Abs(s.column[r]-fromRow) <= 1e-8*math.Abs(fromRow))
}

// move changes variable q by step, and the basic variables with it.
func (s *simplex) move(q int, step float64) {
	s.x[q] += step
	for i, v := range s.column {
		if v != 0 {
			s.x[s.head[i]] -= step * v
		}
	}
}

// exchange makes q the basic variable of row r; the one it replaces rests at side.
func (s *simplex) exchange(r, q int, side status) {
	p, theta := s.head[r], s.d[q]/s.column[r]
	if theta != 0 {
		subtract(s.d, s.pivotRow, theta)
	}
	s.d[p], s.d[q] = -theta, 0
	s.status[p], s.status[q], s.head[r] = side, basic, int32(q)
	s.lu.replace(r, s.column[r])
}

// refresh refactors in mid-phase. It is false if the basis had to be repaired.
func (s *simplex) refresh() bool {
	whole := s.refactor()
	s.computeDuals()
	s.computePrimals()
	return whole
}
