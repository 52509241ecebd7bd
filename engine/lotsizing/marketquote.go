package lotsizing

import (
	"math"
	"slices"
)

// quote is a supplier's side offers on one supply line: all that one customer
// takes of one part. For each period it says how the cost of the supplier's
// plan, purchases included, would change if only that period's flow were different.
type quote struct {
	Flow []float64 `json:"flow"`
	// None is for a flow of 0. More and Most are for the flow plus the steps of quoteSteps.
	None []float32 `json:"none"`
	More []float32 `json:"more"`
	Most []float32 `json:"most"`
}

// quoteSteps are in the line's average flows.
var quoteSteps = [2]float64{0.5, 2}

func (q *quote) fits(h horizon) bool {
	return q == nil || h.fits([][]float64{q.Flow}, 1) && len(q.None) == h.periods && len(q.More) == h.periods && len(q.Most) == h.periods
}

func (q *quote) mean() float64 { return sum(q.Flow) / float64(len(q.Flow)) }

// prices is what a little more costs in each period, a unit, over the cheapest period.
func (q *quote) prices() []float64 {
	prices, least := make([]float64, len(q.More)), slices.Min(q.More)
	if step := quoteSteps[0] * q.mean(); step > 0 {
		for t, cost := range q.More {
			prices[t] = float64(float32(float64(cost-least) / step))
		}
	}
	return prices
}

// reprice adds so much a unit to a period's offers.
func (q *quote) reprice(t int, by float64) {
	q.None[t] -= float32(by * q.Flow[t])
	q.More[t] += float32(by * quoteSteps[0] * q.mean())
	q.Most[t] += float32(by * quoteSteps[1] * q.mean())
}

// curve joins one period's offers by straight lines. The zero value is free.
type curve struct{ flow, knee, below, above, beyond, atKnee float64 }

func (q *quote) curve(t int, mean float64) curve {
	c := curve{flow: q.Flow[t], knee: q.Flow[t] + quoteSteps[0]*mean, atKnee: float64(q.More[t])}
	if c.flow > 0 {
		c.below = -float64(q.None[t]) / c.flow
	}
	c.above = c.atKnee / (quoteSteps[0] * mean)
	c.beyond = (float64(q.Most[t]) - c.atKnee) / ((quoteSteps[1] - quoteSteps[0]) * mean)
	return c
}

func (c *curve) at(flow float64) float64 {
	switch {
	case flow <= c.flow:
		return c.below * (flow - c.flow)
	case flow <= c.knee:
		return c.above * (flow - c.flow)
	}
	return c.atKnee + c.beyond*(flow-c.knee)
}

// lines gives, for each link, the first link with the same part and taker.
// Quotes are listed by link, and only that first one has one.
func lines(links []link) []int {
	first, seen := make([]int, len(links)), map[[2]string]int{}
	for l, k := range links {
		key := [2]string{k.part, k.taker}
		if _, known := seen[key]; !known {
			seen[key] = l
		}
		first[l] = seen[key]
	}
	return first
}

// hear takes the suppliers' quotes, by link, and draws the sketch with them.
func (k *sketch) hear(quotes []*quote) {
	s := k.shop
	k.curves = make([][]curve, s.periods)
	place := map[int]int{}
	for l, first := range lines(s.companies[0].links) {
		e := s.ends[l]
		if e.side != taker || quotes == nil || quotes[first] == nil || quotes[first].mean() == 0 {
			continue
		}
		if l == first {
			place[l] = len(place)
			mean := quotes[l].mean()
			for t := range k.curves {
				k.curves[t] = append(k.curves[t], quotes[l].curve(t, mean))
			}
		}
		k.items[e.item].buys = append(k.items[e.item].buys, use{place[first], e.quantity})
	}
	k.taken = make([]float64, len(place))
	for t, guide := range k.guide {
		for i := range guide {
			guide[i] = k.weight * k.rate[t][i]
			for _, b := range k.items[i].buys {
				guide[i] += b.quantity * k.curves[t][b.user].above
			}
		}
	}
	k.draw()
}

// quotes prices every line that the company supplies.
func (k *sketch) quotes() []*quote {
	s := k.shop
	quotes := make([]*quote, len(s.ends))
	for l, first := range lines(s.companies[0].links) {
		if s.ends[l].side != maker {
			continue
		}
		if l == first {
			quotes[l] = &quote{Flow: make([]float64, s.periods)}
		}
		for t, flow := range s.ends[l].required {
			quotes[first].Flow[t] += flow
		}
	}
	for l, q := range quotes {
		if q == nil {
			continue
		}
		i, mean := s.ends[l].item, q.mean()
		for t, flow := range q.Flow {
			q.None = append(q.None, k.whatIf(i, t, -flow))
			q.More = append(q.More, k.whatIf(i, t, quoteSteps[0]*mean))
			q.Most = append(q.Most, k.whatIf(i, t, quoteSteps[1]*mean))
		}
	}
	return quotes
}

// whatIf is the change in value if so much more of an item left in a period.
// The company may set up for it or, if it is less, put its setup off.
func (k *sketch) whatIf(i, t int, more float64) float32 {
	if more == 0 {
		return 0
	}
	was, made := k.drawn[t][i], max(0, t-k.items[i].leadTime)
	k.drawn[t][i] = max(0, was+more)
	_, change := k.vary(made, made)
	if flips := k.adjustment(i, made, more > 0); flips != nil {
		k.switchAll(flips)
		_, adjusted := k.vary(k.touched(flips))
		change = min(change, adjusted)
		k.switchAll(flips)
	}
	k.drawn[t][i] = was
	change -= k.weight * k.shop.items[i].holdingCost * float64(len(k.now)-t) * more
	return coarse(change)
}

// coarse keeps four binary digits, so that a quote does not spell out the cost rate behind it.
func coarse(x float64) float32 {
	fraction, exponent := math.Frexp(x)
	return single(math.Ldexp(math.Round(16*fraction)/16, exponent))
}

// adjustment is the setups to switch for more or less of an item in a period, or nil.
func (k *sketch) adjustment(i, t int, more bool) [][2]int {
	if more && !k.open[t][i] {
		return [][2]int{{t, i}}
	}
	for next := t + 1; !more && k.open[t][i] && next+k.items[i].leadTime < len(k.open) && !k.open[next][i]; next++ {
		if k.drawn[next+k.items[i].leadTime][i] > 0 {
			return [][2]int{{t, i}, {next, i}}
		}
	}
	return nil
}
