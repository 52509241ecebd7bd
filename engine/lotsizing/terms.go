package lotsizing

import (
	"math"

	"parley/engine/internal/mip"
)

// terms are what a company is told about one of its links. Each list has a
// value a period, or is absent.
type terms struct {
	// Penalty is the conflict price (λ) on each unit by which the flow misses Target.
	Target  []float64 `json:"target,omitempty"`
	Penalty []float64 `json:"penalty,omitempty"`
	// Price is paid by the taker to the maker for each unit.
	Price []float64 `json:"price,omitempty"`
	// Firm is the exact flow.
	Firm []float64 `json:"firm,omitempty"`
	// Ceiling limits what a taker has taken in all by each period whose Weight
	// is above 0. Weight also tells a company that cannot keep to its ceilings
	// or firm orders which of them to miss least.
	Ceiling []float64 `json:"ceiling,omitempty"`
	Weight  []float64 `json:"weight,omitempty"`
	// Fixed are single periods that someone else has pinned.
	Fixed []cell `json:"fixed,omitempty"`
}

// cell is a quantity in one period.
type cell struct {
	Period   int     `json:"period"`
	Quantity float64 `json:"quantity"`
}

// charges is what the terms' prices add to the cost of a flow.
func (t terms) charges(s side, flow []float64) float64 {
	total := 0.0
	for p, penalty := range t.Penalty {
		total += penalty * max(flow[p]-t.Target[p], t.Target[p]-flow[p])
	}
	for p, price := range t.Price {
		total += s.pays() * price * flow[p]
	}
	return total
}

// pays is 1 for the side that pays a price and -1 for the side that gets it.
func (s side) pays() float64 {
	if s == taker {
		return 1
	}
	return -1
}

func (f *formulation) addTerms(l int) {
	given, e := f.task.terms[l], f.shop.ends[l]
	for _, c := range given.Fixed {
		f.add(f.flow(l, c.Period)).equals(c.Quantity)
	}
	if e.side == taker {
		for t, quantity := range given.Firm {
			f.add(f.flow(l, t)).equals(quantity)
		}
		f.addCeilings(l)
	} else if f.task.yield && given.Firm != nil {
		f.addShortfalls(l)
	}
	for t, price := range given.Price {
		factor, v := f.flow(l, t)
		f.charge(f.task.thrift()*e.side.pays()*price*factor, v)
	}
	for t, penalty := range given.Penalty {
		if penalty > 0 && !f.task.firm(l) {
			f.addPenalty(l, t, f.task.thrift()*penalty, given.Target[t])
		}
	}
}

// addPenalty charges |flow − target| as twice the excess, less the difference.
func (f *formulation) addPenalty(l, t int, penalty, target float64) {
	factor, v := f.flow(l, t)
	excess := f.between(0, mip.Inf)
	f.add(1, excess).add(-factor, v)
	// A taker without a setup takes nothing, so the target counts only with
	// one. This makes the relaxation much tighter.
	if e := f.shop.ends[l]; e.side == taker {
		f.add(target, f.setups[e.item][t]).atLeast(0)
	} else {
		f.atLeast(-target)
	}
	f.charge(2*penalty, excess)
	f.charge(-penalty*factor, v)
	f.charge(penalty, constant(target))
}

// addCeilings keeps a taker under its ceilings or, if it yields, charges the excess.
func (f *formulation) addCeilings(l int) {
	given, e := f.task.terms[l], f.shop.ends[l]
	due := cumulate(e.required)
	total := due[len(due)-1]
	if total == 0 {
		return
	}
	for t, early := range f.early[e.item] {
		if f.task.yield {
			// Of equally good plans, the one that orders latest is easiest to supply.
			f.charge(0.01*e.quantity/total, early)
		}
		if given.Ceiling == nil || given.Weight[t] == 0 {
			continue
		}
		if f.task.yield {
			excess := f.between(0, mip.Inf)
			f.charge(given.Weight[t]/total, excess)
			f.add(-1, excess)
		}
		// Firm orders can call for more than a ceiling, and then the room is below 0.
		room := given.Ceiling[t] - due[t]
		f.add(e.quantity, early).atMost(math.Copysign(tidy(math.Abs(room), total), room))
	}
}

// addShortfalls charges a maker for how far it falls behind an order.
func (f *formulation) addShortfalls(l int) {
	given := f.task.terms[l]
	due, ordered := cumulate(f.shop.ends[l].required), cumulate(given.Firm)
	total := due[len(due)-1]
	for t, ahead := range f.ahead[l] {
		if !ahead.open {
			continue
		}
		weight := 1.0
		if given.Weight != nil {
			weight += given.Weight[t]
		}
		f.SetBounds(ahead.variable, 0, tidy(ordered[t]-due[t], total))
		f.charge(-weight/total, ahead)
	}
}

func (f *formulation) addHolds() {
	for _, h := range f.task.holds {
		f.add(f.held(h)).equals(h.Quantity)
	}
}

// held returns a hold's cell as factor·v.
func (f *formulation) held(h hold) (factor float64, v value) {
	if h.Lot {
		return 1, f.lots[h.Row][h.Period]
	}
	return f.flow(h.Row, h.Period)
}

// misfits reports whether the terms have a list of the wrong length or a period out of range.
func (h horizon) misfits(t terms) bool {
	for _, list := range [][]float64{t.Target, t.Penalty, t.Price, t.Firm, t.Ceiling, t.Weight} {
		if list != nil && len(list) != h.periods {
			return true
		}
	}
	for _, c := range t.Fixed {
		if c.Period < 0 || c.Period >= h.periods {
			return true
		}
	}
	return t.Penalty != nil && t.Target == nil || t.Ceiling != nil && t.Weight == nil
}
