package network

import (
	"slices"

	"parley/engine/network/internal/shop"
)

// outlook is the part of a company's problem that is still open on a day. Steps
// that are fixed leave the problem and hold their machines as outages do.
type outlook struct {
	shop.Problem
	fixed shop.Schedule
}

// started cuts a schedule down to the steps that began before a day.
func started(s shop.Schedule, now int) shop.Schedule {
	fixed := make(shop.Schedule, len(s))
	for i, steps := range s {
		k := 0
		for k < len(steps) && steps[k].Start < now {
			k++
		}
		fixed[i] = steps[:k]
	}
	return fixed
}

// outlook leaves out the orders that have not arrived, and tentative ones
// unless wanted says otherwise.
func (c *company) outlook(now int, fixed shop.Schedule, wanted func(order int) bool) *outlook {
	v := &outlook{Problem: shop.Problem{Squared: c.Squared, Orders: make([]shop.Order, len(c.Orders))}, fixed: fixed}
	for _, m := range c.Machines {
		v.Machines = append(v.Machines, shop.Machine{Count: m.Count})
	}
	takeOut := func(machine int, down shop.Outage) {
		if down.Until > now {
			v.Machines[machine].Down = append(v.Machines[machine].Down, down)
		}
	}
	for _, o := range c.Outages {
		if o.At <= now {
			takeOut(o.Machine, shop.Outage{From: o.At, Until: o.Until, Count: o.Count})
		}
	}
	for i := range c.Orders {
		o, steps := c.costed(i, now), fixed.Of(i)
		o.Release = max(o.Release, now)
		for k, step := range steps {
			option := c.option(i, k, steps)
			takeOut(option.Machine, shop.Outage{From: step.Start, Until: step.Start + option.Duration, Count: 1})
			o.Release, o.EarlyWeight = max(now, step.Start+option.Duration+o.Operations[k].Wait), 0
		}
		o.Operations = o.Operations[len(steps):]
		o.Skip = len(o.Operations) == 0 || c.Orders[i].Arrives > now || c.Orders[i].Tentative && !wanted(i)
		v.Orders[i] = o
	}
	return v
}

// begun reports whether an order's start is past changing.
func (v *outlook) begun(order int) bool { return len(v.fixed.Of(order)) > 0 }

// open is the part of a whole schedule that the outlook covers.
func (v *outlook) open(s shop.Schedule) shop.Schedule {
	rest := make(shop.Schedule, len(v.Orders))
	for i := range rest {
		rest[i] = v.rest(s, i)
	}
	return rest
}

// rest is an order's steps after those that are fixed.
func (v *outlook) rest(s shop.Schedule, order int) []shop.Step {
	steps := s.Of(order)
	return steps[min(len(steps), len(v.fixed.Of(order))):]
}

// whole joins the fixed steps and a schedule of the rest.
func (v *outlook) whole(rest shop.Schedule) shop.Schedule {
	s := make(shop.Schedule, len(v.Orders))
	for i := range s {
		if s[i] = rest[i]; v.begun(i) {
			s[i] = slices.Concat(v.fixed[i], rest[i])
		}
	}
	return s
}
