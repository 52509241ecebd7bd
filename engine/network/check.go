package network

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"parley/engine/internal/model"
	"parley/engine/network/internal/shop"
)

// plan is a deal as it is published: the steps of each order that is made.
type plan struct {
	Orders map[string][]placed `json:"orders"`
}

type placed struct {
	Machine string `json:"machine"`
	Start   int    `json:"start"`
}

func (pl *plan) add(c *company, s shop.Schedule) {
	if pl.Orders == nil {
		pl.Orders = make(map[string][]placed)
	}
	for i, steps := range s {
		name := c.fullName(i)
		for k, step := range steps {
			pl.Orders[name] = append(pl.Orders[name], placed{c.Machines[c.option(i, k, steps).Machine].Name, step.Start})
		}
	}
}

// Infeasible finds no proof, because any order can be made if it may be late.
func (p *problem) Infeasible(context.Context) string { return "" }

func (p *problem) Current(members []model.Member) model.Problem { return current(members) }

func current(members []model.Member) *problem {
	p := &problem{}
	for _, m := range members {
		p.companies = append(p.companies, m.(*member).data())
	}
	return p
}

func (p *problem) Verify(_ model.Mechanism, members []model.Member) (model.Deal, error) {
	var schedules []shop.Schedule
	for _, m := range members {
		schedules = append(schedules, m.(*member).Live.Deal)
	}
	return current(members).deal(schedules)
}

// deal checks the companies' schedules together, and costs them.
func (p *problem) deal(schedules []shop.Schedule) (model.Deal, error) {
	var deal model.Deal
	var published plan
	places := p.places()
	for c, company := range p.companies {
		if err := company.check(schedules[c]); err != nil {
			return deal, err
		}
		published.add(company, schedules[c])
		deal.Costs = append(deal.Costs, company.cost(always, schedules[c]))
	}
	for c, company := range p.companies {
		for i, o := range company.Orders {
			if o.Tentative {
				continue
			}
			if err := p.checkSupply(places, schedules, place{c, i}, o.Arrives); err != nil {
				return deal, err
			}
		}
	}
	var err error
	deal.Plan, err = json.Marshal(published)
	return deal, err
}

// checkSupply checks that each part of an order that is made has one source,
// in time, and that nothing is made for an order that is not.
func (p *problem) checkSupply(places map[string]place, schedules []shop.Schedule, at place, arrives int) error {
	name, steps := p.companies[at.company].fullName(at.order), schedules[at.company].Of(at.order)
	if len(steps) > 0 && steps[0].Start < arrives {
		return fmt.Errorf("%s starts on day %d, before anyone has heard of it on day %d", name, steps[0].Start, arrives)
	}
	for _, n := range p.order(at).Needs {
		made := 0
		for _, source := range n.From {
			from := places[source]
			if err := p.checkSupply(places, schedules, from, arrives); err != nil {
				return err
			}
			supply := schedules[from.company].Of(from.order)
			if len(supply) == 0 {
				continue
			}
			if made++; len(steps) == 0 {
				return fmt.Errorf("%s is made for %s, which is not made", source, name)
			}
			if arrival := p.companies[from.company].end(from.order, supply) + n.Transit; arrival > steps[0].Start {
				return fmt.Errorf("%s starts on day %d, before %s arrives on day %d", name, steps[0].Start, source, arrival)
			}
		}
		if len(steps) > 0 && made != 1 {
			return fmt.Errorf("%s has %d suppliers for one part", name, made)
		}
	}
	return nil
}

// check tests a schedule against the company's own rules.
func (c *company) check(s shop.Schedule) error {
	if len(s) > len(c.Orders) {
		return fmt.Errorf("%s's schedule has orders that it does not have", c.Title)
	}
	for i, o := range c.Orders {
		steps, costed := s.Of(i), c.costed(i, always)
		if len(steps) == 0 && o.Tentative {
			continue
		}
		if !costed.Suits(steps) {
			return fmt.Errorf("%s is not made in full", c.fullName(i))
		}
		ready := costed.Release
		for k, step := range steps {
			if step.Start < ready {
				return fmt.Errorf("operation %d of %s starts on day %d, before it can on day %d", k+1, c.fullName(i), step.Start, ready)
			}
			ready = step.Start + c.option(i, k, steps).Duration + o.Operations[k].Wait
		}
	}
	for m, runs := range c.runs(s) {
		if day, over := c.overbooked(m, runs); over {
			return fmt.Errorf("%s's %s is overbooked on day %d", c.Title, c.Machines[m].Name, day)
		}
	}
	return nil
}

// run is one operation's time on a machine.
type run struct{ order, step, start, end int }

// runs lists a schedule's operations by machine type, in order of start.
func (c *company) runs(s shop.Schedule) [][]run {
	runs := make([][]run, len(c.Machines))
	for i, steps := range s {
		for k, step := range steps {
			o := c.option(i, k, steps)
			runs[o.Machine] = append(runs[o.Machine], run{i, k, step.Start, step.Start + o.Duration})
		}
	}
	for _, row := range runs {
		slices.SortStableFunc(row, func(a, b run) int { return a.start - b.start })
	}
	return runs
}

// overbooked finds an operation that starts with no machine free. An outage is
// known only from its first day, so that is the only way to break the rule:
// work that started before it may run on.
func (c *company) overbooked(machine int, runs []run) (day int, over bool) {
	var ends []int
	for _, r := range runs {
		ends = append(slices.DeleteFunc(ends, func(end int) bool { return end <= r.start }), r.end)
		if len(ends) > c.working(machine, r.start) {
			return r.start, true
		}
	}
	return 0, false
}

// working is how many machines of a type are not down on a day.
func (c *company) working(machine, day int) int {
	count := c.Machines[machine].Count
	for _, o := range c.Outages {
		if o.Machine == machine && o.At <= day && day < o.Until {
			count -= o.Count
		}
	}
	return max(0, count)
}
