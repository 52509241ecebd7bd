package sessions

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

// verbs are the moves on the history. All others go to the engine.
var verbs = []engine.Verb{
	{Name: "step", Args: "[ROUNDS]", Help: "play one round, or that many"},
	{Name: "run", Help: "play until there is a deal or none"},
	{Name: "go", Help: "play on until your next decision"},
	{Name: "undo", Args: "[MOVES]", Help: "take back a move; another move from there starts a branch"},
	{Name: "redo", Args: "[MOVES]", Help: "go forward again"},
	{Name: "rewind", Args: "ROUND", Help: "go to the end of a round on this branch"},
	{Name: "goto", Args: "MOVE", Help: "go to a move of this branch by its number in History"},
	{Name: "branch", Args: "BRANCH", Help: "start a branch here, or go to the tip of the one with that name"},
}

// Verbs lists the moves that a seat has now.
func (m Moment) Verbs(seat string) []engine.Verb {
	own := slices.DeleteFunc(m.Game.Verbs(seat), func(v engine.Verb) bool { return v.Name == "step" })
	return slices.Concat(verbs, own)
}

// Do makes one line of the move language as a seat, and returns a note for that
// seat. A refused move changes nothing. If shown is not nil it is called after
// each round, once that is on disk; rounds played before a cancellation are kept.
func (s *Session) Do(ctx context.Context, seat, line string, shown func()) (note string, err error) {
	words, err := engine.Split(line)
	if err != nil || len(words) == 0 {
		return "", err
	}
	if seat, err = s.scenario.Seat(seat); err != nil {
		return "", err
	}
	if s.scenario.Party() != "" {
		// A move that the other parties never hear of would put this journal out of step with theirs.
		return "", engine.ErrRemote
	}
	s.moving.Lock()
	defer s.moving.Unlock()
	defer s.flush()
	verb, args := strings.ToLower(words[0]), words[1:]
	switch verb {
	case "step", "run", "go":
		return "", s.advance(ctx, seat, verb, args, shown)
	case "undo", "redo", "rewind", "goto":
		return s.travel(verb, args)
	case "branch":
		return s.fork(args)
	}
	words[0] = verb
	return s.play(ctx, seat, words)
}

// play makes one of the engine's moves. If it is the move that comes next on
// the branch anyway, the stored result stands and nothing is solved.
func (s *Session) play(ctx context.Context, seat string, words []string) (string, error) {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = engine.Quote(word)
	}
	line := strings.Join(quoted, " ")
	branching := s.at != s.tip()
	if next := s.tip().back(s.at.depth + 1); branching && next.Line == line && (next.Seat == seat || line == "step") {
		return next.Note, s.jump(s.branches[s.current].name, next)
	}
	next, note, err := s.game.Play(ctx, engine.Move{Seat: seat, Words: words})
	if err != nil {
		return "", err
	}
	left := s.branches[s.current].name
	if err := s.extend(seat, line, note, next); err != nil {
		return "", err
	}
	if branching {
		note = strings.TrimSpace(fmt.Sprintf("%s This starts the branch %s; %s is kept.", note, s.branches[s.current].name, left))
	}
	return note, nil
}

func (s *Session) advance(ctx context.Context, seat, verb string, args []string, shown func()) error {
	rounds, err := math.MaxInt, error(nil)
	if verb == "step" {
		rounds, err = count(verb, args, 1)
	} else if len(args) > 0 {
		err = fmt.Errorf("%s has a word too many: %q", verb, args[0])
	}
	for ; err == nil && rounds > 0; rounds-- {
		if err = ctx.Err(); err != nil {
			break
		}
		if _, err = s.play(ctx, seat, []string{"step"}); err != nil {
			break
		}
		if shown != nil {
			s.flush()
			shown()
		}
		if s.game.Ended() || len(s.game.Deciding()) > 0 || verb == "go" && s.game.Decision(seat) != "" {
			break
		}
	}
	return err
}

// count reads a verb's one whole number, which is least if left out.
func count(verb string, args []string, least int) (int, error) {
	switch {
	case len(args) == 0 && least > 0:
		return least, nil
	case len(args) == 1:
		if n, err := strconv.Atoi(args[0]); err == nil && n >= least && n <= math.MaxInt32 {
			return n, nil
		}
	}
	return 0, fmt.Errorf("%s takes one whole number from %d up, as in: %s 5", verb, least, verb)
}

// Preview says what a move would do, without making it. Moves that play rounds
// or travel in the history have no preview.
func (m Moment) Preview(ctx context.Context, seat, line string) (string, error) {
	words, err := engine.Split(line)
	if err != nil || len(words) == 0 {
		return "", err
	}
	if slices.ContainsFunc(verbs, func(v engine.Verb) bool { return strings.EqualFold(v.Name, words[0]) }) {
		return "", nil
	}
	next, note, err := m.Game.Play(ctx, engine.Move{Seat: seat, Words: words})
	if errors.Is(err, engine.ErrRemote) {
		return "", nil // the companies' answers are not there to be tried out
	}
	if err != nil || !strings.EqualFold(words[0], "close") {
		return note, err
	}
	if score := next.Score(seat); score != nil && next.Status().Deal() {
		return "Closing now gives a deal that scores " + view.Signed(*score) + ".", nil
	}
	return next.Explain(seat), nil
}
