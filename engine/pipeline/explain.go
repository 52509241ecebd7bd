package pipeline

import (
	"fmt"
	"math"

	"parley/engine/internal/model"
	"parley/engine/pipeline/internal/line"
	"parley/engine/view"
)

// event is what set a round apart.
type event string

const (
	eventOpened    event = "opened"
	eventReopened  event = "reopened"
	eventTimetable event = "timetable"
	eventExplored  event = "explored"
	eventPassed    event = "passed"
	eventSearched  event = "searched"
)

// news is what the last round's explanation is made from.
type news struct {
	Event event `json:"event,omitempty"`
	// Before is the mismatch before the round.
	Before float64 `json:"before,omitempty"`
	// Moves holds the largest change in each company's bid.
	Moves []line.Cell `json:"moves,omitempty"`
	// Better is set by a new best deal, and Repinned when a company's pins changed.
	Better   bool `json:"better,omitempty"`
	Repinned bool `json:"repinned,omitempty"`
}

func largestMoves(before, after line.Plan) []line.Cell {
	moves := make([]line.Cell, len(after))
	for c := range after {
		for p := range after[c] {
			for t, x := range after[c][p] {
				if change := x - before[c][p][t]; math.Abs(change) > math.Abs(moves[c].Value)+line.Dust {
					moves[c] = line.Cell{Product: p, Period: t, Value: change}
				}
			}
		}
	}
	return moves
}

// concerns reports whether a seat may see a product's bids and prices.
func (d *desk) concerns(seat model.Seat, product int) bool {
	return seat.Role != model.Company || d.line.Companies[seat.Company].Trades[product]
}

// worst is the largest excess of supply, or of intake if negative, that a seat can see.
func (d *desk) worst(seat model.Seat, load line.Load) line.Cell {
	var worst line.Cell
	for p := range d.line.Products {
		for t := 0; d.concerns(seat, p) && t < d.line.Periods; t++ {
			if excess := load.Excess(p, t); math.Abs(excess) > math.Abs(worst.Value) {
				worst = line.Cell{Product: p, Period: t, Value: excess}
			}
		}
	}
	return worst
}

func (d *desk) Explain(seat model.Seat) string {
	load := d.line.Load(d.Bids)
	switch d.News.Event {
	case eventOpened:
		return "Each company bid as if the line were its own. " + d.trouble(seat, load, false)
	case eventReopened:
		return "A company's data changed, so the fallback was worked out anew. " + d.trouble(seat, load, false)
	case eventTimetable:
		return "Deadlock over which product runs when. The timetable nearest the bids is now fixed, and the penalty eased so that flows can adjust."
	case eventSearched:
		return "A planner with everyone's data is searching. " + d.standing(seat)
	case eventExplored:
		if !d.News.Better {
			return "So far only prices steer the bids, with no penalty. " + d.trouble(seat, load, true)
		}
	case eventPassed:
		return "The pass has ended, and the penalty drops so that bids can find a better fit. " + d.standing(seat)
	}
	if d.News.Better || len(d.Deals) == 0 && d.keepsDeals() {
		return d.standing(seat) + " " + d.trouble(seat, load, true)
	}
	return d.movement(seat) + " " + d.trouble(seat, load, true)
}

// standing describes the deal in hand. A company learns only its own part.
func (d *desk) standing(seat model.Seat) string {
	best, which := d.Deals.Best(d.ledger()), "The best deal still"
	if d.News.Better {
		which = "A new best deal"
	}
	switch {
	case best == nil:
		return "No deal in hand keeps every pin."
	case seat.Role == model.Company:
		return fmt.Sprintf("%s costs you %s.", which, view.Number(best[seat.Company].Cost))
	case d.Bound == nil || best.Cost() == 0:
		return fmt.Sprintf("%s costs %s.", which, view.Number(best.Cost()))
	}
	return fmt.Sprintf("%s costs %s; at most %.1f%% can be saved.", which, view.Number(best.Cost()), 100*max(0, 1-*d.Bound/best.Cost()))
}

// movement names the largest change among the bids that a seat can see.
func (d *desk) movement(seat model.Seat) string {
	mover, move := -1, line.Cell{}
	for c, m := range d.News.Moves {
		if seat.Sees(c) && math.Abs(m.Value) > math.Abs(move.Value) {
			mover, move = c, m
		}
	}
	switch {
	case mover < 0 && seat.Role == model.Company:
		return "Your bid stayed: giving way still costs you more than holding out."
	case mover < 0:
		return "Nobody moved: giving way still costs more than holding out."
	}
	who, verb := d.line.Companies[mover].Name, "raised"
	if seat.Role == model.Company {
		who = "You"
	}
	if move.Value < 0 {
		verb = "cut"
	}
	return fmt.Sprintf("%s %s %s %s by %s.", who, verb, d.line.Products[move.Product].Name, d.line.On(move.Period), view.Number(math.Abs(move.Value)))
}

// trouble names the widest disagreement and, if acted is set, what was done about it.
func (d *desk) trouble(seat model.Seat, load line.Load, acted bool) string {
	worst := d.worst(seat, load)
	if worst.Value == 0 {
		switch faults := d.faults(); {
		case faults.Clashes > 0:
			return "Two products are bid at once for " + d.line.Span(faults.Clashes) + "."
		case faults.Overflow > 0:
			return "The bids match, but overfill the line by " + view.Number(faults.Overflow) + "."
		case faults.Total() > 0:
			return "The bids do not make a plan yet."
		}
		return "The bids balance."
	}
	p, t := worst.Product, worst.Period
	state, moved := "in surplus", "fell"
	if worst.Value < 0 {
		state, moved = "short", "rose"
	}
	text := fmt.Sprintf("%s is %s %s %s", d.line.Products[p].Name, view.Number(math.Abs(worst.Value)), state, d.line.On(t))
	for c, holds := range d.Holds {
		if line.Find(holds, p, t) >= 0 && seat.Sees(c) {
			return text + ", where " + d.line.Companies[c].Name + " has a pin."
		}
	}
	switch {
	case !acted:
		return text + "."
	case d.SetPrices.find(p, t) != nil:
		return fmt.Sprintf("%s, where the price is pinned at %s.", text, view.Number(d.Price[p][t]))
	case d.priced():
		return fmt.Sprintf("%s, so its price %s to %s.", text, moved, view.Number(d.Price[p][t]))
	}
	return fmt.Sprintf("%s; the penalty is now %s a unit.", text, view.Number(d.Penalty))
}

// Decision stops at every round of a short game, and at every tenth of a long one.
func (d *desk) Decision(seat model.Seat) string {
	short := d.rules.Stakes || d.rules.Method == methodMarket
	if d.rules.Method == methodCentral || seat.Role == model.Observer || !short && d.rules.Round%10 != 0 && d.News.Event == "" {
		return ""
	}
	worst := d.worst(seat, d.line.Load(d.Bids))
	where := fmt.Sprintf("%s %s", d.line.Products[worst.Product].Name, d.line.On(worst.Period))
	switch {
	case worst.Value == 0 && d.News.Event == eventPassed && seat.Role == model.Auctioneer:
		return "Close on the best deal, or try another pass?"
	case worst.Value == 0:
		return ""
	case seat.Role == model.Company:
		return "Give way on " + where + ", pin your bid, or leave it to your planner?"
	}
	return "Set a target for " + where + ", or leave it to the next round?"
}
