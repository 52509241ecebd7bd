package remote

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"parley/engine"
)

// job is one of the host's moves: the opening, which has no words, a round, the
// auctioneer's move, or a company's petition.
type job struct {
	words []string
	// round is set for a round. company is the petitioner, or -1.
	round    int
	company  int
	petition uint64

	// sitting and cancel belong to the try in progress.
	sitting uint64
	cancel  context.CancelCauseFunc

	done bool
	note string
	err  error
}

// errAgain ends a try at a move, which is made again if it is still wanted.
var errAgain = errors.New("the move is to be made again")

// failure is a company's, to answer a request.
type failure struct {
	seat int
	name string
}

func (f failure) Error() string { return f.name + " could not answer; its own machine says why" }

// petitioner returns the first company with a petition that can be heard, or nil.
func (h *Host) petitioner() *peer {
	for _, p := range h.peers {
		asked := p.standing.Petition.ID
		if p.here && h.opened() && asked != 0 && asked != p.denial.Petition && p.standing.Turn == h.game.Turn(p.seat) {
			return p
		}
	}
	return nil
}

// next returns the move to make now, or nil.
func (h *Host) next() *job {
	if p := h.petitioner(); p != nil {
		return &job{words: []string{p.standing.Petition.Verb}, company: p.seat, petition: p.standing.Petition.ID}
	}
	switch {
	case h.asked != nil && !h.asked.done:
		return h.asked
	case h.obstacle != nil || slices.ContainsFunc(h.peers, func(p *peer) bool { return !p.here }):
		return nil
	case !h.opened():
		return &job{company: -1}
	case h.ended() || len(h.game.Deciding()) > 0 || !h.allReady(h.game.Round()+1):
		return nil
	}
	return &job{words: []string{"step"}, company: -1, round: h.game.Round() + 1}
}

func (h *Host) allReady(round int) bool {
	return h.pace.ready >= round && !slices.ContainsFunc(h.peers, func(p *peer) bool { return p.standing.Ready < round })
}

// wanted reports whether a move in progress should go on. A company that is
// away does not end it: it may come back with its sitting intact.
func (h *Host) wanted(j *job) bool {
	switch {
	case h.halted != nil:
		return false
	case j.petition != 0:
		// A petitioner that has left must not keep out those of others.
		return h.peers[j.company].standing.Petition.ID == j.petition && (h.peers[j.company].here || h.petitioner() == nil)
	case j.words == nil:
		return true
	case h.petitioner() != nil:
		return false
	case j.round > 0:
		return (h.asked == nil || h.asked.done) && h.allReady(j.round)
	}
	return h.asked == j
}

// review follows up any change: it ends a move that is no longer wanted, wakes
// Run, and tells everyone if someone's presence is not as it was.
func (h *Host) review() {
	if h.job != nil && !h.wanted(h.job) {
		h.job.cancel(errAgain)
	}
	h.stir()
	if !slices.Equal(h.presence(), h.outlook.Load().presence) {
		h.tellAll()
	}
}

// work makes one try at a move, letting go of the lock meanwhile.
func (h *Host) work(ctx context.Context, j *job) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	j.sitting, j.cancel, h.job = token(), cancel, j
	for _, p := range h.peers {
		p.requests = 0
	}
	game, seat := h.game, engine.Auctioneer
	if j.company >= 0 {
		seat = h.terms.Companies[j.company]
	}
	h.mu.Unlock()
	next, note, err := h.play(engine.WithCourier(ctx, h.carry), game, engine.Move{Seat: seat, Words: j.words})
	h.mu.Lock()
	if cause := context.Cause(ctx); cause != nil {
		err = cause
	}
	switch {
	case err == nil:
		if err := h.folder.record(seat, join(j.words), note, next); err != nil {
			// The move may or may not be on disk, so the pledges must stand: it stays the job in hand.
			h.halt(err)
			return
		}
		h.game, j.done, j.note = next, true, note
		if j == h.asked && h.played {
			h.pace = pace{}
		}
		h.pace.follow(next, engine.Auctioneer)
	case errors.Is(err, errAgain) || errors.Is(err, context.Canceled):
	case j.petition != 0:
		h.peers[j.company].denial = denial{j.petition, err.Error()}
	case j == h.asked:
		j.done, j.err = true, err
	default:
		h.obstacle = err
	}
	h.job = nil
	h.stir()
	h.tellAll()
}

func (h *Host) play(ctx context.Context, game *engine.Game, move engine.Move) (next *engine.Game, note string, err error) {
	defer contain(&err)
	if game == nil {
		next, err = engine.Start(ctx, h.scenario, h.folder.keys.Options)
		return next, "", err
	}
	return game.Play(ctx, move)
}

// contain keeps a message that a model failed to vet from ending the process.
func contain(err *error) {
	if cause := recover(); cause != nil {
		summary, _, _ := strings.Cut(fmt.Sprint(cause), "\n")
		*err = fmt.Errorf("a message from the other side could not be handled (%s)", summary)
	}
}

// call is a request that awaits its reply.
type call struct {
	request request
	since   time.Time
	replied chan reply
}

// carry is the engine's Courier. It waits for as long as it takes.
func (h *Host) carry(ctx context.Context, seat int, body json.RawMessage) (json.RawMessage, error) {
	h.mu.Lock()
	j, p := h.job, h.peers[seat]
	p.requests++
	c := &call{request{Sitting: j.sitting, Number: p.requests, Turn: h.turn(seat), Round: j.round, Body: body}, time.Now(), make(chan reply, 1)}
	if seat == j.company {
		c.request.Petition = j.petition
	}
	p.call = c
	h.ask(p)
	h.mu.Unlock()

	var r reply
	select {
	case r = <-c.replied:
	case <-ctx.Done():
	}
	h.mu.Lock()
	p.call = nil
	h.mu.Unlock()
	if r.Lost {
		j.cancel(errAgain)
	} else if r.Failed {
		j.cancel(failure{seat, h.terms.Companies[seat]})
	}
	return r.Body, ctx.Err()
}

// ask sends a company the request that it has yet to answer, if it is here.
func (h *Host) ask(p *peer) {
	if !p.here || p.call == nil {
		return
	}
	if err := send(p.link, toGuest{Request: &p.call.request}); err != nil {
		h.job.cancel(fmt.Errorf("asking %s: %w", h.terms.Companies[p.seat], err))
	}
}

func (h *Host) turn(seat int) int {
	if !h.opened() {
		return 0
	}
	return h.game.Turn(seat)
}
