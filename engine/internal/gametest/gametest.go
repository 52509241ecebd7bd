// Package gametest plays games in tests, as a person at the prompt would.
// It reads scenarios through package scenario, so a model uses it from an
// external test package.
package gametest

import (
	"context"
	"encoding/json"
	"slices"
	"strings"
	"sync"
	"testing"

	"parley/engine"
	"parley/engine/internal/model"
	"parley/engine/scenario"
	"parley/engine/view"
)

// Parse reads a scenario from its text.
func Parse(t testing.TB, source string) *engine.Scenario {
	t.Helper()
	s, err := scenario.Parse("test.toml", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// Example reads one of the examples.
func Example(t testing.TB, name string) *engine.Scenario {
	t.Helper()
	s, err := scenario.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// Solve plays a whole game with the engine in every seat.
func Solve(t testing.TB, s *engine.Scenario, options engine.Options) engine.Outcome {
	t.Helper()
	outcome, err := engine.Solve(t.Context(), s, options, nil)
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

// Player is a game in progress, with every message that has been sent.
type Player struct {
	*engine.Game
	Past []engine.Record

	t        testing.TB
	hearing  sync.Mutex
	messages []string
}

// Start opens a game.
func Start(t testing.TB, s *engine.Scenario, options engine.Options) *Player {
	t.Helper()
	p := &Player{t: t}
	g, err := engine.Start(p.context(), s, options)
	if err != nil {
		t.Fatal(err)
	}
	p.advance(g)
	return p
}

func (p *Player) context() context.Context {
	return model.WithTap(p.t.Context(), func(_ int, request, answer json.RawMessage) {
		p.hearing.Lock()
		defer p.hearing.Unlock()
		p.messages = append(p.messages, string(request), string(answer))
	})
}

func (p *Player) advance(g *engine.Game) {
	p.Game = g
	if readings := g.Readings(); readings != nil {
		p.Past = append(p.Past, engine.Record{Round: g.Round(), Readings: readings})
	}
}

// Try makes a move as a seat and returns its note or refusal.
func (p *Player) Try(seat, line string) (string, error) {
	words, err := engine.Split(line)
	if err != nil {
		return "", err
	}
	g, note, err := p.Play(p.context(), engine.Move{Seat: seat, Words: words})
	if err == nil {
		p.advance(g)
	}
	return note, err
}

// Do makes a move from the player's own seat, which must succeed.
func (p *Player) Do(line string) string {
	p.t.Helper()
	note, err := p.Try(p.Seat(), line)
	if err != nil {
		p.t.Fatalf("%s: %v", line, err)
	}
	return note
}

// Steps plays up to n rounds, stopping at the end or at a deal on the table.
func (p *Player) Steps(n int) {
	p.t.Helper()
	for ; n > 0 && p.Bidding(); n-- {
		p.Do("step")
	}
}

// Finish plays to the end and accepts any deal.
func (p *Player) Finish() engine.Outcome {
	p.t.Helper()
	p.Steps(1 << 30)
	for _, company := range p.Deciding() {
		if _, err := p.Try(company, "accept"); err != nil {
			p.t.Fatal(err)
		}
	}
	return p.Outcome()
}

// Screen returns the panels of one of a seat's screens.
func (p *Player) Screen(seat string, screen view.Screen) []view.Panel {
	return p.View(seat, screen, p.Past)
}

// Shown returns all that a seat can read now, as text to search.
func (p *Player) Shown(seat string) string {
	p.t.Helper()
	var panels []view.Panel
	for _, screen := range view.Screens() {
		panels = append(panels, p.Screen(seat, screen)...)
	}
	if p.Ended() {
		panels = append(panels, p.Result(seat, engine.Hindsight{})...)
	}
	encoded, err := json.Marshal(panels)
	if err != nil {
		p.t.Fatalf("a view of %s cannot be sent: %v", seat, err)
	}
	return strings.Join(append(p.Scenario().Briefing(seat), p.Explain(seat), p.Decision(seat), string(encoded)), "\n")
}

// Messages returns every request and answer so far.
func (p *Player) Messages() []string { return slices.Clone(p.messages) }

// Secret is a private value, as it would be printed, that nothing else in a scenario resembles.
type Secret struct{ Owner, Text string }

// KeepsSecrets plays to the end, and fails if a secret is in any message or is
// shown to the auctioneer or another company. So that the search means
// something, it also fails if none is ever shown to its owner.
func (p *Player) KeepsSecrets(secrets ...Secret) {
	p.t.Helper()
	seenByOwner := false
	for last := false; !last; p.Steps(1) {
		if last = !p.Bidding(); last {
			p.Finish()
		}
		for _, seat := range append(p.Scenario().Companies(), engine.Auctioneer) {
			shown := p.Shown(seat)
			for _, secret := range secrets {
				if found := hasWord(shown, secret.Text); seat == secret.Owner {
					seenByOwner = seenByOwner || found
				} else if found {
					p.t.Fatalf("round %d shows %s the %s of %s", p.Round(), seat, secret.Text, secret.Owner)
				}
			}
		}
	}
	for _, message := range p.messages {
		for _, secret := range secrets {
			if hasWord(message, secret.Text) {
				p.t.Fatalf("the %s of %s travels in %s", secret.Text, secret.Owner, message)
			}
		}
	}
	if !seenByOwner {
		p.t.Fatal("no secret is shown even to its owner, so they are not written as the views print them")
	}
}

// hasWord is strings.Contains, except inside a longer number.
func hasWord(text, word string) bool {
	digit := func(i int) bool { return i >= 0 && i < len(text) && '0' <= text[i] && text[i] <= '9' }
	for from := 0; ; {
		at := strings.Index(text[from:], word)
		if at < 0 {
			return false
		}
		at += from
		end := at + len(word)
		before := digit(at-1) || digit(at-2) && text[at-1] == '.'
		after := digit(end) || digit(end+1) && text[end] == '.'
		if !before && !after {
			return true
		}
		from = at + 1
	}
}
