package engine

import (
	"slices"

	"parley/engine/internal/model"
	"parley/engine/view"
)

// addCommon adds the panels that every model has.
func (g *Game) addCommon(panels []view.Panel, seat model.Seat, screen view.Screen) []view.Panel {
	switch screen {
	case view.Overview:
		return slices.Concat(panels, g.costChart(seat), side(mismatchChart()), g.sideShares(), g.standing(seat))
	case view.Bids:
		return slices.Concat(panels, side(mismatchChart()), g.sideShares(), g.standing(seat))
	case view.Prices:
		return append(panels, g.parameterGrid(seat))
	case view.Fairness:
		return slices.Concat(g.fairnessPanels(seat), panels)
	}
	return panels
}

func side(panels ...view.Panel) []view.Panel {
	for i := range panels {
		panels[i].Side, panels[i].Note = true, ""
	}
	return panels
}

// sideShares is left out for a company on its own, which has nobody to share with.
func (g *Game) sideShares() []view.Panel {
	if len(g.state.Companies) < 2 {
		return nil
	}
	return side(g.shareBars()...)
}

func overRounds(title string, series ...view.Series) view.Panel {
	return view.Panel{Title: title, Chart: &view.Chart{X: "round", Series: series}}
}

func mismatchChart() view.Panel {
	return overRounds("Mismatch", view.Series{Name: "mismatch", Reading: readingMismatch})
}

func (g *Game) costChart(seat model.Seat) []view.Panel {
	switch {
	case seat.Role != model.Company:
		return []view.Panel{overRounds("Cost over the rounds",
			view.Series{Name: "as bid", Reading: readingCost},
			view.Series{Name: "best deal", Reading: readingBest},
			view.Series{Name: "bound", Reading: readingBound})}
	case g.traded():
		return nil
	}
	return []view.Panel{overRounds("Your cost over the rounds", view.Series{Name: "your cost", Reading: readingOwn(seat.Company)})}
}

// figure is a one-value row, or none if the value does not exist.
func figure(label string, value *float64, why string) []view.Row {
	if value == nil {
		return nil
	}
	return []view.Row{{Label: label, Cells: []view.Cell{{Text: view.Number(*value), Why: why}}}}
}

// standing is the small panel with the figures that a seat is playing for.
func (g *Game) standing(seat model.Seat) []view.Panel {
	var rows []view.Row
	title, dealt := "Costs", g.state.Report.Stop == model.Agreed
	switch r := g.state.Report; {
	case seat.Role != model.Company:
		current := figure("as bid", r.Cost, "What the current bids cost together. While they disagree they are no plan, and can cost less than any plan.")
		if dealt {
			current = figure("now", r.Cost, "What the deal costs everyone together, as they report it now.")
		}
		rows = slices.Concat(
			current,
			figure("best deal", r.Best, "The cheapest plan in hand: what closing now would get."),
			figure("bound", r.Bound, "Proven: no plan can cost less than this."),
			figure("fallback", g.whole().Fallback, "What the plan would cost without negotiating. The score is the saving against it."))
	case g.traded():
		return nil
	default:
		title = "Your cost"
		a := g.accounts()[seat.Company]
		current := figure("now", &a.Cost, "What your current plan costs you, prices and side payments aside.")
		if dealt {
			current = figure("deal", &a.Cost, "What the deal costs you as it was struck, side payments aside.")
		}
		rows = slices.Concat(
			current,
			figure("alone", &a.Alone, "What you would pay if you could plan for yourself. The rest is your burden."),
			figure("fallback", a.Fallback, "What you pay if there is no deal. Your score is the saving against it, plus your side payment."))
	}
	if len(rows) == 0 {
		return nil
	}
	return side(view.Panel{Title: title, Grid: &view.Grid{Columns: []string{""}, Rows: rows}})
}

func (g *Game) parameterGrid(seat model.Seat) view.Panel {
	grid := &view.Grid{Columns: []string{"value", "takes"}}
	for _, p := range g.scenario.def.Model.Parameters(g.method) {
		value := view.Cell{Text: g.state.Rules.Choice(p.Name), Why: sentence(p.Help)}
		if seat.Role == model.Auctioneer {
			value.Edit, value.Value = model.Line("set", p.Name), value.Text
		}
		grid.Rows = append(grid.Rows, view.Row{Label: p.Name, Cells: []view.Cell{value, {Text: p.Range(), Tone: view.Quiet, Why: value.Why}}})
	}
	return view.Panel{Title: "Parameters of " + g.method.Name, Grid: grid, Note: sentence(g.method.Summary)}
}
