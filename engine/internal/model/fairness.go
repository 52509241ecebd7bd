package model

import "math"

// Shares returns each burden's part of the total (α in Ertogral and Wu), or
// nil when nobody has a burden.
func Shares(burdens []float64) []float64 {
	total := 0.0
	for _, b := range burdens {
		total += b
	}
	if total <= 0 {
		return nil
	}
	shares := make([]float64, len(burdens))
	for i, b := range burdens {
		shares[i] = b / total
	}
	return shares
}

// Unfairness is the total distance of the shares from equal ones (fos).
func Unfairness(burdens []float64) float64 {
	sum := 0.0
	for _, share := range Shares(burdens) {
		sum += math.Abs(share - 1/float64(len(burdens)))
	}
	return sum
}
