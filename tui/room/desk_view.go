package room

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"parley/engine"
	"parley/engine/view"
	"parley/tui/widget"
)

func (d *desk) render() []string {
	foot, join := d.foot(), d.room.joinLine()
	height := d.height - 2 - len(foot)
	var tables, people view.Panel
	var count string
	d.room.with(func() { tables, people, count = d.tablesPanel(), d.peoplePanel(), d.headCount() })
	top := []string{d.heading("facilitator", count), " Players join with " + d.st.Accent.Render(join)}
	if d.helping {
		return d.fill(append(top, widget.NewBoard([]view.Panel{helpPanel()}, d.width, height).Render(&d.st, widget.Cursor{Row: d.helpRow})...), foot)
	}
	// The tables come first, the chosen one's people next, and its messages have the rest.
	const frame = 3
	forPeople := frame
	if people.Grid != nil {
		forPeople = min(len(people.Grid.Rows)+frame, height/2)
	}
	forTables := min(len(tables.Grid.Rows)+frame, height-forPeople)
	top = append(top, widget.NewBoard([]view.Panel{tables}, d.width, forTables).Render(&d.st, widget.Cursor{Row: d.row})...)
	top = append(top, widget.NewBoard([]view.Panel{people}, d.width, forPeople).Render(&d.st, widget.Cursor{Row: d.chair})...)
	if rest := height - forTables - forPeople; rest >= frame {
		top = append(top, d.unfocused(d.chosen().talkPanel(engine.Observer), rest)...)
	}
	return d.fill(top, foot)
}

func (d *desk) headCount() string {
	seated, standing := 0, 0
	for v := range d.room.visitors {
		if v.player != nil {
			seated++
		} else if v.role == rolePlayer {
			standing++
		}
	}
	count := fmt.Sprintf("%d seated", seated)
	if standing > 0 {
		count += fmt.Sprintf(" · %d in the lobby", standing)
	}
	if d.room.locked {
		count += " · locked"
	}
	return count
}

func roundOf(game *engine.Game) string {
	if deadline := game.Deadline(); deadline > 0 {
		return fmt.Sprintf("%d/%d", game.Round(), deadline)
	}
	return strconv.Itoa(game.Round())
}

func (d *desk) tablesPanel() view.Panel {
	grid := &view.Grid{Corner: "table", Columns: []string{"round", "waited", "timer", "state", "players"}}
	for _, t := range d.room.tables {
		waited, timer := "", ""
		if len(t.awaited()) > 0 && !t.paused {
			waited = clock(time.Since(t.since).Truncate(time.Second))
		}
		if !t.due.IsZero() {
			timer = clock(time.Until(t.due))
		} else if t.timer > 0 {
			timer = "(" + clock(t.timer) + ")"
		}
		var people []string
		for _, p := range t.players {
			if people = append(people, p.Name); p.visitor == nil {
				people[len(people)-1] += " (away)"
			}
		}
		grid.Rows = append(grid.Rows, view.Row{Label: strconv.Itoa(t.number), Cells: []view.Cell{
			{Text: roundOf(t.game)}, {Text: waited}, {Text: timer}, clipped(t.state(), d.width/3), {Text: cmp.Or(strings.Join(people, ", "), "nobody"), Tone: view.Quiet},
		}})
	}
	return view.Panel{Title: "Tables: ↑↓ choose", Grid: grid}
}

func (d *desk) peoplePanel() view.Panel {
	t := d.room.tables[d.row]
	title := "At table " + strconv.Itoa(t.number)
	if len(t.players) == 0 {
		return view.Panel{Title: title, Note: "Nobody yet."}
	}
	grid := &view.Grid{Corner: "seat", Columns: []string{"player", "is", "pass"}}
	for _, p := range t.players {
		grid.Rows = append(grid.Rows, view.Row{Label: p.Seat, Cells: []view.Cell{{Text: p.Name}, p.doing(), {Text: p.Pass, Tone: view.Quiet}}})
	}
	return view.Panel{Title: title + ": ←→ choose", Grid: grid}
}

func helpPanel() view.Panel {
	grid := &view.Grid{Columns: []string{""}}
	for _, o := range orders() {
		grid.Rows = append(grid.Rows, view.Row{Label: o.usage(), Cells: []view.Cell{{Text: o.help}}})
	}
	return view.Panel{Title: "Commands at the : prompt", Grid: grid}
}

func (d *desk) foot() []string {
	lines := d.refusal(d.trouble())
	switch {
	case d.typing:
		return slices.Concat(lines, d.paragraph(d.st.Quiet, d.promptHelp()), []string{d.inputLine(":", d.input)}, d.hints("enter do it", "esc cancel"))
	case d.helping:
		o := orders()[d.helpRow]
		return slices.Concat(lines, d.paragraph(d.st.Plain, o.usage()+": "+o.help), d.hints("↑↓ scroll", ": command", "esc back"))
	case d.answer.err != nil:
		lines = append(lines, d.refusal(d.answer.err)...)
	case d.answer.note != "":
		lines = append(lines, d.paragraph(d.st.Good, "✓ "+d.answer.note)...)
	default:
		lines = append(lines, d.paragraph(d.st.Quiet, "A key acts on the chosen table, and its capital on all: P pauses everyone.")...)
	}
	phrases := []string{"enter watch"}
	for _, k := range deskKeys() {
		phrases = append(phrases, k.key+" "+k.hint)
	}
	return append(lines, d.hints(append(phrases, ": command", "? help", "q leave")...)...)
}

// trouble is what the facilitator must know at once.
func (d *desk) trouble() error {
	d.room.mu.Lock()
	defer d.room.mu.Unlock()
	unsaved := d.room.unsaved
	for _, t := range d.room.tables {
		unsaved = cmp.Or(unsaved, t.unsaved)
	}
	if unsaved != nil {
		return fmt.Errorf("NOT SAVED (%w); play goes on in memory, so free some space before you stop the server", unsaved)
	}
	if t := d.room.tables[d.row]; t.fault != nil {
		return fmt.Errorf("table %d: %w", t.number, t.fault)
	}
	return nil
}

// promptHelp says how the order being typed goes on.
func (d *desk) promptHelp() string {
	name, rest := cutWord(d.input.Value())
	o, known := findOrder(strings.ToLower(name))
	switch game := d.chosen().session.Now().Game; {
	case !known:
		var fitting []string
		for _, o := range orders() {
			if strings.HasPrefix(o.name, strings.ToLower(name)) {
				fitting = append(fitting, o.name)
			}
		}
		return strings.Join(fitting, "  ")
	case o.name == "event":
		return o.usage() + ": " + eventHelp(game)
	case o.name == "as":
		_, rest = cutWord(rest)
		return o.usage() + ": " + d.standInHelp(game, rest)
	}
	return o.usage() + ": " + o.help
}

func (d *desk) standInHelp(game *engine.Game, typed string) string {
	who, line := cutWord(typed)
	seat, err := game.Scenario().Seat(who)
	if err != nil {
		seats := d.room.seats()
		seats = seats[max(0, len(seats)-8):]
		for i := range seats {
			seats[i] = engine.Quote(seats[i])
		}
		return "make a seat's move, such as a change to its data. Seats: " + strings.Join(seats, ", ")
	}
	if strings.HasSuffix(d.input.Value(), " ") && line != "" {
		line += " "
	}
	next := d.chosen().session.Complete(seat, line, ownVerbs(game, seat))
	words := strings.Join(next.Words[:min(len(next.Words), 12)], "  ")
	if next.Verb == nil {
		return words
	}
	return strings.TrimSpace(next.Verb.Name + " " + next.Verb.Args + "   " + words)
}
