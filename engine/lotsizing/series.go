package lotsizing

import (
	"math"
	"slices"
)

// slack is the part of a quantity's size below which a difference is rounding.
const slack = 1e-8

// table returns rows of zeros, one value a period.
func table(rows, periods int) [][]float64 {
	cells := make([]float64, rows*periods)
	t := make([][]float64, rows)
	for r := range t {
		t[r] = cells[r*periods : (r+1)*periods : (r+1)*periods]
	}
	return t
}

func cloneTable(t [][]float64) [][]float64 {
	clone := make([][]float64, len(t))
	for r, row := range t {
		clone[r] = slices.Clone(row)
	}
	return clone
}

func sum(xs []float64) float64 {
	total := 0.0
	for _, x := range xs {
		total += x
	}
	return total
}

// cumulate returns the running totals.
func cumulate(xs []float64) []float64 {
	totals := make([]float64, len(xs))
	total := 0.0
	for t, x := range xs {
		total += x
		totals[t] = total
	}
	return totals
}

// distance is the sum of the differences, period by period.
func distance(a, b []float64) float64 {
	total := 0.0
	for t := range a {
		total += math.Abs(a[t] - b[t])
	}
	return total
}

// same reports whether two flows differ by rounding at most.
func same(a, b []float64) bool { return len(a) == len(b) && distance(a, b) <= slack*sum(a) }

// near reports whether two quantities differ by rounding at most.
func near(a, b float64) bool { return math.Abs(a-b) <= tolerance*max(a, b) }

// tidy drops the digits of x that are noise beside size, so that 133.99999999997
// is stored and shown as 134.
func tidy(x, size float64) float64 {
	if size <= 0 || x < 1e-11*size {
		return 0
	}
	digits := 12 - int(math.Ceil(math.Log10(size)))
	if digits < 0 || digits > 22 {
		return x
	}
	scale := math.Pow10(digits)
	return math.Round(x*scale) / scale
}
