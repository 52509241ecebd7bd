package line

import "math"

// Tolerance is the relative difference below which two costs count as equal.
// No tolerance is absolute, so the unit of money never changes a plan.
const Tolerance = 1e-10

// Cheaper says whether cost a is below cost b by more than rounding.
func Cheaper(a, b float64) bool { return a < b*(1-Tolerance) }

// Grain is the largest amount of which every schedule's cost is a multiple, or
// 0 if there is none worth using. A bound less than a grain below a plan's cost
// proves that plan the cheapest.
func (p *Problem) Grain() float64 {
	var amounts []float64
	for j := range p.Orders {
		amounts = append(amounts, p.Orders[j].LateCost)
		for _, s := range p.Orders[j].Steps {
			amounts = append(amounts, s.Price)
		}
	}
	return Grain(amounts)
}

// Grain is the greatest common divisor of amounts of money, which need not be
// whole numbers, or 0 if it is under a ten-millionth of the largest.
func Grain(amounts []float64) float64 {
	largest := 0.0
	for _, a := range amounts {
		largest = max(largest, a)
	}
	if largest == 0 {
		return 0
	}
	grain, noise := largest, largest*1e-7
	for _, a := range amounts {
		for a > noise {
			grain, a = a, math.Abs(math.Remainder(grain, a))
		}
		// Euclid's steps magnify rounding, so take the divisor afresh from an exact amount.
		grain = largest / math.Round(largest/grain)
	}
	for _, a := range amounts {
		if math.Abs(math.Remainder(a, grain)) > a*1e-13 {
			return 0
		}
	}
	return grain
}
