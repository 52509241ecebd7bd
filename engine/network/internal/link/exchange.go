package link

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"strconv"

	"parley/engine/network/internal/shop"
)

// Exchange is one step of a joint search. A supplier quotes for every day on
// which it could deliver, its own parts included. Its customer picks a source and
// a day, which sets the days that the source wants of its own suppliers. Each
// company's machine prices steepen meanwhile, until its machines are not overbooked.
// A search begins and ends within one round, so none of it is stored.
type Exchange struct {
	// Until, above 0, begins a search from the best deal, on the request's links.
	Until int `json:"until,omitempty"`
	// Share is how much of a pass the step is, and Rest for how many steps a source may wait to quote again.
	Share float64 `json:"share,omitempty"`
	Rest  int     `json:"rest,omitempty"`
	// Stiffness is by how much one more order on a machine raises its price. While
	// Softness is above 0, that is shared among the machines of a type.
	Stiffness float64 `json:"stiffness,omitempty"`
	Softness  float64 `json:"softness,omitempty"`
	// Reach is for how many days on either side of the last award a source quotes.
	Reach int `json:"reach,omitempty"`
	// Unit is the precision of the quotes.
	Unit float64 `json:"unit,omitempty"`
	// Keep has the company keep its machine prices for later rounds. Closing lets
	// only awards go on, and End makes the plan so far the trial.
	Keep    bool `json:"keep,omitempty"`
	Closing bool `json:"closing,omitempty"`
	End     bool `json:"end,omitempty"`
	Post
}

// Post is what passes between the ends of links in one step.
type Post struct {
	Quotes []Quote `json:"quotes,omitempty"`
	// Awards give the day by which a part is wanted, or tell its source that it has lost.
	Awards []Date `json:"awards,omitempty"`
}

// Reply is a company's answer to an Exchange.
type Reply struct {
	Post
	// Scale is the mean of its machine prices, and Over its overbooked machine time.
	Scale float64 `json:"scale,omitempty"`
	Over  int     `json:"over,omitempty"`
}

// Quote is what a part costs by the day on which it is to arrive.
type Quote struct {
	Link string  `json:"link"`
	Unit float64 `json:"unit"`
	// Corners are a day and a cost in Units, a later day and a lower cost, and so
	// on, with straight lines between. There are none if the part cannot be made.
	Corners numbers `json:"corners,omitempty"`
}

// numbers are read without reflection, since they are most of a joint search's messages.
type numbers []int64

func (ns *numbers) UnmarshalJSON(text []byte) error {
	list, listed := bytes.CutPrefix(text, []byte("["))
	list = bytes.TrimSpace(bytes.TrimSuffix(list, []byte("]")))
	if !listed || len(list) == 0 {
		return json.Unmarshal(text, (*[]int64)(ns))
	}
	*ns = make(numbers, 0, bytes.Count(list, []byte(","))+1)
	for word := range bytes.SplitSeq(list, []byte(",")) {
		n, err := strconv.ParseInt(string(bytes.TrimSpace(word)), 10, 64)
		if err != nil {
			return fmt.Errorf("a quote has whole numbers only: %w", err)
		}
		*ns = append(*ns, n)
	}
	return nil
}

// NewQuote rounds a curve to the fewest corners that keep within about a unit of it.
func NewQuote(name string, curve shop.Curve, unit float64) Quote {
	const dearest = 1 << 52
	q := Quote{Link: name, Unit: unit}
	units := func(i int) float64 { return min(math.Round(curve.Costs[i]/unit), dearest) }
	for from := 0; from < len(curve.Costs); {
		q.Corners = append(q.Corners, int64(curve.From+from), int64(units(from)))
		// The line may have any slope from low to high and still pass all the days so far.
		base, low, high, to := units(from), math.Inf(-1), math.Inf(1), from+1
		for next := to; next < len(curve.Costs); next++ {
			rise, run := units(next)-base, float64(next-from)
			if slope := rise / run; slope < low || slope > high {
				break
			}
			low, high, to = max(low, (rise-1)/run), min(high, (rise+1)/run), next
		}
		from = to
	}
	return q
}

// Sound reports whether a quote from another machine can be read.
func (q *Quote) Sound() bool {
	sound := len(q.Corners)%2 == 0 && 0 < q.Unit && q.Unit <= MaxPrice
	for k := 0; sound && k < len(q.Corners); k += 2 {
		sound = q.Corners[k] >= 0 && q.Corners[k] <= 4*MaxMachineDays && (k == 0 || q.Corners[k] > q.Corners[k-2])
	}
	return sound
}

// Curve spells a quote out up to a last day, times a factor.
func (q *Quote) Curve(last int, factor float64) shop.Curve {
	if len(q.Corners) == 0 {
		return shop.Curve{}
	}
	unit := q.Unit * factor
	curve := shop.Curve{From: int(q.Corners[0]), Costs: []float64{float64(q.Corners[1]) * unit}}
	for k := 2; k < len(q.Corners); k += 2 {
		days, base := q.Corners[k]-q.Corners[k-2], float64(q.Corners[k-1])
		slope := (float64(q.Corners[k+1]) - base) / float64(days)
		for day := int64(1); day <= days && curve.From+len(curve.Costs) <= last; day++ {
			curve.Costs = append(curve.Costs, (base+slope*float64(day))*unit)
		}
	}
	return curve
}
