package engine_test

import (
	"bytes"
	"strings"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
	"parley/engine/view"
)

// firstGame starts the two-company example. Seats "first" and "second" are its companies.
func firstGame(t *testing.T, seat string, parameters ...engine.Setting) *gametest.Player {
	t.Helper()
	s := gametest.Example(t, "bakery")
	if seat == "first" {
		seat = s.Companies()[0]
	}
	return gametest.Start(t, s, engine.Options{Seat: seat, Seed: 1, Parameters: parameters})
}

func TestPaymentsSplitTheGainEvenly(t *testing.T) {
	o := firstGame(t, engine.Observer).Finish()
	if *o.Score <= 0 || !near(*o.Score, *o.Fallback-*o.Cost) {
		t.Fatalf("score %v from fallback %v and cost %v", *o.Score, *o.Fallback, *o.Cost)
	}
	for _, c := range o.Companies {
		if !near(*c.Score, *o.Score/2) || !near(*c.Score, *c.Fallback-c.Cost+c.Payment) {
			t.Errorf("%s scores %v of %v", c.Name, *c.Score, *o.Score)
		}
	}
}

func TestPaymentsCanEvenTheBurdensOrBeLeftOut(t *testing.T) {
	source := strings.Replace(gametest.Example(t, "bakery").Source(), "stakes = true", "", 1)
	solve := func(scheme string) []engine.Account {
		options := engine.Options{Parameters: []engine.Setting{{Name: "payments", Value: scheme}}}
		return gametest.Solve(t, gametest.Parse(t, source), options).Companies
	}
	if c := solve("burdens"); c[0].Payment == 0 || !near(c[0].Burden-c[0].Payment, c[1].Burden-c[1].Payment) {
		t.Errorf("burdens after payments differ: %+v", c)
	}
	if c := solve("none"); c[0].Payment != 0 || c[1].Payment != 0 {
		t.Errorf("payments were made: %+v", c)
	}
}

// burdened returns the company that carries most in the honest deal, and that deal.
func burdened(t *testing.T) (engine.Account, engine.Outcome) {
	t.Helper()
	honest := firstGame(t, engine.Observer).Finish()
	if honest.Companies[1].Burden > honest.Companies[0].Burden {
		return honest.Companies[1], honest
	}
	return honest.Companies[0], honest
}

func TestOverstatingALittlePaysAndVoidsTheBound(t *testing.T) {
	company, _ := burdened(t)
	p := firstGame(t, company.Name)
	p.Do("overstate 5")
	o := p.Finish()
	if o.Status != engine.Agreed || *o.ScoreOf(company.Name) <= *company.Score {
		t.Errorf("%s, scoring %v against %v when honest", o.Status, *o.ScoreOf(company.Name), *company.Score)
	}
	if o.Bound != nil {
		t.Error("a bound was given from untrue costs")
	}
	if reported := *p.Score(engine.Auctioneer); reported >= *o.Score {
		t.Errorf("the auctioneer sees a saving of %v, though only less than the true %v was reported", reported, *o.Score)
	}
}

func TestWithStakesACompanyRefusesToLose(t *testing.T) {
	p := firstGame(t, "first")
	p.Do("pin bid Flour 4 0")
	p.Do("overstate 1000")
	o := p.Finish()
	if o.Status != engine.NoDeal || !strings.Contains(o.Reason, "refused") || o.Plan != nil || o.Cost != nil {
		t.Fatalf("got %s: %s", o.Status, o.Reason)
	}
	for _, c := range o.Companies {
		if c.Cost != *c.Fallback || *c.Score != 0 {
			t.Errorf("%s pays %v and scores %v, not its fallback", c.Name, c.Cost, *c.Score)
		}
	}
}

func TestADealWaitsForItsPlayers(t *testing.T) {
	p := firstGame(t, "first")
	p.Steps(1000)
	if o := p.Outcome(); o.Status != engine.Open || o.Plan != nil || !strings.Contains(p.Decision(p.Seat()), "Accept") {
		t.Fatalf("%s, deciding %q", o.Status, p.Decision(p.Seat()))
	}
	if _, err := p.Try(p.Seat(), "step"); err == nil {
		t.Error("a round was played over a deal on the table")
	}
	onTheTable := p.Game
	for line, want := range map[string]engine.Status{"accept": engine.Agreed, "autopilot on": engine.Agreed, "walk": engine.NoDeal} {
		p.Game = onTheTable
		if p.Do(line); p.Status() != want {
			t.Errorf("%s gave %s", line, p.Status())
		}
	}
}

func TestTheDeadlineClosesTheDeal(t *testing.T) {
	o := firstGame(t, engine.Observer, engine.Setting{Name: "deadline", Value: "1"}).Finish()
	if o.Rounds != 1 || !strings.Contains(o.Reason, "deadline") {
		t.Errorf("after %d rounds: %s", o.Rounds, o.Reason)
	}
}

func TestRefusalsSayWhyAndChangeNothing(t *testing.T) {
	for _, test := range []struct{ seat, line, want string }{
		{"first", "close", "a move of the auctioneer"},
		{"first", "seat observer", "began as the observer"},
		{"first", "reveal", "only when the game has ended"},
		{"first", "accept", "no deal on the table"},
		{"first", "overstate lots", `must be a number, not "lots"`},
		{engine.Auctioneer, "overstate 10", "a move of a company"},
		{engine.Auctioneer, "clsoe", "did you mean close?"},
		{engine.Auctioneer, "pin", "needs a second word"},
		{engine.Auctioneer, "set dedline 3", "did you mean deadline?"},
		{engine.Auctioneer, "set deadline 2.5", "whole number"},
		{engine.Auctioneer, "close now", `a word too many: "now"`},
	} {
		p := firstGame(t, test.seat)
		before := bytes.Clone(p.State())
		if _, err := p.Try(p.Seat(), test.line); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s: got %v, want %q", test.line, err, test.want)
		}
		if !bytes.Equal(before, p.State()) {
			t.Errorf("%s changed the game", test.line)
		}
	}
}

func TestTheObserverTakesASeatAndGivesItBack(t *testing.T) {
	p := firstGame(t, engine.Observer)
	company := p.Scenario().Companies()[0]
	if p.Do("seat " + engine.Quote(strings.ToUpper(company))); p.Seat() != company || !p.Played(company) {
		t.Fatalf("sits as %s", p.Seat())
	}
	if p.Do("seat observer"); p.Played(company) {
		t.Error("the engine did not take the company back")
	}
}

func TestTheCurtainHidesTheOthersBooksUntilLifted(t *testing.T) {
	p := firstGame(t, "first")
	p.Finish()
	accounts := func() int {
		for _, panel := range p.Screen(p.Seat(), view.Fairness) {
			if panel.Title == "Who carries what" {
				return len(panel.Grid.Rows)
			}
		}
		return 0
	}
	if accounts() != 1 {
		t.Errorf("%d accounts before", accounts())
	}
	if p.Do("reveal"); accounts() != 2 {
		t.Errorf("%d accounts after", accounts())
	}
}

func TestTheResultMeasuresThePlayersMoves(t *testing.T) {
	p := firstGame(t, "first")
	p.Do("walk")
	h, err := p.Hindsight(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if h.Optimum.Status != engine.Imposed || *h.Optimum.Cost > *h.Autopilot.Cost+1e-6 {
		t.Errorf("the optimum is %+v", h.Optimum)
	}
	if verdict := p.Result(p.Seat(), h)[0]; verdict.Title != "Your score: 0" || !strings.Contains(verdict.Note, "Your moves lost") {
		t.Errorf("got %+v", verdict)
	}
}

func TestQuotedWordsReadBack(t *testing.T) {
	for _, word := range []string{"plain", "two words", "", `say "no"`, `"`, "#1", "a#b", "工場　二", `C:\plans`} {
		got, err := engine.Split("bid " + engine.Quote(word) + " 3 # why not")
		if err != nil || len(got) != 3 || got[1] != word {
			t.Errorf("%q came back as %q, %v", word, got, err)
		}
	}
	if _, err := engine.Split(`bid "open`); err == nil {
		t.Error("an open quote was taken")
	}
}
