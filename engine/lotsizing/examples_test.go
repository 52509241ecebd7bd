package lotsizing_test

import (
	"strings"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
)

// scoreOf makes the moves, which semicolons divide, and plays on to the end.
func scoreOf(t *testing.T, example, seat, moves string) float64 {
	t.Helper()
	p := gametest.Start(t, gametest.Example(t, example), engine.Options{Seat: seat})
	for move := range strings.SplitSeq(moves, ";") {
		p.Do(move)
	}
	return *p.Finish().ScoreOf(seat)
}

func TestGoodPlayRaisesTheScoreAndBadPlayLowersIt(t *testing.T) {
	const auctioneer = engine.Auctioneer
	for _, c := range []struct{ example, seat, good, bad string }{
		{"bakery", auctioneer, "step;target Flour 4 0;step;target Flour 6 0", "pin target Flour 2 25"},
		{"bakery", "Crumb", "step;bid Flour 4 0;step;bid Flour 6 0", "pin bid Flour 2 25"},
		{"bakery", "Millstone", "pin bid Flour 4 0;step;step;step;step;pin bid Flour 6 0", "pin bid Flour 2 25"},
		{"bakery", "Millstone", "overstate 10", "overstate 100"},
		{"bicycles", auctioneer, "pin target Frame 4 0;step;pin target Frame 6 0", "close"},
		{"bicycles", "Velo", "pin bid Frame 4 0;step;pin bid Frame 6 0", "pin bid Frame 2 45;pin bid Frame 3 40;pin bid Frame 4 45;pin bid Frame 5 60"},
		{"bicycles", "Weldco", "pin bid Frame 4 0;step;pin bid Frame 6 0", "pin bid Tube 2 135;pin bid Tube 3 120;pin bid Tube 6 180"},
		{"bicycles", "Tubex", "pin bid Tube 4 0;step;pin bid Tube 6 0", "pin bid Tube 2 135;pin bid Tube 3 120;pin bid Tube 6 180"},
		{"cannery", auctioneer, "set evenness 0;target Herring/Kippers 1 90;target Herring/Kippers 4 90", "close"},
		{"cannery", "Harbor", "pin bid Herring/Tins 1 170;pin bid Herring/Tins 4 210", "pin bid Herring/Tins 2 70;pin bid Herring/Tins 6 60"},
		{"cannery", "Alder", "step;pin bid Herring/Kippers 1 90;pin bid Herring/Kippers 4 90", "pin bid Herring/Kippers 2 35;pin bid Herring/Kippers 3 30;pin bid Herring/Kippers 5 20;pin bid Herring/Kippers 6 35"},
		{"cannery", "Gannet", "pin bid Herring/Kippers 3 0;pin bid Herring/Kippers 5 0", "overstate 200"},
	} {
		left, good, bad := scoreOf(t, c.example, c.seat, "step"), scoreOf(t, c.example, c.seat, c.good), scoreOf(t, c.example, c.seat, c.bad)
		t.Log(c.example, c.seat, left, good, bad)
		if left <= 0 || good < 1.25*left || bad > 0.75*left {
			t.Errorf("%s as %s scores %v left alone, %v played well and %v played badly", c.example, c.seat, left, good, bad)
		}
	}
}

// Left to run, the market finds the optimum of every example. A player can get there sooner.
func TestAMarketTriesAnEditOrTargetAsADeal(t *testing.T) {
	for seat, verb := range map[string]string{engine.Auctioneer: "target", "Alder": "bid"} {
		best := func(moves ...string) float64 {
			p := gametest.Start(t, gametest.Example(t, "cannery"), engine.Options{Seat: seat, Method: "market"})
			for _, move := range moves {
				p.Do(move)
			}
			return *p.Progress().Best
		}
		left, good := best("step", "step"), best(verb+" Herring/Kippers 1 90", "step", verb+" Herring/Kippers 4 90", "step")
		if good != 3655 || left < 1.1*good {
			t.Errorf("after two rounds the best deal of %s costs %v, and %v left alone", seat, good, left)
		}
	}
}

// A company whose links agree at no burden to it has nothing to decide in that round.
func TestEachExampleIsAboutFifteenDecisionsLong(t *testing.T) {
	for _, example := range []string{"bakery", "bicycles", "cannery"} {
		s := gametest.Example(t, example)
		for _, seat := range s.Companies() {
			p, decisions := gametest.Start(t, s, engine.Options{Seat: seat}), 0
			for ; !p.Ended() && len(p.Deciding()) == 0; p.Do("step") {
				if p.Decision(seat) != "" {
					decisions++
				}
			}
			if p.Round() < 13 || p.Round() > 15 || decisions < 8 {
				t.Errorf("%s asks %s for %d decisions in %d rounds", example, seat, decisions, p.Round())
			}
		}
	}
}

func TestTheCannerysCheapestPlanPutsTheWholeBurdenOnTheSmallest(t *testing.T) {
	s := gametest.Example(t, "cannery")
	cheapest, even := gametest.Solve(t, s, engine.Options{Method: "central"}), gametest.Solve(t, s, engine.Options{Method: "fairest"})
	for _, c := range cheapest.Companies {
		if (c.Burden > 0) != (c.Name == "Alder") {
			t.Errorf("%s carries %v", c.Name, c.Burden)
		}
	}
	if *even.Unfairness > 0.01 || *even.Cost < 1.1**cheapest.Cost {
		t.Errorf("the fairest plan costs %v against %v, at an unfairness of %v", *even.Cost, *cheapest.Cost, *even.Unfairness)
	}
}
