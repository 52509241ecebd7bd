package engine

import (
	"cmp"
	"context"
	"encoding/json"

	"parley/engine/internal/model"
)

// Game is a negotiation at one moment. It never changes, and is safe to share.
type Game struct {
	scenario  *Scenario
	method    model.Method
	state     state
	encoded   []byte
	mechanism model.Mechanism
	members   []model.Member
	// aside is set while the companies haggle over payments.
	aside *aside
	// readings are set by a move that changed the report.
	readings Readings
	// referral is set by a joined company's move that needs the host.
	referral string
}

// Start opens a game: the companies send their first messages, as round 0.
func Start(ctx context.Context, s *Scenario, options Options) (*Game, error) {
	g, err := open(ctx, s, options)
	if err != nil {
		return nil, err
	}
	if err := g.commit(ctx); err != nil {
		return nil, err
	}
	return g, g.seal()
}

// Solve plays a whole game with the engine in every seat. If watch is not nil
// it sees each round, and returns false to close the deal there.
func Solve(ctx context.Context, s *Scenario, options Options, watch func(Progress) bool) (Outcome, error) {
	g, err := playOut(ctx, s, options, watch)
	if err != nil {
		return Outcome{}, err
	}
	return g.Outcome(), nil
}

// playOut is Solve that returns the game, which is not yet sealed.
func playOut(ctx context.Context, s *Scenario, options Options, watch func(Progress) bool) (*Game, error) {
	options.Seat = Observer
	g, err := open(ctx, s, options)
	for err == nil && !g.Ended() {
		if watch != nil && !watch(g.Progress()) || model.Hurried(ctx) {
			err = g.close(ctx, "closed early")
		} else {
			err = g.step(ctx)
		}
	}
	return g, err
}

func open(ctx context.Context, s *Scenario, options Options) (*Game, error) {
	if s.def.Problem == nil && (s.Party() != Auctioneer || ctx.Value(courierKey{}) == nil) {
		return nil, s.errPartOnly()
	}
	g, err := newGame(s, options)
	if err != nil {
		return nil, err
	}
	if reason := g.disprove(ctx); reason != "" {
		g.state.Report = model.Report{Stop: model.Infeasible, Reason: reason}
		return g, nil
	}
	if err := g.open(ctx); err != nil {
		return nil, err
	}
	g.endRound()
	return g, nil
}

// disprove looks for a proof that no plan exists, and returns what every seat may know of it.
func (g *Game) disprove(ctx context.Context) string {
	prover, private := g.scenario.def.Problem.(model.Prover)
	if !private {
		return g.scenario.Infeasible(ctx)
	}
	g.state.Proof = prover.Prove(ctx)
	if g.state.Proof == nil {
		return ""
	}
	return g.state.Proof.Reason
}

func newGame(s *Scenario, options Options) (*Game, error) {
	rules, err := s.rules(options)
	if err != nil {
		return nil, err
	}
	if options.Seat, err = s.Seat(cmp.Or(options.Seat, Observer)); err != nil {
		return nil, err
	}
	options.Method = rules.Method
	g := &Game{scenario: s, state: state{
		Start: options, Rules: rules, Companies: make([]companyState, len(s.def.Public.Companies())),
	}}
	if err := g.seatPlayer(options.Seat); err != nil {
		return nil, err
	}
	g.assemble()
	return g, nil
}

func (g *Game) seatPlayer(name string) error {
	g.state.Seat = name
	seat, err := g.scenario.seat(name)
	if err != nil {
		return err
	}
	if seat.Role == model.Company {
		g.state.Companies[seat.Company].Played = true
	}
	return g.checkState()
}

// Scenario is what the game was started from.
func (g *Game) Scenario() *Scenario { return g.scenario }

// Method names the method being played.
func (g *Game) Method() string { return g.method.Name }

// Round is the last round played; the opening is round 0.
func (g *Game) Round() int { return g.state.Rules.Round }

// Deadline is the round after which the deal is closed, or 0 for none.
func (g *Game) Deadline() int {
	if h := g.state.Haggle; h != nil {
		return h.Last
	}
	if rounds := g.state.Rules.Whole("deadline"); rounds > 0 {
		return g.state.Cycle + rounds
	}
	return 0
}

// Seat is where the person at the console sits.
func (g *Game) Seat() string { return g.state.Seat }

// Played reports whether a person, not the engine, decides for a company.
func (g *Game) Played(company string) bool {
	seat, err := g.scenario.seat(company)
	return err == nil && seat.Role == model.Company && g.state.Companies[seat.Company].Played
}

// Deciding lists the companies whose players have yet to accept the deal on the table.
func (g *Game) Deciding() []string {
	var names []string
	for i, c := range g.state.Companies {
		if c.Deciding || g.asked(i) {
			names = append(names, g.name(i))
		}
	}
	return names
}

// Ended reports whether the game is over, with a deal or without.
func (g *Game) Ended() bool { return g.stopped() && len(g.Deciding()) == 0 }

// Bidding reports whether there are rounds left to play.
func (g *Game) Bidding() bool { return !g.Ended() && len(g.Deciding()) == 0 }

// Revealed reports whether the curtain has been lifted.
func (g *Game) Revealed() bool { return g.state.Revealed }

func (g *Game) stopped() bool { return g.state.Report.Stop != model.Going }

func (g *Game) name(company int) string { return g.scenario.def.Public.Companies()[company] }

func (g *Game) traded() bool { return g.scenario.def.Model.Traded }

func (g *Game) messenger() *model.Messenger {
	messenger := &model.Messenger{Companies: len(g.state.Companies), Call: g.deliver}
	if g.method.Pooled {
		messenger.Pool = func() model.Problem { return g.scenario.def.Problem.Current(g.members) }
	}
	return messenger
}

func (g *Game) deliver(ctx context.Context, company int, request json.RawMessage) (json.RawMessage, error) {
	member := g.members[company]
	answer, err := member.Answer(ctx, g.state.Companies[company].Stance, request)
	// What comes from another machine has been screened there.
	if _, elsewhere := member.(*distant); err != nil && !elsewhere {
		return nil, memberError{company, err}
	}
	return answer, err
}
