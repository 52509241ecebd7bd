package table

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"parley/engine/view"
)

// clock prints a time to wait as 1:05, rounded up.
func clock(d time.Duration) string {
	seconds := int((max(d, 0) + time.Second - 1) / time.Second)
	return fmt.Sprintf("%d:%02d", seconds/60, seconds%60)
}

func names(players []*player) string {
	list := make([]string, len(players))
	for i, p := range players {
		list[i] = p.Name
	}
	return view.List(list)
}

// doing says in a few words what a player is about. The caller holds the lock.
func (p *player) doing() view.Cell {
	switch {
	case p.Expected:
		return view.Cell{Text: "not here yet", Tone: view.Quiet}
	case p.visit == nil && p.leftToEngine():
		return view.Cell{Text: "away, engine plays", Tone: view.Bad}
	case p.visit == nil && !p.heldUntil.IsZero():
		return view.Cell{Text: "away, held " + clock(time.Until(p.heldUntil)), Tone: view.Bad}
	case p.visit == nil:
		return view.Cell{Text: "away", Tone: view.Bad}
	case p.Autopilot:
		return view.Cell{Text: "on autopilot", Tone: view.Quiet}
	case p.awaited():
		return view.Cell{Text: "deciding", Tone: view.Strong}
	case p.table.game.Ended():
		return view.Cell{Text: "here"}
	}
	return view.Cell{Text: "ready", Tone: view.Good}
}

// state says where a table stands, in words that anyone may read. The caller holds the lock.
func (t *table) state() view.Cell {
	switch awaited := t.awaited(); {
	case t.game.Status().Deal():
		return view.Cell{Text: "deal", Tone: view.Good}
	case t.game.Ended():
		return view.Cell{Text: "no deal", Tone: view.Bad}
	case t.paused:
		return view.Cell{Text: "paused"}
	case t.fault != nil:
		return view.Cell{Text: "round failed", Tone: view.Bad}
	case len(t.present()) == 0:
		return view.Cell{Text: "empty", Tone: view.Quiet}
	case len(awaited) == 0 && slices.ContainsFunc(t.players, (*player).ready):
		return view.Cell{Text: "solving"}
	case len(awaited) == 0:
		return view.Cell{Text: "on autopilot"}
	case t.game.Bidding():
		return view.Cell{Text: "waits for " + names(awaited), Tone: view.Strong}
	default:
		return view.Cell{Text: "deal waits for " + names(awaited), Tone: view.Strong}
	}
}

func (t *table) timeLeft() string {
	if t.due.IsZero() {
		return ""
	}
	return clock(time.Until(t.due)) + " left · "
}

// panels show who sits where, and the messages that a seat may read.
func (t *table) panels(reader, name string) []view.Panel {
	talk := t.talkPanel(reader)
	t.room.mu.Lock()
	defer t.room.mu.Unlock()
	seats := view.Panel{Title: "Table " + strconv.Itoa(t.number), Grid: &view.Grid{Corner: "seat", Columns: []string{"player", ""}}}
	for _, p := range t.players {
		seats.Grid.Rows = append(seats.Grid.Rows, view.Row{Label: p.Seat, Cells: []view.Cell{{Text: p.Name}, p.doing()}})
	}
	for _, b := range t.bots {
		if !b.failed {
			seats.Note += "A bot plays " + b.config.Seat + ". "
		}
	}
	if empty := slices.DeleteFunc(seatsOf(t.session.Scenario()), func(seat string) bool {
		return t.playerAt(seat) != nil || t.botAt(seat) != nil && !t.botAt(seat).failed
	}); len(empty) > 4 {
		seats.Note += fmt.Sprintf("The engine plays the other %d seats.", len(empty))
	} else if len(empty) > 0 {
		seats.Note += "The engine plays " + view.List(empty) + "."
	}
	return slices.Concat([]view.Panel{seats, talk}, t.room.recordPanels(name))
}
