package table

import (
	"cmp"
	"time"

	"parley/engine/view"
	"parley/sessions"
)

// Outlook is how things stand for a seat, for a front end that has no keys to name.
type Outlook struct {
	// Now is the position that the table has reached.
	Now sessions.Moment
	// Prospect says what happens next, and Latest is the last message, if that is recent.
	Prospect, Latest string
	// Due is when the round is played at the latest, or zero.
	Due                      time.Time
	Ready, Autopilot, Paused bool
}

// Outlook never waits for a move or the disk.
func (s *Seat) Outlook() Outlook {
	t := s.table
	messages := t.session.Messages(s.Name)
	t.room.mu.Lock()
	defer t.room.mu.Unlock()
	o := Outlook{Now: t.now, Prospect: t.state().Text, Latest: t.latest(messages, s.Name), Due: t.due, Paused: t.paused}
	if h, plays := s.rights.(playing); plays {
		o.Prospect, _ = h.player.prospect()
		o.Ready, o.Autopilot = h.player.ready(), h.player.Autopilot
	}
	return o
}

// Status is the last message, and what the table is waiting for.
func (h playing) Status() string {
	p, t := h.player, h.player.table
	messages := t.session.Messages(p.Seat)
	t.room.mu.Lock()
	defer t.room.mu.Unlock()
	plain, withKeys := p.prospect()
	// A dropped connection leaves the foot of its last screen up, so the pass is still there to read.
	status := t.timeLeft() + oneLine(cmp.Or(withKeys, plain)) + "\tpass " + p.Pass
	if latest := t.latest(messages, p.Seat); latest != "" {
		return "» " + latest + "\n" + status
	}
	return status
}

// The rest of this file needs the room's lock.

// latest quotes the last message, if it is of this round or the one before.
func (t *table) latest(messages []sessions.Message, reader string) string {
	if n := len(messages); n > 0 && messages[n-1].Round >= t.game.Round()-1 {
		return oneLine(quote(messages[n-1], reader))
	}
	return ""
}

// prospect tells a player what happens next. Where a console has a key for it, the second wording names that.
func (p *player) prospect() (plain, withKeys string) {
	t := p.table
	var others []string
	for _, other := range t.awaited() {
		if other != p && other.visit == nil {
			others = append(others, other.Name+" ("+other.doing().Text+")")
		} else if other != p {
			others = append(others, other.Name)
		}
	}
	switch {
	case t.game.Revealed():
		return "The curtain is lifted: every screen shows everyone's books.", ""
	case t.game.Ended():
		return "The game is over. The facilitator can lift the curtain.", ""
	case t.paused:
		return "Paused by the facilitator. Read your briefing meanwhile.", "Paused by the facilitator. i is your briefing, 8 who is here."
	case t.fault != nil && !p.ready():
		return "The round failed, and nothing changed. Try again, or call the facilitator.", ""
	case p.Autopilot && !p.ready():
		return "The engine plays your seat.", "The engine plays your seat. A takes it back."
	case p.awaited() && !t.game.Bidding():
		return "Your answer is awaited.", "Your answer is awaited: y accepts the deal, W walks away."
	case p.awaited() && len(others) == 0 && len(t.present()) > 1:
		return "Only you are awaited.", "Only you are awaited: press space when ready."
	case p.awaited():
		return "Make your moves, then say that you are ready.", "Make your moves, then press space when ready."
	case len(others) == 0:
		return "Playing the round…", ""
	case !t.game.Bidding():
		return "Waiting for " + view.List(others) + " to answer.", ""
	}
	return "You are ready. Waiting for " + view.List(others) + ".", ""
}
