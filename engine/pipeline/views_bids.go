package pipeline

import (
	"fmt"
	"slices"

	"parley/engine/internal/model"
	"parley/engine/pipeline/internal/line"
	"parley/engine/view"
)

// bidPanels are the auctioneer's. A company's member shows it its own bid against the others' sum.
func (d *desk) bidPanels(seat model.Seat, load line.Load) []view.Panel {
	if seat.Role == model.Company {
		return nil
	}
	var grids, charts []view.Panel
	for p, product := range d.line.Products {
		grid := overPeriods(d.line)
		for _, suppliers := range []bool{true, false} {
			for c, company := range d.line.Companies {
				if company.Trades[p] && company.Supplier == suppliers {
					grid.Rows = append(grid.Rows, d.flowRow(c, p, d.Bids))
				}
			}
		}
		if d.rules.Method != methodCentral {
			grid.Rows = append(grid.Rows, d.imbalanceRow(load, p), d.targetRow(seat, load, p))
		}
		grids = append(grids, view.Panel{Title: "Bids for " + product.Name, Grid: grid, Note: d.crossNote(load, p)})
		charts = append(charts, view.Panel{Title: product.Name + ": supply against intake", Chart: &view.Chart{X: d.line.Period, Series: []view.Series{
			{Name: "supply", Y: slices.Clone(load.Supply[p])}, {Name: "intake", Y: slices.Clone(load.Intake[p])},
		}}})
	}
	return append(grids, charts...)
}

func (d *desk) imbalanceRow(load line.Load, p int) view.Row {
	return row(d.line, "imbalance", func(t int) view.Cell {
		cell := view.Cell{Text: view.Signed(load.Excess(p, t)), Tone: view.Bad}
		cell.Why = fmt.Sprintf("Suppliers offer %s and buyers ask %s; a plan needs the two equal.", view.Number(load.Supply[p][t]), view.Number(load.Intake[p][t]))
		switch {
		case load.Flow(p, t) > 0 && load.Rival(p, t):
			cell.Text, cell.Why = cell.Text+"×", cell.Why+" The × marks a clash: another product is bid then too."
		case load.Flow(p, t) > d.line.Products[p].Max+line.Dust:
			cell.Text, cell.Why = cell.Text+"×", fmt.Sprintf("%s The × marks more than the line's %s.", cell.Why, view.Number(d.line.Products[p].Max))
		case load.Excess(p, t) == 0:
			cell.Tone = view.Quiet
		}
		return cell
	})
}

// crossNote explains the imbalance row's ×, if it has one.
func (d *desk) crossNote(load line.Load, p int) string {
	for t := range d.line.Periods {
		if flow := load.Flow(p, t); flow > 0 && load.Rival(p, t) || flow > d.line.Products[p].Max+line.Dust {
			return "× more is bid than the line can carry at once"
		}
	}
	return ""
}

func (d *desk) targetRow(seat model.Seat, load line.Load, p int) view.Row {
	return row(d.line, "target", func(t int) view.Cell {
		cell := view.Cell{Text: "-", Tone: view.Quiet, Why: "No target: the bids find their own level. Set one to pull both sides to a flow, or 0 to keep this product out."}
		target := d.Targets.find(p, t)
		if target != nil {
			cell = view.Cell{Text: view.Number(target.Value), Tone: view.Strong, Pinned: target.Pinned, Why: "The auctioneer asks for " + d.line.Describe(target.Cell) + " in the next round."}
		} else if !d.Timetable.Admits(p, t) {
			cell.Text, cell.Why = "shut", "To break a deadlock, the timetable keeps this product out then."
		}
		if cell.Pinned {
			cell.Why = "The auctioneer requires " + d.line.Describe(target.Cell) + " of any deal."
		}
		if seat.Role == model.Auctioneer {
			arm(d.line, &cell, p, t, d.midway(load, p, t), verbTarget)
		}
		return cell
	})
}

// arm gives a cell the moves that set, pin and unpin it.
func arm(l *line.Line, cell *view.Cell, p, t int, value float64, verb string) {
	cell.Edit, cell.Value, cell.Pin = cellMove(l, verb, p, t), typed(value), cellMove(l, "pin "+verb, p, t)
	if cell.Pinned {
		cell.Pin = cellMove(l, "unpin "+verb, p, t)
	}
}

func (d *desk) pricePanels(seat model.Seat, load line.Load) []view.Panel {
	if d.rules.Method == methodCentral {
		return nil
	}
	var panels []view.Panel
	prices, imbalances := &view.Chart{X: d.line.Period}, &view.Chart{X: d.line.Period}
	for p, product := range d.line.Products {
		if !d.concerns(seat, p) {
			continue
		}
		grid, excess := overPeriods(d.line, d.imbalanceRow(load, p)), make([]float64, d.line.Periods)
		for t := range excess {
			excess[t] = load.Excess(p, t)
		}
		imbalances.Series = append(imbalances.Series, view.Series{Name: product.Name, Y: excess})
		if d.priced() {
			grid.Rows = append(grid.Rows, d.priceRows(seat, load, p)...)
			prices.Series = append(prices.Series, view.Series{Name: product.Name, Y: slices.Clone(d.Price[p])})
		}
		if seat.Role == model.Company && len(d.Targets) > 0 {
			grid.Rows = append(grid.Rows, d.targetRow(seat, load, p))
		}
		panels = append(panels, view.Panel{Title: product.Name, Grid: grid, Note: d.crossNote(load, p)})
	}
	panels = append(panels, view.Panel{Title: "Price by " + d.line.Period, Chart: prices}, view.Panel{Title: "Supply less intake, by " + d.line.Period, Chart: imbalances})
	if d.rules.Method == methodLagrangian {
		return panels
	}
	return append(panels, d.penaltyPanel(seat), view.Panel{Title: "Penalty by round", Side: true, Chart: &view.Chart{X: "round", Series: []view.Series{{Name: "penalty", Reading: readingPenalty}}}})
}

func (d *desk) priceRows(seat model.Seat, load line.Load, p int) []view.Row {
	rows := []view.Row{row(d.line, "price", func(t int) view.Cell {
		cell := number(d.Price[p][t], "Suppliers count this as earned on each unit, and buyers as paid. ")
		set, excess := d.SetPrices.find(p, t), load.Excess(p, t)
		switch {
		case set != nil:
			cell.Pinned, cell.Tone, cell.Why = set.Pinned, view.Strong, cell.Why+"The auctioneer has set it."
		case excess > 0:
			cell.Why += fmt.Sprintf("Supply is %s over, which pushes it down.", view.Number(excess))
		case excess < 0:
			cell.Why += fmt.Sprintf("Supply is %s short, which pushes it up.", view.Number(-excess))
		default:
			cell.Why += "The bids balance, so it rests."
		}
		if seat.Role == model.Auctioneer {
			arm(d.line, &cell, p, t, d.Price[p][t], verbPrice)
		}
		return cell
	})}
	if d.Toll != nil {
		rows = append(rows, row(d.line, "toll", func(t int) view.Cell {
			return number(d.Toll[p][t], fmt.Sprintf("Buyers count this on top of the price. It rises while both sides bid more than the line's %s.", view.Number(d.line.Products[p].Max)))
		}))
	}
	if d.Rents == nil {
		return rows
	}
	if seat.Role == model.Company {
		return append(rows, row(d.line, "your rent", func(t int) view.Cell {
			return number(d.Rents[seat.Company][p][t], "Your planner counts this for using the line at all then. It rises while you bid against another product.")
		}))
	}
	return append(rows, row(d.line, "line rent", func(t int) view.Cell {
		return number(d.rent(p, t), "What this product's companies count, together, for having the line then. It rises while products clash.")
	}))
}

func (d *desk) penaltyPanel(seat model.Seat) view.Panel {
	cell := view.Cell{Text: view.Number(d.Penalty), Why: "Each planner counts this for every unit by which its bid leaves the line unbalanced. A high penalty brings agreement sooner, but on a worse plan."}
	if seat.Role == model.Auctioneer {
		cell.Edit, cell.Value = verbPenalty, typed(d.Penalty)
	}
	return view.Panel{Title: "Penalty on imbalance", Side: true, Grid: &view.Grid{Columns: []string{""}, Rows: []view.Row{{Label: "a unit", Cells: []view.Cell{cell}}}}}
}
