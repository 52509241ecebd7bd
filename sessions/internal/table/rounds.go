package table

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"parley/engine"
	"parley/engine/view"
)

// run tends the table until it is retired.
func (t *table) run() {
	ctx := t.ctx
	for ctx.Err() == nil {
		t.publish()
		if _, err := t.act(ctx, t.tend); err != nil && ctx.Err() == nil && !errors.Is(err, context.Canceled) {
			t.fail(err)
		}
		select {
		case <-ctx.Done():
		case <-t.wake:
		case <-t.nextSecond():
			t.room.with(func() { t.room.show(t) })
		}
	}
}

// fail leaves the table as it was until its players or the facilitator try again.
func (t *table) fail(cause error) {
	t.room.log.Printf("table %d: the round failed: %s", t.number, view.Clean(cause.Error()))
	t.room.with(func() {
		t.startOver()
		t.fault = cause
		t.room.show(t)
	})
}

// tend gives the engine the seats that are its to play, and plays a round if one is due.
func (t *table) tend(ctx context.Context) (string, error) {
	t.room.with(t.keepTime)
	if err := t.handOver(ctx); err != nil {
		return "", err
	}
	// Bots move as soon as they can, so that people do not wait a round for an answer. At an empty table they are not started.
	var watched bool
	t.room.with(func() { watched = !t.paused && t.fault == nil && (len(t.present()) > 0 || !t.game.Bidding()) })
	if watched {
		if err := t.giveBotsTurns(ctx); err != nil {
			return "", err
		}
	}
	if t.session.Now().Game.Ended() {
		t.closeBots()
	}
	var ready bool
	var late []*player
	t.room.with(func() {
		late = t.awaited()
		if t.paused || t.game.Ended() {
			return
		}
		timeUp := !t.due.IsZero() && !time.Now().Before(t.due)
		// Somebody must ask for the round, or a table left to the engine would race to its end.
		ready = timeUp || len(late) == 0 && slices.ContainsFunc(t.players, (*player).ready)
		if timeUp && len(late) > 0 {
			for _, p := range late {
				p.Timeouts++
			}
			t.room.save()
		}
		if timeUp && len(late) > 0 && !t.game.Bidding() {
			t.announce("Time ran out, so the engine answers for " + names(late) + ".")
		}
	})
	if !ready {
		return "", nil
	}
	err := t.advance(ctx)
	if err == nil {
		nudge(t.wake)
	}
	return "", err
}

// keepTime starts and stops the round's timer, and ends the holds that have run out.
// The caller holds the lock.
func (t *table) keepTime() {
	now := time.Now()
	attended := slices.ContainsFunc(t.players, func(p *player) bool { return p.visit != nil })
	switch {
	case t.timer == 0 || t.paused || t.game.Ended() || t.fault != nil || !attended:
		t.due = time.Time{}
	case t.due.IsZero():
		t.due = now.Add(t.timer)
		t.room.show(t)
	}
	for _, p := range t.players {
		switch {
		case p.visit != nil || p.leftToEngine() || t.paused || t.game.Ended():
			p.heldUntil = time.Time{}
		case p.heldUntil.IsZero():
			// After a restart or a break, nobody is late until somebody is back.
			if attended {
				p.heldUntil = now.Add(t.room.config.Hold)
				t.room.show(t)
			}
		case !now.Before(p.heldUntil):
			p.Lapsed, p.heldUntil = true, time.Time{}
			t.room.save()
			t.announce(fmt.Sprintf("The engine plays %s until %s is back.", p.Seat, p.Name))
		}
	}
}

// nextSecond receives when a countdown next changes, and never if none is running.
func (t *table) nextSecond() <-chan time.Time {
	t.room.mu.Lock()
	defer t.room.mu.Unlock()
	ends := []time.Time{t.due}
	for _, p := range t.players {
		ends = append(ends, p.heldUntil)
	}
	if ends = slices.DeleteFunc(ends, time.Time.IsZero); len(ends) == 0 {
		return nil
	}
	return time.After(time.Until(slices.MinFunc(ends, time.Time.Compare)) % time.Second)
}

// handOver makes the game agree with the table on which companies people play.
// They differ after anyone comes or goes, and after a rewind.
func (t *table) handOver(ctx context.Context) error {
	for _, company := range t.session.Scenario().Companies() {
		line := ""
		t.room.with(func() {
			p, b := t.playerAt(company), t.botAt(company)
			switch played := p != nil && !p.leftToEngine() || b != nil && !b.failed; {
			case t.game.Ended() || played == t.game.Played(company):
			case played:
				line = "autopilot off"
			default:
				line = "autopilot on"
			}
		})
		if line != "" {
			if _, err := t.move(ctx, company, line); err != nil {
				return err
			}
		}
	}
	return nil
}

var errOver = errors.New("the game is over")

// advance plays a round, or has the engine answer for those who have yet to accept the deal.
func (t *table) advance(ctx context.Context) error {
	if t.session.Now().Game.Ended() {
		return errOver
	}
	if err := cmp.Or(t.handOver(ctx), t.giveBotsTurns(ctx)); err != nil {
		return err
	}
	switch game := t.session.Now().Game; {
	case game.Ended():
		return nil
	case game.Bidding():
		_, err := t.move(ctx, engine.Observer, "step")
		return err
	}
	for {
		deciding := t.session.Now().Game.Deciding()
		if len(deciding) == 0 {
			return nil
		}
		if _, err := t.move(ctx, deciding[0], "autopilot on"); err != nil {
			return err
		}
	}
}

func checkTimer(timer time.Duration) error {
	if timer != 0 && (timer < time.Second || timer > 24*time.Hour) {
		return errors.New("a round's timer runs from 1s to 24h; write it as in 90s or 2m")
	}
	return nil
}
