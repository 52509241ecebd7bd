package procurement

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"parley/engine/internal/model"
	"parley/engine/procurement/internal/prune"
	"parley/engine/view"
)

// bidsOf lists a part's bids by day and price.
func (b *book) bidsOf(part int) []int {
	ids := slices.Clone(b.ofPart[part])
	slices.SortStableFunc(ids, func(x, y int) int {
		return cmp.Or(cmp.Compare(b.bids[x].day, b.bids[y].day), cmp.Compare(b.bids[x].price, b.bids[y].price))
	})
	return ids
}

func (b *book) describe(id int) string {
	x := b.bids[id]
	return fmt.Sprintf("%s (day %d, %s)", b.suppliers[x.supplier], x.day, money(x.price))
}

// bidPanels is an order's bids with what became of each.
func (d desk) bidPanels(j int) []view.Panel {
	o := &d.orders[j]
	title := fmt.Sprintf("%s: takes %s, due day %d", o.name, view.Count(o.duration, "day"), o.due)
	if len(o.components) == 0 {
		return []view.Panel{{Title: title, Note: "It needs no parts, so there are no bids."}}
	}
	removed := make(map[int]prune.Removal)
	for _, r := range d.book.pruned[j].Removed {
		removed[r.Bid] = r
	}
	grid := &view.Grid{Columns: []string{"day", "price", "result"}}
	for c, component := range o.components {
		for _, id := range d.book.bidsOf(o.firstPart + c) {
			label := component + ": " + d.suppliers[d.book.bids[id].supplier]
			grid.Rows = append(grid.Rows, view.Row{Label: label, Cells: d.bidCells(j, id, removed[id])})
		}
	}
	note := fmt.Sprintf("It starts on day %d, %s.", d.Award.Starts[j], d.punctuality(j))
	if len(removed) > 0 {
		note += " A pruned bid is never the best buy, whatever the start."
	}
	return []view.Panel{{Title: title, Grid: grid, Note: note}}
}

func (d desk) bidCells(j, id int, removal prune.Removal) []view.Cell {
	x := d.book.bids[id]
	order, component := d.names(x.part)
	words := []string{order, component, d.suppliers[x.supplier], strconv.Itoa(x.day)}
	result := d.result(j, id, removal)
	result.Pin, result.Ban = model.Line("force", words...), model.Line("ban", words...)
	forced := slices.Contains(d.Overrides.Forced, id)
	if forced {
		result.Pin = model.Line("unforce", order, component)
	}
	if d.book.barred[id] == verdictBanned {
		result.Ban = model.Line("unban", words...)
	}
	result.Edit = result.Pin
	result = d.moves(result)
	day, price := result, result
	day.Text, price.Text, result.Pinned = strconv.Itoa(x.day), money(x.price), forced
	if x.price != x.listed {
		price.Why = "Down from a listed " + money(x.listed) + ". " + price.Why
	}
	return []view.Cell{day, price, result}
}

// result says what became of a bid, and why.
func (d desk) result(j, id int, removal prune.Removal) view.Cell {
	b := d.book
	x, start := b.bids[id], d.Award.Starts[j]
	winner := d.Award.Bids[x.part]
	quiet := func(text, why string, args ...any) view.Cell {
		return view.Cell{Text: text, Tone: view.Quiet, Why: fmt.Sprintf(why, args...)}
	}
	switch v := d.verdict(b, id); {
	case v == verdictWon:
		return view.Cell{Text: "wins", Tone: view.Good, Why: d.whyItWins(j, id)}
	case v == verdictBanned:
		return view.Cell{Text: "banned", Tone: view.Bad, Why: "Banned by hand. The other bids were pruned again without it."}
	case v == verdictShutOut:
		return quiet("shut out", "%s is forced for this part.", b.describe(winner))
	case removal.Rule == prune.Dearer:
		return quiet("pruned: rule 1", "Rule 1: %s is no later and no dearer, so this bid is never needed.", b.describe(removal.By))
	case removal.Rule == prune.TooEarly:
		return quiet("pruned: rule 2", "Rule 2: other parts hold the order until day %d anyway, and by then %s is cheaper.",
			b.pruned[j].Steps[0].Day, b.describe(removal.By))
	case v == verdictLate:
		return view.Cell{Text: "too late", Why: fmt.Sprintf("The order starts on day %d. Waiting %s for this bid would save %s on the part; force it to see what that costs.",
			start, view.Count(x.day-start, "day"), money(b.bids[winner].price-x.price))}
	case v == verdictPassed:
		return view.Cell{Text: "passed over", Why: fmt.Sprintf("It comes by the start on day %d and is %s cheaper, but %s chose the bids before it knew the start.",
			start, money(b.bids[winner].price-x.price), d.rules.Method)}
	}
	return view.Cell{Text: "early, dearer", Why: fmt.Sprintf("Rule 3: for a start on day %d, %s is in time and cheaper. This bid pays only for an earlier start.",
		start, b.describe(winner))}
}

func (d desk) whyItWins(j, id int) string {
	x, start := d.book.bids[id], d.Award.Starts[j]
	switch {
	case slices.Contains(d.Overrides.Forced, id):
		return "Forced by hand; the rest was planned around it."
	case d.book.pruned[j].Best(d.parts[x.part].component, start).ID != id:
		return fmt.Sprintf("It was chosen before the start was known; for day %d there is a cheaper bid.", start)
	case x.day == start:
		return fmt.Sprintf("It is the cheapest bid that comes by day %d, and the order starts the day it arrives.", start)
	}
	return fmt.Sprintf("It is the cheapest bid that comes by the start on day %d.", start)
}
