package policy

import "math"

// Curve is a figure for each day: 0 before From, and its last value for ever
// after. It holds a link's prices, or the odds that a part has come by each day.
type Curve struct {
	From   int       `json:"from,omitempty"`
	Values []float32 `json:"values,omitempty"`
}

// From is the curve that steps up to a value on a day.
func From(day int, value float64) Curve { return NewCurve(day, []float64{value}) }

// NewCurve rounds the values for the days from one on, and drops those it need not hold.
func NewCurve(from int, values []float64) Curve {
	const most = 1e38
	c := Curve{From: from}
	for _, v := range values {
		if rounded := float32(max(-most, min(v, most))); rounded != 0 || c.Values != nil {
			c.Values = append(c.Values, rounded)
		} else {
			c.From++
		}
	}
	for n := len(c.Values); n > 1 && c.Values[n-1] == c.Values[n-2]; n-- {
		c.Values = c.Values[:n-1]
	}
	if c.Values == nil {
		return Curve{}
	}
	return c
}

// At is the figure for a day.
func (c Curve) At(day int) float64 {
	if day < c.From || len(c.Values) == 0 {
		return 0
	}
	return float64(c.Values[min(day-c.From, len(c.Values)-1)])
}

// Last is the day from which the curve is level.
func (c Curve) Last() int { return c.From + max(0, len(c.Values)-1) }

// Toward moves the curve a share of the way to another.
func (c Curve) Toward(other Curve, share float64) Curve {
	from := min(c.From, other.From)
	if len(c.Values) == 0 || len(other.Values) == 0 {
		from = max(c.From, other.From)
	}
	values := make([]float64, max(c.Last(), other.Last())-from+1)
	for i := range values {
		values[i] = (1-share)*c.At(from+i) + share*other.At(from+i)
	}
	return NewCurve(from, values)
}

// Times scales the curve.
func (c Curve) Times(factor float64) Curve { return Curve{}.Toward(c, factor) }

// Blurred cuts each figure to five binary digits, by 6% at most. It never rounds
// up, since a customer would then gain by waiting for ever, and spoil a bound.
func (c Curve) Blurred() Curve {
	values := make([]float64, len(c.Values))
	for i, v := range c.Values {
		fraction, exponent := math.Frexp(float64(v))
		values[i] = math.Ldexp(math.Trunc(32*fraction)/32, exponent)
	}
	return NewCurve(c.From, values)
}

// Until cuts the curve off, so that it is 0 from a day on.
func (c Curve) Until(day int) Curve {
	values := make([]float64, max(0, day-c.From)+1)
	for i := range len(values) - 1 {
		values[i] = c.At(c.From + i)
	}
	return NewCurve(c.From, values)
}

// The methods below read the curve as the odds of having come by each day.

// Trimmed drops the days at either end on which hardly anything comes.
func (c Curve) Trimmed() Curve {
	const rare = 1e-3
	var values []float64
	for _, v := range c.Values {
		if v > 1-rare {
			break
		}
		if v < rare {
			v = 0
		}
		values = append(values, float64(v))
	}
	return NewCurve(c.From, append(values, 1))
}

// Mean is the expected day.
func (c Curve) Mean() float64 {
	mean := float64(c.From)
	for day := c.From; day < c.Last(); day++ {
		mean += 1 - c.At(day)
	}
	return mean
}

// By is the first day by which the odds reach a level.
func (c Curve) By(odds float64) int {
	day := c.From
	for day < c.Last() && c.At(day) < odds {
		day++
	}
	return day
}

// Charge is what a part that comes with these odds pays for the days before it does.
func (c Curve) Charge(price Curve) float64 {
	charge := 0.0
	for day := price.From; day < c.Last(); day++ {
		charge += price.At(day) * (1 - c.At(day))
	}
	return charge
}

// Worth is the expected price of one more day.
func (c Curve) Worth(price Curve) float64 {
	worth := 0.0
	for day := c.From; day <= c.Last(); day++ {
		worth += price.At(day) * (c.At(day) - c.At(day-1))
	}
	return worth
}

// accrue adds to each sums[i] a multiple of the curve's total before day from+i.
func (c Curve) accrue(sums []float64, from int, factor float64) {
	if len(c.Values) == 0 {
		return
	}
	total := 0.0
	for day := c.From; day < from; day++ {
		total += c.At(day)
	}
	for i := range sums {
		sums[i] += factor * total
		total += c.At(from + i)
	}
}
