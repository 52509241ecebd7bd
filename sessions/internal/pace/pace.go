// Package pace holds readiness: how far a person in a shared game lets the rounds run.
package pace

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"parley/engine"
	"parley/engine/view"
	"parley/sessions"
)

// Pace names the rounds that a person lets pass, so that a key pressed twice,
// or while a round is being solved, does not give away the next. The zero value waits.
type Pace struct {
	// Until is the last round that need not wait.
	Until int
	// toDecision moves Until on while there is nothing to decide.
	toDecision bool
}

// Always is the Until of someone whom no round waits for.
const Always = math.MaxInt32

// Sets reports whether a move, named by its first word, only says how ready a person is.
func Sets(verb string) bool {
	return verb == "wait" || sessions.SharedVerb(verb).Is(engine.Paces)
}

// Ready reports whether the game's next round need not wait.
func (p Pace) Ready(game *engine.Game) bool { return p.Until > game.Round() }

// Set makes one of the moves that Sets names.
func (p *Pace) Set(game *engine.Game, words []string) error {
	verb, rounds := words[0], 1
	if verb == "step" && len(words) == 2 {
		var err error
		if rounds, err = strconv.Atoi(words[1]); err != nil || rounds < 1 || rounds > Always/2 {
			return errors.New("step takes one whole number from 1 up, as in: step 5")
		}
	} else if len(words) > 1 {
		return fmt.Errorf("%s has a word too many: %.40q", verb, words[len(words)-1])
	}
	switch deciding := game.Deciding(); {
	case game.Ended():
		return errors.New("the negotiation has ended")
	case len(deciding) > 0:
		return fmt.Errorf("a deal is on the table: %s must accept it or walk away", view.List(deciding))
	case verb == "wait":
		*p = Pace{}
	case verb == "run":
		*p = Pace{Until: Always}
	default:
		*p = Pace{Until: game.Round() + rounds, toDecision: verb == "go"}
	}
	return nil
}

// Follow takes in the game after a move.
func (p *Pace) Follow(game *engine.Game, seat string) {
	if !p.toDecision || p.Ready(game) {
		return
	}
	p.toDecision = game.Decision(seat) == ""
	if p.toDecision {
		p.Until = game.Round() + 1
	}
}

// Shorten keeps no more than the next round, for a person who is no longer watching.
func (p *Pace) Shorten(game *engine.Game) { *p = Pace{Until: min(p.Until, game.Round()+1)} }
