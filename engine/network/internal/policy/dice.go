package policy

// Dice are one outcome: a face for every die of every order. A face depends
// only on the seed, the outcome and the order's Key, so that all policies and
// all companies meet the same outcomes.
type Dice struct {
	stream  uint64
	typical bool
}

// The two outcomes that are not samples.
const (
	// Actual is what happens as time passes.
	Actual = -1
	// Typical has every die at its median.
	Typical = -2
)

// Throw returns an outcome by its number.
func Throw(seed uint64, outcome int) Dice {
	return Dice{mix(mix(seed) + uint64(outcome)), outcome == Typical}
}

// mix is the finaliser of the SplitMix64 generator.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func face[T int | float64](d Dice, o *Order, die int, odds Odds[T]) T {
	u := 0.5
	if !d.typical && len(odds) > 1 {
		u = d.uniform(o.Key, die)
	}
	return odds.Quantile(u)
}

func (d Dice) uniform(key uint64, die int) float64 {
	return float64(mix(mix(d.stream^key)+uint64(die))>>11) / (1 << 53)
}

// Release is the day on which an order is released.
func (d Dice) Release(o *Order) int { return face(d, o, 0, o.Release) }

// Due is the due date of an order that has one.
func (d Dice) Due(o *Order) int { return face(d, o, 1, o.Due) }

// Weight is an order's late weight.
func (d Dice) Weight(o *Order) float64 { return face(d, o, 2, o.Weight) }

// Duration is how long an operation takes on one of its options.
func (d Dice) Duration(o *Order, operation, option int) int {
	return face(d, o, 3+operation, o.Operations[operation].Options[option].Duration)
}
