package mip

import "math"

// computeRow sets rho and pivotRow for the basic variable of row r.
func (s *simplex) computeRow(r int) {
	s.lu.solveRow(s.rho, r)
	s.rhoCells = gather(s.rhoCells, s.rho)
	row, alpha, work := s.pivotRow[:0], s.alpha[:s.n], 0
	for _, c := range s.rhoCells {
		line := s.rows.line(int(c.at))
		subtract(alpha, line, -c.val)
		work += len(line)
		if slack := int32(s.n) + c.at; s.status[slack] != basic {
			row = append(row, cell{slack, c.val})
		}
	}
	collect := func(j int32) {
		if v := alpha[j]; v != 0 {
			alpha[j] = 0
			if s.status[j] != basic && matters(v) {
				row = append(row, cell{j, v})
			}
		}
	}
	// A sparse row is found sooner by retracing the sums than by scanning every column.
	if 2*work < s.n {
		for _, c := range s.rhoCells {
			for _, entry := range s.rows.line(int(c.at)) {
				collect(entry.at)
			}
		}
	} else {
		for j := range int32(s.n) {
			collect(j)
		}
	}
	s.pivotRow = row
}

// computeColumn sets column to variable q's column of the tableau.
func (s *simplex) computeColumn(q int) {
	clear(s.column)
	subtract(s.column, s.cols.line(q), -1)
	s.lu.solve(s.column, true)
	s.columnCells = gather(s.columnCells, s.column)
}

// measure notes by how much the variable of row i is out of bounds, squared.
func (s *simplex) measure(i int32) {
	j := s.head[i]
	out := s.lo[j] - s.x[j]
	if out <= s.primalTol {
		if out = s.x[j] - s.hi[j]; out <= s.primalTol {
			out = 0
		}
	}
	s.outside[i] = out * out
}

// drifted reports whether the pivot differs between its row and its column,
// the first sign that the updated factors have lost accuracy.
func (s *simplex) drifted(r int, fromRow float64) bool {
	return s.lu.replaced > 0 && !(math.Abs(s.column[r]-fromRow) <= 1e-8*math.Abs(fromRow))
}

// move changes variable q by step, and the basic variables with it.
func (s *simplex) move(q int, step float64) {
	s.x[q] += step
	for _, c := range s.columnCells {
		s.x[s.head[c.at]] -= step * c.val
		s.measure(c.at)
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
	s.measure(int32(r))
	s.lu.replace(r, s.column[r])
}

// refresh refactors in mid-phase. It is false if the basis had to be repaired.
func (s *simplex) refresh() bool {
	whole := s.refactor()
	s.computeDuals()
	s.computePrimals()
	return whole
}
