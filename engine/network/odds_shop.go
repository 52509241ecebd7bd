package network

import (
	"hash/fnv"
	"math"
	"slices"

	"parley/engine/network/internal/policy"
	"parley/engine/network/internal/shop"
)

// This file turns a company's data into the shop that package policy plans.

func oddsOf[T int | float64](odds policy.Odds[T], plain T) policy.Odds[T] {
	if odds == nil {
		return policy.Certain(plain)
	}
	return odds
}

// notBefore moves the odds of earlier days to a day.
func notBefore(days policy.Days, day int) policy.Days {
	days = slices.Clone(days)
	for i := range days {
		days[i].Value = max(days[i].Value, day)
	}
	return days
}

// shop is the company without links, with every tentative order left out. The
// events of the scenario file are known from the start.
func (c *company) shop(now int, done shop.Schedule) *policy.Shop {
	s := &policy.Shop{Squared: c.Squared, Now: now}
	for _, m := range c.Machines {
		s.Machines = append(s.Machines, shop.Machine{Count: m.Count})
	}
	for _, o := range c.Outages {
		s.Machines[o.Machine].Down = append(s.Machines[o.Machine].Down, shop.Outage{From: o.At, Until: o.Until, Count: o.Count})
	}
	for _, p := range c.Pools {
		s.Pools = append(s.Pools, policy.Pool{Stock: p.Stock, Until: p.Until, Holding: p.HoldingCost})
	}
	for i := range c.Orders {
		s.Orders = append(s.Orders, c.chancy(i))
		s.Orders[i].Done = done.Of(i)
	}
	return s
}

func (c *company) chancy(i int) policy.Order {
	o, key := &c.Orders[i], fnv.New64a()
	key.Write([]byte(c.fullName(i)))
	made := policy.Order{
		Key: key.Sum64(), Release: notBefore(oddsOf(o.ReleaseOdds, o.Release), o.Arrives), Weight: oddsOf(o.WeightOdds, o.LateWeight),
		EarlyWeight: o.EarlyWeight, MissPenalty: o.MissPenalty, Skip: o.Tentative,
	}
	for k, op := range o.Operations {
		made.Operations = append(made.Operations, policy.Operation{Wait: op.Wait})
		for j, option := range op.Options {
			made.Operations[k].Options = append(made.Operations[k].Options, policy.Option{Machine: option.Machine, Duration: oddsOf(o.durationOdds(k, j), option.Duration)})
		}
	}
	for _, t := range o.Takes {
		made.Takes = append(made.Takes, policy.Take{Pool: t.Pool, Count: t.Count})
	}
	if due := c.due(i, always); due != nil {
		if made.Due = policy.Certain(*due); due == o.Due {
			made.Due = oddsOf(o.DueOdds, *due)
		}
		made.IdealStart = int(math.Round(made.Due.Mean() - made.Lead()))
	}
	if o.IdealStart != nil {
		made.IdealStart = *o.IdealStart
	}
	return made
}

// plant is a shop with the links behind its inlets and outlets.
type plant struct {
	*policy.Shop
	inlets, outlets []*link
}

// plant joins the company's shop to the links that hold an award, and to all
// that it could supply.
func (c *company) plant(now int, done shop.Schedule, ls links, rs routes) *plant {
	p, index := &plant{Shop: c.shop(now, done)}, c.index()
	for k := range ls {
		l, r := &ls[k], rs[ls[k].Name]
		if i, ok := index[r.Source]; ok {
			p.Orders[i].Skip = c.Orders[i].Tentative && !l.Wanted
			p.Outlets, p.outlets = append(p.Outlets, policy.Outlet{Order: i, Transit: l.Transit, Price: r.Price}), append(p.outlets, l)
		}
		in := policy.Inlet{Order: -1, Pool: -1, Come: r.Come, Price: r.Price}
		if i, ok := index[l.Order]; ok {
			in.Order = i
		} else {
			in.Pool = slices.IndexFunc(c.Pools, func(pool rotable) bool { return c.Title+"/"+pool.Name == l.Order })
		}
		if l.Awarded && max(in.Order, in.Pool) >= 0 {
			p.Inlets, p.inlets = append(p.Inlets, in), append(p.inlets, l)
		}
	}
	return p
}

// settled is a copy of the company whose plain fields can be set to an outcome.
func (c *company) settled() *company {
	settled := c.clone()
	settled.Redates = nil
	for i := range settled.Orders {
		o := &settled.Orders[i]
		o.chances, o.Operations = chances{Takes: o.Takes}, slices.Clone(o.Operations)
		for k := range o.Operations {
			o.Operations[k].Options = slices.Clone(o.Operations[k].Options)
		}
		if o.Due, o.IdealStart = nil, new(int); c.due(i, always) != nil {
			o.Due = new(int)
		}
	}
	return settled
}

// settle makes a settled company the network without chance that an outcome
// turns out to be, so that the same rules can check and cost its schedule.
func (c *company) settle(s *policy.Shop, dice policy.Dice) {
	for i := range c.Orders {
		o, chancy := &c.Orders[i], &s.Orders[i]
		o.Release, o.LateWeight, *o.IdealStart = dice.Release(chancy), dice.Weight(chancy), chancy.IdealStart
		if o.Due != nil {
			*o.Due = dice.Due(chancy)
		}
		for k, op := range o.Operations {
			for j := range op.Options {
				op.Options[j].Duration = dice.Duration(chancy, k, j)
			}
		}
	}
}
