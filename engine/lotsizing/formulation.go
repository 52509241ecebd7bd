package lotsizing

import "parley/engine/internal/mip"

// formulation is a shop's problem (MP in the paper) as a mixed-integer program.
//
// It is written in earliness: how far production has run ahead of the latest
// possible plan. That is the item's echelon stock, in which the (l,S)
// inequalities of cuts.go hold at every level of the bill of materials.
type formulation struct {
	program
	shop *shop
	task *task
	// lots, setups and early are by item and period.
	lots, setups, early [][]value
	// flows and ahead, the earliness of those flows, are by link that the shop supplies.
	flows, ahead [][]value
}

// freedom says what a neighbourhood may change of the task's starting plan.
type freedom struct {
	// lots is by item. setups is by item and period, and only where lots are free.
	lots   []bool
	setups [][]bool
}

// formulate writes the task. With a freedom, the rest stays as in from.
func (s *shop) formulate(k *task, from *plan, free *freedom) *formulation {
	f := &formulation{program: newProgram(), shop: s, task: k}
	f.broken = s.late != nil
	for i := range s.items {
		if free != nil && !free.lots[i] {
			f.keepItem(i, from.Lots[i])
		} else {
			f.addItem(i, from, free)
		}
	}
	f.flows, f.ahead = make([][]value, len(s.ends)), make([][]value, len(s.ends))
	for l, e := range s.ends {
		if e.side == maker {
			f.addSupply(l)
		}
	}
	f.addStocks()
	f.addCapacities()
	for i := range s.items {
		f.eachCost(i, func(rate float64, v value) { f.charge(k.thrift()*rate, v) })
	}
	for l := range k.terms {
		f.addTerms(l)
	}
	f.addHolds()
	return f
}

func (f *formulation) newItem() (lots, setups, early []value) {
	n := f.shop.periods
	values := make([]value, 3*n)
	lots, setups, early = values[:n], values[n:2*n], values[2*n:]
	f.lots, f.setups, f.early = append(f.lots, lots), append(f.setups, setups), append(f.early, early)
	return lots, setups, early
}

func (f *formulation) keepItem(i int, kept []float64) {
	lots, setups, early := f.newItem()
	ahead, total := 0.0, sum(kept)
	for t, lot := range kept {
		ahead += lot - f.shop.latest[i][t]
		lots[t], early[t] = constant(lot), constant(tidy(ahead, total))
		if lot > 0 {
			setups[t] = constant(1)
		}
	}
}

func (f *formulation) addItem(i int, from *plan, free *freedom) {
	s, it := f.shop, f.shop.items[i]
	lots, setups, early := f.newItem()
	remaining := make([]float64, s.periods+1)
	for t := s.periods - 1; t >= 0; t-- {
		remaining[t] = remaining[t+1] + s.latest[i][t]
	}
	for t := range s.periods {
		most := remaining[t]
		if !f.task.overtime {
			most = min(most, s.mostInOneLot(i, t))
		}
		switch {
		case most <= 0:
		case f.task.setups != nil:
			setups[t] = flag(f.task.setups[i][t])
		case free != nil && !free.setups[i][t]:
			setups[t] = flag(from.Lots[i][t] > 0)
		case it.setupCost == 0 && it.setupTime == 0:
			setups[t] = constant(1)
		default:
			setups[t] = f.binary()
		}
		if setups[t] != constant(0) {
			lots[t] = f.between(0, most)
		}
		if setups[t].open {
			f.add(1, lots[t]).add(-most, setups[t]).atMost(0)
		}
		early[t] = f.between(0, remaining[t+1])
		f.balance(lots, early, t, s.latest[i][t])
	}
}

func flag(on bool) value {
	if on {
		return constant(1)
	}
	return constant(0)
}

// mostInOneLot is what the company could make of the item with a period to itself.
func (s *shop) mostInOneLot(i, t int) float64 {
	it := s.items[i]
	room := s.companies[s.owner[i]].capacity[t] - it.setupTime
	switch {
	case room < 0:
		return 0
	case it.unitTime == 0:
		return sum(s.latest[i])
	}
	return room / it.unitTime
}

// balance makes earliness the running excess of the quantities over what is due.
func (f *formulation) balance(quantities, early []value, t int, due float64) {
	if t > 0 {
		f.add(1, early[t-1])
	}
	f.add(1, quantities[t]).add(-1, early[t]).equals(due)
}

// addSupply lets a link's flow run ahead of its requirement, unless it is firm.
func (f *formulation) addSupply(l int) {
	required := f.shop.ends[l].required
	flows, ahead := make([]value, len(required)), make([]value, len(required))
	f.flows[l], f.ahead[l] = flows, ahead
	remaining := 0.0
	for t := len(required) - 1; t >= 0; t-- {
		if f.task.firm(l) {
			flows[t] = constant(required[t])
			continue
		}
		ahead[t] = f.between(0, remaining)
		remaining += required[t]
		flows[t] = f.between(0, remaining)
	}
	for t, due := range required {
		f.balance(flows, ahead, t, due)
	}
}

// eachStock lists the terms whose sum is an item's stock at the end of a period.
func (f *formulation) eachStock(i, t int, term func(coefficient float64, v value)) {
	s := f.shop
	term(1, constant(s.spare[i][t]))
	if lead := s.items[i].leadTime; t >= lead {
		term(1, f.early[i][t-lead])
	}
	for _, u := range s.users[i] {
		term(-u.quantity, f.early[u.user][t])
	}
	for _, l := range s.supplies[i] {
		term(-1, f.ahead[l][t])
	}
}

// eachCost lists the terms whose sum is what an item costs its maker.
func (f *formulation) eachCost(i int, term func(rate float64, v value)) {
	it := f.shop.items[i]
	for t := range f.shop.periods {
		term(it.setupCost, f.setups[i][t])
		f.eachStock(i, t, func(coefficient float64, v value) { term(it.holdingCost*coefficient, v) })
	}
}

func (f *formulation) addStocks() {
	for i := range f.shop.items {
		for t := range f.shop.periods {
			drawnEarly := false
			f.eachStock(i, t, func(coefficient float64, v value) {
				drawnEarly = drawnEarly || coefficient < 0 && v != constant(0)
			})
			if drawnEarly {
				f.eachStock(i, t, func(coefficient float64, v value) { f.add(coefficient, v) })
				f.atLeast(0)
			}
		}
	}
}

func (f *formulation) addCapacities() {
	first := 0
	for _, co := range f.shop.companies {
		for t, capacity := range co.capacity {
			for i, it := range co.items {
				f.add(it.unitTime, f.lots[first+i][t]).add(it.setupTime, f.setups[first+i][t])
			}
			if f.task.overtime {
				extra := f.between(0, mip.Inf)
				f.charge(1, extra)
				f.add(-1, extra)
			}
			f.atMost(capacity)
		}
		first += len(co.items)
	}
}

// flow returns a link's flow in a period as factor·v.
func (f *formulation) flow(l, t int) (factor float64, v value) {
	if e := f.shop.ends[l]; e.side == taker {
		return e.quantity, f.lots[e.item][t]
	}
	return 1, f.flows[l][t]
}

// read turns a solution into a plan.
func (f *formulation) read(x []float64) *plan {
	s := f.shop
	p := &plan{Lots: table(len(s.items), s.periods), Flows: table(len(s.ends), s.periods)}
	for i, lots := range f.lots {
		total := sum(s.latest[i])
		for t, v := range lots {
			if lot := v.in(x); f.setups[i][t].in(x) > 0.5 && lot > 1e-9*min(total, s.mostInOneLot(i, t)) {
				p.Lots[i][t] = tidy(lot, total)
			}
		}
	}
	for l, e := range s.ends {
		total := sum(e.required)
		for t := range s.periods {
			if e.side == taker {
				p.Flows[l][t] = tidy(e.quantity*p.Lots[e.item][t], total)
			} else {
				p.Flows[l][t] = tidy(f.flows[l][t].in(x), total)
			}
		}
	}
	p.Cost = sum(s.costs(p))
	return p
}
