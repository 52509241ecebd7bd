package engine

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"parley/engine/internal/model"
	"parley/engine/view"
)

// onlooker returns the seat whose knowledge a name has: its own, or the
// observer's once the curtain is lifted.
func (g *Game) onlooker(name string) (model.Seat, bool) {
	seat, err := g.scenario.seat(name)
	if err == nil && g.state.Revealed {
		seat = model.Seat{Role: model.Observer, Company: -1}
	}
	return seat, err == nil
}

// View returns one screen's panels with only what the seat may know. past
// holds the records of the rounds so far, for the charts over rounds.
func (g *Game) View(name string, screen view.Screen, past []Record) []view.Panel {
	seat, ok := g.onlooker(name)
	if !ok {
		return nil
	}
	if g.Status() == Infeasible {
		return []view.Panel{{Title: "No plan exists", Note: sentence(g.reasonFor(name))}}
	}
	var own []view.Panel
	for i, member := range g.members {
		switch {
		case i == seat.Company || seat.Role == model.Observer && g.state.Companies[i].Played:
			own = append(own, member.Panels(screen)...)
		case seat.Role == model.Observer:
			// The mechanism shows the observer all that was said, so only a person's side of it is repeated.
			own = append(own, slices.DeleteFunc(member.Panels(screen), func(p view.Panel) bool { return p.Talk != nil })...)
		}
	}
	if seat.Role == model.Observer {
		// A member writes its cells for its own player.
		disarm(own)
	}
	shared := g.mechanism.Panels(seat, screen)
	panels := slices.Concat(own, shared)
	if screen == view.Overview || screen == view.Bids || seat.Role == model.Observer {
		// What is being negotiated comes before anyone's own workings.
		panels = slices.Concat(shared, own)
	}
	if g.refusedDeal() && screen != view.Fairness {
		markRefused(panels)
	}
	panels = g.addCommon(panels, seat, screen)
	if g.stopped() {
		disarm(panels)
	}
	return fill(panels, past)
}

// refusedDeal reports whether a deal was reached and then refused. The
// mechanism and the members still hold it, and show it.
func (g *Game) refusedDeal() bool {
	if g.joined() {
		return g.mechanism.(*mirror).Refused
	}
	return g.state.Report.Stop == model.NoDeal && g.state.Deal != nil
}

// refusedMark ends the title of a panel that shows such a deal.
const refusedMark = " (refused)"

func markRefused(panels []view.Panel) {
	for i := range panels {
		p := &panels[i]
		if p.Chart != nil || p.Side {
			continue
		}
		p.Title += refusedMark
		p.Note = "This deal was refused, so everyone works to the fallback."
		if p.Chain != nil {
			for j := range p.Chain.Links {
				p.Chain.Links[j].Text = "refused"
			}
		}
	}
}

// disarm takes the moves and hints off the panels.
func disarm(panels []view.Panel) {
	for i := range panels {
		p := &panels[i]
		p.Actions = nil
		if p.Grid != nil {
			for _, row := range p.Grid.Rows {
				for j := range row.Cells {
					cell := &row.Cells[j]
					cell.Edit, cell.Value, cell.Pin, cell.Ban, cell.Hinted = "", "", "", "", false
				}
			}
		}
		if p.Gantt != nil {
			for _, lane := range p.Gantt.Lanes {
				for j := range lane.Spans {
					span := &lane.Spans[j]
					span.Edit, span.Value, span.Assign, span.Pin, span.Hinted = "", "", "", "", false
				}
			}
		}
	}
}

// fill draws each series that names a reading from the past, and drops the
// charts that are left with nothing to show.
func fill(panels []view.Panel, past []Record) []view.Panel {
	for _, p := range panels {
		if p.Chart == nil {
			continue
		}
		for i := range p.Chart.Series {
			if s := &p.Chart.Series[i]; s.Reading != "" {
				s.X, s.Y = trace(past, s.Reading)
			}
		}
		p.Chart.Series = slices.DeleteFunc(p.Chart.Series, func(s view.Series) bool { return len(s.Y) == 0 })
	}
	return slices.DeleteFunc(panels, func(p view.Panel) bool { return p.Chart != nil && len(p.Chart.Series) == 0 })
}

// trace returns a reading over the rounds, thinned to what a chart can show
// and always with the last.
func trace(past []Record, reading string) (x, y []float64) {
	const most = 500
	stride := len(past)/most + 1
	for i, record := range past {
		if i%stride != 0 && i != len(past)-1 {
			continue
		}
		if value, ok := record.Readings[reading]; ok {
			x, y = append(x, float64(record.Round)), append(y, value)
		}
	}
	return x, y
}

// Explain tells a seat what moved in the last round and why, or how the game ended.
func (g *Game) Explain(name string) string {
	seat, ok := g.onlooker(name)
	if !ok {
		return ""
	}
	reason, news := g.reasonFor(name), g.news(name, seat)
	switch {
	case g.Status() == Infeasible:
		return "No plan exists: " + reason + "."
	case g.Status() == NoDeal:
		return "No deal: " + reason + "."
	case g.Ended():
		return "Deal: " + reason + "." + g.fines()
	case g.stopped():
		return news + "A deal is on the table: " + reason + "."
	}
	return news + g.mechanism.Explain(seat)
}

// Decision names what a seat has to decide now, or is "" if the next round can
// as well run without it.
func (g *Game) Decision(name string) string {
	seat, err := g.scenario.seat(name)
	switch {
	case err != nil || g.Ended():
		return ""
	case seat.Role == model.Company && g.state.Companies[seat.Company].Deciding:
		if score := g.state.Deal.Accounts[seat.Company].score(); score != nil {
			return fmt.Sprintf("The deal scores you %s. Accept it, or walk away with 0.", view.Signed(*score))
		}
		return "Accept the deal, or walk away."
	case g.stopped():
		return ""
	case seat.Role == model.Company && !g.state.Companies[seat.Company].Played:
		return ""
	}
	if decision := g.mechanism.Decision(seat); decision != "" {
		return decision
	}
	// A bargain reminds its companies itself, unless they are done.
	if g.Deadline() == g.Round()+1 && (!g.method.Bargains || seat.Role != model.Company) {
		return "The next round is the last."
	}
	return ""
}

// sentence gives a clause its capital and full stop.
func sentence(clause string) string {
	first, size := utf8.DecodeRuneInString(clause)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + strings.TrimSuffix(clause[size:], ".") + "."
}

// Numbers returns the bids, targets, prices and offers that a seat may know. No list is nil.
func (g *Game) Numbers(name string) view.Numbers {
	n := view.Numbers{
		Bids: []view.Figure{}, Draft: []view.Figure{}, Targets: []view.Figure{}, Prices: []view.Figure{},
		Deal: []view.Figure{}, Offers: []view.Offer{},
	}
	seat, ok := g.onlooker(name)
	if !ok || g.Status() == Infeasible {
		return n
	}
	if teller, ok := g.mechanism.(model.Teller); ok {
		teller.Tell(seat, &n)
	}
	if own, _ := g.scenario.seat(name); own.Role == model.Company {
		if teller, ok := g.members[own.Company].(model.Teller); ok {
			teller.Tell(own, &n)
		}
	}
	return n
}
