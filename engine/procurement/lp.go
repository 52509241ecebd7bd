package procurement

import (
	"fmt"
	"io"

	"parley/engine/internal/mip"
)

// maxExportedOrders keeps the model, which has a variable for each pair of orders, writable.
const maxExportedOrders = 1000

// WriteLP writes the manufacturer's problem at listed prices, with every bid:
// nothing is pruned, so another solver checks the pruning too.
func (p *problem) WriteLP(w io.Writer) error {
	orders := p.plant.orders
	if len(orders) > maxExportedOrders {
		return fmt.Errorf("the LP has a variable for each pair of orders; keep to %d orders or fewer, not %d", maxExportedOrders, len(orders))
	}
	m, horizon := mip.New(), p.horizon()
	named := func(v mip.Var, format string, args ...any) mip.Var {
		m.SetName(v, fmt.Sprintf(format, args...))
		return v
	}
	starts := make([]mip.Var, len(orders))
	for j, o := range orders {
		starts[j] = named(m.AddVar(0, horizon-float64(o.duration), 0), "start_%s", o.name)
		late := named(m.AddVar(0, mip.Inf, o.lateCost), "late_%s", o.name)
		m.SetRowName(m.AddGE(float64(o.duration-o.due), term(late, 1), term(starts[j], -1)), "due_"+o.name)
	}
	once, arrives := make([]mip.Row, len(p.plant.parts)), make([]mip.Row, len(p.plant.parts))
	for k, part := range p.plant.parts {
		order, component := p.plant.names(k)
		once[k], arrives[k] = m.AddEQ(1), m.AddGE(0, term(starts[part.order], 1))
		m.SetRowName(once[k], "once_"+order+"_"+component)
		m.SetRowName(arrives[k], "arrives_"+order+"_"+component)
	}
	numbers := p.plant.partNumbers()
	for _, c := range p.catalogues {
		for _, bid := range c.bids {
			buy := named(m.AddBinary(bid.price), "buy_%s_%s_%s_%d", bid.order, bid.component, c.name, bid.day)
			m.AddTerm(once[numbers[bid.partKey]], buy, 1)
			m.AddTerm(arrives[numbers[bid.partKey]], buy, -float64(bid.day))
		}
	}
	for j, a := range orders {
		for k, b := range orders[:j] {
			before := named(m.AddBinary(0), "%s_before_%s", a.name, b.name)
			m.AddGE(float64(a.duration)-horizon, term(starts[k], 1), term(starts[j], -1), term(before, -horizon))
			m.AddGE(float64(b.duration), term(starts[j], 1), term(starts[k], -1), term(before, horizon))
		}
	}
	return m.WriteLP(w, "procurement: prices paid plus lateness, at listed prices")
}

func term(v mip.Var, coef float64) mip.Term { return mip.Term{Var: v, Coef: coef} }

// horizon is a day by which some cheapest plan ends.
func (p *problem) horizon() float64 {
	day := 0
	for _, c := range p.catalogues {
		for _, bid := range c.bids {
			day = max(day, bid.day)
		}
	}
	for _, o := range p.plant.orders {
		day += o.duration
	}
	return float64(day)
}
