package remote

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"parley/engine"
	"parley/sessions"
	"parley/sessions/internal/pace"
)

// A party speaks at least once a beat, and is away after so many beats of silence.
const (
	usualBeat   = time.Second
	silentBeats = 10
)

// party is what a host and a guest have in common. With Do it is a tui.Host.
type party struct {
	scenario *engine.Scenario
	// Note says what was assumed in opening the folder, if anything.
	Note string
	beat time.Duration

	// mu guards all that changes, here and in the Host or Guest.
	mu     sync.Mutex
	folder *folder
	game   *engine.Game
	pace   pace.Pace
	// stirred is closed and replaced at each change.
	stirred chan struct{}
	// halted is the error that ends Run.
	halted error

	// outlook lets the console look while the lock is held for a write to disk.
	outlook atomic.Pointer[outlook]
	changed chan struct{}
}

func (p *party) open(path string, given *engine.Scenario, beat time.Duration) (err error) {
	if p.folder, err = openFolder(path, given.Party()); err != nil {
		return err
	}
	p.beat, p.stirred, p.changed = cmp.Or(beat, usualBeat), make(chan struct{}), make(chan struct{}, 1)
	p.scenario, p.Note = p.folder.scenario(given)
	if p.folder.session != nil {
		p.game = p.folder.session.Now().Game
	}
	return nil
}

func (p *party) silence() time.Duration { return silentBeats * p.beat }

func (p *party) opened() bool { return p.folder.session != nil }

func (p *party) ended() bool { return p.opened() && p.game.Ended() }

// stir wakes whoever awaits a change.
func (p *party) stir() {
	close(p.stirred)
	p.stirred = make(chan struct{})
}

// await lets go of the lock until something changes or the context ends.
func (p *party) await(ctx context.Context) error {
	if p.halted == nil {
		stirred := p.stirred
		p.mu.Unlock()
		select {
		case <-stirred:
		case <-ctx.Done():
		}
		p.mu.Lock()
	}
	return cmp.Or(ctx.Err(), p.halted)
}

func (p *party) halt(err error) {
	p.halted = cmp.Or(p.halted, err)
	p.stir()
}

// everyBeat calls do with the lock held, until the context ends.
func (p *party) everyBeat(ctx context.Context, do func()) {
	beats := time.NewTicker(p.beat)
	defer beats.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-beats.C:
			p.mu.Lock()
			do()
			p.mu.Unlock()
		}
	}
}

// Session is the party's journal, or nil until the opening. It is for looking: moves go through Do.
func (p *party) Session() *sessions.Session { return p.outlook.Load().session }

// Changed receives whenever the session or the status may have changed.
func (p *party) Changed() <-chan struct{} { return p.changed }

// Allows says why a move is not to be had across machines.
func (p *party) Allows(verb string) error {
	switch shared := sessions.SharedVerb(verb); {
	case shared.Is(engine.Travels):
		return errors.New("the others have seen every round, so none can be taken back; History shows them")
	case shared.Is(engine.LiftsCurtain):
		return errors.New("the others' books are on their own machines, and stay there")
	case verb == "save" || verb == "report":
		return fmt.Errorf("the journal saves itself; for a debrief run parley report %s", p.folder.file(journalFile))
	}
	return nil
}

// Verbs lists the moves that only a game across machines has.
func (p *party) Verbs() []engine.Verb {
	return []engine.Verb{{Name: "wait", Help: "take back being ready: the next round waits for you"}}
}

// parse cuts a line into words, and returns none for a line with no move.
func (p *party) parse(line string) ([]string, error) {
	words, err := engine.Split(line)
	if err != nil || len(words) == 0 {
		return nil, err
	}
	words[0] = strings.ToLower(words[0])
	return words, p.Allows(words[0])
}

func join(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = engine.Quote(word)
	}
	return strings.Join(quoted, " ")
}

// token names an attempt or a referral, and is never 0.
func token() uint64 { return rand.Uint64() | 1 }

// setPace makes one of the moves that say how ready the person is.
func (p *party) setPace(words []string) (note string, err error) {
	if words[0] == "step" && !p.game.Bidding() {
		// A console that runs the rounds is always a step behind the news of their end.
		return "", nil
	}
	switch err := p.pace.Set(p.game, words); {
	case err != nil:
		return "", err
	case p.pace.Until == pace.Always:
		return "The rounds no longer wait for you; any move, or :wait, changes that.", nil
	case !p.pace.Ready(p.game):
		return "The next round waits for you.", nil
	}
	return "", nil
}
