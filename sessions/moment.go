package sessions

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"parley/engine"
	"parley/engine/view"
)

// Moment is one position of a session, to look at. It never changes.
type Moment struct {
	Game *engine.Game
	// Branch is the branch it was reached on, and Ahead how many moves follow it there.
	Branch string
	Ahead  int

	at   *position
	past func() []engine.Record
	// before is the game before the last move, and lastRound before the last round.
	before, lastRound func() *engine.Game
}

func newMoment(game *engine.Game, at *position, on branch) Moment {
	m := Moment{
		Game: game, Branch: on.name, Ahead: on.tip.depth - at.depth, at: at,
		past:   sync.OnceValue(func() []engine.Record { return records(at) }),
		before: restoreOnce(game.Scenario(), at.parent),
	}
	earlier := at.parent
	for earlier != nil && earlier.Round == at.Round {
		earlier = earlier.parent
	}
	m.lastRound = m.before
	if earlier != at.parent {
		m.lastRound = restoreOnce(game.Scenario(), earlier)
	}
	return m
}

// restoreOnce returns a position's game when first asked. A game that is missing
// or cannot be read is nil, and then no change is shown.
func restoreOnce(s *engine.Scenario, p *position) func() *engine.Game {
	return sync.OnceValue(func() *engine.Game {
		if p == nil {
			return nil
		}
		game, _ := p.restore(s)
		return game
	})
}

// records returns the last readings of each round up to p.
func records(p *position) []engine.Record {
	var past []engine.Record
	for ; p != nil; p = p.parent {
		switch last := len(past) - 1; {
		case p.Readings == nil:
		case last < 0 || past[last].Round != p.Round:
			past = append(past, engine.Record{Round: p.Round, Readings: p.Readings})
		default:
			// Some figures are recorded only as the round is played.
			merged := maps.Clone(p.Readings)
			maps.Copy(merged, past[last].Readings)
			past[last].Readings = merged
		}
	}
	slices.Reverse(past)
	return past
}

// Now returns the position at the cursor.
func (s *Session) Now() Moment {
	s.mu.Lock()
	defer s.mu.Unlock()
	return newMoment(s.game, s.at, s.branches[s.current])
}

// At returns the position after a branch's move of that number; one past its
// end gives the tip. It solves nothing and leaves the cursor alone.
func (s *Session) At(branchName string, number int) (Moment, error) {
	on, err := s.branch(branchName)
	if err != nil {
		return Moment{}, err
	}
	at := on.tip.back(number)
	game, err := at.restore(s.scenario)
	if err != nil {
		return Moment{}, err
	}
	return newMoment(game, at, on), nil
}

func (s *Session) branch(name string) (branch, error) {
	s.mu.Lock()
	i := s.findBranch(name)
	var found branch
	if i >= 0 {
		found = s.branches[i]
	}
	s.mu.Unlock()
	if i < 0 {
		return found, fmt.Errorf("there is no branch %q; choose from %s", name, strings.Join(s.Branches(), ", "))
	}
	return found, nil
}

// Branches lists the branches, oldest first.
func (s *Session) Branches() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	names := make([]string, len(s.branches))
	for i, b := range s.branches {
		names[i] = b.name
	}
	return names
}

// Number counts the moves that led here; the opening is 0.
func (m Moment) Number() int { return m.at.depth }

// Same reports whether two moments are one position.
func (m Moment) Same(other Moment) bool { return m.at == other.at }

// View returns a seat's screen, with the cells that the last move changed marked.
func (m Moment) View(seat string, screen view.Screen) []view.Panel {
	panels := m.Game.View(seat, screen, m.past())
	if before := m.before(); before != nil && before.Revealed() == m.Game.Revealed() {
		view.MarkChanges(panels, slices.DeleteFunc(before.View(seat, screen, nil), func(p view.Panel) bool { return p.Grid != nil && p.Grid.Compares }))
	}
	return panels
}

// Step is one move of a branch, as a seat may know it.
type Step struct {
	// Number counts from the opening, and Round is the last round played after it.
	Number, Round int
	// Seat made the move. It is "" for the opening.
	Seat string
	// Line is the move, and Note what the mover was told.
	Line, Note string
	// Traits are those of the move's Verb.
	Traits engine.Trait
	// Facilitator is set on a move that was made for the seat, not by its player.
	Facilitator bool
}

// Steps lists the moves that led here, without those the seat may not know of:
// the rounds, the rules and the ending are public, and any other move is its maker's own.
func (m Moment) Steps(seat string) []Step {
	return m.stepsTo(m.at, seat)
}

func (m Moment) stepsTo(end *position, seat string) []Step {
	seesAll := seat == engine.Observer || m.Game.Revealed()
	var steps []Step
	for _, p := range end.path() {
		step := Step{Number: p.depth, Round: p.Round, Seat: p.Seat, Line: p.Line, Traits: m.verbAt(p).Traits, Facilitator: p.Facilitator}
		switch {
		case seesAll || p.Seat == seat:
			step.Note = p.Note
		case step.Traits&engine.ChangesData != 0 && !p.Facilitator:
			// The table is told of the change, and not of its figures.
			step.Line, _, _ = strings.Cut(p.Line, " ")
		case p.parent != nil && step.Traits&(engine.Announced|engine.ChangesRules) == 0:
			continue
		}
		steps = append(steps, step)
	}
	return steps
}

// Steps is Moment.Steps for the whole current branch, past the cursor too.
func (s *Session) Steps(seat string) []Step {
	s.mu.Lock()
	now, tip := newMoment(s.game, s.at, s.branches[s.current]), s.tip()
	s.mu.Unlock()
	return now.stepsTo(tip, seat)
}
