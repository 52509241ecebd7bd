package market

import (
	"math"
	"slices"

	"parley/engine/internal/mip"
	"parley/engine/internal/model"
)

// Deal is one confirmed offer from each party, with flows that balance.
type Deal []Offer

// Cost is the parties' total.
func (d Deal) Cost() float64 {
	total := 0.0
	for _, o := range d {
		total += o.Cost
	}
	return total
}

// Burdens are the offers' costs over planning alone.
func (t *Terms) Burdens(offers []Offer) []float64 {
	burdens := make([]float64, len(offers))
	for p, o := range offers {
		if over := o.Cost - t.Parties[p].Alone; over > 1e-9*math.Abs(o.Cost) {
			burdens[p] = over
		}
	}
	return burdens
}

// Tradeoff is a deal's cost and unfairness.
func (t *Terms) Tradeoff(d Deal) model.Tradeoff {
	return model.Tradeoff{Cost: d.Cost(), Unfairness: model.Unfairness(t.Burdens(d))}
}

// evennessWorth makes 0.1 less unfairness worth about 6% of the cost, at full fairness.
const evennessWorth = 0.6

// Score ranks deals, the lowest first.
func (t *Terms) Score(d model.Tradeoff) float64 {
	return d.Cost + evennessWorth*t.Fairness*d.Unfairness*math.Abs(d.Cost)
}

// unevenCharge is what the clearing charges for each unit by which a burden lies
// below the greatest. It stays under 1, so raising one burden and lowering none
// never pays, and evenness is never bought with waste.
func (e *Exchange) unevenCharge(terms *Terms) float64 {
	if e.Stage == Pricing || len(terms.Parties) < 2 {
		return 0
	}
	return 0.95 * terms.Fairness
}

// addEvenness adds a row for each party, in which its offers' burdens are to be
// entered: burden = greatest - below. It adds none when evenness is free.
func (e *Exchange) addEvenness(lp *mip.Model, terms *Terms) []mip.Row {
	charge := e.unevenCharge(terms)
	if charge == 0 {
		return nil
	}
	rows, greatest := make([]mip.Row, len(terms.Parties)), lp.AddVar(-mip.Inf, mip.Inf, 0)
	for p := range rows {
		below := lp.AddVar(0, mip.Inf, charge)
		rows[p] = lp.AddEQ(0, greatest.Times(-1), below.Times(1))
	}
	return rows
}

// charged is a deal's value in the clearing's terms.
func (e *Exchange) charged(terms *Terms, d Deal) float64 {
	burdens, value := terms.Burdens(d), d.Cost()
	for _, b := range burdens {
		value += e.unevenCharge(terms) * (slices.Max(burdens) - b)
	}
	return value
}

// Deals are the deals seen that no other beats on both cost and unfairness, cheapest first.
type Deals []Deal

// Add keeps d unless a known deal is as good on both counts, and reports whether it is now the best.
func (ds *Deals) Add(terms *Terms, d Deal) (best bool) {
	const most = 12
	covers := func(a, b Deal) bool {
		x, y := terms.Tradeoff(a), terms.Tradeoff(b)
		return x.Cost <= y.Cost+1e-9*math.Abs(y.Cost) && x.Unfairness <= y.Unfairness+1e-6
	}
	if slices.ContainsFunc(*ds, func(known Deal) bool { return covers(known, d) }) {
		return false
	}
	before := ds.Best(terms)
	kept := slices.DeleteFunc(*ds, func(known Deal) bool { return covers(d, known) })
	at := 0
	for at < len(kept) && kept[at].Cost() < d.Cost() {
		at++
	}
	best = before == nil || terms.Score(terms.Tradeoff(d)) < terms.Score(terms.Tradeoff(before))
	*ds = slices.Insert(kept, at, d)
	if len(*ds) > most {
		ds.thin(terms)
	}
	return best
}

// thin drops the deal that adds least evenness to its cheaper neighbour, but never the best or an end.
func (ds *Deals) thin(terms *Terms) {
	best, drop, least := ds.Chosen(terms), 0, math.Inf(1)
	for k := 1; k < len(*ds)-1; k++ {
		if gain := terms.Tradeoff((*ds)[k-1]).Unfairness - terms.Tradeoff((*ds)[k]).Unfairness; gain < least && k != best {
			drop, least = k, gain
		}
	}
	*ds = slices.Delete(*ds, drop, drop+1)
}

// Chosen is the place of the deal with the lowest Score.
func (ds Deals) Chosen(terms *Terms) int {
	best := 0
	for k, d := range ds {
		if terms.Score(terms.Tradeoff(d)) < terms.Score(terms.Tradeoff(ds[best])) {
			best = k
		}
	}
	return best
}

// Best is the deal with the lowest Score, or nil.
func (ds Deals) Best(terms *Terms) Deal {
	if len(ds) == 0 {
		return nil
	}
	return ds[ds.Chosen(terms)]
}

// Dials gives for each deal the least Fairness, in hundredths, at which it is chosen, or -1.
func (ds Deals) Dials(terms *Terms) []float64 {
	dials, dialled := slices.Repeat([]float64{-1}, len(ds)), *terms
	for step := 100; step >= 0 && len(ds) > 0; step-- {
		dialled.Fairness = float64(step) / 100
		dials[ds.Chosen(&dialled)] = dialled.Fairness
	}
	return dials
}

// Tradeoffs lists the deals for a plot.
func (ds Deals) Tradeoffs(terms *Terms) []model.Tradeoff {
	var points []model.Tradeoff
	for _, d := range ds {
		points = append(points, terms.Tradeoff(d))
	}
	return points
}
