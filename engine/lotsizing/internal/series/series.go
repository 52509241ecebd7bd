// Package series does arithmetic on quantities by period, and says when two differ by rounding only.
package series

import (
	"math"
	"slices"
)

// Slack is the part of a quantity's size below which a difference is rounding.
const Slack = 1e-8

// Table returns rows of zeros, one value a period.
func Table(rows, periods int) [][]float64 {
	cells := make([]float64, rows*periods)
	t := make([][]float64, rows)
	for r := range t {
		t[r] = cells[r*periods : (r+1)*periods : (r+1)*periods]
	}
	return t
}

func CloneTable(t [][]float64) [][]float64 {
	clone := make([][]float64, len(t))
	for r, row := range t {
		clone[r] = slices.Clone(row)
	}
	return clone
}

func Sum(xs []float64) float64 {
	total := 0.0
	for _, x := range xs {
		total += x
	}
	return total
}

// Cumulate returns the running totals.
func Cumulate(xs []float64) []float64 {
	totals := make([]float64, len(xs))
	total := 0.0
	for t, x := range xs {
		total += x
		totals[t] = total
	}
	return totals
}

// Distance is the sum of the differences, period by period.
func Distance(a, b []float64) float64 {
	total := 0.0
	for t := range a {
		total += math.Abs(a[t] - b[t])
	}
	return total
}

// Same reports whether two flows differ by rounding at most.
func Same(a, b []float64) bool { return len(a) == len(b) && Distance(a, b) <= Slack*Sum(a) }

// Near reports whether two quantities differ by rounding at most.
func Near(a, b float64) bool { return math.Abs(a-b) <= Tolerance*max(a, b) }

// Tidy drops the digits of x that are noise beside size, so that 133.99999999997
// is stored and shown as 134.
func Tidy(x, size float64) float64 {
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

// Tolerance is the part of a quantity's size by which a plan may miss a rule.
const Tolerance = 1e-7

// Single rounds to the precision at which multipliers and quotes travel, with room for sums.
func Single(x float64) float32 {
	const largest = 1e30
	return float32(min(max(x, -largest), largest))
}

func Singles(xs []float64) []float32 {
	rounded := make([]float32, len(xs))
	for t, x := range xs {
		rounded[t] = Single(x)
	}
	return rounded
}

func Scaled(xs []float64, by float64) []float64 {
	xs = slices.Clone(xs)
	for t := range xs {
		xs[t] *= by
	}
	return xs
}

// Shown is x without the noise that sums of tidied quantities of that size gather. It is never below 0.
func Shown(x, size float64) float64 {
	// Three digits fewer than Tidy keeps.
	const coarser = 1e3
	return Tidy(x, coarser*size)
}

// InWholeUnits rounds the running total up, so that what is delivered always covers what is used.
func InWholeUnits(flow []float64) []float64 {
	whole, delivered := Cumulate(flow), 0.0
	for t, used := range whole {
		total := math.Ceil(Shown(used, used))
		whole[t], delivered = max(0, total-delivered), max(total, delivered)
	}
	return whole
}

// Widest finds the period in which two flows differ most. The gap is 0 if they are the Same.
func Widest(a, b []float64) (period int, gap float64) {
	if Same(a, b) {
		return 0, 0
	}
	for t := range a {
		if d := math.Abs(a[t] - b[t]); d > gap {
			period, gap = t, d
		}
	}
	return period, gap
}
