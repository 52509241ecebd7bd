package lotsizing

import (
	"fmt"
	"io"

	"parley/engine/internal/mip"
)

// WriteLP writes the pooled problem in the paper's plain form (MP), whose
// variables a reader will recognise.
func (p *problem) WriteLP(w io.Writer) error {
	s, m := p.pool(), mip.New()
	lots, setups := make([][]mip.Var, len(s.items)), make([][]mip.Var, len(s.items))
	name := func(what, of string, t int) string { return fmt.Sprintf("%s_%s_%d", what, of, t+1) }
	for i, it := range s.items {
		for t := range s.periods {
			// No lot is larger than all that is still to be made.
			most := sum(s.latest[i][t:])
			lot, setup := m.AddVar(0, most, 0), m.AddBinary(it.setupCost)
			m.SetName(lot, name("lot", it.name, t))
			m.SetName(setup, name("setup", it.name, t))
			m.SetRowName(m.AddLE(0, lot.Times(1), setup.Times(-most)), name("needs_setup", it.name, t))
			lots[i], setups[i] = append(lots[i], lot), append(setups[i], setup)
		}
	}
	for i, it := range s.items {
		var before mip.Var
		for t, demand := range it.demand {
			stock := m.AddVar(0, mip.Inf, it.holdingCost)
			m.SetName(stock, name("stock", it.name, t))
			row := []mip.Term{stock.Times(-1)}
			if t == 0 {
				demand -= it.stock
			} else {
				row = append(row, before.Times(1))
			}
			if t >= it.leadTime {
				row = append(row, lots[i][t-it.leadTime].Times(1))
			}
			for _, u := range s.users[i] {
				row = append(row, lots[u.user][t].Times(-u.quantity))
			}
			m.SetRowName(m.AddEQ(demand, row...), name("balance", it.name, t))
			before = stock
		}
		// Only opening stock that nothing calls for may be left at the end.
		m.SetBounds(before, 0, s.spare[i][s.periods-1])
	}
	first := 0
	for _, c := range s.companies {
		for t, capacity := range c.capacity {
			var row []mip.Term
			for i, it := range c.items {
				row = append(row, lots[first+i][t].Times(it.unitTime), setups[first+i][t].Times(it.setupTime))
			}
			m.SetRowName(m.AddLE(capacity, row...), name("capacity", c.name, t))
		}
		first += len(c.items)
	}
	return m.WriteLP(w, "Multi-level capacitated lot sizing, all companies pooled.")
}
