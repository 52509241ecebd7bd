package table

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"parley/engine"
	"parley/sessions"
	"parley/sessions/internal/pace"
)

// table is one game and its players.
type table struct {
	room    *Room
	number  int
	session *sessions.Session
	bots    []*seatedBot
	// turn is held for each action on the game, and wake has the table tended.
	turn, wake chan struct{}
	// ctx ends when the table is retired, and tending once it has stopped.
	ctx     context.Context
	stop    context.CancelFunc
	tending sync.WaitGroup

	// The rest is guarded by the room's lock.
	players []*player
	paused  bool
	timer   time.Duration
	// now and its game are the session's as of the last action, so that looking never waits for the disk.
	now     sessions.Moment
	game    *engine.Game
	unsaved error
	// since is when the table began to wait for this round or deal, and due when it stops waiting.
	since, due time.Time
	// interrupt cancels the action in progress, if there is one.
	interrupt context.CancelFunc
	// fault is why the last round could not be played.
	fault error
	// notices have yet to go into the journal.
	notices []sessions.Message
}

func newTable(r *Room, number int, session *sessions.Session, kept storedTable) *table {
	t := &table{
		room: r, number: number, session: session, turn: make(chan struct{}, 1), wake: make(chan struct{}, 1),
		paused: kept.Paused, timer: time.Duration(kept.Timer * float64(time.Second)), now: session.Now(), game: session.Now().Game, since: time.Now(),
	}
	_, t.unsaved = session.Saved()
	t.ctx, t.stop = context.WithCancel(r.ctx)
	kept.settleIfUnscored(t.game)
	t.seat(kept.Players)
	t.seatBots()
	return t
}

// seat replaces the table's players. The caller holds the lock, unless the table has yet to start.
func (t *table) seat(players []storedPlayer) {
	t.players = nil
	for _, p := range players {
		if slices.Contains(seatsOf(t.session.Scenario()), p.Seat) {
			t.players = append(t.players, newPlayer(t, p))
		}
	}
}

func (t *table) start() { t.tending.Go(t.run) }

// retire stops the table for good and releases its journal.
func (t *table) retire() error {
	t.stop()
	t.tending.Wait()
	t.turn <- struct{}{}
	t.closeBots()
	<-t.turn
	t.publish()
	return t.session.Close()
}

// action is something done to a table's game. It returns a note for whoever asked.
type action func(ctx context.Context) (string, error)

// act does one action at a time. None may run for ever, and none can take the room down.
func (t *table) act(ctx context.Context, do action) (note string, err error) {
	select {
	case t.turn <- struct{}{}:
	case <-ctx.Done():
		return "", ctx.Err()
	}
	defer func() { <-t.turn }()
	ctx, cancel := context.WithTimeout(ctx, t.room.limits.Solving)
	defer cancel()
	defer context.AfterFunc(t.ctx, cancel)()
	if t.ctx.Err() != nil {
		return "", errOver
	}
	defer t.room.Contain(&err)
	t.room.with(func() { t.interrupt = cancel })
	defer t.room.with(func() { t.interrupt = nil })
	if note, err = do(ctx); errors.Is(err, context.DeadlineExceeded) {
		err = fmt.Errorf("it was stopped after %s of solving; lower the method's effort, or close the deal", t.room.limits.Solving)
	}
	return note, err
}

// ask is act for a person, after which the table may have more to do.
func (t *table) ask(ctx context.Context, do action) (string, error) {
	defer nudge(t.wake)
	return t.act(ctx, do)
}

// move makes a move of the room's or the facilitator's, which is not laid to the seat's player.
func (t *table) move(ctx context.Context, seat, line string) (string, error) {
	return t.play(sessions.AsFacilitator(ctx), seat, line)
}

// play makes a move within an action, and shows it.
func (t *table) play(ctx context.Context, seat, line string) (string, error) {
	note, err := t.session.Do(ctx, seat, line, nil)
	if err != nil {
		return "", err
	}
	now := t.session.Now()
	game := now.Game
	_, unsaved := t.session.Saved()
	t.room.with(func() {
		before := t.game
		t.now, t.game, t.unsaved = now, game, unsaved
		if kind, _ := now.Verb(seat, line); game.Ended() != before.Ended() || game.Ended() && !kind.Is(engine.KeepsEnding) {
			t.settle()
		}
		if game.Revealed() != before.Revealed() {
			t.room.knownMarks = nil
		}
		if game.Round() != before.Round() || game.Bidding() != before.Bidding() {
			t.restartClock()
			for _, p := range t.players {
				p.pace.Follow(game, p.Seat)
				if !game.Bidding() {
					p.pace = pace.Pace{}
				}
			}
		}
		t.room.show(t)
	})
	return note, nil
}

// The methods from here to publish need the room's lock.

// settle keeps the players' scores in step with the game's ending.
func (t *table) settle() {
	for _, p := range t.players {
		p.Late = false
		p.settle(t.game)
	}
	t.room.save()
}

// present lists the players but for those on the roster who have yet to come.
func (t *table) present() []*player {
	return slices.DeleteFunc(slices.Clone(t.players), func(p *player) bool { return p.Expected })
}

func (t *table) restartClock() { t.since, t.due, t.fault = time.Now(), time.Time{}, nil }

// startOver has everyone look again before the next round.
func (t *table) startOver() {
	t.restartClock()
	for _, p := range t.players {
		p.pace = pace.Pace{}
	}
}

// changed shows the table afresh, and has it tended.
func (t *table) changed() {
	t.room.show(t)
	nudge(t.wake)
}

// announce tells the whole table, and its journal.
func (t *table) announce(notice string) { t.confide("", notice) }

// confide tells one seat.
func (t *table) confide(seat, notice string) {
	t.notices = append(t.notices, sessions.Message{To: seat, Text: notice})
	t.changed()
}

func (t *table) playerAt(seat string) *player {
	if i := slices.IndexFunc(t.players, func(p *player) bool { return p.Seat == seat }); i >= 0 {
		return t.players[i]
	}
	return nil
}

// awaited lists the players who are holding up the table.
func (t *table) awaited() []*player {
	return slices.DeleteFunc(slices.Clone(t.players), func(p *player) bool { return !p.awaited() })
}

// The senders that are not seats.
const (
	fromRoom        = sessions.FromRoom
	fromFacilitator = "the facilitator"
)

// publish moves the notices into the journal, where the players read them.
func (t *table) publish() {
	var notices []sessions.Message
	t.room.with(func() { notices, t.notices = t.notices, nil })
	for _, notice := range notices {
		if notice.To == "" {
			t.room.log.Printf("table %d: %s", t.number, notice.Text)
		}
		_ = t.say(fromRoom, notice.To, fmt.Sprintf("%.200s", notice.Text)) // it is neither empty nor too long
	}
}

func (t *table) say(from, to, text string) error {
	if err := t.session.Say(from, to, text); err != nil {
		return err
	}
	t.room.with(func() { t.room.show(t) })
	return nil
}
