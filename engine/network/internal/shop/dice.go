package shop

import (
	"math"
	"math/rand/v2"
)

// dice is a seeded generator whose calls inline into the searches.
type dice struct{ rand.PCG }

func newDice(seed, stream uint64) *dice {
	d := new(dice)
	d.Seed(seed, stream)
	return d
}

func (d *dice) below(n int) int { return int((d.Uint64() >> 32) * uint64(n) >> 32) }

// tolerance is how much worse a move may be and still pass the Metropolis test.
func (d *dice) tolerance(temperature float64) float64 {
	return temperature * exponentials[d.below(len(exponentials))]
}

// exponentials are quantiles of the exponential distribution, rounded so that
// they are the same on every processor.
var exponentials = func() (q [256]float64) {
	for i := range q {
		q[i] = math.Round(-4096*math.Log((float64(i)+0.5)/float64(len(q)))) / 4096
	}
	return q
}()

// cooling is the temperature after a share of a search that starts at heat.
func cooling(heat float64, done, moves int) float64 {
	left := 1 - float64(done)/float64(moves)
	return heat * (0.05 + 0.95*left*left)
}
