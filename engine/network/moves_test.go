package network_test

import (
	"bytes"
	"strings"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
	"parley/engine/view"
)

func cell(t *testing.T, p *gametest.Player, seat string, screen view.Screen, label string, column int) view.Cell {
	t.Helper()
	for _, panel := range p.Screen(seat, screen) {
		for i := 0; panel.Grid != nil && i < len(panel.Grid.Rows); i++ {
			if row := panel.Grid.Rows[i]; row.Label == label {
				return row.Cells[column]
			}
		}
	}
	t.Fatalf("%s sees no row %s on %s", seat, label, screen)
	return view.Cell{}
}

// script makes moves that are separated by semicolons.
func script(p *gametest.Player, moves string) {
	for move := range strings.SplitSeq(moves, ";") {
		if move != "" {
			p.Do(move)
		}
	}
}

func TestPinsHoldInTheDeal(t *testing.T) {
	for _, c := range []struct {
		seat, methods, moves, source string
		start                        int
	}{
		{"Works", "coordinator tokens contract-net", "request Forge/axle 11", "", 11},
		{"Works", "coordinator tokens", "choose Spare/axle", "Spare/axle", 7},
		{"Works", "coordinator tokens contract-net", "choose Forge/axle; request Forge/axle 4", "Forge/axle", 4},
		{"Forge", "coordinator tokens contract-net", "promise Forge/axle 4", "Forge/axle", 4},
		{"Forge", "coordinator tokens contract-net", "promise Forge/axle 30", "Spare/axle", 7},
		{engine.Auctioneer, "coordinator", "pin target Forge/axle 9", "", 9},
	} {
		for method := range strings.FieldsSeq(c.methods) {
			p := gametest.Start(t, gametest.Parse(t, forge), engine.Options{Method: method, Seat: c.seat})
			script(p, c.moves)
			if plan := steps(t, p.Finish()); plan["Works/cart"][0].Start != c.start || c.source != "" && len(plan[c.source]) == 0 {
				t.Errorf("%s, %s: %v", method, c.moves, plan)
			}
		}
	}
}

func TestAnOverrideChangesTheNextBids(t *testing.T) {
	bids := func(move string) (promise, request string) {
		p := seated(t, gametest.Example(t, "winches"), engine.Auctioneer, "coordinator")
		script(p, move+";step")
		return cell(t, p, "Ironhill", view.Bids, "ferry-cast", 0).Text, cell(t, p, "Ironhill", view.Bids, "ferry-cast", 1).Text
	}
	promised, requested := bids("")
	for _, move := range []string{"price Ironhill/ferry-cast 500", "target Ironhill/ferry-cast 6"} {
		if promise, request := bids(move); promised == "6" || promise != "6" || request == requested {
			t.Errorf("%s takes the promise from %s to %s, and the request from %s to %s", move, promised, promise, requested, request)
		}
	}
}

func TestAPinThatBlocksEveryPlanIsNamed(t *testing.T) {
	p := seated(t, gametest.Parse(t, forge), engine.Auctioneer, "coordinator")
	script(p, "pin target Forge/axle 2;step")
	if told := p.Explain(engine.Auctioneer); !strings.Contains(told, "pinned date") {
		t.Errorf("the round is explained as %q", told)
	}
	if o := p.Finish(); o.Status != engine.NoDeal || !strings.Contains(o.Reason, "auctioneer's pinned date") {
		t.Errorf("%s: %s", o.Status, o.Reason)
	}
}

func TestChangedDataIsWhatTheDealIsCostedOn(t *testing.T) {
	p := seated(t, gametest.Parse(t, forge), "Forge", "coordinator")
	p.Do("change press count 2")
	if o := p.Finish(); *o.Cost != 0 {
		t.Errorf("with a second press the deal costs %v", *o.Cost)
	}
}

func TestARefusedMoveSaysWhyAndChangesNothing(t *testing.T) {
	p := seated(t, gametest.Parse(t, forge), engine.Observer, "coordinator")
	p.Steps(1)
	state := p.State()
	for _, c := range [][3]string{
		{"Forge", "promise Forge/axle 3", "by day 4 at the soonest"},
		{"Forge", "promise Spare/axle 9", `no link "Spare/axle"`},
		{"Forge", "choose Forge/axle", "only Works can choose"},
		{"Works", "promise Forge/axle 9", "not the company that supplies"},
		{"Works", "request Forge/axle 99999", "far past both bids"},
		{"Works", "unpin bid Forge/axle", "not pinned"},
		{"Works", "change kart due 4", "did you mean cart"},
		{engine.Auctioneer, "target Forge/axle 1", "nothing can be made and reach Works by day 1"},
		{engine.Auctioneer, "price Forge/axle -1", "must be from 0"},
		{engine.Observer, "down Forge lathe 2 5", `no machine "lathe"`},
		{engine.Observer, "down Forge press 5 2", "must be from 6"},
		{engine.Observer, "rush Forge/axle 2 9", "is a part of another order"},
		{engine.Observer, "order Forge gate 2 9 press:1", "already has an order gate"},
		{engine.Observer, "order Forge hinge 2 9 press", "such as press:3"},
	} {
		if _, err := p.Try(c[0], c[1]); err == nil || !strings.Contains(err.Error(), c[2]) || !bytes.Equal(p.State(), state) {
			t.Errorf("%s, %s: %v", c[0], c[1], err)
		}
	}
}

func TestTheMovesThatCellsOfferCanBeMade(t *testing.T) {
	s := gametest.Parse(t, forge)
	for _, method := range allMethods {
		p := seated(t, s, engine.Observer, method)
		for _, seat := range s.Seats() {
			for _, line := range p.CellMoves(seat) {
				words, _ := engine.Split(line)
				if _, _, err := p.Play(t.Context(), engine.Move{Seat: seat, Words: words}); err != nil {
					t.Errorf("%s, %s, %s: %v", method, seat, line, err)
				}
			}
		}
	}
}
