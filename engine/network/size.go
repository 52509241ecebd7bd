package network

import (
	"fmt"

	"parley/engine/internal/doc"
	"parley/engine/network/internal/shop"
)

// The scheduler keeps a figure for each machine type and day, and for each
// operation of a chain and day. These limits hold both within memory.
const (
	maxMachineDays = 2_000_000
	maxChainDays   = 5_000_000
	maxTiers       = 100
)

func (p *problem) checkSize(tables []*doc.Table) {
	if company, err := p.tooLarge(); err != nil {
		tables[company].Problem("", "%v", err)
	}
}

// tooLarge refuses a network whose derived horizon is past the limits, and
// names the company that stretches it most.
func (p *problem) tooLarge() (company int, err error) {
	places := p.places()
	types, stretch, chain, operations := 0, 0, 0, 0
	for c, data := range p.companies {
		types += len(data.Machines)
		if days := data.stretch(); days > stretch {
			company, stretch = c, days
		}
		for i, o := range data.Orders {
			if o.Tentative {
				continue
			}
			days, count, tiers := p.measure(places, place{c, i}, 1)
			if tiers > maxTiers {
				return c, fmt.Errorf("the needs of %s run through more than %d tiers; shorten the chain", data.fullName(i), maxTiers)
			}
			chain, operations = max(chain, days), max(operations, count)
		}
	}
	if horizon := stretch + chain; horizon*types > maxMachineDays || horizon*operations > maxChainDays {
		most := min(maxMachineDays/types, maxChainDays/max(1, operations))
		return company, fmt.Errorf("the schedule could run to day %d, and a network of this size can have %d days at most; count time in a larger unit", horizon, most)
	}
	return 0, nil
}

// tooLong is the part of tooLarge that a company can check by itself.
func (c *company) tooLong() error {
	if days := c.stretch(); days*len(c.Machines) > maxMachineDays {
		return fmt.Errorf("the schedule could run to day %d, too long for %d machine types; count time in a larger unit", days, len(c.Machines))
	}
	return nil
}

// stretch is the last date that holds work back, plus the heaviest machine's load.
func (c *company) stretch() int {
	latest, load := 0, make([]int, len(c.Machines))
	for i, o := range c.Orders {
		latest = max(latest, o.Release, o.Arrives)
		if o.EarlyWeight > 0 {
			latest = max(latest, c.costed(i, 0).IdealStart, c.costed(i, always).IdealStart)
		}
		for _, op := range o.Operations {
			for _, option := range op.Options {
				load[option.Machine] += option.Duration
			}
		}
	}
	for _, o := range c.Outages {
		latest = max(latest, o.Until)
	}
	for _, r := range c.Redates {
		latest = max(latest, r.At)
	}
	heaviest := 0
	for m, work := range load {
		heaviest = max(heaviest, work/c.Machines[m].Count)
	}
	return latest + heaviest
}

// measure returns the longest path in days, the operations and the tiers of an
// order with all its sources.
func (p *problem) measure(places map[string]place, at place, tier int) (days, operations, tiers int) {
	o := p.order(at)
	if tiers = tier; tier > maxTiers {
		return 0, 0, tiers
	}
	for _, n := range o.Needs {
		for _, source := range n.From {
			d, count, t := p.measure(places, places[source], tier+1)
			days, operations, tiers = max(days, d+n.Transit), operations+count, max(tiers, t)
		}
	}
	for _, op := range o.Operations {
		days += slowest(op) + op.Wait
	}
	return days, operations + len(o.Operations), tiers
}

func slowest(op shop.Operation) int {
	days := 0
	for _, option := range op.Options {
		days = max(days, option.Duration)
	}
	return days
}
