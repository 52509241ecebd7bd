package paper

import (
	"math"

	"parley/engine/procurement/internal/line"
)

// Rule is how orders are sequenced once their parts are chosen.
type Rule string

// The rules. The paper names ATC, but its figures are nearer to those of WSPT.
const (
	ATC Rule = "atc"
	// WSPT, weighted shortest processing time, is ATC blind to due dates.
	WSPT Rule = "wspt"
)

// atc is the apparent tardiness cost rule of Vepsalainen and Morton (1987). An
// order's priority is late cost / duration × exp(−slack / (k × mean duration));
// its logarithm ranks alike and needs no exp.
type atc struct {
	dispatcher
	rule    Rule
	urgency []float64 // log of late cost / duration, relative to the greatest
	best    []int
}

func newATC(p *line.Problem, rule Rule) *atc {
	a := &atc{dispatcher: newDispatcher(p), rule: rule, best: make([]int, len(p.Orders))}
	greatest := math.SmallestNonzeroFloat64
	for j := range p.Orders {
		greatest = max(greatest, p.Orders[j].LateCost)
	}
	for j := range p.Orders {
		o := &p.Orders[j]
		a.urgency = append(a.urgency, math.Log(o.LateCost/greatest/float64(o.Duration)))
	}
	return a
}

// lateness dispatches a.releases with every look-ahead, leaves the best starts
// in a.best and returns their lateness.
func (a *atc) lateness() float64 {
	orders, least := a.p.Orders, math.Inf(1)
	tries, heed := lookAheads, 1.0
	if a.rule == WSPT {
		tries, heed = 1, 0
	}
	for k := 0; k < tries && least > 0; k++ {
		decay := heed / (lookAhead(k) * a.mean)
		a.run(func(j, day int) float64 {
			return a.urgency[j] - float64(decay*float64(max(0, orders[j].Due-orders[j].Duration-day)))
		})
		total := 0.0
		for j := range orders {
			total += orders[j].Lateness(a.starts[j])
		}
		if total < least {
			least = total
			copy(a.best, a.starts)
		}
	}
	return least
}

// Dispatch returns the starts that the rule gives, at its best look-ahead,
// to orders whose parts are all in on the given days.
func (r Rule) Dispatch(p *line.Problem, releases []int) []int {
	return r.DispatchAhead(p, releases, 1)
}

// DispatchAhead is Dispatch with every look-ahead that many times as long.
func (r Rule) DispatchAhead(p *line.Problem, releases []int, stretch float64) []int {
	a := newATC(p, r)
	a.mean *= stretch
	copy(a.releases, releases)
	a.lateness()
	return a.best
}
