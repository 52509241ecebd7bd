package web

import (
	"fmt"
	"math"
	"slices"
	"time"

	"parley/engine"
	"parley/engine/view"
	"parley/sessions"
	"parley/sessions/live"
)

// seatFoot stays in sight: what is asked of the player now, and the buttons that do it.
type seatFoot struct {
	footShowing
	// Answers are the replies to a deal on the table.
	Answers []engine.Verb
}

type footShowing struct {
	Notice                     notice
	Latest, Prospect, TimeLeft string
	// Begin is the tab to go on to from the briefing.
	Begin string
	// Bidding says that there are rounds to play, and deciding that a deal awaits this seat's answer.
	Ready, Autopilot, Paused, Watching, Bidding, deciding bool
}

func (p *play) footShowing(o live.Outlook) footShowing {
	game := p.now.Game
	foot := footShowing{
		Notice: p.notice, Latest: o.Latest, Prospect: o.Prospect, Ready: o.Ready, Autopilot: o.Autopilot, Paused: o.Paused,
		Watching: p.seat.Player == "", Bidding: game.Bidding(), deciding: slices.Contains(game.Deciding(), p.seat.Name),
	}
	if !o.Due.IsZero() {
		seconds := int(math.Ceil(max(0, time.Until(o.Due).Seconds())))
		foot.TimeLeft = fmt.Sprintf("%d:%02d", seconds/60, seconds%60)
	}
	if p.tab == briefingTab && !foot.deciding {
		foot.Begin = view.Bids.String()
	}
	if p.tab == tableTab || foot.Latest == sessions.SeatedNotice(p.seat.Player, p.seat.Name) {
		foot.Latest = ""
	}
	return foot
}

func (p *play) drawFoot(shows footShowing) seatFoot {
	foot := seatFoot{footShowing: shows}
	if shows.deciding {
		foot.Answers = slices.DeleteFunc(p.now.Game.Verbs(p.seat.Name), func(v engine.Verb) bool {
			return !v.Is(engine.Answers) || !v.Is(engine.InRoom) || v.Args != ""
		})
	}
	return foot
}
