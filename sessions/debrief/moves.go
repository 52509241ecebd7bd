package debrief

import (
	"context"
	"slices"
	"strconv"
	"time"

	"parley/engine"
	"parley/engine/view"
	"parley/sessions"
)

// replayPatience bounds the time spent playing games out to measure moves.
const replayPatience = 20 * time.Second

// movesSection lists the players' moves. In a game that has ended, each has its
// effect: the mover's score had nobody moved again, after the move less before it.
func movesSection(ctx context.Context, s *sessions.Session, at sessions.Moment, seat string) (section, error) {
	moves := section{Heading: "What the players did"}
	grid := &view.Grid{Corner: "round", Columns: []string{"who", "move", "what it did", "effect on their score"}}
	limited, cancel := context.WithTimeout(ctx, replayPatience)
	defer cancel()
	r := replayer{session: s, branch: at.Branch, all: at.Steps(engine.Observer), endings: map[int]*engine.Game{}}
	for _, step := range at.Steps(seat) {
		if step.Line == "" || step.Line == "step" || step.Line == "reveal" {
			continue
		}
		effect := view.Cell{Text: "-"}
		if mayKnow := seat == engine.Observer || seat == step.Seat || at.Game.Revealed(); mayKnow && at.Game.Ended() {
			effect = r.effect(limited, step)
		}
		grid.Rows = append(grid.Rows, view.Row{Label: strconv.Itoa(step.Round), Cells: []view.Cell{{Text: step.Seat}, {Text: step.Line}, {Text: step.Note}, effect}})
	}
	if len(grid.Rows) == 0 {
		moves.Paragraphs = []string{"No move was made but playing the rounds."}
		return moves, nil
	}
	moves.Panels = []view.Panel{{Title: "Moves", Grid: grid,
		Note: "An effect compares two endings that the engine plays out with no further moves: one from just before the move, one from just after."}}
	return moves, ctx.Err()
}

type replayer struct {
	session *sessions.Session
	branch  string
	// all is every step, by number; endings are played out from those that are moves.
	all     []sessions.Step
	endings map[int]*engine.Game
}

func (r *replayer) effect(ctx context.Context, step sessions.Step) view.Cell {
	before, after := r.ending(ctx, step.Number-1), r.ending(ctx, step.Number)
	if before == nil || after == nil {
		return view.Cell{Text: "not worked out"}
	}
	was, is := before.Score(step.Seat), after.Score(step.Seat)
	if was == nil || is == nil {
		return view.Cell{Text: "-"}
	}
	cell := view.Cell{Text: view.Signed(*is - *was)}
	if cell.Text != "0" {
		if cell.Tone = view.Good; *is < *was {
			cell.Tone = view.Bad
		}
	}
	return cell
}

// ending plays the game out from a step, or returns nil if that takes too long.
func (r *replayer) ending(ctx context.Context, number int) *engine.Game {
	// Rounds between two moves lie on the way to the same ending, so it is
	// played from the last of them and kept under the move.
	move := number
	for move > 0 && r.all[move].Line == "step" {
		move--
	}
	for number+1 < len(r.all) && r.all[number+1].Line == "step" {
		number++
	}
	if _, known := r.endings[move]; !known {
		r.endings[move] = nil
		if from, err := r.session.At(r.branch, number); err == nil {
			r.endings[move] = playOut(ctx, from.Game)
		}
	}
	return r.endings[move]
}

func playOut(ctx context.Context, game *engine.Game) *engine.Game {
	for !game.Ended() {
		move := engine.Move{Seat: engine.Observer, Words: []string{"step"}}
		if deciding := game.Deciding(); len(deciding) > 0 {
			move = engine.Move{Seat: slices.Min(deciding), Words: []string{"autopilot", "on"}}
		}
		var err error
		if game, _, err = game.Play(ctx, move); err != nil {
			return nil
		}
	}
	return game
}
