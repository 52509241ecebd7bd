package sessions

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"parley/engine"
)

// Strategy decides for a seat as a person would: a bot, or code in Go.
type Strategy interface {
	// Turn makes the seat's moves, and returns once it is ready for the next
	// round or has answered the deal on the table. Any error but the context's
	// hands the seat to the engine for good.
	Turn(ctx context.Context, game *engine.Game, do Mover) error
}

// Mover makes one line of the move language for a Strategy. An error is a refusal.
type Mover func(line string) (next *engine.Game, note string, err error)

type seated struct {
	seat     string
	strategy Strategy
}

// Seat gives a seat to a strategy, which then has a turn before each round and when
// a deal is put to it. That is not stored: a resumed session runs none.
func (s *Session) Seat(ctx context.Context, seat string, strategy Strategy) error {
	seat, err := s.scenario.Seat(seat)
	if err != nil {
		return err
	}
	s.moving.Lock()
	defer s.moving.Unlock()
	defer s.flush()
	switch taken := slices.ContainsFunc(s.seated, func(p seated) bool { return p.seat == seat }); {
	case s.scenario.Party() != "":
		return engine.ErrRemote
	case seat == engine.Observer:
		return errors.New("the observer has nothing to decide; name a company or the auctioneer")
	case taken || seat == s.game.Seat():
		return fmt.Errorf("the seat of %s is taken", seat)
	}
	s.seated = append(s.seated, seated{seat, strategy})
	return s.setAutopilot(ctx, seat, "off")
}

func (s *Session) setAutopilot(ctx context.Context, seat, setting string) error {
	if seat == engine.Auctioneer || s.game.Ended() {
		return nil
	}
	_, err := s.play(AsFacilitator(ctx), seat, []string{"autopilot", setting})
	return err
}

// giveTurns lets each seated strategy move that has anything to decide, and
// returns a notice of those that failed.
func (s *Session) giveTurns(ctx context.Context) (string, error) {
	var notices []string
	for _, p := range slices.Clone(s.seated) {
		if !s.game.Bidding() && !slices.Contains(s.game.Deciding(), p.seat) {
			continue
		}
		failure := p.strategy.Turn(ctx, s.game, s.moverFor(ctx, p.seat))
		if ctx.Err() != nil {
			return strings.Join(notices, " "), ctx.Err()
		}
		if failure == nil {
			continue
		}
		s.seated = slices.DeleteFunc(s.seated, func(other seated) bool { return other.seat == p.seat })
		notice := fmt.Sprintf("The bot of %s %v. The engine plays that seat from round %d.", p.seat, failure, s.game.Round())
		notices = append(notices, notice)
		_ = s.Say("parley", "", fmt.Sprintf("%.*s", longestMessage, notice)) // the notice is also returned
		if err := s.setAutopilot(ctx, p.seat, "on"); err != nil {
			return strings.Join(notices, " "), err
		}
	}
	return strings.Join(notices, " "), nil
}

// answerDeal gives the turn to the strategies to which a deal has just been put.
func (s *Session) answerDeal(ctx context.Context) (string, error) {
	if len(s.game.Deciding()) == 0 {
		return "", nil
	}
	return s.giveTurns(ctx)
}

// moverFor allows a strategy what a person at a shared table may do.
func (s *Session) moverFor(ctx context.Context, seat string) Mover {
	return func(line string) (*engine.Game, string, error) {
		words, err := engine.Split(line)
		if err != nil {
			return s.game, "", err
		}
		if len(words) > 0 {
			words[0] = strings.ToLower(words[0])
		}
		verb, known := Moment{Game: s.game}.Verb(seat, line)
		if known && !verb.Is(engine.InRoom) {
			return s.game, "", fmt.Errorf("%s is not a move of a seat at a shared table", verb.Name)
		}
		note, err := s.play(ctx, seat, words)
		return s.game, note, err
	}
}
