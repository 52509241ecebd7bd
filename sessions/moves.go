package sessions

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"parley/engine"
)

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
	words[0] = strings.ToLower(words[0])
	if move, ok := findHistoryMove(words[0]); ok {
		return move.do(s, ctx, request{seat: seat, verb: words[0], args: words[1:], shown: shown})
	}
	if note, err = s.play(ctx, seat, words); err != nil {
		return "", err
	}
	notice, err := s.answerDeal(ctx)
	return joinNotes(note, notice), err
}

func joinNotes(first, second string) string { return strings.TrimSpace(first + " " + second) }

// play makes one of the engine's moves. If it is the move that comes next on
// the branch anyway, the stored result stands and nothing is solved.
func (s *Session) play(ctx context.Context, seat string, words []string) (string, error) {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = engine.Quote(word)
	}
	line := strings.Join(quoted, " ")
	branching, facilitator := s.at != s.tip(), ctx.Value(facilitatorKey{}) != nil && line != roundLine
	if next := s.tip().back(s.at.depth + 1); branching && next.Line == line && next.Facilitator == facilitator && (next.Seat == seat || line == roundLine) {
		return next.Note, s.jump(s.branches[s.current].name, next)
	}
	next, note, err := s.game.Play(ctx, engine.Move{Seat: seat, Words: words, Facilitator: facilitator})
	if err != nil {
		return "", err
	}
	left := s.branches[s.current].name
	if err := s.extend(moveEntry{Seat: seat, Line: line, Note: note, Facilitator: facilitator}, next); err != nil {
		return "", err
	}
	if branching {
		note = strings.TrimSpace(fmt.Sprintf("%s This starts the branch %s; %s is kept.", note, s.branches[s.current].name, left))
	}
	return note, nil
}

func (s *Session) step(ctx context.Context, r request) (string, error) {
	rounds, err := count(r.verb, r.args, 1)
	if err != nil {
		return "", err
	}
	return s.playRounds(ctx, r, func() bool {
		rounds--
		return rounds == 0
	})
}

func (s *Session) run(ctx context.Context, r request) (string, error) {
	if err := r.bare(); err != nil {
		return "", err
	}
	return s.playRounds(ctx, r, func() bool { return false })
}

func (s *Session) playToDecision(ctx context.Context, r request) (string, error) {
	if err := r.bare(); err != nil {
		return "", err
	}
	return s.playRounds(ctx, r, func() bool { return s.game.Decision(r.seat) != "" })
}

// playRounds plays one round, and more until enough says so or the rounds are
// over. Its note tells of any strategy that failed.
func (s *Session) playRounds(ctx context.Context, r request, enough func() bool) (notes string, err error) {
	for last := false; !last; last = !s.game.Bidding() || enough() {
		if err := ctx.Err(); err != nil {
			return notes, err
		}
		before := s.at
		notice, err := s.giveTurns(ctx)
		notes = joinNotes(notes, notice)
		if err != nil {
			return notes, err
		}
		// A strategy's move may itself have ended the rounds.
		if s.at == before || s.game.Bidding() {
			if _, err := s.play(ctx, r.seat, []string{roundLine}); err != nil {
				return notes, err
			}
		}
		if r.shown != nil {
			s.flush()
			r.shown()
		}
	}
	notice, err := s.answerDeal(ctx)
	return joinNotes(notes, notice), err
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
	verb, _ := m.Verb(seat, line)
	if verb.Is(engine.Paces | engine.Travels) {
		return "", nil
	}
	note, err := m.Game.Preview(ctx, engine.Move{Seat: seat, Words: words})
	if errors.Is(err, engine.ErrRemote) {
		return "", nil // the companies' answers are not there to be tried out
	}
	return note, err
}

type facilitatorKey struct{}

// AsFacilitator marks the moves made under it as made for their seats by whoever
// runs the table. They mark no score as changed, and a debrief does not lay them to the player.
func AsFacilitator(ctx context.Context) context.Context {
	return context.WithValue(ctx, facilitatorKey{}, true)
}
