package network

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"parley/engine/internal/model"
	"parley/engine/view"
)

// This file holds the panels and words of a venture's mechanism, which show only
// what messages carried.

const nineInTen = 0.9

func (t *talks) Panels(seat model.Seat, screen view.Screen) []view.Panel {
	ls, steers := t.seen(seat), seat.Role == model.Auctioneer && t.rules.Method == coordinator
	switch {
	case screen == view.Overview && t.Signed && t.Now > t.Struck && seat.Role != model.Auctioneer:
		// While the days pass, the companies' diaries take the network's place.
		return t.estimatePanel(seat)
	case screen == view.Overview:
		return slices.Concat(t.estimatePanel(seat), t.chain(ls))
	case screen == view.Bids && len(ls) == 0:
		return []view.Panel{{Title: "Links", Note: "There is no link here, so no date to negotiate. Each round improves the machine prices, and with them the policies: see Plan."}}
	case screen == view.Plan && len(ls) == 0 && seat.Role == model.Auctioneer:
		return []view.Panel{{Title: "Plan", Note: "No part passes between companies, and each one's policies are its own. Play a company or the observer to see them."}}
	case len(ls) == 0:
	case screen == view.Bids && seat.Role != model.Company:
		return []view.Panel{t.bidBoard(ls, steers)}
	case screen == view.Prices && t.bargaining():
		return []view.Panel{t.dayPrices(ls), priceChart(ls)}
	case screen == view.Plan && seat.Role == model.Auctioneer:
		return []view.Panel{t.arrivals(ls)}
	}
	return nil
}

func (t *talks) estimatePanel(seat model.Seat) []view.Panel {
	if t.Estimate == nil || seat.Role == model.Company {
		return nil
	}
	note := fmt.Sprintf("When it was struck, the deal was expected to cost %s, give or take %s (95%% confidence, %d outcomes).",
		view.Number(sum(t.Best.Costs)), view.Number(t.Estimate.Margin), t.Estimate.Outcomes)
	switch now := view.Number(sum(t.Bids.Costs)); {
	case t.Finished:
		note += " It came to " + now + "."
	case t.Now > t.Struck:
		note += fmt.Sprintf(" On day %d it is expected to cost %s.", t.Now, now)
	}
	return []view.Panel{{Title: "Expected cost", Note: note}}
}

// label is a link's serial number, or else its source order.
func (r route) label(l *link) string {
	if len(l.Name) > len(r.Source) {
		return l.Name[len(r.Source)+1:]
	}
	return l.short()
}

// title is a link's shortest name that tells it from all others.
func (r route) title(l *link) string {
	if len(l.Name) > len(r.Source) {
		return l.Supplier + "/" + r.label(l)
	}
	return l.Name
}

func (r route) story(l *link) string {
	story := fmt.Sprintf("%s expects to have %s at %s on day %d, and by day %d nine times in ten.", l.Supplier, r.label(l), l.Customer, l.Promised, r.Come.By(nineInTen))
	if r.Pool {
		return story + " It goes into the pool " + l.Order + "."
	}
	return fmt.Sprintf("%s %s wants it on day %d.", story, l.Order, l.Requested)
}

func (t *talks) chain(ls links) []view.Panel {
	chain := &view.Chain{}
	for i := range ls {
		l, r := &ls[i], t.Routes[ls[i].Name]
		if !l.Wanted {
			continue
		}
		drawn := view.Link{From: l.Supplier, To: l.Customer, Label: r.label(l), Apart: float64(max(0, l.late())), Text: fmt.Sprintf("day %d for %d", l.Promised, l.Requested), Why: r.story(l)}
		if r.Token != nil {
			holder := l.Supplier
			if r.Token.ToCustomer {
				holder = l.Customer
			}
			drawn.Text += " · " + holder
			drawn.Why += fmt.Sprintf(" The token reaches %s in %s.", holder, view.Count(r.Token.Due-t.Age, "round"))
		}
		chain.Links = append(chain.Links, drawn)
	}
	if len(chain.Links) == 0 {
		return nil
	}
	return []view.Panel{{Title: t.titled("The network"), Chain: chain, Note: `"day 9 for 7": expected on day 9, wanted on day 7.`}}
}

// cells are a link's expected day, the day by which it mostly comes, and the day wanted.
func (r route) cells(l *link) (expected, mostly, wanted view.Cell) {
	expected, mostly, wanted = dayCell(l.Promised, r.story(l)), dayCell(r.Come.By(nineInTen), r.story(l)), dayCell(l.Requested, r.story(l))
	if expected.Pinned = l.PromiseHeld == pinned; expected.Pinned {
		expected.Why += " " + l.Supplier + " has pinned that day as its aim."
	}
	if wanted.Pinned = l.RequestHeld == pinned; wanted.Pinned {
		wanted.Why += " " + l.Customer + " has pinned that day."
	}
	switch {
	case !l.Wanted:
		mostly = l.gapCell()
	case l.late() > 0:
		expected.Tone = view.Bad
	}
	return expected, mostly, wanted
}

func (r route) priceCell(l *link, editable bool) view.Cell {
	cell := l.priceCell(editable)
	cell.Why = fmt.Sprintf("One more day on this part is expected to cost %s %s. Each day has its own price, %s on day %d; it steers %s and is never paid.",
		l.Customer, view.Number(l.Price), view.Number(r.Price.At(r.Come.Last())), r.Come.Last(), l.Supplier)
	if l.Price < 0 && cell.Value != "" {
		cell.Value = "0"
	}
	if l.Price < 0 {
		cell.Why = fmt.Sprintf("The pool expects to have stock to spare, so a day's delay saves it %s. The price steers %s and is never paid.", view.Number(-l.Price), l.Supplier)
	}
	return cell
}

func (t *talks) bidBoard(ls links, editable bool) view.Panel {
	grid := &view.Grid{Corner: "link", Columns: []string{"mean", "9/10", "wanted"}}
	rivalry := slices.ContainsFunc(ls, func(l link) bool { return l.Quote != nil })
	if t.bargaining() {
		grid.Columns = append(grid.Columns, "price", "target")
	}
	if rivalry {
		grid.Columns = append(grid.Columns, "quote")
	}
	for i := range ls {
		l, r := &ls[i], t.Routes[ls[i].Name]
		expected, mostly, wanted := r.cells(l)
		cells := []view.Cell{expected, mostly, wanted}
		if t.bargaining() {
			target := l.targetCell(editable)
			if l.TargetHeld == free {
				target.Text, target.Tone, target.Why = "-", view.Quiet, "The auctioneer has set no day, so the price alone steers the supplier."
			}
			cells = append(cells, r.priceCell(l, editable), target)
		}
		if rivalry {
			cells = append(cells, l.quoteCell())
		}
		grid.Rows = append(grid.Rows, view.Row{Label: r.title(l), Cells: cells})
	}
	return view.Panel{Title: t.titled("Delivery days"), Grid: grid, Note: "A part comes on its mean day on average, and by the next day shown nine times in ten."}
}

// dayPrices draws the dearest links' prices against the day.
func (t *talks) dayPrices(ls links) view.Panel {
	const lines = 4
	ls = slices.DeleteFunc(ls.bare(), func(l link) bool { return !l.Wanted })
	slices.SortStableFunc(ls, func(a, b link) int { return cmp.Compare(b.Price, a.Price) })
	ls = ls[:min(lines, len(ls))]
	last, chart := t.Now+1, &view.Chart{X: "day"}
	for _, l := range ls {
		last = max(last, t.Routes[l.Name].Come.Last())
	}
	for i := range ls {
		r := t.Routes[ls[i].Name]
		s := view.Series{Name: r.title(&ls[i])}
		for day := t.Now; day <= last; day += 1 + (last-t.Now)/maxDrawn {
			s.X, s.Y = append(s.X, float64(day)), append(s.Y, r.Price.At(day))
		}
		chart.Series = append(chart.Series, s)
	}
	return view.Panel{Title: "What each day without the part costs", Chart: chart}
}

// arrivals draws the days on which each part may come.
func (t *talks) arrivals(ls links) view.Panel {
	gantt := &view.Gantt{Unit: "day", Now: float64(t.Now)}
	for i := range ls {
		if l, r := &ls[i], t.Routes[ls[i].Name]; l.Wanted {
			from, to := r.Come.By(1-nineInTen), r.Come.By(nineInTen)
			span := view.Span{Label: strconv.Itoa(l.Promised), Start: float64(from), End: float64(to + 1), Why: r.story(l)}
			gantt.Lanes = append(gantt.Lanes, view.Lane{Label: r.title(l), Spans: []view.Span{span}})
		}
	}
	return view.Panel{Title: t.titled("When the parts come"), Gantt: gantt, Note: "Each bar spans eight outcomes in ten, and shows the mean day."}
}

func (t *talks) Explain(seat model.Seat) string {
	ls := t.seen(seat)
	var moved *link
	for i := range ls {
		if l := &ls[i]; slices.Contains(t.Switches, l.Name) {
			return fmt.Sprintf("%s now holds the part for %s. %s", l.Supplier, l.Order, t.progress(seat))
		} else if change := math.Abs(t.change(l)); change > 0 && (moved == nil || change > math.Abs(t.change(moved))) {
			moved = l
		}
	}
	switch l := latest(ls); {
	case t.Age == 0 && t.Now > 0:
		return fmt.Sprintf("Day %d: the talks reopen on what the dice have shown. Started work stays.", t.Now)
	case t.Age == 0 && l != nil:
		return fmt.Sprintf("The opening odds are in. Furthest apart is %s: expected on day %d, wanted on day %d.", t.Routes[l.Name].title(l), l.Promised, l.Requested)
	case t.Age == 0:
		return "The opening policies are in. Each round moves the prices behind them, and tries them on the same simulated outcomes."
	case t.practice() > 0 && (moved == nil || t.practice() == 1):
		return "The machine prices now stay, and dispatching is practised on fresh outcomes. " + t.progress(seat)
	case moved == nil:
		return "The machine prices moved, and the policies with them. " + t.progress(seat)
	}
	way := "rose"
	if t.change(moved) < 0 {
		way = "fell"
	}
	return fmt.Sprintf("%s is expected on day %d, and a day on it %s to %s. %s", t.Routes[moved.Name].title(moved), moved.Promised, way, view.Number(moved.Price), t.progress(seat))
}

func (t *talks) Decision(seat model.Seat) string {
	l := latest(t.seen(seat))
	if t.Age == 0 && t.Now > 0 {
		return "The talks have reopened: look at the plan before you go on."
	}
	if l == nil || t.rules.Method == central || seat.Role != model.Company && t.rules.Method != coordinator {
		return ""
	}
	switch name := t.Routes[l.Name].title(l); {
	case seat.Role != model.Company:
		return fmt.Sprintf("%s is expected %s: set its price or a target, or leave it to the bids.", name, l.standing())
	case l.Customer == t.pub.names[seat.Company]:
		return fmt.Sprintf("%s is expected %s: request a day, or leave it to the price?", name, l.standing())
	default:
		return fmt.Sprintf("%s wants %s %s sooner: promise a day, or follow the price?", l.Customer, t.Routes[l.Name].label(l), view.Count(l.late(), "day"))
	}
}
