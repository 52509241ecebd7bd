package line

import (
	"math"
	"slices"
)

// Alternative is a schedule seen from one order: the day it starts, and what
// everything costs but that order's parts.
type Alternative struct {
	Start int
	Rest  float64
}

const (
	// retimeUpTo is the most orders for which each alternative is timed at its best.
	retimeUpTo = 15
	// alternativeReach is how many places an order is moved, unless later to wait for a day.
	alternativeReach = retimeUpTo
)

// Alternatives moves one order at a time within a schedule. It is not safe for
// concurrent use.
type Alternatives struct {
	p        *Problem
	starts   []int
	cost     float64
	sequence []int
	others   []int
	found    []Alternative

	trial                   *Problem // a copy in which the moved order's parts are free
	timer                   *Timer
	trialOrder, trialStarts []int
}

// NewAlternatives starts from a feasible schedule.
func NewAlternatives(p *Problem, starts []int) *Alternatives {
	a := &Alternatives{p: p, starts: starts, cost: p.Cost(starts), sequence: Sequence(starts, nil)}
	a.trial = &Problem{Orders: slices.Clone(p.Orders), fixed: p.fixed}
	a.timer, a.trialStarts = NewTimer(a.trial), make([]int, len(starts))
	return a
}

// Of lists feasible schedules in which order j waits for one of the days or runs
// a few places sooner or later, the others keeping their sequence. The first is
// the schedule as it stands. The list holds until the next call.
func (a *Alternatives) Of(j int, days []int) []Alternative {
	o := &a.p.Orders[j]
	a.found = append(a.found[:0], Alternative{Start: a.starts[j], Rest: a.cost - o.Price(a.starts[j])})
	if o.Fixed {
		return a.found
	}
	now := slices.Index(a.sequence, j)
	a.others = append(append(a.others[:0], a.sequence[:now]...), a.sequence[now+1:]...)
	for place := max(0, now-alternativeReach); place <= min(len(a.others), now+alternativeReach); place++ {
		a.try(j, now, place, o.Release())
	}
	for _, day := range days {
		if day <= o.Release() {
			continue
		}
		last, _ := slices.BinarySearchFunc(a.others, day, func(k, day int) int { return a.starts[k] - day })
		first := max(0, last-1, now-alternativeReach)
		if len(a.sequence) <= retimeUpTo {
			first, last = 0, len(a.others)
		}
		for place := first; place <= last; place++ {
			a.try(j, now, place, day)
		}
	}
	return a.found
}

// try runs j at a place among the others, no sooner than day.
func (a *Alternatives) try(j, now, place, day int) {
	var found Alternative
	if len(a.sequence) <= retimeUpTo {
		found = a.retime(j, place, day)
	} else {
		found = a.shift(j, now, place, day)
	}
	if !math.IsInf(found.Rest, 1) {
		a.found = append(a.found, found)
	}
}

func (a *Alternatives) retime(j, place, day int) Alternative {
	a.trial.Orders[j].Steps = []Step{{Day: day}}
	a.trialOrder = slices.Insert(append(a.trialOrder[:0], a.others...), place, j)
	rest := a.timer.Time(a.trialOrder, a.trialStarts)
	a.trial.Orders[j].Steps = a.p.Orders[j].Steps
	return Alternative{Start: a.trialStarts[j], Rest: rest}
}

// shift starts each of the others as soon as the line and its present parts allow.
func (a *Alternatives) shift(j, now, place, day int) Alternative {
	orders := a.p.Orders
	found := Alternative{Rest: a.cost - orders[j].Cost(a.starts[j])}
	first, free := min(now, place), 0
	if first > 0 {
		free = a.starts[a.others[first-1]] + orders[a.others[first-1]].Duration
	}
	for at := first; at <= len(a.others); at++ {
		if at == place {
			found.Start = max(free, day)
			found.Rest += orders[j].Lateness(found.Start)
			free = found.Start + orders[j].Duration
		}
		if at == len(a.others) {
			break
		}
		o, was := &orders[a.others[at]], a.starts[a.others[at]]
		start := free
		if start <= was {
			_, parts, _ := o.PriceHolds(was)
			start = max(start, parts)
		}
		if start == was && at >= max(now, place) {
			break
		}
		found.Rest += o.Cost(start) - o.Cost(was)
		if at >= place && found.Rest > a.cost { // dearer already, even with free parts
			return Alternative{Rest: math.Inf(1)}
		}
		free = start + o.Duration
	}
	return found
}
