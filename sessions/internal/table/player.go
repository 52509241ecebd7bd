package table

import (
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/time/rate"

	"parley/engine"
	"parley/sessions/internal/pace"
)

// player is a person with a seat, connected or not. The room's lock guards it,
// but its name, seat, pass, table and moves never change.
type player struct {
	storedPlayer
	table *table
	// own are the seat's moves, which depend only on the method.
	own []engine.Verb
	// visit is the connection, and nil while the player is away.
	visit *Visit
	// heldUntil is when the engine takes over, if that is being counted down.
	heldUntil       time.Time
	pace            pace.Pace
	moves, messages *rate.Limiter
	// debriefing is set while their debrief is being written.
	debriefing atomic.Bool
}

func newPlayer(t *table, kept storedPlayer) *player {
	return &player{
		storedPlayer: kept, table: t, own: ownVerbs(t.game, kept.Seat),
		moves: t.room.limits.Moves.Limiter(), messages: t.room.limits.Messages.Limiter(),
	}
}

func (p *player) leftToEngine() bool { return p.Autopilot || p.Lapsed || p.Expected }

func (p *player) ready() bool {
	game := p.table.game
	return game.Bidding() && p.pace.Ready(game)
}

func (p *player) awaited() bool {
	if game := p.table.game; !game.Bidding() {
		return slices.Contains(game.Deciding(), p.Seat)
	}
	return !p.leftToEngine() && !p.ready()
}

// setAutopilot needs the room's lock.
func (p *player) setAutopilot(on bool) {
	if p.Autopilot == on {
		return
	}
	p.Autopilot = on
	p.table.room.save()
	if on {
		p.table.announce(fmt.Sprintf("The engine plays %s for %s.", p.Seat, p.Name))
	} else {
		p.table.announce(fmt.Sprintf("%s plays %s again.", p.Name, p.Seat))
	}
}

// named finds a player anywhere in the room. The caller holds the lock.
func (r *Room) named(name string) *player {
	for _, t := range r.tables {
		for _, p := range t.players {
			if strings.EqualFold(p.Name, name) {
				return p
			}
		}
	}
	return nil
}

func (p *player) attach(v *Visit) {
	p.visit, p.Lapsed, p.Expected, p.heldUntil = v, false, false, time.Time{}
	v.take(p.table, p)
	p.table.room.save()
}

// remove frees a player's seat and voids their pass. The caller holds the lock.
func (p *player) remove() {
	t := p.table
	t.players = slices.DeleteFunc(t.players, func(other *player) bool { return other == p })
	if p.visit != nil {
		p.visit.Dismiss("The facilitator has removed you from your seat.")
		p.visit = nil
	}
	t.room.save()
	t.announce(fmt.Sprintf("%s was removed; the engine plays %s.", p.Name, p.Seat))
}
