package room

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"parley/engine"
	"parley/engine/view"
)

// seatHost is the tui.Host of a player: all that reaches a game from them passes through Do.
type seatHost struct {
	visitor *visitor
	player  *player
	changed chan struct{}
}

var seatVerbs = []engine.Verb{
	{Name: "step", Args: "[ROUNDS]", Help: "be ready for the next round, or for that many"},
	{Name: "go", Help: "be ready for every round until your next decision"},
	{Name: "wait", Help: "take back that you are ready"},
	{Name: "autopilot", Args: "[on|off]", Help: "let the engine play your seat, dropping a company's pins"},
	{Name: "say", Args: "TEXT", Help: "send a message to your table"},
	{Name: "tell", Args: "WHO TEXT", Help: "send one to a player or seat; the facilitator and the debrief see it too"},
}

func firstWord(line string) string {
	word, _ := cutWord(line)
	return strings.ToLower(word)
}

// cutWord takes off a line's first word, quoted or not, and leaves the rest as it was typed.
func cutWord(line string) (word, rest string) {
	line = strings.TrimSpace(line)
	quoted, end := false, len(line)
	for i, r := range line {
		if quoted = quoted != (r == '"'); r == ' ' && !quoted {
			end = i
			break
		}
	}
	words, _ := engine.Split(line[:end])
	return strings.Join(words, " "), strings.TrimSpace(line[end:])
}

func lists(verbs []engine.Verb, word string) bool {
	return slices.ContainsFunc(verbs, func(v engine.Verb) bool {
		first, _, _ := strings.Cut(v.Name, " ")
		return first == word
	})
}

func (h seatHost) Verbs() []engine.Verb { return seatVerbs }

func (h seatHost) Changed() <-chan struct{} { return h.changed }

// ownVerbs are the moves that a game gives a seat over its own position. Those
// that would move the whole table, or that the room makes itself, are left out.
func ownVerbs(game *engine.Game, seat string) []engine.Verb {
	return slices.DeleteFunc(game.Verbs(seat), func(v engine.Verb) bool {
		return v.Event || slices.Contains([]string{"step", "seat", "reveal", "autopilot"}, v.Name)
	})
}

// Allows is the allow-list: the room's verbs for a player, and the seat's own.
func (h seatHost) Allows(verb string) error {
	if lists(seatVerbs, verb) || lists(h.player.own, verb) {
		return nil
	}
	switch verb {
	case "undo", "redo", "rewind", "goto", "branch":
		return errors.New("only the facilitator can take a table back")
	case "reveal":
		return errors.New("the facilitator lifts the curtain")
	case "run":
		return errors.New("a round is played when everyone is ready: space says that you are, and g that you are until your next decision")
	case "save", "report":
		return errors.New("the game is saved on the facilitator's machine; ask there for the debrief")
	}
	return fmt.Errorf("%.40q is not a move of your seat; ? lists yours", verb)
}

var errTooFast = errors.New("that is too much at once; wait a moment")

func (h seatHost) Do(ctx context.Context, line string) (note string, err error) {
	p, t := h.player, h.player.table
	defer t.room.contain(&err)
	verb, rest := cutWord(strings.ReplaceAll(view.Clean(line), "\n", " "))
	verb = strings.ToLower(verb)
	if err := h.Allows(verb); err != nil {
		return "", err
	}
	switch verb {
	case "say", "tell":
		return "", h.talk(verb, rest)
	case "step", "go", "wait":
		return "", h.getReady(verb, rest)
	}
	if !p.moves.Allow() {
		return "", errTooFast
	}
	if verb == "autopilot" {
		return "", h.whilePlaying(func() error { return p.switchAutopilot(rest) })
	}
	return t.ask(ctx, func(ctx context.Context) (string, error) {
		if err := h.whilePlaying(func() error { return nil }); err != nil {
			return "", err
		}
		note, err := t.move(ctx, p.Seat, verb+" "+rest)
		if err == nil {
			t.room.with(func() {
				p.readiness = readiness{}
				p.setAutopilot(false)
				t.room.show(t)
			})
		}
		return note, err
	})
}

// whilePlaying runs change under the lock, unless the player may not move just now.
func (h seatHost) whilePlaying(change func() error) error {
	t := h.player.table
	t.room.mu.Lock()
	defer t.room.mu.Unlock()
	switch {
	case h.player.visitor != h.visitor:
		return errors.New("this seat is no longer yours")
	case t.game.Ended():
		return errOver
	case t.paused:
		return errors.New("the table is paused; look around and send messages until the facilitator resumes it")
	}
	return change()
}

func (p *player) switchAutopilot(setting string) error {
	switch strings.ToLower(setting) {
	case "":
		p.setAutopilot(!p.Autopilot)
	case "on", "off":
		p.setAutopilot(strings.EqualFold(setting, "on"))
	default:
		return errors.New("autopilot takes on or off")
	}
	return nil
}

func (h seatHost) getReady(verb, rest string) error {
	const mostRounds = 1000
	p, t := h.player, h.player.table
	// This is the game on the player's screen, which the table may not have taken in yet.
	game := t.session.Now().Game
	ready := readiness{from: game.Round(), to: game.Round() + 1}
	switch rounds, err := strconv.Atoi(rest); {
	case verb == "step" && err == nil && rounds >= 1 && rounds <= mostRounds:
		ready.to = game.Round() + rounds
	case verb == "step" && rest != "":
		return fmt.Errorf("step takes a whole number from 1 to %d", mostRounds)
	case rest != "":
		return fmt.Errorf("%s takes nothing after it", verb)
	case verb == "go":
		ready.to, ready.untilDecision = math.MaxInt, true
	case verb == "wait":
		ready = readiness{}
	}
	return h.whilePlaying(func() error {
		if deciding := game.Deciding(); len(deciding) > 0 {
			return fmt.Errorf("a deal is on the table: %s must accept it (y) or walk away (W)", view.List(deciding))
		}
		p.readiness = ready
		t.changed()
		return nil
	})
}

func (h seatHost) talk(verb, text string) error {
	p, to := h.player, ""
	if verb == "tell" {
		var who string
		var err error
		who, text = cutWord(text)
		if to, err = p.table.addressee(who); err != nil {
			return err
		}
	}
	if !p.messages.Allow() {
		return errTooFast
	}
	return p.table.say(p.Seat, to, text)
}

// addressee finds the seat of a player at the table, by their name or the seat's.
func (t *table) addressee(who string) (string, error) {
	t.room.mu.Lock()
	defer t.room.mu.Unlock()
	if seat, err := t.room.config.Scenario.Seat(who); err == nil && t.playerAt(seat) != nil {
		return seat, nil
	}
	if p := t.room.named(who); p != nil && p.table == t {
		return p.Seat, nil
	}
	var choices []string
	for _, p := range t.players {
		choices = append(choices, engine.Quote(p.Name))
	}
	return "", fmt.Errorf("nobody at this table goes by %.40q; here are %s", who, view.List(choices))
}
