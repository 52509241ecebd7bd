// Package line is the manufacturer's problem once bids are pruned: one
// production line, and orders whose cost depends on their start day alone.
package line

import (
	"cmp"
	"math"
	"slices"
)

// Step is one surviving combination of bids: from Day on, all of an order's
// parts can be had for Price.
type Step struct {
	Day   int
	Price float64
}

// Order is a job for the line.
type Order struct {
	Duration int
	Due      int
	LateCost float64
	// Steps is never empty. Days rise and prices fall strictly (the paper's Property 1).
	Steps []Step
	// Fixed says that the order must start on the day of its only step.
	Fixed bool
}

// Release is the first day on which the order can start.
func (o *Order) Release() int { return o.Steps[0].Day }

// Cheapest is the last step, after which waiting saves nothing.
func (o *Order) Cheapest() Step { return o.Steps[len(o.Steps)-1] }

// Price is what the parts cost for a start on the given day: +Inf if the order
// cannot start then.
func (o *Order) Price(start int) float64 {
	if o.Fixed && start != o.Steps[0].Day {
		return math.Inf(1)
	}
	for k := len(o.Steps) - 1; k >= 0; k-- {
		if o.Steps[k].Day <= start {
			return o.Steps[k].Price
		}
	}
	return math.Inf(1)
}

// PriceHolds is the price for a start that the order can make, and the first
// and last starts with that same price.
func (o *Order) PriceHolds(start int) (price float64, first, last int) {
	k, last := len(o.Steps)-1, math.MaxInt
	for ; k > 0 && o.Steps[k].Day > start; k-- {
		last = o.Steps[k].Day - 1
	}
	if o.Fixed {
		last = start
	}
	return o.Steps[k].Price, o.Steps[k].Day, last
}

// DaysLate is by how much a start on the given day misses the due date.
func (o *Order) DaysLate(start int) int { return max(0, start+o.Duration-o.Due) }

// Lateness is the penalty for a start on the given day.
func (o *Order) Lateness(start int) float64 {
	// The conversion forbids a fused multiply-add, so every processor rounds alike.
	return float64(o.LateCost * float64(o.DaysLate(start)))
}

// Cost is price plus lateness for a start on the given day.
func (o *Order) Cost(start int) float64 { return o.Price(start) + o.Lateness(start) }

// Least is the order's lowest cost over the starts from first to last.
func (o *Order) Least(first, last int) float64 {
	least := o.Cost(first)
	for _, s := range o.Steps {
		if s.Day > first && s.Day <= last {
			least = min(least, s.Price+o.Lateness(s.Day))
		}
	}
	return least
}

// Fix returns the order held to one start, which must not precede its release.
func (o Order) Fix(start int) Order {
	o.Steps = []Step{{Day: start, Price: o.Price(start)}}
	o.Fixed = true
	return o
}

// Problem is a set of orders. Fixed ones must not overlap.
type Problem struct {
	Orders []Order
	fixed  []int // the fixed orders, by start
}

// New prepares the orders for solving.
func New(orders []Order) *Problem {
	p := &Problem{Orders: orders}
	for j := range orders {
		if orders[j].Fixed {
			p.fixed = append(p.fixed, j)
		}
	}
	slices.SortFunc(p.fixed, func(a, b int) int { return cmp.Compare(orders[a].Release(), orders[b].Release()) })
	return p
}

// FixedOrders lists the fixed orders by start. The caller must not change it.
func (p *Problem) FixedOrders() []int { return p.fixed }

// Cost totals a schedule, given as each order's start.
func (p *Problem) Cost(starts []int) float64 {
	total := 0.0
	for j := range p.Orders {
		total += p.Orders[j].Cost(starts[j])
	}
	return total
}

// Horizon is a day by which some cheapest schedule ends: once every order's
// last step has come, the line has no reason to stand idle.
func (p *Problem) Horizon() int {
	wait, work := 0, 0
	for j := range p.Orders {
		wait = max(wait, p.Orders[j].Cheapest().Day)
		work += p.Orders[j].Duration
	}
	return wait + work
}

// Uncrowded is the cost if every order had the line to itself, which is a lower bound.
func (p *Problem) Uncrowded() float64 {
	total := 0.0
	for j := range p.Orders {
		o := &p.Orders[j]
		total += o.Least(o.Release(), o.Cheapest().Day)
	}
	return total
}

// MeanDuration is the unit in which dispatch rules look ahead.
func (p *Problem) MeanDuration() float64 {
	work := 0
	for j := range p.Orders {
		work += p.Orders[j].Duration
	}
	return float64(work) / float64(len(p.Orders))
}

// Schedule is a start day for each order, with its cost.
type Schedule struct {
	Starts []int   `json:"starts"`
	Cost   float64 `json:"cost"`
}

// Keep copies in the given starts if they are the first or cheaper, and says whether it did.
func (s *Schedule) Keep(starts []int, cost float64) bool {
	if len(s.Starts) > 0 && !Cheaper(cost, s.Cost) {
		return false
	}
	s.Starts, s.Cost = append(s.Starts[:0], starts...), cost
	return true
}

// Clone returns a schedule that shares nothing with s.
func (s Schedule) Clone() Schedule { return Schedule{Starts: slices.Clone(s.Starts), Cost: s.Cost} }

// Sequence lists the orders by start, reusing into.
func Sequence(starts, into []int) []int {
	into = into[:0]
	for j := range starts {
		into = append(into, j)
	}
	slices.SortFunc(into, func(a, b int) int { return cmp.Or(cmp.Compare(starts[a], starts[b]), a-b) })
	return into
}
