package table

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"parley/engine"
	"parley/engine/view"
	"parley/sessions"
)

// next starts another game at every table, with everyone who has a seat.
func (r *Room) next(ctx context.Context, rest string) (string, error) {
	r.adding.Lock()
	defer r.adding.Unlock()
	o, err := r.readNext(rest)
	if err != nil {
		return "", err
	}
	o.Options.Seat = engine.Observer
	if err := cmp.Or(r.ctx.Err(), o.check(ctx, r.config.Course)); err != nil {
		return "", err
	}
	if playing := r.inPlay(); len(playing) > 0 && !o.now {
		return "", fmt.Errorf("the game goes on at table %s; wait, or add the word now to close it there as it stands", view.List(playing))
	}
	opening, err := r.startGame(ctx, o.Scenario, o.Options)
	if err != nil {
		return "", err
	}
	old := r.allTables()
	for _, t := range old {
		if err := t.finish(ctx); err != nil {
			return "", fmt.Errorf("table %d cannot be closed: %w", t.number, err)
		}
	}
	number, err := r.replaceTables(o, opening)
	if err != nil {
		return "", err
	}
	var failures []error
	for _, t := range old {
		failures = append(failures, t.retire())
	}
	note := fmt.Sprintf("Game %d is %s, by %s.", number, o.Scenario.Title(), opening.Method())
	if r.config.Paused {
		note += " The tables are paused."
	}
	return note, errors.Join(failures...)
}

// startGame plays the opening, which every table of a game shares.
func (r *Room) startGame(ctx context.Context, s *engine.Scenario, options engine.Options) (*engine.Game, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(r.ctx, cancel)()
	return engine.Start(ctx, s, options)
}

// inPlay lists the tables at which people have begun and not finished.
func (r *Room) inPlay() []string {
	r.mu.Lock()
	defer r.mu.Unlock()
	var numbers []string
	for _, t := range r.tables {
		if t.inPlay() {
			numbers = append(numbers, strconv.Itoa(t.number))
		}
	}
	return numbers
}

// inPlay needs the room's lock.
func (t *table) inPlay() bool {
	return len(t.present()) > 0 && !t.game.Ended() && (t.game.Round() > 0 || !t.game.Bidding())
}

// finish closes a game that is in play, and has the engine answer for the undecided.
func (t *table) finish(ctx context.Context) error {
	_, err := t.ask(ctx, func(ctx context.Context) (string, error) {
		var inPlay bool
		t.room.with(func() { inPlay = t.inPlay() })
		if inPlay && t.session.Now().Game.Bidding() {
			if _, err := t.move(ctx, engine.Auctioneer, "close"); err != nil {
				return "", err
			}
		}
		for inPlay && !t.session.Now().Game.Ended() {
			if err := t.advance(ctx); err != nil {
				return "", err
			}
		}
		return "", nil
	})
	return err
}

// replaceTables moves everyone to the next game at once, and returns its number.
// If its journals cannot be made, nothing changes.
func (r *Room) replaceTables(o nextOrder, opening *engine.Game) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	ended, number := r.stored().storedGame, len(r.earlier)+2
	seating := reseat(ended.Tables, r.config.Course.openSeats(r.scenario), r.config.Course.openSeats(o.Scenario), o.Roles, r.connected)
	if len(seating) > mostTables {
		return 0, fmt.Errorf("everyone would need %d tables, and a room has at most %d", len(seating), mostTables)
	}
	// A server that was killed at this point leaves journals that are not listed.
	if err := r.putAside(journalName(number, "*")); err != nil {
		return 0, err
	}
	var tables []*table
	for i, kept := range seating {
		session, err := newSession(opening, r.journal(number, i+1))
		if err != nil {
			for _, t := range tables {
				_ = t.session.Close() // nobody has seen it
			}
			return 0, err
		}
		kept.Paused, kept.Timer = r.config.Paused, cmp.Or(o.Timer.Seconds(), ended.Tables[min(i, len(ended.Tables)-1)].Timer)
		tables = append(tables, newTable(r, i+1, session, kept))
	}
	visits := r.vacate()
	r.scenario, r.options, r.opening, r.tables, r.earlier = o.Scenario, o.Options, opening, tables, append(r.earlier, ended)
	if o.planned {
		r.planned++
	}
	r.log.Printf("game %d: %s, by %s", number, oneLine(o.Scenario.Title()), opening.Method())
	r.occupy(visits)
	for _, t := range tables {
		t.start()
	}
	return number, nil
}

// vacate takes every visit from its seat, and returns the players' by name. The caller holds the lock.
func (r *Room) vacate() map[string]*Visit {
	visits := map[string]*Visit{}
	for v := range r.visits {
		if p := v.player; p != nil && p.visit == v {
			visits[p.Name], p.visit = v, nil
		}
		v.player, v.seat = nil, nil
	}
	return visits
}

// occupy puts those visits in the seats that now have their names. The caller holds the lock.
func (r *Room) occupy(visits map[string]*Visit) {
	for _, t := range r.tables {
		for _, p := range t.present() {
			if v := visits[p.Name]; v != nil {
				p.visit = v
				v.take(t, p)
			}
			t.announce(sessions.SeatedNotice(p.Name, p.Seat))
		}
	}
	r.save()
	r.show(nil)
}

// connected needs the room's lock.
func (r *Room) connected(name string) bool {
	p := r.named(name)
	return p == nil || p.visit != nil
}

// shuffle seats everyone at random, those who wait in the lobby too, in a game that has yet to begin.
func (r *Room) shuffle(ctx context.Context, _ string) (string, error) {
	r.adding.Lock()
	defer r.adding.Unlock()
	for {
		needed, seated, err := r.shuffleIfRoom()
		if err != nil {
			return "", err
		}
		if needed == 0 {
			return fmt.Sprintf("%s seated at random.", view.Count(seated, "player")), r.forgetMoves(ctx)
		}
		for r.Tables() < needed {
			if _, err := r.addTable(ctx); err != nil {
				return "", err
			}
		}
	}
}

// shuffleIfRoom does nothing but return the tables needed, if there are too few.
func (r *Room) shuffleIfRoom() (needed, seated int, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	var people []storedPlayer
	for _, t := range r.tables {
		if t.game.Round() > 0 || !t.game.Bidding() {
			return 0, 0, fmt.Errorf("table %d has begun; to start another game with shuffled seats: next shuffle", t.number)
		}
		people = append(people, t.stored().Players...)
	}
	waiting := map[string]*Visit{}
	for v := range r.visits {
		taken := slices.ContainsFunc(people, func(p storedPlayer) bool { return strings.EqualFold(p.Name, v.name) })
		if v.name != "" && v.mayJoin() == nil && !taken {
			people, waiting[v.name] = append(people, storedPlayer{Name: v.name, Pass: v.pass}), v
		}
	}
	seating := shuffled(people, len(r.tables), r.config.Course.openSeats(r.scenario), r.connected)
	if len(seating) > len(r.tables) {
		return len(seating), 0, nil
	}
	maps.Copy(waiting, r.vacate())
	for i, t := range r.tables {
		t.seat(seating[i].Players)
		t.startOver()
	}
	r.shuffled = true
	r.occupy(waiting)
	return 0, len(people), nil
}

// forgetMoves takes back what those who sat in a seat before have done with it.
func (r *Room) forgetMoves(ctx context.Context) error {
	var failures []error
	for _, t := range r.allTables() {
		_, err := t.ask(ctx, func(ctx context.Context) (string, error) {
			if t.session.Now().Number() == 0 {
				return "", nil
			}
			return t.move(ctx, engine.Observer, "goto 0")
		})
		failures = append(failures, err)
	}
	return errors.Join(failures...)
}
