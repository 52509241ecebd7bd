package table

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"parley/engine"
)

// This file holds the facilitator's orders to one table.

func (t *table) force(ctx context.Context, rest string) (string, error) {
	rounds := 1
	if rest != "" {
		var err error
		if rounds, err = strconv.Atoi(rest); err != nil || rounds < 1 {
			return "", errors.New("the rounds must be a whole number from 1 up")
		}
	}
	return t.ask(ctx, func(ctx context.Context) (string, error) {
		err := t.advance(ctx)
		for ; err == nil && rounds > 1 && t.session.Now().Game.Bidding(); rounds-- {
			err = t.advance(ctx)
		}
		if game := t.session.Now().Game; game.Bidding() {
			return fmt.Sprintf("Round %d is played.", game.Round()), err
		}
		return t.session.Now().Game.Explain(engine.Auctioneer), err
	})
}

func (t *table) pause(context.Context, string) (string, error) {
	t.room.with(func() {
		t.setPaused(true, "The facilitator has paused the table.")
		t.halt()
	})
	return "Paused.", nil
}

func (t *table) resume(context.Context, string) (string, error) {
	t.room.with(func() { t.setPaused(false, "The facilitator says: play!") })
	return "Playing.", nil
}

func (t *table) setPaused(paused bool, notice string) {
	if t.paused != paused {
		t.paused = paused
		t.restartClock()
		t.room.save()
		if !t.game.Ended() {
			t.announce(notice)
		}
	}
}

// halt stops whatever is being solved. The caller holds the lock.
func (t *table) halt() {
	if t.interrupt != nil {
		t.interrupt()
	}
	t.changed()
}

func (t *table) setTimer(_ context.Context, rest string) (string, error) {
	var timer time.Duration
	if !strings.EqualFold(rest, "off") {
		if _, err := strconv.Atoi(rest); err == nil {
			rest += "s"
		}
		var err error
		if timer, err = time.ParseDuration(rest); err != nil {
			return "", errors.New("write the time as in 90s or 2m, or off")
		}
	}
	if err := checkTimer(timer); err != nil {
		return "", err
	}
	notice := "Rounds have no time limit."
	if timer > 0 {
		notice = "Each round is played after " + clock(timer) + " at the latest."
	}
	t.room.with(func() {
		t.timer, t.due = timer, time.Time{}
		t.room.save()
		t.announce(notice)
	})
	return notice, nil
}

func (t *table) rewind(ctx context.Context, rest string) (string, error) {
	round, err := strconv.Atoi(rest)
	if now := t.session.Now(); err != nil || round < 0 || round > now.Game.Round() && now.Ahead == 0 {
		return "", fmt.Errorf("the round must be a whole number from 0 to %d", now.Game.Round())
	}
	t.room.with(func() {
		t.startOver()
		t.halt()
	})
	_, err = t.overrule(ctx, engine.Observer, fmt.Sprint("rewind ", round), fmt.Sprintf("The facilitator has taken the table to round %d.", round))
	return fmt.Sprintf("Back in round %d. The journal keeps what was played.", round), err
}

// overrule makes a move that the players must be told of, and look at before they go on.
func (t *table) overrule(ctx context.Context, seat, line, notice string) (string, error) {
	return t.ask(ctx, func(ctx context.Context) (string, error) {
		note, err := t.move(ctx, seat, line)
		if err == nil {
			t.room.with(func() {
				t.startOver()
				t.announce(notice)
			})
		}
		return note, err
	})
}

func (t *table) close(ctx context.Context, _ string) (string, error) {
	if t.session.Now().Game.Ended() {
		return "", errOver
	}
	_, err := t.overrule(ctx, engine.Auctioneer, "close", "The facilitator has called for the close.")
	return "Closed.", err
}

func (t *table) reveal(ctx context.Context, _ string) (string, error) {
	var err error
	if !t.session.Now().Game.Revealed() {
		_, err = t.overrule(ctx, engine.Observer, "reveal", "The facilitator has lifted the curtain.")
	}
	return "The curtain is lifted.", err
}

func events(game *engine.Game) []engine.Verb {
	return slices.DeleteFunc(game.Verbs(engine.Observer), func(v engine.Verb) bool { return !v.Event })
}

// eventHelp lists the events that a game has, or says what to do without any.
func eventHelp(game *engine.Game) string {
	var forms []string
	for _, v := range events(game) {
		forms = append(forms, strings.TrimSpace(v.Name+" "+v.Args))
	}
	if len(forms) == 0 {
		return "this model has no events; change a company's data instead, with: as TABLE COMPANY change …"
	}
	return "the events are: " + strings.Join(forms, "; ")
}

func (t *table) inject(ctx context.Context, line string) (string, error) {
	if game := t.session.Now().Game; !lists(events(game), firstWord(line)) {
		return "", errors.New(eventHelp(game))
	}
	// Its details may be one company's secret, so the table hears only its kind.
	note, err := t.overrule(ctx, engine.Observer, line, "An event has struck: "+firstWord(line)+".")
	if err != nil {
		return "", err
	}
	// The company that it names first, alone or as in Mill/flour, is the one whose data it changes.
	_, rest := cutWord(line)
	subject, _ := cutWord(rest)
	subject, _, _ = strings.Cut(subject, "/")
	if seat, err := t.session.Scenario().Seat(subject); err == nil && seat != engine.Observer {
		t.room.with(func() { t.confide(seat, "An event has struck: "+firstWord(line)+". It changes your data: "+line) })
	}
	return note, nil
}

func (t *table) standIn(ctx context.Context, rest string) (string, error) {
	who, line := cutWord(rest)
	seat, err := t.session.Scenario().Seat(who)
	if err != nil {
		return "", err
	}
	if own := ownVerbs(t.session.Now().Game, seat); !lists(own, firstWord(line)) {
		var choices []string
		for _, v := range own {
			choices = append(choices, v.Name)
		}
		return "", fmt.Errorf("the moves of %s are: %s", seat, strings.Join(choices, ", "))
	}
	note, err := t.overrule(ctx, seat, line, "The facilitator has made a move for "+seat+".")
	if err != nil {
		return "", err
	}
	told := "The facilitator has made a move for you: " + line
	if kind, _ := t.session.Now().Verb(seat, line); kind.Is(engine.ChangesData) {
		told = "The facilitator has changed your data. " + cmp.Or(note, line)
	}
	t.room.with(func() { t.confide(seat, told) })
	return note, nil
}

func (t *table) address(_ context.Context, text string) (string, error) {
	return "Sent.", t.say(fromFacilitator, "", text)
}
