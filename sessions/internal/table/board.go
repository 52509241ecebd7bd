package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"parley/engine"
	"parley/engine/view"
)

// standing is one table's line in the ranking.
type standing struct {
	number  int
	game    *engine.Game
	state   view.Cell
	players string
	// saving is set once the game has ended; it is as reported until the curtain is lifted.
	saving *float64
	// rank is 0 while the table is playing.
	rank int
}

// standings ranks the tables that have finished by their saving, and lists the others after them.
func (r *Room) standings() []standing {
	var all []standing
	r.with(func() {
		for _, t := range r.tables {
			s := standing{number: t.number, game: t.game, state: t.state()}
			if !t.due.IsZero() {
				s.state.Text = clock(time.Until(t.due)) + " " + s.state.Text
			}
			var people []string
			for _, p := range t.present() {
				people = append(people, p.Name)
			}
			s.players = strings.Join(people, ", ")
			if s.players == "" && (t.game.Round() > 0 || t.game.Ended()) {
				s.players = "the engine"
			}
			all = append(all, s)
		}
	})
	for i := range all {
		all[i].saving = all[i].game.Score(engine.Auctioneer)
	}
	slices.SortStableFunc(all, func(a, b standing) int {
		if a.saving == nil || b.saving == nil {
			return cmp.Compare(b.progress(), a.progress())
		}
		return cmp.Compare(*b.saving, *a.saving)
	})
	for i, s := range all {
		switch {
		case s.saving == nil:
		case i > 0 && view.Number(*s.saving) == view.Number(*all[i-1].saving):
			all[i].rank = all[i-1].rank
		default:
			all[i].rank = i + 1
		}
	}
	return all
}

// progress sorts the scored tables before those being played, and those before the empty ones.
func (s standing) progress() int {
	switch {
	case s.saving != nil:
		return 2
	case s.players != "":
		return 1
	}
	return 0
}

// public reports whether every seat may know the saving. Where the auctioneer buys, it is the buyer's secret.
func (s standing) public() bool {
	buys := slices.ContainsFunc(s.game.Outcome().Companies, func(a engine.Account) bool { return a.Name == engine.Auctioneer })
	return s.saving != nil && (s.game.Revealed() || !buys)
}

func (s standing) row() view.Row {
	rank, apart, saving := "-", "", ""
	if s.rank > 0 {
		rank = strconv.Itoa(s.rank)
	}
	if mismatch := s.game.Progress().Mismatch; mismatch != nil && s.game.Bidding() && s.players != "" {
		apart = view.Number(*mismatch)
	}
	if s.public() {
		saving = view.Signed(*s.saving)
	} else if s.saving != nil {
		saving = "hidden"
	}
	return view.Row{Label: rank, Cells: []view.Cell{
		{Text: strconv.Itoa(s.number)}, {Text: roundOf(s.game)}, {Text: apart}, {Text: saving, Tone: view.Strong},
		s.state, {Text: s.players},
	}}
}

func savingsPanel(all []standing) view.Panel {
	bars := &view.Bars{}
	for _, s := range all {
		if s.public() {
			bars.Bars = append(bars.Bars, view.Bar{Label: "table " + strconv.Itoa(s.number), Value: max(0, *s.saving), Text: view.Signed(*s.saving), Tone: view.Good})
		}
	}
	return view.Panel{Title: "Saved against no negotiation", Bars: bars}
}

// scoresPanel has each company's score, at the tables whose curtain is lifted.
func scoresPanel(all []standing) view.Panel {
	grid := &view.Grid{Columns: all[0].game.Scenario().Companies()}
	for _, s := range all {
		if !s.game.Revealed() || s.saving == nil {
			continue
		}
		row := view.Row{Label: "table " + strconv.Itoa(s.number)}
		for _, company := range s.game.Outcome().Companies[:len(grid.Columns)] {
			cell := view.Cell{Text: "-"}
			if company.Score != nil {
				cell.Text = view.Signed(*company.Score)
			}
			if company.Overstated > 0 {
				cell.Text, cell.Tone = cell.Text+" overstated", view.Bad
			}
			row.Cells = append(row.Cells, cell)
		}
		grid.Rows = append(grid.Rows, row)
	}
	return view.Panel{Title: "Behind the curtain: each company's score", Grid: grid}
}

// Board is one page of what a projector shows: nothing that any seat may not know.
// The first panel ranks at most that many tables, and the pages wrap round.
func (r *Room) Board(page, tables int) []view.Panel {
	pages := slices.Collect(slices.Chunk(r.standings(), max(tables, 1)))
	page = max(page, 0) % len(pages)
	ranking := view.Panel{Title: "Ranking", Grid: &view.Grid{Corner: "rank", Columns: []string{"table", "round", "apart", "saved", "state", "players"}},
		Note: "Apart: how far a table's bids are from a plan. Saved: its deal against no negotiation, as reported until the curtain is lifted."}
	if len(pages) > 1 {
		ranking.Title += fmt.Sprintf(", page %d of %d", page+1, len(pages))
	}
	for _, s := range pages[page] {
		ranking.Grid.Rows = append(ranking.Grid.Rows, s.row())
	}
	var class view.Panel
	r.with(func() { class = r.classPanel() })
	return slices.DeleteFunc([]view.Panel{ranking, scoresPanel(pages[page]), class, savingsPanel(pages[page])}, func(p view.Panel) bool {
		return p.Grid != nil && len(p.Grid.Rows) == 0 || p.Bars != nil && len(p.Bars.Bars) == 0
	})
}
