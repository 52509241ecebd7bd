package mip

import (
	"math"
	"slices"
)

// cell is a nonzero of a sparse row or column.
type cell struct {
	at  int32
	val float64
}

// sparse holds lines (rows or columns) end to end.
type sparse struct {
	start []int32
	cells []cell
}

func (a *sparse) line(k int) []cell { return a.cells[a.start[k]:a.start[k+1]] }
func (a *sparse) reset()            { a.start, a.cells = append(a.start[:0], 0), a.cells[:0] }
func (a *sparse) endLine()          { a.start = append(a.start, int32(len(a.cells))) }

// matrix is the scaled system A·x + slack = 0. Columns n and up are the slacks;
// rows hold the first n only.
type matrix struct {
	m, n       int
	rows, cols sparse
	// scale turns a scaled variable into the model's: a slack's is one over its row's factor.
	scale   []float64
	scratch []float64
}

// zeroed returns n zero values, in buf's memory where it fits.
func zeroed[T any](buf []T, n int) []T {
	buf = slices.Grow(buf[:0], n)[:n]
	clear(buf)
	return buf
}

func (a *matrix) read(m *Model) {
	a.m, a.n = len(m.rows), len(m.cols)
	a.rows.reset()
	a.scratch = zeroed(a.scratch, 3*a.n+a.m)
	sum := a.scratch[:a.n]
	for i := range m.rows {
		for _, t := range m.rows[i].terms {
			sum[t.Var] += t.Coef
		}
		for _, t := range m.rows[i].terms {
			if sum[t.Var] != 0 {
				a.rows.cells = append(a.rows.cells, cell{int32(t.Var), sum[t.Var]})
				sum[t.Var] = 0
			}
		}
		a.rows.endLine()
	}
	a.equilibrate()
	a.transpose()
}

// equilibrate scales rows and columns towards a geometric mean of 1. Factors
// are powers of two, so scaling loses no digits.
func (a *matrix) equilibrate() {
	const passes = 3
	rowShift, colShift := a.scratch[3*a.n:], a.scratch[:a.n]
	colSum, colCount := a.scratch[a.n:2*a.n], a.scratch[2*a.n:3*a.n]
	for _, c := range a.rows.cells {
		colCount[c.at]++
	}
	for range passes {
		clear(colSum)
		for i := range a.m {
			line, sum := a.rows.line(i), 0.0
			for _, c := range line {
				sum += float64(exponent(c.val)) + colShift[c.at]
			}
			rowShift[i] = -sum / float64(max(1, len(line)))
			for _, c := range line {
				colSum[c.at] += float64(exponent(c.val)) + rowShift[i]
			}
		}
		for j := range colShift {
			colShift[j] = -colSum[j] / max(1, colCount[j])
		}
	}
	a.scale = zeroed(a.scale, a.n+a.m)
	for j, shift := range colShift {
		a.scale[j] = twoTo(shift)
	}
	for i, shift := range rowShift {
		factor := twoTo(shift)
		a.scale[a.n+i] = 1 / factor
		line := a.rows.line(i)
		for k := range line {
			line[k].val *= factor * a.scale[line[k].at]
		}
	}
}

func (a *matrix) transpose() {
	total, size := a.n+a.m, len(a.rows.cells)+a.m
	// Counting two places ahead leaves start right once the cells are dealt.
	start := zeroed(a.cols.start, total+2)
	for _, c := range a.rows.cells {
		start[c.at+2]++
	}
	for j := range total {
		if j >= a.n {
			start[j+2] = 1
		}
		start[j+2] += start[j+1]
	}
	cells := zeroed(a.cols.cells, size)
	for i := range a.m {
		for _, c := range a.rows.line(i) {
			cells[start[c.at+1]] = cell{int32(i), c.val}
			start[c.at+1]++
		}
		cells[start[a.n+i+1]] = cell{int32(i), 1}
		start[a.n+i+1]++
	}
	a.cols = sparse{start[:total+1], cells}
}

// twoTo is the nearest power of two to 2^e, within a safe range.
func twoTo(e float64) float64 {
	return math.Float64frombits(uint64(min(max(int(e+1023.5), 623), 1423)) << 52)
}

// exponent is ⌊log₂|v|⌋.
func exponent(v float64) int { return int(math.Float64bits(v)>>52&0x7ff) - 1023 }

// magnitudes finds a typical size among numbers, to which tolerances are then relative.
type magnitudes struct {
	count    [256]int32
	total    int32
	greatest int
}

func (g *magnitudes) add(v float64) {
	if v == 0 || !finite(v) {
		return
	}
	k := min(max(exponent(v)+128, 0), 255)
	g.count[k]++
	g.total++
	g.greatest = max(g.greatest, k)
}

// unit is the median as a power of two, raised to within 2^span of the greatest.
func (g *magnitudes) unit(span int) float64 {
	seen := int32(0)
	for k, c := range &g.count {
		if seen += c; 2*seen > g.total {
			return math.Ldexp(1, max(k, g.greatest-span)-128)
		}
	}
	return 1
}
