package mip

import (
	"math"
	"slices"
)

const (
	pivotShare  = 0.1   // a pivot is at least this share of its column's largest entry
	singularTol = 1e-10 // a column with nothing larger depends on the others
	searchLines = 4     // rows and columns compared before a pivot is taken
)

// buckets files lines by their number of entries, in doubly linked lists.
type buckets struct{ first, next, prev []int32 }

const none = -1

func (b *buckets) reset(lines, counts int) {
	b.first, b.next, b.prev = zeroed(b.first, counts+1), zeroed(b.next, lines), zeroed(b.prev, lines)
	for k := range b.first {
		b.first[k] = none
	}
}

func (b *buckets) add(line int32, count int) {
	b.next[line], b.prev[line] = b.first[count], none
	if b.first[count] != none {
		b.prev[b.first[count]] = line
	}
	b.first[count] = line
}

func (b *buckets) remove(line int32, count int) {
	if b.prev[line] == none {
		b.first[count] = b.next[line]
	} else {
		b.next[b.prev[line]] = b.next[line]
	}
	if b.next[line] != none {
		b.prev[b.next[line]] = b.prev[line]
	}
}

// kernel is the part of the basis still to be eliminated.
type kernel struct {
	vars         []int32  // the variable behind each column
	cols, done   [][]cell // a column's entries in open rows, and in rows already pivoted
	rows         [][]int32
	byCol, byRow buckets
	multiplier   []float64
	seen         []bool
}

// build factors the columns marked basic and fills head with the variable of
// each row. Dependent columns are left out, and slacks fill the rows left over.
func (f *factor) build(a *matrix, statuses []status, head []int32) {
	f.lower.clear()
	f.updates.clear()
	f.uCol, f.uRow, f.diag = emptied(f.uCol, a.m), emptied(f.uRow, a.m), zeroed(f.diag, a.m)
	f.order, f.replaced = f.order[:0], 0
	takeSlack := func(i int) {
		head[i], f.diag[i] = int32(a.n+i), 1
		f.order = append(f.order, int32(i))
	}
	for i := range a.m {
		head[i] = none
		if statuses[a.n+i] == basic {
			takeSlack(i)
		}
	}
	f.slacks = len(f.order)
	k := &f.kernel
	k.load(a, statuses, head)
	for len(f.order) < a.m {
		row, col := k.choose()
		if row == none {
			break
		}
		head[row] = k.vars[col]
		f.eliminate(row, col)
	}
	for i := range a.m {
		if head[i] == none {
			takeSlack(i)
		}
	}
}

func (k *kernel) load(a *matrix, statuses []status, head []int32) {
	k.vars = k.vars[:0]
	for j, st := range statuses[:a.n] {
		if st == basic {
			k.vars = append(k.vars, int32(j))
		}
	}
	n, size := len(k.vars), max(len(k.vars), a.m)
	k.cols, k.done, k.rows = emptied(k.cols, size), emptied(k.done, size), emptied(k.rows, a.m)
	k.multiplier, k.seen = zeroed(k.multiplier, a.m), zeroed(k.seen, a.m)
	k.byCol.reset(n, size)
	k.byRow.reset(a.m, size)
	for col, j := range k.vars {
		for _, c := range a.cols.line(int(j)) {
			if head[c.at] != none {
				k.done[col] = append(k.done[col], c)
				continue
			}
			k.cols[col] = append(k.cols[col], c)
			k.rows[c.at] = append(k.rows[c.at], int32(col))
		}
		k.byCol.add(int32(col), len(k.cols[col]))
	}
	for i, row := range k.rows {
		if head[i] == none {
			k.byRow.add(int32(i), len(row))
		}
	}
}

// choose picks a stable pivot that promises little fill (Markowitz's rule).
func (k *kernel) choose() (row, col int32) {
	row, col = none, none
	least, searched := math.MaxInt, 0
	consider := func(c cell, j int32, floor float64) {
		if fill := (len(k.rows[c.at]) - 1) * (len(k.cols[j]) - 1); fill < least && math.Abs(c.val) >= floor {
			row, col, least = c.at, j, fill
		}
	}
	enough := func(count int) bool {
		searched++
		return row != none && (searched >= searchLines || least <= (count-1)*(count-1))
	}
	for count := 1; count < len(k.byCol.first); count++ {
		for j := k.byCol.first[count]; j != none; j = k.byCol.next[j] {
			floor := pivotFloor(k.cols[j])
			for _, c := range k.cols[j] {
				consider(c, j, floor)
			}
			if enough(count) {
				return row, col
			}
		}
		for i := k.byRow.first[count]; i != none; i = k.byRow.next[i] {
			for _, j := range k.rows[i] {
				consider(k.cols[j][find(k.cols[j], i)], j, pivotFloor(k.cols[j]))
			}
			if enough(count) {
				return row, col
			}
		}
	}
	return row, col
}

func pivotFloor(col []cell) float64 {
	largest := 0.0
	for _, c := range col {
		if a := math.Abs(c.val); a > largest {
			largest = a
		}
	}
	return max(pivotShare*largest, singularTol)
}

// eliminate moves a pivot's column into L and U and updates the other columns of its row.
func (f *factor) eliminate(row, col int32) {
	k := &f.kernel
	k.byCol.remove(col, len(k.cols[col]))
	k.byRow.remove(row, len(k.rows[row]))
	pivot := k.cols[col][find(k.cols[col], row)].val
	below := without(k.cols[col], row)
	f.diag[row] = pivot
	f.order = append(f.order, row)
	for _, c := range k.done[col] {
		f.addU(c.at, row, c.val)
	}
	for _, c := range below {
		k.multiplier[c.at] = c.val / pivot
		f.lower.cells = append(f.lower.cells, cell{c.at, c.val / pivot})
		open := k.rows[c.at]
		k.byRow.remove(c.at, len(open))
		open[slices.Index(open, col)] = open[len(open)-1]
		k.rows[c.at] = open[:len(open)-1]
	}
	f.lower.seal(row)
	for _, j := range k.rows[row] {
		if j != col {
			k.reduce(j, row, below)
		}
	}
	for _, c := range below {
		k.multiplier[c.at] = 0
		k.byRow.add(c.at, len(k.rows[c.at]))
	}
}

// reduce subtracts the pivot column from column j.
func (k *kernel) reduce(j, row int32, below []cell) {
	line := k.cols[j]
	k.byCol.remove(j, len(line))
	at, last := find(line, row), len(line)-1
	v := line[at].val
	line[at] = line[last]
	line = line[:last]
	if matters(v) {
		k.done[j] = append(k.done[j], cell{row, v})
		if len(below) > 0 {
			for n, c := range line {
				if mult := k.multiplier[c.at]; mult != 0 {
					line[n].val -= mult * v
					k.seen[c.at] = true
				}
			}
		}
		for _, c := range below {
			if mult := k.multiplier[c.at]; !k.seen[c.at] && mult != 0 {
				line = append(line, cell{c.at, -mult * v})
				k.rows[c.at] = append(k.rows[c.at], j)
			}
			k.seen[c.at] = false
		}
	}
	k.cols[j] = line
	k.byCol.add(j, len(line))
}
