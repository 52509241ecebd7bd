package pipeline

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"parley/engine/internal/model"
	"parley/engine/pipeline/internal/line"
	"parley/engine/view"
)

func (d *desk) Words(seat model.Seat, placeholder string) []string {
	switch {
	case placeholder == "PERIOD":
		return periodNames(d.line)
	case placeholder == "PRODUCT" && seat.Role != model.Company:
		return productNames(d.line)
	}
	return nil
}

func (d *desk) Panels(seat model.Seat, screen view.Screen) []view.Panel {
	if d.Bids == nil {
		return nil
	}
	load := d.line.Load(d.Bids)
	switch screen {
	case view.Overview:
		return []view.Panel{d.chain(seat, load), d.useOfLine(seat, "The line, as bid", d.Bids)}
	case view.Bids:
		return d.bidPanels(seat, load)
	case view.Prices:
		return d.pricePanels(seat, load)
	case view.Plan:
		return d.planPanels(seat)
	}
	return nil
}

func periodNames(l *line.Line) []string {
	names := make([]string, l.Periods)
	for t := range names {
		names[t] = strconv.Itoa(t + 1)
	}
	return names
}

// overPeriods is a grid with a column for each period.
func overPeriods(l *line.Line, rows ...view.Row) *view.Grid {
	return &view.Grid{Corner: l.Period, Columns: periodNames(l), Rows: rows}
}

func row(l *line.Line, label string, cell func(period int) view.Cell) view.Row {
	cells := make([]view.Cell, l.Periods)
	for t := range cells {
		cells[t] = cell(t)
	}
	return view.Row{Label: label, Cells: cells}
}

// number is a cell in which 0 recedes.
func number(x float64, why string) view.Cell {
	cell := view.Cell{Text: view.Number(x), Why: why}
	if cell.Text == "0" {
		cell.Tone = view.Quiet
	}
	return cell
}

// typed is a value as a person would type it over: short, yet near enough to keep.
func typed(x float64) string {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 6, 64), 64)
	return model.Exact(short)
}

// chain links the suppliers of each product to its buyers.
func (d *desk) chain(seat model.Seat, load line.Load) view.Panel {
	chain := &view.Chain{}
	for p, product := range d.line.Products {
		supply, _ := d.line.Volume(p)
		if !d.concerns(seat, p) || supply == 0 {
			continue
		}
		link := view.Link{From: d.party(p, true), To: d.party(p, false), Label: product.Name, Text: "agreed"}
		periods := 0
		for t := range d.line.Periods {
			if excess := math.Abs(load.Excess(p, t)); excess > 0 {
				link.Apart, periods = link.Apart+excess, periods+1
			}
		}
		link.Why = fmt.Sprintf("%s of %s must pass. Supply and intake differ on %s, by %s in all.", view.Number(supply), product.Name, d.line.Span(periods), view.Number(link.Apart))
		if link.Apart > 0 {
			link.Text = view.Number(link.Apart) + " apart"
		}
		chain.Links = append(chain.Links, link)
	}
	return view.Panel{Title: "Who supplies whom", Chain: chain}
}

// party names one side of a product's trade.
func (d *desk) party(product int, suppliers bool) string {
	var names []string
	var one *line.Company
	for c, company := range d.line.Companies {
		if company.Supplier == suppliers && company.Totals[product] > 0 {
			names, one = append(names, company.Name), &d.line.Companies[c]
		}
	}
	if len(names) > 2 {
		return view.Count(len(names), side(one))
	}
	return view.List(names)
}

// useOfLine shows when each product would have the line. To a company, products that it does not move are one lane.
func (d *desk) useOfLine(seat model.Seat, title string, plan line.Plan) view.Panel {
	load, gantt := d.line.Load(plan), &view.Gantt{Unit: d.line.Period, Fault: "clash"}
	taken, clash := make([]float64, d.line.Periods), false
	for p, product := range d.line.Products {
		lane := view.Lane{Label: product.Name}
		for t := 0; t < d.line.Periods; {
			start, rival, volume := t, load.Rival(p, t), 0.0
			for ; t < d.line.Periods && load.Flow(p, t) > 0 && load.Rival(p, t) == rival; t++ {
				if volume += load.Flow(p, t); !d.concerns(seat, p) {
					taken[t] = 1
				}
			}
			if t == start {
				t++
				continue
			}
			span := view.Span{Label: d.line.Span(t - start), Start: float64(start + 1), End: float64(t + 1)}
			span.Why = fmt.Sprintf("%s of %s over %s from %s.", view.Number(volume), product.Name, d.line.Span(t-start), d.line.When(start))
			if rival {
				span.Label, span.Tone, span.Why, clash = "clash", view.Bad, span.Why+" Another product is bid then too, and the line carries only one.", true
			}
			lane.Spans = append(lane.Spans, span)
		}
		if d.concerns(seat, p) {
			gantt.Lanes = append(gantt.Lanes, lane)
		}
	}
	if runs := line.Runs(taken); runs != nil {
		lane := view.Lane{Label: "others"}
		for _, run := range runs {
			lane.Spans = append(lane.Spans, view.Span{Start: float64(run.Start + 1), End: float64(run.End + 1), Why: "A product that you do not move."})
		}
		gantt.Lanes = append(gantt.Lanes, lane)
	}
	panel := view.Panel{Title: title, Gantt: gantt}
	if clash {
		panel.Note = "The line carries one product at a time, so every clash must go."
	}
	return panel
}

func (d *desk) planPanels(seat model.Seat) []view.Panel {
	title, plan := "The best deal so far", d.best()
	switch {
	case d.Signed:
		title, plan = "The deal", d.Bids
	case plan == nil:
		title, plan = "The bids, no plan yet", d.Bids
	}
	panels := []view.Panel{d.useOfLine(seat, title+": use of the line", plan)}
	load, chart := d.line.Load(plan), &view.Chart{X: d.line.Period}
	for p, product := range d.line.Products {
		if !d.concerns(seat, p) {
			continue
		}
		grid := overPeriods(d.line)
		for c, company := range d.line.Companies {
			if company.Trades[p] && seat.Sees(c) {
				grid.Rows = append(grid.Rows, d.flowRow(c, p, plan))
			}
		}
		grid.Rows = append(grid.Rows, row(d.line, "in the line", func(t int) view.Cell {
			return number(load.Supply[p][t], fmt.Sprintf("The suppliers' flow, %s of the line's %s.", view.Percent(load.Supply[p][t]/product.Max), view.Number(product.Max)))
		}))
		panels = append(panels, view.Panel{Title: title + ": " + product.Name, Grid: grid})
		chart.Series = append(chart.Series, view.Series{Name: product.Name, Y: slices.Clone(load.Supply[p])})
	}
	return append(panels, view.Panel{Title: "Flow in the line", Chart: chart})
}

func (d *desk) flowRow(c, p int, plan line.Plan) view.Row {
	company := &d.line.Companies[c]
	verb := "takes"
	if company.Supplier {
		verb = "sends"
	}
	return row(d.line, company.Name+" "+verb, func(t int) view.Cell {
		flow := line.Cell{Product: p, Period: t, Value: plan[c][p][t]}
		cell := number(flow.Value, fmt.Sprintf("%s %s %s, of a total of %s.", company.Name, verb, d.line.Describe(flow), view.Number(company.Totals[p])))
		if cell.Pinned = line.Find(d.Holds[c], p, t) >= 0; cell.Pinned {
			cell.Why += " It has pinned this, and will sign no deal that differs."
		}
		return cell
	})
}
