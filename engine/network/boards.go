package network

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"parley/engine/internal/model"
	"parley/engine/view"
)

// This file holds the mechanism's panels, which show only what messages carried.

func (n *negotiation) Panels(seat model.Seat, screen view.Screen) []view.Panel {
	ls := n.seen(seat)
	switch {
	case len(ls) == 0 && screen == view.Bids:
		return []view.Panel{{Title: "Links", Note: "There is no link here, so no date to negotiate. Each round is a longer search for a schedule: see Plan."}}
	case len(ls) == 0:
		return nil
	case screen == view.Overview:
		return []view.Panel{n.chain(ls)}
	case screen == view.Bids && seat.Role != model.Company:
		return []view.Panel{n.bidBoard(ls, seat.Role == model.Auctioneer && n.rules.Method == coordinator)}
	case screen == view.Prices && n.priced():
		return []view.Panel{n.priceBoard(ls, seat.Role == model.Auctioneer && n.rules.Method == coordinator), priceChart(ls)}
	case screen == view.Plan && n.Best != nil:
		return []view.Panel{n.dealBoard(seat)}
	}
	return nil
}

func (n *negotiation) priced() bool { return n.rules.Method == coordinator || n.rules.Method == tokens }

func (n *negotiation) titled(title string) string {
	if n.Now > 0 {
		return fmt.Sprintf("%s, as of day %d", title, n.Now)
	}
	return title
}

// short is a link's name without its supplier's.
func (l *link) short() string { return l.Name[len(l.Supplier)+1:] }

// labels name the links without their suppliers, to save room, if that tells them apart.
func (ls links) labels() []string {
	short := namesOf(ls, func(l link) string { return l.short() })
	if len(slices.Compact(slices.Sorted(slices.Values(short)))) < len(ls) {
		return ls.names()
	}
	return short
}

// standing says in a few words how the bids compare.
func (l *link) standing() string {
	switch late := l.late(); {
	case late > 0:
		return view.Count(late, "day") + " late"
	case late < 0:
		return view.Count(-late, "day") + " spare"
	}
	return "on time"
}

func (l *link) story() string {
	story := fmt.Sprintf("%s promises %s for day %d, and %s asks for it on day %d to start %s.", l.Supplier, l.short(), l.Promised, l.Customer, l.Requested, l.Order)
	if l.Contract != nil {
		story += fmt.Sprintf(" The contract says day %d.", *l.Contract)
	}
	return story
}

// holder is the company that has a link's token or is about to get it, or "".
func (n *negotiation) holder(name string) (company, why string) {
	i := slices.IndexFunc(n.Post, func(e envelope) bool { return e.Token.Name == name })
	if i < 0 {
		return "", ""
	}
	e := &n.Post[i]
	return e.holder(), fmt.Sprintf("Only %s may move this price next. The token reaches it in %s.", e.holder(), view.Count(e.Due-n.Age, "round"))
}

func (n *negotiation) chain(ls links) view.Panel {
	chain := &view.Chain{}
	for i := range ls {
		l := &ls[i]
		if !l.Wanted {
			continue
		}
		drawn := view.Link{
			From: l.Supplier, To: l.Customer, Label: l.short(), Apart: float64(max(0, l.late())),
			Text: fmt.Sprintf("day %d for %d", l.Promised, l.Requested), Why: l.story(),
		}
		if holder, why := n.holder(l.Name); holder != "" {
			drawn.Text, drawn.Why = drawn.Text+" · "+holder, drawn.Why+" "+why
		}
		chain.Links = append(chain.Links, drawn)
	}
	if len(chain.Links) == 0 {
		return view.Panel{Title: n.titled("The network"), Note: "Rivals hold the awards for all your parts. A lower quote wins one back: see Bids."}
	}
	note := "The day promised, for the day requested."
	if len(n.Post) > 0 {
		note += " Then who holds the token."
	}
	if n.Next > 0 {
		note += " Events are still to come, and the fallback counts them already."
	}
	return view.Panel{Title: n.titled("The network"), Chain: chain, Note: note}
}

func dayCell(day int, why string) view.Cell { return view.Cell{Text: strconv.Itoa(day), Why: why} }

// gapCell compares a link's bids, or says that it has lost.
func (l *link) gapCell() view.Cell {
	switch {
	case !l.Wanted:
		return view.Cell{Text: "lost", Tone: view.Quiet, Why: "This order is not made: a rival holds the award for it, or for the order that it feeds."}
	case l.late() > 0:
		return view.Cell{Text: strconv.Itoa(l.late()), Tone: view.Bad, Why: "The part would come " + l.standing() + ". " + l.story()}
	}
	return view.Cell{Text: "no", Tone: view.Good, Why: "The part comes in time. " + l.story()}
}

func (l *link) quoteCell() view.Cell {
	if l.Quote == nil {
		return view.Cell{Text: "-", Tone: view.Quiet, Why: "No quote has been given. Quotes are asked for only where rivals compete for a part."}
	}
	return view.Cell{Text: view.Number(*l.Quote), Why: fmt.Sprintf(
		"When last asked, making %s added %s to %s's cost, its price for lateness included. The lowest quote tends to win the part.", l.short(), view.Number(*l.Quote), l.Supplier)}
}

func (l *link) promiseCell() view.Cell {
	if l.Promised == 0 {
		return view.Cell{Text: "-", Tone: view.Quiet, Why: l.Supplier + " has not bid for this part."}
	}
	cell := dayCell(l.Promised, fmt.Sprintf("The day on which %s would have %s at %s, %s in transit included.", l.Supplier, l.short(), l.Customer, view.Count(l.Transit, "day")))
	if cell.Pinned = l.PromiseHeld == pinned; cell.Pinned {
		cell.Why += " " + l.Supplier + " has pinned it."
	}
	return cell
}

func (l *link) requestCell() view.Cell {
	cell := dayCell(l.Requested, fmt.Sprintf("The day on which %s would start %s, and so needs the part.", l.Customer, l.Order))
	if cell.Pinned = l.RequestHeld == pinned; cell.Pinned {
		cell.Why += " " + l.Customer + " has pinned it."
	}
	return cell
}

func (l *link) targetCell(editable bool) view.Cell {
	cell := view.Cell{Text: view.Number(l.Target), Why: "Midway between the last bids. The price is charged at this day, more steeply on the wrong side of it and less on the right side."}
	if l.TargetHeld != free {
		cell.Why = "The auctioneer has set this day: the supplier must deliver by it, and the customer waits until it."
	}
	return armed(cell, editable, "target", l.Name, strconv.Itoa(int(l.Target)), l.TargetHeld)
}

func (l *link) priceCell(editable bool) view.Cell {
	cell := view.Cell{Text: view.Number(l.Price), Why: fmt.Sprintf(
		"A day on this part is worth %s: %s is charged that for each day it takes, and %s earns it for each day it waits. It steers plans and is never paid.",
		view.Number(l.Price), l.Supplier, l.Customer)}
	return armed(cell, editable, "price", l.Name, view.Number(l.Price), l.PriceHeld)
}

// armed marks a pinned cell, and gives it its moves if the seat has them.
func armed(cell view.Cell, editable bool, verb, name, value string, held hold) view.Cell {
	if cell.Pinned = held == pinned; !editable {
		return cell
	}
	cell.Edit, cell.Value, cell.Pin = model.Line(verb, name), value, model.Line("pin "+verb, name)
	if cell.Pinned {
		cell.Edit, cell.Pin = cell.Pin, model.Line("unpin "+verb, name)
	}
	return cell
}

func (n *negotiation) bidBoard(ls links, editable bool) view.Panel {
	grid := &view.Grid{Corner: "link", Columns: []string{"promise", "request", "late"}}
	labels, rivalry := ls.labels(), slices.ContainsFunc(ls, func(l link) bool { return l.Quote != nil })
	if n.priced() {
		grid.Columns = append(grid.Columns, "target", "price")
	}
	if rivalry {
		grid.Columns = append(grid.Columns, "quote")
	}
	if len(n.Post) > 0 {
		grid.Columns = append(grid.Columns, "token")
	}
	for i := range ls {
		l := &ls[i]
		cells := []view.Cell{l.promiseCell(), l.requestCell(), l.gapCell()}
		if n.priced() {
			cells = append(cells, l.targetCell(editable), l.priceCell(editable))
		}
		if rivalry {
			cells = append(cells, l.quoteCell())
		}
		if holder, why := n.holder(l.Name); holder != "" {
			cells = append(cells, view.Cell{Text: holder, Why: why})
		}
		grid.Rows = append(grid.Rows, view.Row{Label: labels[i], Cells: cells})
	}
	return view.Panel{Title: n.titled("Delivery days"), Grid: grid, Note: "A part is late if promised after its request."}
}

func (n *negotiation) priceBoard(ls links, editable bool) view.Panel {
	grid := &view.Grid{Corner: "link", Columns: []string{"a day is worth", "moved", "late"}}
	for i := range ls {
		l := &ls[i]
		if !l.Wanted {
			continue
		}
		moved := view.Cell{Text: "0", Tone: view.Quiet, Why: "The price did not move in the last round."}
		if change := n.change(l); change != 0 {
			moved = view.Cell{Text: view.Signed(change), Why: "A price rises while the part is late and falls while it has days to spare. This one's bids are " + l.standing() + "."}
		}
		grid.Rows = append(grid.Rows, view.Row{Label: l.Name, Cells: []view.Cell{l.priceCell(editable), moved, l.gapCell()}})
	}
	if len(grid.Rows) == 0 {
		return view.Panel{Title: "Link prices", Note: "You hold no award, so no price steers you."}
	}
	return view.Panel{Title: "Link prices", Grid: grid}
}

// change is how far a link's price moved in the last round.
func (n *negotiation) change(l *link) float64 {
	for _, m := range n.Moves {
		if m.Link == l.Name {
			return l.Price - m.From
		}
	}
	return 0
}

// priceChart draws the dearest parts, as more lines than that cannot be told apart.
func priceChart(ls links) view.Panel {
	const lines = 4
	var winners links
	for _, part := range ls.parts() {
		winners = append(winners, *part.winner())
	}
	slices.SortStableFunc(winners, func(a, b link) int { return cmp.Compare(b.Price, a.Price) })
	chart := &view.Chart{X: "round"}
	for _, l := range winners[:min(lines, len(winners))] {
		chart.Series = append(chart.Series, view.Series{Name: l.Name, Reading: l.reading()})
	}
	return view.Panel{Title: "What a day is worth, over the rounds", Chart: chart}
}

func (n *negotiation) dealBoard(seat model.Seat) view.Panel {
	grid, ls := &view.Grid{Corner: "link", Columns: []string{"delivered", "needed"}}, n.Best.Links
	if n.Now > 0 {
		grid.Columns = append(grid.Columns, "contract")
	}
	if seat.Role == model.Company {
		ls = ls.of(n.pub.names[seat.Company])
	}
	for _, l := range ls {
		if !l.Wanted {
			continue
		}
		contract := view.Cell{Text: "new", Tone: view.Quiet, Why: "The award becomes a contract for the day needed if an event starts another cycle."}
		if l.Contract != nil {
			contract = dayCell(*l.Contract, "The day agreed in an earlier cycle. It moves only if the customer no longer wants the part so soon.")
			if l.Promised > *l.Contract {
				contract.Text, contract.Tone = contract.Text+" missed", view.Bad
			}
		}
		grid.Rows = append(grid.Rows, view.Row{Label: l.Name, Cells: []view.Cell{
			dayCell(l.Promised, "The day on which the part reaches "+l.Customer+" in the best deal."),
			dayCell(l.Requested, "The day on which "+l.Order+" starts in the best deal."), contract,
		}[:len(grid.Columns)]})
	}
	if len(grid.Rows) == 0 {
		return view.Panel{Title: "Deliveries in the best deal", Note: "In the best deal so far, rivals supply all your parts."}
	}
	return view.Panel{Title: "Deliveries in the best deal", Grid: grid}
}
