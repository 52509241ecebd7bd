package pipeline

import (
	"slices"

	"parley/engine/pipeline/internal/line"
	"parley/engine/pipeline/internal/planner"
)

// public is what every seat knows: the line, who is on it, and their totals.
type public struct{ line *line.Line }

// private is one company's data. Its line holds that company alone.
type private struct {
	line     *line.Line
	briefing string
	wants    []want // by the line's products
}

// want is what a company would like of one product, and what other flows cost it.
type want struct {
	wish      []float64 // D in Nishi
	deviation []float64 // μ, a unit away from the wish
	usage     []float64 // d, a period with flow
	change    float64   // e, a period whose flow differs from the one before
}

// problem is a whole scenario.
type problem struct {
	public    *public
	companies []*private
}

func (d *private) company() *line.Company { return &d.line.Companies[0] }

// frame is the company's planning problem with its own costs and nothing else.
func (d *private) frame() *planner.Problem {
	frame := d.line.Frame(d.company().Totals)
	for p, w := range d.wants {
		frame.Products[p].Change = w.change
		for t := range w.wish {
			cell := &frame.Products[p].Cells[t]
			cell.Wish, cell.Deviation, cell.Fee = w.wish[t], w.deviation[t], w.usage[t]
		}
	}
	return frame
}

// bill is the cost of flows by its three causes.
type bill struct{ deviation, usage, changes float64 }

func (b bill) total() float64 { return b.deviation + b.usage + b.changes }

// cellBill is the cost of one period of one product's flow (equation 1 in Nishi).
func (w *want) cellBill(flow []float64, t int) bill {
	b := bill{deviation: w.deviation[t] * max(flow[t]-w.wish[t], w.wish[t]-flow[t])}
	if flow[t] > 0 {
		b.usage = w.usage[t]
	}
	if t > 0 && max(flow[t]-flow[t-1], flow[t-1]-flow[t]) > line.Dust {
		b.changes = w.change
	}
	return b
}

func (d *private) bill(flow line.Grid) bill {
	var sum bill
	for p := range d.wants {
		for t := range flow[p] {
			b := d.wants[p].cellBill(flow[p], t)
			sum = bill{sum.deviation + b.deviation, sum.usage + b.usage, sum.changes + b.changes}
		}
	}
	return sum
}

func (d *private) cost(flow line.Grid) float64 { return d.bill(flow).total() }

// The keys of a company's data that a move may change.
const (
	keyWish      = "wish"
	keyDeviation = "deviation_cost"
	keyUsage     = "usage_cost"
	keyChange    = "change_cost"
)

// revision is a change of a company's data during a game.
type revision struct {
	Key string `json:"key"`
	line.Cell
}

// everyPeriod stands for a revision's period when it applies to all.
const everyPeriod = -1

// revised returns the data with the revisions made, leaving d as it is.
func (d *private) revised(revisions []revision) *private {
	if len(revisions) == 0 {
		return d
	}
	next := &private{d.line, d.briefing, make([]want, len(d.wants))}
	for p, w := range d.wants {
		next.wants[p] = want{slices.Clone(w.wish), slices.Clone(w.deviation), slices.Clone(w.usage), w.change}
	}
	for _, r := range revisions {
		w := &next.wants[r.Product]
		var series []float64
		switch r.Key {
		case keyWish:
			series = w.wish
		case keyDeviation:
			series = w.deviation
		case keyUsage:
			series = w.usage
		case keyChange:
			w.change = r.Value
		}
		for t := range series {
			if r.Period == t || r.Period == everyPeriod {
				series[t] = r.Value
			}
		}
	}
	return next
}
