package mip

import "slices"

// dropTol is the size below which a computed entry is rounding noise.
const dropTol = 1e-14

func matters(v float64) bool { return v*v > dropTol*dropTol }

// etas is a sequence of elementary matrices, each a pivot row and a line of multipliers.
type etas struct {
	pivot []int32
	sparse
}

func (e *etas) clear() { e.pivot = e.pivot[:0]; e.reset() }

// seal ends the current eta, unless it is empty.
func (e *etas) seal(pivot int32) {
	if int(e.start[len(e.pivot)]) < len(e.cells) {
		e.pivot = append(e.pivot, pivot)
		e.endLine()
	}
}

// factor is the basis as L·U, kept current by Forrest and Tomlin's update.
// A basic column goes by the number of the row it pivots in.
type factor struct {
	lower      etas // column etas, from the elimination
	updates    etas // row etas, one for each column replaced since
	uCol, uRow [][]cell
	diag       []float64
	order      []int32 // the pivots, in U's triangular order
	slacks     int     // this many leading pivots are unit columns
	replaced   int

	spike    []cell // the entering column before U, saved by solve
	leftover []cell // the leaving row after U, saved by solveRow
	kernel   kernel
}

// solve overwrites x with B⁻¹x. With entering set it prepares replace.
func (f *factor) solve(x []float64, entering bool) {
	for k, p := range f.lower.pivot {
		if t := x[p]; t != 0 {
			subtract(x, f.lower.line(k), t)
		}
	}
	for k, p := range f.updates.pivot {
		x[p] -= dot(x, f.updates.line(k))
	}
	if entering {
		f.spike = gather(f.spike, x)
	}
	for k := len(f.order) - 1; k >= f.slacks; k-- {
		p := f.order[k]
		t := x[p]
		if t == 0 {
			continue
		}
		if x[p] = 0; matters(t) {
			t /= f.diag[p]
			x[p] = t
			subtract(x, f.uCol[p], t)
		}
	}
}

// solveTransposed overwrites y with B⁻ᵀy.
func (f *factor) solveTransposed(y []float64) {
	f.throughU(y, 0)
	f.throughEtas(y)
}

// solveRow sets y to row r of B⁻¹, and prepares replace.
func (f *factor) solveRow(y []float64, r int) {
	clear(y)
	y[r] = 1
	f.throughU(y, slices.Index(f.order, int32(r)))
	f.throughEtas(y)
}

func (f *factor) throughU(y []float64, from int) {
	f.leftover = f.leftover[:0]
	for _, p := range f.order[from:] {
		t := y[p]
		if t == 0 {
			continue
		}
		if y[p] = 0; matters(t) {
			t /= f.diag[p]
			y[p] = t
			subtract(y, f.uRow[p], t)
			f.leftover = append(f.leftover, cell{p, t})
		}
	}
}

func (f *factor) throughEtas(y []float64) {
	for k := len(f.updates.pivot) - 1; k >= 0; k-- {
		if t := y[f.updates.pivot[k]]; t != 0 {
			subtract(y, f.updates.line(k), t)
		}
	}
	for k := len(f.lower.pivot) - 1; k >= 0; k-- {
		y[f.lower.pivot[k]] -= dot(y, f.lower.line(k))
	}
}

// replace puts the entering column in place r; alpha is its entry there after solve.
func (f *factor) replace(r int, alpha float64) {
	p := int32(r)
	for _, c := range f.uCol[p] {
		f.uRow[c.at] = without(f.uRow[c.at], p)
	}
	for _, c := range f.uRow[p] {
		f.uCol[c.at] = without(f.uCol[c.at], p)
	}
	f.uCol[p], f.uRow[p] = f.uCol[p][:0], f.uRow[p][:0]
	for _, c := range f.spike {
		if c.at != p {
			f.addU(c.at, p, c.val)
		}
	}
	for _, c := range f.leftover {
		if c.at != p {
			f.updates.cells = append(f.updates.cells, cell{c.at, -c.val * f.diag[p]})
		}
	}
	f.updates.seal(p)
	f.diag[p] *= alpha
	k := slices.Index(f.order, p)
	if k < f.slacks {
		f.slacks--
	}
	copy(f.order[k:], f.order[k+1:])
	f.order[len(f.order)-1] = p
	f.replaced++
}

func (f *factor) addU(row, col int32, v float64) {
	f.uCol[col] = append(f.uCol[col], cell{row, v})
	f.uRow[row] = append(f.uRow[row], cell{col, v})
}

func subtract(x []float64, line []cell, times float64) {
	for _, c := range line {
		x[c.at] -= c.val * times
	}
}

func dot(x []float64, line []cell) (sum float64) {
	for _, c := range line {
		sum += c.val * x[c.at]
	}
	return sum
}

func gather(buf []cell, x []float64) []cell {
	buf = buf[:0]
	for i, v := range x {
		if matters(v) {
			buf = append(buf, cell{int32(i), v})
		}
	}
	return buf
}

func find(line []cell, at int32) int {
	k := 0
	for line[k].at != at {
		k++
	}
	return k
}

func without(line []cell, at int32) []cell {
	last := len(line) - 1
	line[find(line, at)] = line[last]
	return line[:last]
}

// emptied returns n empty lists, keeping the memory of the old ones. New lists
// start with a little room in one shared block, which spares most allocations.
func emptied[T any](lists [][]T, n int) [][]T {
	const room = 6
	lists = lists[:cap(lists)]
	if missing := n - len(lists); missing > 0 {
		block := make([]T, missing*room)
		lists = slices.Grow(lists, missing)
		for k := range missing {
			lists = append(lists, block[k*room:k*room:(k+1)*room])
		}
	}
	lists = lists[:n]
	for k := range lists {
		lists[k] = lists[k][:0]
	}
	return lists
}
