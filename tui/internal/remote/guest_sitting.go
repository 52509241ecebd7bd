package remote

import (
	"context"
	"encoding/json"
	"fmt"

	"parley/engine"
	"parley/tui/internal/remote/wire"
)

// sitting is a guest's work on one try at one of the host's moves.
type sitting struct {
	*engine.Sitting
	id     uint64
	ctx    context.Context
	cancel context.CancelFunc
	// line and note are set if the move is the company's own.
	line, note string
	// number is that of the last request, and reply is nil while it is worked on.
	number int
	reply  *reply
}

// drop gives up the sitting. The host will be told that it is lost.
func (g *Guest) drop() {
	if g.sitting != nil {
		g.sitting.cancel()
		g.sitting = nil
	}
}

// keepOnly voids the work on any move but the one that the host is making.
func (g *Guest) keepOnly(id uint64) {
	if g.sitting != nil && g.sitting.id != id {
		g.drop()
	}
	if g.pledge != nil && g.pledge.Sitting != id {
		g.pledge = nil
	}
}

func (g *Guest) answer(ctx context.Context, r *request) {
	if r.Turn == g.turn() {
		g.keepOnly(r.Sitting)
		if g.sitting == nil && g.pledge == nil && r.Number == 1 {
			g.sit(ctx, r)
		}
	}
	switch s := g.sitting; {
	case s != nil && s.id == r.Sitting && r.Number == s.number:
		if s.reply != nil {
			g.say(s.reply)
		}
	case s != nil && s.id == r.Sitting && r.Number == s.number+1 && (s.number == 0 || s.reply != nil):
		s.number, s.reply = r.Number, nil
		g.working.Go(func() { g.work(s, r) })
	default:
		g.say(&reply{Sitting: r.Sitting, Number: r.Number, Lost: true})
	}
}

// sit starts a sitting, unless the host has acted on a standing that no longer holds.
func (g *Guest) sit(ctx context.Context, r *request) {
	s, game, now := &sitting{id: r.Sitting}, g.game, g.standing()
	if r.Round > now.Ready || r.Petition != 0 && r.Petition != now.Petition.ID {
		return
	}
	if r.Petition != 0 {
		game, s.line, s.note = g.move.game, g.move.line, g.move.note
	}
	var err error
	if s.Sitting, err = game.Sit(); err != nil {
		g.halt(err)
		return
	}
	s.ctx, s.cancel = context.WithCancel(ctx)
	g.sitting = s
}

// work answers a request off the lock, since a planner may take long.
func (g *Guest) work(s *sitting, r *request) {
	body, after, err := s.answer(r.Body)
	g.mu.Lock()
	defer g.mu.Unlock()
	if s.ctx.Err() != nil {
		g.say(&reply{Sitting: r.Sitting, Number: r.Number, Lost: true})
		return
	}
	if err == nil && after != nil {
		g.pledge = &pledge{Sitting: s.id, Source: sourceSum(g.scenario), Line: s.line, Note: s.note, game: after}
		if err := g.folder.savePledge(g.pledge); err != nil {
			g.halt(err)
			return
		}
	}
	s.reply = &reply{Sitting: r.Sitting, Number: r.Number, Body: body, Failed: err != nil}
	g.say(s.reply)
	if err == nil {
		return
	}
	g.failure = fmt.Errorf("the host's request cannot be answered: %w", err)
	if !g.played || !g.opened() {
		// Nobody is here to change anything, so the same request would only fail again.
		g.halt(g.failure)
	}
	g.review()
}

func (s *sitting) answer(request json.RawMessage) (body json.RawMessage, after *engine.Game, err error) {
	defer contain(&err)
	const envelope = 1 << 10
	switch body, after, err = s.Answer(s.ctx, request); {
	case err != nil:
		return nil, nil, err
	case len(body) > wire.MaxMessage-envelope:
		return nil, nil, wire.ErrTooLarge
	}
	return body, after, nil
}
