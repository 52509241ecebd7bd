package bargain_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
)

// someMove is any move of a seat, sensible or not.
func someMove(p *player, seat string, dice *rand.Rand) string {
	companies := p.Scenario().Companies()
	amount := func() int { return dice.IntN(900) - 450 }
	cells := p.CellMoves(seat)
	switch n := dice.IntN(14); {
	case n < 3 && len(cells) > 0:
		words := strings.Fields(cells[dice.IntN(len(cells))])
		if words[0] != "bid" {
			return "advice 1"
		}
		return fmt.Sprint(strings.Join(words[:len(words)-1], " "), " ", []int{0, 5, 12, 30, 55}[dice.IntN(5)])
	case n < 5:
		return fmt.Sprint("offer ", companies[dice.IntN(len(companies))], " ", amount())
	case n < 6:
		return fmt.Sprint("counter ", amount())
	}
	return []string{"step", "step", "step", "accept", "accept", "reject", "load", "advice", "advice 2", "offer", "suggest", "autopilot on"}[dice.IntN(12)]
}

// The referee checks a closed game's plan against everyone's data, so closing a copy tests the standing deal.
func TestTheStandingDealIsAlwaysAPlanWhosePaymentsSumToZero(t *testing.T) {
	for _, example := range []string{"shipyard", "brewery", "frost-week", "cannery"} {
		s, deals := gametest.Example(t, example), 0
		for seed := range uint64(2) {
			dice := rand.New(rand.NewPCG(seed, 7))
			p := &player{Player: gametest.Start(t, s, engine.Options{Method: "bargain", Seed: seed})}
			// The last company is always the engine's.
			seats := append(s.Companies()[:len(s.Companies())-1], engine.Auctioneer)
			for moves := 0; moves < 70 && !p.Ended(); moves++ {
				seat := seats[dice.IntN(len(seats))]
				move := someMove(p, seat, dice)
				if _, err := p.Try(seat, move); err != nil {
					if move == "step" || strings.Contains(err.Error(), "has not accepted") || strings.Contains(err.Error(), "cannot be answered") {
						t.Fatalf("%s, seed %d: %s as %s: %v", example, seed, move, seat, err)
					}
					continue
				}
				if (move == "step" || move == "accept") && checkClosed(t, p) {
					deals++
				}
			}
		}
		if deals == 0 {
			t.Errorf("no deal was ever struck in %s", example)
		}
	}
}

// checkClosed reports whether anything has been agreed.
func checkClosed(t *testing.T, p *player) bool {
	t.Helper()
	closed := p.Game
	if !p.Ended() {
		var err error
		if closed, _, err = p.Play(t.Context(), engine.Move{Seat: engine.Auctioneer, Words: []string{"close"}}); err != nil {
			t.Fatal(err)
		}
	}
	o, sum := closed.Outcome(), 0.0
	for _, c := range o.Companies {
		sum += c.Payment
		if shown, _ := p.Standing(c.Name); !near(*shown, *c.Score) {
			t.Fatalf("%s is shown a score of %v, and the deal gives it %v", c.Name, *shown, *c.Score)
		}
	}
	if last := o.Companies[len(o.Companies)-1]; o.Status != engine.Agreed || !near(sum, 0) || *last.Score < -1e-6 {
		t.Fatalf("round %d closes as %+v", p.Round(), o)
	}
	return *o.Score != 0
}

func TestNoOfferAnswerOrPreviewCarriesAPrivateValue(t *testing.T) {
	for _, c := range []struct {
		example, owner, partner, usual, odd, secret string
	}{
		{"bakery", "Millstone", "Crumb", "holding_cost = 3.5", "holding_cost = 3.17", "3.17"},
		{"shipyard", "Keelson", "Brasswell", "late_weight = 70", "late_weight = 71.3", "71.3"},
		{"frost-week", "Glasshouse", "Dairy", "[1, 1, 16, 12,", "[1, 1, 15.7, 12,", "15.7"},
	} {
		source := gametest.Example(t, c.example).Source()
		if !strings.Contains(source, c.usual) {
			t.Fatalf("%s has no %s", c.example, c.usual)
		}
		s, secret := gametest.Parse(t, strings.Replace(source, c.usual, c.odd, 1)), gametest.Secret{Owner: c.owner, Text: c.secret}
		p := &player{Player: gametest.Start(t, s, options(c.partner, "deadline=5"))}
		for _, move := range []string{"advice", "advice 1", "offer " + c.owner + " 40", "step", "load", "counter 10", "step", "accept", "autopilot on"} {
			words, _ := engine.Split(move)
			preview, _ := p.Preview(t.Context(), engine.Move{Seat: c.partner, Words: words})
			note, err := p.Try(c.partner, move)
			if told := fmt.Sprint(preview, note, err, p.Shown(c.partner)); strings.Contains(told, c.secret) {
				t.Errorf("%s tells %s of %s: %s", move, c.partner, c.secret, told)
			}
		}
		p.KeepsSecrets(secret)
	}
}

func TestEnginePlayedCompaniesKeepMostOfTheSavingAndNobodyLoses(t *testing.T) {
	for _, example := range made {
		s := gametest.Example(t, example)
		o := gametest.Conforms(t, s, options("", "style=fair"))
		if best := gametest.Solve(t, s, engine.Options{Method: "central"}); *o.Score < 0.85**best.Score {
			t.Errorf("%s saves %v of %v", example, *o.Score, *best.Score)
		}
		for _, c := range o.Companies {
			if *c.Score < 0 {
				t.Errorf("%s ends at %v", c.Name, *c.Score)
			}
		}
	}
}
