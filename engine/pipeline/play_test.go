package pipeline_test

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
	"parley/engine/view"
)

// play makes moves, separated by semicolons, and lets the engine finish.
func play(t *testing.T, example, seat, method, moves string) engine.Outcome {
	t.Helper()
	p := sit(t, gametest.Example(t, example), seat, method)
	for move := range strings.SplitSeq(moves, ";") {
		if move != "" {
			p.Do(move)
		}
	}
	return p.Finish()
}

func TestGoodPlayRaisesTheScoreAndBadPlayLowersIt(t *testing.T) {
	for _, c := range []struct{ example, seat, good, bad string }{
		{"cold-snap", "Glassworks", "overstate 50", "pin bid Oil 6;pin bid Oil 7;pin bid Oil 8;pin bid Oil 9"},
		{"cold-snap", "Harbour", "overstate 30", "overstate 300"},
		{"two-fuels", "Farmers", "pin bid Diesel 5 0;pin bid Diesel 6 0;pin bid Diesel 8", "pin bid Diesel 5;pin bid Diesel 9 0"},
		{"two-fuels", "Airport", "pin bid Jet 5;pin bid Jet 6", "pin bid Jet 5 0;pin bid Jet 9"},
		{"two-fuels", engine.Auctioneer, "step;step;pin target Jet 5 140;pin target Diesel 8 110", "penalty 100"},
	} {
		score := func(moves string) float64 { return *play(t, c.example, c.seat, "", moves).ScoreOf(c.seat) }
		if good, idle, bad := score(c.good), score(""), score(c.bad); good <= idle || bad >= idle {
			t.Errorf("%s as %s scores %v well played, %v left alone and %v badly played", c.example, c.seat, good, idle, bad)
		}
	}
}

func TestPinsHoldInTheDeal(t *testing.T) {
	for _, method := range privateMethods {
		for _, lead := range []string{"", "step;step;step;step;"} {
			deal := flows(t, play(t, "cold-snap", "Glassworks", method, lead+"pin bid Oil 12 0;pin bid Oil 3 55"))["Glassworks"]["Oil"]
			if deal[11] != 0 || math.Abs(deal[2]-55) > 1e-6 {
				t.Errorf("%s: pins were broken in %v", method, deal)
			}
			deal = flows(t, play(t, "cold-snap", engine.Auctioneer, method, lead+"pin target Oil 2 150"))["Harbour"]["Oil"]
			if math.Abs(deal[1]-150) > 1e-6 {
				t.Errorf("%s: the target was missed in %v", method, deal)
			}
		}
	}
}

func TestPinsThatBlockEveryDealAreNamed(t *testing.T) {
	for _, method := range privateMethods {
		p := sit(t, gametest.Parse(t, pair(4, 5, 20, 40, 40)), engine.Observer, method)
		for _, move := range []string{"seat Mill", "pin bid Oil 2 15"} {
			p.Do(move)
		}
		if _, err := p.Try(engine.Auctioneer, "pin target Oil 2 10"); err != nil {
			t.Fatal(err)
		}
		o := p.Finish()
		if mustSay(t, o.Reason, "no plan exists while", "Oil on day 2"); o.Status != engine.NoDeal || o.Rounds > 400 {
			t.Errorf("%s: %s after %d rounds", method, o.Status, o.Rounds)
		}
	}
}

// cells returns a row of the first grid on a screen that has it.
func cells(t *testing.T, p *gametest.Player, seat string, screen view.Screen, label string) []string {
	t.Helper()
	for _, panel := range p.Screen(seat, screen) {
		for i := 0; panel.Grid != nil && i < len(panel.Grid.Rows); i++ {
			if row := panel.Grid.Rows[i]; row.Label == label {
				var texts []string
				for _, cell := range row.Cells {
					texts = append(texts, cell.Text)
				}
				return texts
			}
		}
	}
	t.Fatalf("%s sees no row %q", seat, label)
	return nil
}

func TestAMoveChangesTheOthersNextBids(t *testing.T) {
	for _, method := range []string{"market", "augmented"} {
		next := func(seat, move string) []string {
			p := sit(t, gametest.Example(t, "cold-snap"), seat, method)
			if p.Steps(5); move != "" {
				p.Do(move)
			}
			p.Steps(1)
			return slices.Concat(cells(t, p, engine.Auctioneer, view.Bids, "Harbour sends"), cells(t, p, engine.Auctioneer, view.Bids, "Glassworks takes"))
		}
		left := next(engine.Auctioneer, "")
		for _, c := range [][2]string{{engine.Auctioneer, "target Oil 3 30"}, {engine.Auctioneer, "price Oil 3 50"}, {engine.Auctioneer, "penalty 50"}, {"Town", "bid Oil 3 200"}} {
			if slices.Equal(next(c[0], c[1]), left) {
				t.Errorf("%s: %s changed nothing", method, c[1])
			}
		}
	}
}

func TestARefusedMoveSaysWhyAndChangesNothing(t *testing.T) {
	for _, c := range []struct{ seat, before, move, want string }{
		{"Airport", "", "bid Jet 3 500", "the line carries Jet at 20 to 160 a day"},
		{"Airport", "", "bid Diesel 3 50", "Airport does not move Diesel"},
		{"Airport", "", "bid Jet 15 50", "from 1 to 14"},
		{"Airport", "", "unpin bid", "no such pin"},
		{"Airport", "", "change change_cost Jet 3 5", "write all"},
		{"Airport", "pin bid Jet 1 160;pin bid Jet 2 160;pin bid Jet 3 160", "pin bid Jet 4 160", "has a total of only 600"},
		{"Coast", "pin bid Jet 3 50", "pin bid Diesel 4 50", "needs a changeover of 1 day"},
		{engine.Auctioneer, "pin target Jet 3 50", "target Diesel 3 50", "one product at a time"},
	} {
		p := sit(t, gametest.Example(t, "two-fuels"), c.seat, "")
		for move := range strings.SplitSeq(c.before, ";") {
			if move != "" {
				p.Do(move)
			}
		}
		before := p.State()
		_, err := p.Try(c.seat, c.move)
		if mustSay(t, fmt.Sprint(err), c.want); !bytes.Equal(before, p.State()) {
			t.Errorf("%s changed the game", c.move)
		}
	}
}

func TestChangedDataIsWhatTheDealIsCostedOn(t *testing.T) {
	before := play(t, "cold-snap", "Glassworks", "", "")
	after := play(t, "cold-snap", "Glassworks", "", "step;step;step;step;change deviation_cost Oil all 40")
	if a, b := flows(t, before)["Glassworks"]["Oil"][6], flows(t, after)["Glassworks"]["Oil"][6]; a == 110 || b != 110 || *after.Bound <= *before.Cost {
		t.Errorf("day 7 was %v and is %v, with a bound of %v", a, b, *after.Bound)
	}
}

func TestTheMovesThatCellsOfferCanBeMade(t *testing.T) {
	for _, seat := range []string{engine.Auctioneer, "Town"} {
		p := sit(t, gametest.Parse(t, strings.Replace(pair(6, 5, 20, 40, 40), "wish = 10", "wish = [20, 20, 0, 0, 0, 0]", 1)), seat, "market")
		p.Steps(1)
		start, moves := p.Game, p.CellMoves(seat)
		for _, move := range moves {
			p.Game = start
			p.Do(move)
		}
		if len(moves) < 20 {
			t.Errorf("%s is offered only %v", seat, moves)
		}
	}
}
