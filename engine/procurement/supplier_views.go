package procurement

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"parley/engine/internal/model"
	"parley/engine/view"
)

func (s *supplier) Panels(screen view.Screen) []view.Panel {
	switch screen {
	case view.Overview:
		return []view.Panel{s.marginGrid(true)}
	case view.Bids:
		return []view.Panel{s.bidGrid()}
	case view.Fairness:
		return slices.Concat([]view.Panel{s.marginGrid(false)}, s.marginsByPart())
	case view.Plan:
		return []view.Panel{s.deliveries()}
	}
	return nil
}

func (s *supplier) marginGrid(side bool) view.Panel {
	margin, won := s.margin()
	fallback := s.fallbackMargin()
	row := func(label, text, why string, tone view.Tone) view.Row {
		return view.Row{Label: label, Cells: []view.Cell{{Text: text, Why: why, Tone: tone}}}
	}
	return view.Panel{Title: s.name + "'s margin", Side: side, Grid: &view.Grid{Columns: []string{""}, Rows: []view.Row{
		row("now", money(margin), "Price less floor on the "+view.Count(won, "part")+" that it leads on.", view.Strong),
		row("fallback", money(fallback), "Its margin without an auction, when parts are bought by due date at listed prices.", view.Plain),
		row("score", signedMoney(margin-fallback), "Its margin now less its margin in the fallback.", toneOf(margin-fallback)),
	}}}
}

// marginsByPart says where the score comes from.
func (s *supplier) marginsByPart() []view.Panel {
	type margins struct{ fallback, now float64 }
	var parts []partKey
	byPart := make(map[partKey]margins)
	add := func(k int, fallback, now float64) {
		key := s.bids[k].partKey
		m, seen := byPart[key]
		if !seen {
			parts = append(parts, key)
		}
		byPart[key] = margins{m.fallback + fallback, m.now + now}
	}
	for k, b := range s.bids {
		if slices.Contains(s.Fallback, k) {
			add(k, b.price-s.floor(k), 0)
		}
		if s.verdict(k) == verdictWon {
			add(k, 0, s.sent(k)-s.floor(k))
		}
	}
	if len(parts) == 0 {
		return nil
	}
	grid := &view.Grid{Columns: []string{"fallback", "now", "gain"}}
	for _, key := range parts[:min(len(parts), rowsShown)] {
		m := byPart[key]
		grid.Rows = append(grid.Rows, view.Row{Label: key.order + " " + key.component, Cells: []view.Cell{
			{Text: money(m.fallback), Why: "The margin on this part without an auction; 0 if it would go to a rival."},
			{Text: money(m.now), Why: "The margin on this part in the award so far; 0 if a rival has it."},
			{Text: signedMoney(m.now - m.fallback), Tone: toneOf(m.now - m.fallback), Why: "What this part adds to the score."},
		}})
	}
	note := shownOf(len(grid.Rows), len(parts), "The fallback is what it would sell, at listed prices, without an auction.")
	return []view.Panel{{Title: s.name + "'s margin by part", Grid: grid, Note: note}}
}

// shown lists the bids for the grid: all of them in their own order or, if there
// are too many, those that lead or could.
func (s *supplier) shown() []int {
	bids := make([]int, len(s.bids))
	for k := range bids {
		bids[k] = k
	}
	if len(bids) <= rowsShown {
		return bids
	}
	hopeless := func(k int) int {
		if s.verdict(k) == verdictWon || s.toWin(k) >= s.floor(k) {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(bids, func(a, b int) int { return hopeless(a) - hopeless(b) })
	return bids[:rowsShown]
}

func (s *supplier) bidGrid() view.Panel {
	panel := view.Panel{Title: s.name + "'s bids", Note: "It has listed no bids."}
	if len(s.bids) == 0 {
		return panel
	}
	panel.Grid = &view.Grid{Columns: []string{"day", "price", "floor", "margin", "result", "to win"}}
	for _, k := range s.shown() {
		panel.Grid.Rows = append(panel.Grid.Rows, view.Row{Label: s.bids[k].order + " " + s.bids[k].component, Cells: s.bidCells(k)})
	}
	note := "Bids are made once in this method, at the listed prices. To re-price them, play with --method auction."
	switch {
	case s.Notice.Final:
		note = "The award stands. A price to win in brackets was under the floor."
	case s.rebids:
		note = `Edit a price, or press enter on "to win" to offer that; one in brackets is under your floor. New prices go in with the next round.`
	}
	panel.Note = shownOf(len(panel.Grid.Rows), len(s.bids), note)
	return panel
}

func (s *supplier) bidCells(k int) []view.Cell {
	b, result := s.bids[k], s.result(k)
	day := view.Cell{Text: strconv.Itoa(b.day), Why: result.Why}
	price := view.Cell{Text: money(s.price(k)), Pinned: slices.Contains(s.Pins, k), Why: "Listed at " + money(b.price) + ". " + result.Why}
	if s.price(k) != s.sent(k) {
		price.Tone, price.Why = view.Strong, "It goes in with the next round, in place of "+money(s.sent(k))+". "+s.prospect(k)
		result = view.Cell{Text: "re-priced", Tone: view.Strong, Why: price.Why}
	}
	floor := view.Cell{Text: money(s.floor(k)), Tone: view.Quiet, Why: "What this delivery costs you. Nobody else sees it, and you cannot bid under it."}
	margin := view.Cell{Text: money(s.price(k) - s.floor(k)), Tone: view.Quiet, Why: "Price less floor: what you make if this bid wins."}
	if s.verdict(k) == verdictWon {
		margin.Tone = view.Good
	}
	toWin := s.toWinCell(k)
	words := []string{b.order, b.component, day.Text}
	floor.Edit, floor.Value = model.Line("change floor", words...), model.Exact(s.floor(k))
	if s.rebids {
		price.Edit, price.Value, price.Pin = model.Line("bid", words...), model.Exact(s.price(k)), model.Line("pin bid", words...)
		if price.Pinned {
			price.Pin = model.Line("unpin bid", words...)
		}
		day.Edit, day.Value = price.Edit, price.Value
		if s.toWin(k) >= s.floor(k) {
			toWin.Edit, toWin.Value = price.Edit, model.Exact(s.toWin(k))
		}
	}
	return []view.Cell{day, price, floor, margin, result, toWin}
}

// result says why a bid won or lost, from the manufacturer's notice.
func (s *supplier) result(k int) view.Cell {
	if s.verdict(k) == 0 {
		return view.Cell{Why: "The manufacturer has not answered yet."}
	}
	start := s.Notice.Starts[k]
	lost := func(text, why string) view.Cell {
		if s.holds(k) {
			return view.Cell{Text: text, Tone: view.Quiet, Why: why + " Another of your days leads on this part."}
		}
		if s.toWin(k) != noPrice {
			why += " At " + money(s.toWin(k)) + " it would have won."
		}
		return view.Cell{Text: text, Tone: view.Bad, Why: why}
	}
	switch s.verdict(k) {
	case verdictWon:
		if s.Notice.Final {
			return view.Cell{Text: "won", Tone: view.Good, Why: fmt.Sprintf("This bid won, for a start on day %d.", start)}
		}
		return view.Cell{Text: "leads", Tone: view.Good, Why: fmt.Sprintf("This bid leads, for a start on day %d.", start)}
	case verdictLate:
		return lost("too late", fmt.Sprintf("The order starts on day %d, %s before this would come.", start, view.Count(s.bids[k].day-start, "day")))
	case verdictDearer:
		return lost("too dear", fmt.Sprintf("It is in time for the start on day %d, but so is a cheaper bid.", start))
	case verdictTied:
		return lost("tied", "It ties on price, and a tie goes to the earlier day, then to the supplier listed first.")
	case verdictBanned:
		return lost("banned", "The manufacturer has banned this bid.")
	case verdictShutOut:
		return lost("shut out", "The manufacturer has given this part to another bid by hand.")
	}
	return lost("passed", "It is in time and cheaper, but the manufacturer chose before it knew the start.")
}

// holds says whether the supplier leads on a bid's part.
func (s *supplier) holds(k int) bool {
	for other := range s.bids {
		if s.verdict(other) == verdictWon && s.bids[other].partKey == s.bids[k].partKey {
			return true
		}
	}
	return false
}

func (s *supplier) toWinCell(k int) view.Cell {
	toWin := s.toWin(k)
	switch {
	case s.verdict(k) == verdictWon:
		return view.Cell{Text: "-", Why: "It leads already."}
	case len(s.Notice.ToWin) == 0:
		return view.Cell{Text: "-", Why: "This method names no price to win while it runs."}
	case toWin == noPrice:
		return view.Cell{Text: "none", Tone: view.Quiet, Why: "No price would have won on this day. " + s.result(k).Why}
	case toWin < s.floor(k):
		return view.Cell{Text: "(" + money(toWin) + ")", Tone: view.Quiet, Why: fmt.Sprintf("At %s it would have won, but that is %s under your floor.", money(toWin), money(s.floor(k)-toWin))}
	}
	why := fmt.Sprintf("At %s it would have won, for a margin of %s.", money(toWin), money(toWin-s.floor(k)))
	if s.holds(k) {
		return view.Cell{Text: money(toWin), Why: why + " It would only take the part from another of your own days."}
	}
	return view.Cell{Text: money(toWin), Tone: view.Strong, Why: why + " Rivals may cut again."}
}

func (s *supplier) deliveries() view.Panel {
	var won []int
	for k := range s.bids {
		if s.verdict(k) == verdictWon {
			won = append(won, k)
		}
	}
	panel := view.Panel{Title: s.name + "'s deliveries", Note: "It leads on no part."}
	if len(won) == 0 {
		return panel
	}
	slices.SortStableFunc(won, func(a, b int) int { return cmp.Compare(s.bids[a].day, s.bids[b].day) })
	panel.Grid, panel.Note = &view.Grid{Columns: []string{"day", "needed", "price", "margin"}}, ""
	for _, k := range won {
		b := s.bids[k]
		panel.Grid.Rows = append(panel.Grid.Rows, view.Row{Label: b.order + " " + b.component, Cells: []view.Cell{
			{Text: strconv.Itoa(b.day), Why: "The day on which the part is delivered."},
			{Text: strconv.Itoa(s.Notice.Starts[k]), Why: "The day on which its order starts."},
			{Text: money(s.sent(k)), Why: "What the manufacturer pays; it was listed at " + money(b.price) + "."},
			{Text: money(s.sent(k) - s.floor(k)), Why: "The price less the floor of " + money(s.floor(k)) + "."},
		}})
	}
	return panel
}
