package web

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"parley/engine"
	"parley/engine/view"
	"parley/sessions"
	"parley/sessions/live"
	"parley/tui/internal/carry"
)

// play is a seat's screen.
type play struct {
	*browser
	seat *live.Seat
	tab  string
	// chosen is the id of the cell whose details are shown.
	chosen string
	// now is the position last drawn.
	now sessions.Moment
	// result is the ending with all that it teaches, once that has been worked out.
	result     []view.Panel
	stopResult context.CancelFunc

	// The regions are kept with what they show, as a timer and every partner's key ask for the page again.
	drawn               regions
	topShows, mainShows showing
	footShows           footShowing
}

type showing struct {
	tab, chosen string
	game        *engine.Game
	taught      bool
}

func newPlay(b *browser, seat *live.Seat) *play {
	p := &play{browser: b, seat: seat, tab: briefingTab, stopResult: func() {}}
	if seat.Player == "" {
		p.tab = view.Overview.String()
	}
	p.follow(seat.Outlook().Now)
	return p
}

// place names the tab along with the seat, as another game or seat begins at its briefing.
func (p *play) place() string { return fmt.Sprint(p.seat.Game, "/", p.seat.Name, "/", p.tab) }

func (p *play) returnTo(place string) {
	if tab, same := strings.CutPrefix(place, strings.TrimSuffix(p.place(), p.tab)); same && slices.Contains(tabsOf(p.now.Game.Ended()), tab) {
		p.tab = tab
	}
}

// follow takes in a position, and turns to the result when the game ends.
func (p *play) follow(now sessions.Moment) {
	before := p.now.Game
	p.now = now
	if before == now.Game {
		return
	}
	if before != nil && (before.Round() != now.Game.Round() || before.Bidding() != now.Game.Bidding() || before.Ended() != now.Game.Ended()) {
		p.notice = notice{}
	}
	switch ended := now.Game.Ended(); {
	case ended && (before == nil || !before.Ended()):
		p.turnTo(view.Result.String())
	case !ended && p.tab == view.Result.String():
		p.turnTo(view.Overview.String())
	}
	p.stopResult()
	p.result = nil
	if now.Game.Ended() {
		p.workOutResult()
	}
}

func (p *play) workOutResult() {
	ctx, stop := context.WithCancel(p.visit.Context())
	p.stopResult = stop
	now, result := p.now, []view.Panel(nil)
	p.meanwhile(ctx, func(ctx context.Context) (_ string, err error) {
		result, err = now.Result(ctx, p.seat.Name)
		return "", err
	}, func(_ string, err error) {
		// After a failure the plain result stands.
		if err == nil && ctx.Err() == nil {
			p.result = result
		}
	})
}

func (p *play) turnTo(tab string) { p.tab, p.chosen, p.next.Focus = tab, "", "main" }

func (p *play) handle(do, line string) (work, error) {
	switch do {
	case "tab":
		if slices.Contains(tabsOf(p.now.Game.Ended()), line) {
			p.turnTo(line)
		}
	case "cell":
		p.chosen = line
	case "find":
		if tab, id := p.hinted(); id != "" {
			p.tab, p.chosen, p.next.Focus = tab, id, id
		} else {
			p.turnTo(view.Bids.String())
		}
	case "return":
		if desk := p.visit.Desk(); desk != nil {
			desk.Return()
		}
	case "move", "send":
		p.notice = notice{}
		return func(ctx context.Context) (string, error) {
			note, err := p.seat.Do(ctx, line)
			if do != "send" || err != nil {
				return note, err
			}
			if rounds := carry.Rounds(p.seat.Session.Now().Game, p.seat.Name, firstWord(line)); rounds != "" {
				_, err = p.seat.Do(ctx, rounds)
			}
			return note, err
		}, nil
	case "ready":
		return func(ctx context.Context) (string, error) { return p.seat.Do(ctx, line) }, nil
	default:
		return nil, errUnknown
	}
	return nil, nil
}

// preview is only of the seat's own moves, and never of one that the others would answer.
func (p *play) preview(line string) work {
	now := p.now
	return func(ctx context.Context) (string, error) {
		verb, known := now.Verb(p.seat.Name, line)
		if !known || !verb.Is(engine.InRoom) || verb.Is(engine.Closes) || verb.Event {
			return "", nil
		}
		if err := p.seat.Allows(firstWord(verb.Name)); err != nil {
			return "", err
		}
		return now.Preview(ctx, p.seat.Name, line)
	}
}

func firstWord(line string) string {
	word, _, _ := strings.Cut(line, " ")
	return word
}

// hinted finds the cell that the seat's decision names.
func (p *play) hinted() (tab, id string) {
	for _, screen := range []view.Screen{view.Bids, view.Overview, view.Prices, view.Fairness, view.Plan} {
		panels := p.now.Game.View(p.seat.Name, screen, nil)
		for i, panel := range panels {
			if row, column := hintIn(panel); column >= 0 {
				return screen.String(), cellID(panelIDs(panels)[i], row, column)
			}
		}
	}
	return "", ""
}

// hintIn returns the column -1 if the panel does not have that cell.
func hintIn(panel view.Panel) (row, column int) {
	for row, line := range rowsOf(panel) {
		if column := slices.IndexFunc(line.Cells, func(c view.Cell) bool { return c.Hinted }); column >= 0 {
			return row, column
		}
	}
	return 0, -1
}
