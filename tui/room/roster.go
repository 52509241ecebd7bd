package room

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"golang.org/x/time/rate"

	"parley/engine"
)

// player is a person with a seat, connected or not. The room's lock guards it,
// but its name, seat, pass, table and moves never change.
type player struct {
	storedPlayer
	table *table
	// own are the seat's moves, which depend only on the method.
	own []engine.Verb
	// visitor is the connection, and nil while the player is away.
	visitor *visitor
	// heldUntil is when the engine takes over, if that is being counted down.
	heldUntil time.Time
	readiness
	moves, messages *rate.Limiter
}

// readiness names the rounds that a player lets pass, so that a key pressed
// twice, or while the round is being solved, does not give away the next.
type readiness struct {
	from, to      int
	untilDecision bool
}

func newPlayer(t *table, kept storedPlayer) *player {
	return &player{
		storedPlayer: kept, table: t, own: ownVerbs(t.game, kept.Seat),
		moves: t.room.limits.moves.limiter(), messages: t.room.limits.messages.limiter(),
	}
}

func (p *player) leftToEngine() bool { return p.Autopilot || p.Lapsed }

func (p *player) ready() bool {
	game := p.table.game
	return bidding(game) && p.from <= game.Round() && game.Round() < p.to
}

func (p *player) awaited() bool {
	if game := p.table.game; !bidding(game) {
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

var errLocked = errors.New("the room is locked to new players; ask the facilitator to unlock it")

// sit gives a newcomer a free seat.
func (r *Room) sit(v *visitor, name string, t *table, seat string) (*player, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	switch other := t.playerAt(seat); {
	case r.locked:
		return nil, errLocked
	case other != nil:
		return nil, fmt.Errorf("%s has that seat; pick a free one", other.Name)
	case r.named(name) != nil:
		return nil, fmt.Errorf("somebody else has just joined as %s; press esc and give another name", name)
	}
	p := newPlayer(t, storedPlayer{Name: name, Seat: seat, Pass: newPass()})
	t.players = append(t.players, p)
	p.attach(v)
	t.announce(fmt.Sprintf("%s sits down as %s.", name, seat))
	return p, nil
}

// rejoin gives a seat back to whoever has its pass. An older connection is
// dismissed, as the server may not yet know that it is dead.
func (r *Room) rejoin(v *visitor, name, pass string) (*player, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	p := r.named(name)
	if p == nil {
		return nil, fmt.Errorf("%s no longer has a seat; press esc and join afresh", name)
	}
	if err := r.door.guess(v.address, pass, p.Pass); errors.Is(err, errWrong) {
		return nil, errors.New("that is not the pass; the facilitator can read it out to you")
	} else if err != nil {
		return nil, err
	}
	if p.visitor != nil {
		p.visitor.dismiss(farewell("Your seat was rejoined from another terminal."))
	}
	p.attach(v)
	p.table.announce(fmt.Sprintf("%s is back as %s.", p.Name, p.Seat))
	return p, nil
}

func (p *player) attach(v *visitor) {
	p.visitor, p.Lapsed, p.heldUntil = v, false, time.Time{}
	v.player, v.table = p, p.table
	p.table.room.save()
}

// leave forgets a connection and holds its seat. It returns the player whose seat that is.
func (r *Room) leave(v *visitor) *player {
	r.mu.Lock()
	defer r.mu.Unlock()
	delete(r.visitors, v)
	r.show(nil)
	p := v.player
	if p == nil || p.visitor != v {
		return nil
	}
	p.visitor = nil
	p.to, p.untilDecision = min(p.to, p.table.game.Round()+1), false
	if !r.closing {
		p.heldUntil = time.Now().Add(r.config.Hold)
		p.table.announce(fmt.Sprintf("%s has dropped out, and keeps the seat of %s.", p.Name, p.Seat))
	}
	return p
}

// remove frees a player's seat and voids their pass. The caller holds the lock.
func (p *player) remove() {
	t := p.table
	t.players = slices.DeleteFunc(t.players, func(other *player) bool { return other == p })
	if p.visitor != nil {
		p.visitor.dismiss(farewell("The facilitator has removed you from your seat."))
		p.visitor = nil
	}
	t.room.save()
	t.announce(fmt.Sprintf("%s was removed; the engine plays %s.", p.Name, p.Seat))
}
