package network

import (
	"context"
	"fmt"
	"io"
	"slices"
	"sort"

	"parley/engine/internal/mip"
	"parley/engine/network/internal/shop"
)

// maxExported is the most start variables that a solver could be expected to read.
const maxExported = 2_000_000

// exporter builds the time-indexed model: a binary for each operation, eligible
// machine and start day.
type exporter struct {
	*mip.Model
	*problem
	places  map[string]place
	horizon int
	// known is the cost of a plan, which no order's lateness need exceed.
	known float64
	// load[company][machine][day] lists the starts that hold the machine then.
	load [][][][]mip.Term
}

// WriteLP writes the pooled model with every event known from the start.
func (p *problem) WriteLP(w io.Writer) error {
	e := &exporter{Model: mip.New(), problem: p, places: p.places()}
	e.measure()
	starts := 0
	for _, c := range p.companies {
		e.load = append(e.load, make([][][]mip.Term, len(c.Machines)))
		for i, o := range c.Orders {
			for _, op := range o.Operations {
				starts += len(op.Options) * (e.lastEnd(c, i) - o.Release)
			}
		}
	}
	if starts > maxExported {
		return fmt.Errorf("the model would have about %d binary variables, and export stops at %d; use fewer orders or a larger unit of time", starts, maxExported)
	}
	for c, company := range p.companies {
		for i, o := range company.Orders {
			if !o.Tentative {
				made, _ := e.addOrder(place{c, i}, o.Arrives)
				e.SetRowName(e.AddEQ(1, made...), "made_"+company.fullName(i))
			}
		}
	}
	for c, company := range p.companies {
		for m, days := range e.load[c] {
			for day, terms := range days {
				if working := company.working(m, day); len(terms) > working {
					e.SetRowName(e.AddLE(float64(working), terms...), fmt.Sprintf("load_%s/%s_%d", company.Title, company.Machines[m].Name, day))
				}
			}
		}
	}
	return e.Model.WriteLP(w, "start_ORDER_K_MACHINE_DAY is 1 if the order's operation K starts on that machine type on that day.")
}

// measure finds a horizon that holds an optimal plan: once nothing holds work
// back, it could all be done in a row. A quick plan's cost shortens it by order.
func (e *exporter) measure() {
	held, work := 0, 0
	var ls links
	for _, c := range e.companies {
		for _, o := range c.Outages {
			held = max(held, o.Until)
		}
		for i, o := range c.Orders {
			if held = max(held, o.Release, o.Arrives); o.EarlyWeight > 0 {
				held = max(held, c.costed(i, always).IdealStart)
			}
			for _, op := range o.Operations {
				work += op.Wait + slowest(op)
			}
			for part, n := range o.Needs {
				work += n.Transit
				for _, source := range n.From {
					ls = append(ls, link{Name: source, Order: c.fullName(i), Part: part, Transit: n.Transit})
				}
			}
		}
	}
	e.horizon = held + work
	// The pool is taken on day 0 of a copy in which every event is already known.
	foreseen := &problem{}
	for _, c := range e.companies {
		foreseen.companies = append(foreseen.companies, c.clone())
	}
	for _, c := range foreseen.companies {
		for i := range c.Orders {
			c.Orders[i].Due = c.due(i, always)
			foreseen.release(e.places, &c.Orders[i], c.Orders[i].Arrives)
			c.Orders[i].Arrives = 0
		}
		c.Redates = nil
	}
	all := foreseen.pool(0, ls, nil)
	for c, company := range e.companies {
		for _, o := range company.Outages {
			if m := &all.Machines[all.firstMachine[c]+o.Machine]; o.At > 0 {
				m.Down = append(m.Down, shop.Outage{From: o.At, Until: o.Until, Count: o.Count})
			}
		}
	}
	s := shop.New(&all.Problem, nil, nil)
	polish(context.Background(), s, 0, 1.0/16, 0)
	e.known = s.Cost()
}

// release holds an order and its sources back until a day.
func (p *problem) release(places map[string]place, o *order, day int) {
	o.Release = max(o.Release, day)
	for _, source := range o.sources() {
		p.release(places, p.order(places[source]), day)
	}
}

func (e *exporter) lastEnd(c *company, order int) int {
	o := c.costed(order, always)
	return sort.Search(e.horizon, func(t int) bool { return o.EndCost(t+1, c.Squared) > e.known })
}

// addOrder adds an order with its sources. It returns a sum that is 1 if the
// order is made, and one that is its last end.
func (e *exporter) addOrder(at place, arrives int) (made, end []mip.Term) {
	var start []mip.Term
	c := e.companies[at.company]
	o, name, last := c.costed(at.order, always), c.fullName(at.order), e.lastEnd(c, at.order)
	head := max(o.Release, arrives)
	for k, op := range o.Operations {
		var chosen, starts, ends []mip.Term
		for _, option := range op.Options {
			for day := head; day+option.Duration <= last; day++ {
				cost := 0.0
				if k == 0 {
					cost += o.StartCost(day)
				}
				if k == len(o.Operations)-1 {
					cost += o.EndCost(day+option.Duration, c.Squared)
				}
				v := e.AddBinary(cost)
				e.SetName(v, fmt.Sprintf("start_%s_%d_%s_%d", name, k+1, c.Machines[option.Machine].Name, day))
				e.hold(at.company, option, day, v)
				chosen, starts = append(chosen, mip.Term{Var: v, Coef: 1}), append(starts, mip.Term{Var: v, Coef: float64(day)})
				ends = append(ends, mip.Term{Var: v, Coef: float64(day + option.Duration)})
			}
		}
		if k == 0 {
			made, start = chosen, starts
		} else {
			e.AddEQ(0, slices.Concat(chosen, times(-1, made))...)
			e.AddLE(0, slices.Concat(end, times(o.Operations[k-1].Wait, made), times(-1, starts))...)
		}
		head, end = head+shop.Lead(o.Operations[k:k+1]), ends
	}
	for _, n := range c.Orders[at.order].Needs {
		supplied, arrival := times(-1, made), slices.Concat(times(n.Transit, made), times(-1, start))
		for _, source := range n.From {
			sourceMade, sourceEnd := e.addOrder(e.places[source], arrives)
			supplied, arrival = append(supplied, sourceMade...), append(arrival, sourceEnd...)
		}
		e.AddEQ(0, supplied...)
		e.AddLE(0, arrival...)
	}
	return made, end
}

func (e *exporter) hold(company int, option shop.Option, start int, v mip.Var) {
	days := &e.load[company][option.Machine]
	for len(*days) < start+option.Duration {
		*days = append(*days, nil)
	}
	for day := start; day < start+option.Duration; day++ {
		(*days)[day] = append((*days)[day], mip.Term{Var: v, Coef: 1})
	}
}

func times(factor int, terms []mip.Term) []mip.Term {
	scaled := make([]mip.Term, len(terms))
	for i, t := range terms {
		scaled[i] = mip.Term{Var: t.Var, Coef: float64(factor) * t.Coef}
	}
	return scaled
}
