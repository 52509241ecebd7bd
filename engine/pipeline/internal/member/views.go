package member

import (
	"fmt"
	"math"
	"slices"

	"parley/engine/pipeline/internal/line"
	"parley/engine/pipeline/internal/panel"
	"parley/engine/pipeline/internal/protocol"
	"parley/engine/view"
)

func (m *Member) Panels(screen view.Screen) []view.Panel {
	if m.Bid == nil || screen != view.Bids && screen != view.Plan {
		return nil
	}
	data := m.Data()
	var grids, charts []view.Panel
	for p, product := range data.Line.Products {
		if !data.company().Trades[p] {
			continue
		}
		title := data.Name() + ": " + product.Name
		if screen == view.Plan {
			grids = append(grids, view.Panel{Title: title + " wishes and costs", Grid: m.dataGrid(data, p), Why: "The company's own data, which nobody else sees. Changing it is announced, and takes the score out of any ranking."})
			continue
		}
		grids = append(grids, view.Panel{Title: fmt.Sprintf("%s, %s in all", title, view.Number(data.company().Totals[p])), Grid: m.bidGrid(data, p), Note: m.bidNote(), Why: whyBids})
		charts = append(charts, view.Panel{Title: title + ", wish against bid", Why: "Every unit between the two lines costs the company money.", Chart: &view.Chart{X: data.Line.Period, Series: []view.Series{
			{Name: "bid", Y: slices.Clone(m.Bid[p])}, {Name: "wish", Y: slices.Clone(data.Wants[p].Wish)},
		}}})
	}
	if screen == view.Plan {
		charts = append(charts, m.billBars(data))
	}
	return append(grids, charts...)
}

const whyBids = "The bid is what the company offers to move. Its planner weighs the cost of leaving the wish against the prices " +
	"and a penalty for each unit off the balance; nobody pays those two."

// bidNote says beforehand what becomes of a typed flow.
func (m *Member) bidNote() string {
	if !m.takesBids || m.Signed {
		return ""
	}
	return "Your planner bids afresh each round. What you type holds for one round; what you pin holds in the deal."
}

func (m *Member) bidGrid(data *Data, p int) *view.Grid {
	l, w := data.Line, &data.Wants[p]
	grid := panel.OverPeriods(l,
		panel.Row(l, "bid", func(t int) view.Cell { return m.bidCell(data, p, t) }),
		panel.Row(l, "wish", func(t int) view.Cell { return m.dataCell(KeyWish, p, t, w.Wish[t], wishWhy(w, t)) }),
		panel.Row(l, "to balance", func(t int) view.Cell { return m.gapCell(p, t) }))
	if m.Posted.Price != nil {
		role := "pays"
		if data.company().Supplier {
			role = "earns"
		}
		grid.Rows = append(grid.Rows, panel.Row(l, "price", func(t int) view.Cell {
			return panel.Number(m.Posted.Price[p][t], "The planner bids as if it "+role+" this on each unit. Prices only steer: they are no part of the cost.")
		}))
	}
	grid.Rows = append(grid.Rows, panel.Row(l, "cost", func(t int) view.Cell {
		b := w.Bill(m.Bid[p], t)
		return panel.Number(b.total(), fmt.Sprintf("%s for being %s off the wish, %s for using the line, and %s for changing the flow.",
			view.Number(b.Deviation), view.Number(math.Abs(m.Bid[p][t]-w.Wish[t])), view.Number(b.Usage), view.Number(b.Changes)))
	}))
	return grid
}

func wishWhy(w *Want, t int) string {
	return fmt.Sprintf("The flow that suits best. Each unit more or less costs %s.", view.Number(w.Deviation[t]))
}

func (m *Member) bidCell(data *Data, p, t int) view.Cell {
	cell := view.Cell{Text: view.Number(m.Bid[p][t]), Tone: view.Strong, Pinned: line.Find(m.Pins, p, t) >= 0, Why: m.bidWhy(data, p, t)}
	cell.Hinted = m.Posted.Hint != nil && *m.Posted.Hint == line.At(p, t)
	// A yardstick takes no bids.
	if m.takesBids {
		panel.Arm(data.Line, &cell, p, t, m.Bid[p][t], protocol.VerbBid)
		cell.Ban = panel.CellMove(data.Line, protocol.VerbPinBid, p, t) + " 0"
		if cell.Pinned && m.Bid[p][t] == 0 {
			cell.Ban = cell.Pin
		}
	}
	return cell
}

// bidWhy names what holds a flow where it is.
func (m *Member) bidWhy(data *Data, p, t int) string {
	l, w, flow := data.Line, &data.Wants[p], m.Bid[p]
	at := func(level float64) bool { return math.Abs(flow[t]-level) <= line.Dust }
	off := fmt.Sprintf("It is %s off the wish, at %s a unit.", view.Number(math.Abs(flow[t]-w.Wish[t])), view.Number(w.Deviation[t]))
	switch {
	case line.Find(m.Pins, p, t) >= 0:
		return "Pinned: every bid and any deal must keep this. " + off
	case line.Find(m.Edits, p, t) >= 0:
		return "Set by hand for the next round. " + off
	case at(w.Wish[t]):
		return fmt.Sprintf("Just as wished: nothing on offer is worth the %s a unit that moving it would cost.", view.Number(w.Deviation[t]))
	case flow[t] == 0:
		return m.idleWhy(l, p, t) + " " + off
	case m.Signed:
		return "As agreed. " + off
	case m.Posted.Penalty > 0 && at(m.Posted.Gap.At(p, t)):
		return fmt.Sprintf("This balances the others' bids, which spares a penalty of %s a unit. %s", view.Number(m.Posted.Penalty), off)
	case at(l.Products[p].Max) || at(l.Products[p].Min):
		return "At the line's limit, as this is a cheap place to meet the total at these prices. " + off
	case w.Change > 0 && (t > 0 && at(flow[t-1]) || t+1 < len(flow) && at(flow[t+1])):
		return fmt.Sprintf("Kept level with its neighbour, since a change costs %s. %s", view.Number(w.Change), off)
	}
	return "The total must be met, and at these prices this is a cheap place to do it. " + off
}

func (m *Member) idleWhy(l *line.Line, p, t int) string {
	for q := range m.Bid {
		if m.Bid[q][t] > 0 {
			return "The line is used for " + l.Products[q].Name + " then."
		}
		for back := 1; back <= min(l.Changeover, t); back++ {
			if m.Bid[q][t-back] > 0 {
				return fmt.Sprintf("A run has just ended, and a changeover takes %s.", l.Span(l.Changeover))
			}
		}
	}
	if !m.Posted.Timetable.Admits(p, t) {
		return "The timetable keeps this product out then."
	}
	return "A run here is not worth it at these prices."
}

func (m *Member) gapCell(p, t int) view.Cell {
	gap, bid := m.Posted.Gap.At(p, t), m.Bid[p][t]
	cell := view.Cell{Text: view.Number(gap), Tone: view.Bad}
	switch {
	case math.Abs(gap-bid) <= line.Dust:
		cell.Tone, cell.Why = view.Quiet, "The bid is just what the others' bids leave: supply meets intake."
	case gap < 0:
		cell.Why = fmt.Sprintf("Even with nothing from here, the others on this side bid %s more than the line can take then.", view.Number(-gap))
	default:
		cell.Why = fmt.Sprintf("Bidding %s would balance the others' last bids. The bid is %s away, at a penalty of %s a unit.",
			view.Number(gap), view.Number(math.Abs(gap-bid)), view.Number(m.Posted.Penalty))
	}
	return cell
}

func (m *Member) dataCell(key string, p, t int, value float64, why string) view.Cell {
	cell := panel.Number(value, why)
	cell.Edit, cell.Value = panel.CellMove(m.given.Line, protocol.VerbChange+" "+key, p, t), panel.Typed(value)
	return cell
}

func (m *Member) dataGrid(data *Data, p int) *view.Grid {
	l, w := data.Line, &data.Wants[p]
	return panel.OverPeriods(l,
		panel.Row(l, "wish", func(t int) view.Cell { return m.dataCell(KeyWish, p, t, w.Wish[t], wishWhy(w, t)) }),
		panel.Row(l, "a unit off", func(t int) view.Cell {
			return m.dataCell(KeyDeviation, p, t, w.Deviation[t], "deviation_cost: the cost of each unit above or below the wish.")
		}),
		panel.Row(l, "cost of use", func(t int) view.Cell {
			return m.dataCell(KeyUsage, p, t, w.Usage[t], fmt.Sprintf("usage_cost: the cost of any flow at all. A change of flow costs %s more.", view.Number(w.Change)))
		}))
}

func (m *Member) billBars(data *Data) view.Panel {
	b := data.bill(m.Bid)
	bar := func(label string, cost float64, why string) view.Bar {
		return view.Bar{Label: label, Value: cost, Text: view.Number(cost), Why: why}
	}
	return view.Panel{Title: data.Name() + "'s cost", Side: true, Why: "What the bid costs, by cause.", Bars: &view.Bars{Bars: []view.Bar{
		bar("off wish", b.Deviation, "What the bid costs for the units by which it is above or below the wish."),
		bar("line use", b.Usage, "What the bid costs for using the line at all, by the "+data.Line.Period+"."),
		bar("changes", b.Changes, "What the bid costs for starting, stopping and changing the flow."),
	}}}
}
