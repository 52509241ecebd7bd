package model

import "math"

// Coarse keeps four binary digits, so that an amount does not spell out the cost rate behind it.
func Coarse(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	return math.Ldexp(math.Round(16*fraction)/16, exponent)
}
