package network_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
	"parley/engine/view"
)

// brief keeps each cycle to a few rounds.
func brief(method string) engine.Options {
	if method == "contract-net" {
		return quick(method, "")
	}
	return quick(method, "rounds=3")
}

// begun lists the operations of a plan that start before a day.
func begun(plan map[string][]step, day int) []string {
	var list []string
	for name, order := range plan {
		for k, s := range order {
			if s.Start < day {
				list = append(list, fmt.Sprint(name, k, s))
			}
		}
	}
	slices.Sort(list)
	return list
}

func TestAnInjectedEventNeverMovesStartedWork(t *testing.T) {
	for seed := range uint64(2) {
		for _, method := range allMethods {
			p := gametest.Start(t, generated(t, seed, "orders=3 local=2 operations=2"), brief(method))
			before := steps(t, p.Finish())
			for i, event := range []string{"rush A/n1 3 14", "down B M1 6 12", "due A/n2 9 10", "order A extra 12 15 M1:2 M2:1"} {
				day := 3 * (i + 1)
				if p.Do(event); p.Ended() {
					t.Fatalf("%s: %s began no new cycle", method, event)
				}
				after := steps(t, p.Finish())
				if was, is := begun(before, day), begun(after, day); len(was) == 0 || !slices.Equal(was, is) {
					t.Errorf("%s, %s:\nwas %v\nis  %v", method, event, was, is)
				}
				before = after
			}
			if len(before["A/n1-rush"]) == 0 || len(before["B/n1-rush"]) == 0 || len(before["A/extra"]) != 2 {
				t.Errorf("%s: the new orders are not made", method)
			}
			for name, order := range before {
				if strings.HasPrefix(name, "B/") && slices.ContainsFunc(order, func(s step) bool { return s.Machine == "M1" && 6 <= s.Start && s.Start < 12 }) {
					t.Errorf("%s: %s starts on a machine that is down", method, name)
				}
			}
		}
	}
}

// past lists the work that the observer's Gantt charts show as begun before a day.
func past(p *gametest.Player, day float64) (now float64, work []string) {
	for _, panel := range p.Screen(engine.Observer, view.Plan) {
		if panel.Gantt == nil {
			continue
		}
		now = panel.Gantt.Now
		for _, lane := range panel.Gantt.Lanes {
			for _, span := range lane.Spans {
				if span.Start < day && span.Label != "down" {
					work = append(work, fmt.Sprint(panel.Title, lane.Label, span.Label, span.Start))
				}
			}
		}
	}
	return now, work
}

// Had day 9's events come much later, the same work would have begun before day 9.
func TestAScenariosEventsNeverMoveStartedWork(t *testing.T) {
	s := gametest.Example(t, "rush-pumps")
	later := gametest.Parse(t, strings.NewReplacer("arrives = 9", "arrives = 90", "at = 9", "at = 90", "until = 13", "until = 94").Replace(s.Source()))
	for _, method := range allMethods {
		upset, calm := steps(t, gametest.Solve(t, s, brief(method))), steps(t, gametest.Solve(t, later, brief(method)))
		if was, is := begun(calm, 9), begun(upset, 9); len(was) == 0 || !slices.Equal(was, is) {
			t.Errorf("%s:\nwas %v\nis  %v", method, was, is)
		}
		if slices.Equal(begun(calm, 14), begun(upset, 14)) {
			t.Errorf("%s: the events changed nothing", method)
		}
	}
}

func TestANewCycleKeepsThePricesAndTheAwards(t *testing.T) {
	p := seated(t, gametest.Parse(t, forge), engine.Observer, "coordinator")
	p.Finish()
	price := cell(t, p, engine.Auctioneer, view.Prices, "Forge/axle", 0).Text
	p.Do("down Forge press 1 20")
	if kept := cell(t, p, engine.Auctioneer, view.Prices, "Forge/axle", 0).Text; price == "0" || kept != price {
		t.Errorf("the price went from %s to %s", price, kept)
	}
	if plan := steps(t, p.Finish()); len(plan["Spare/axle"]) > 0 || plan["Forge/gate"][0].Start != 20 {
		t.Errorf("the plan is %v", plan)
	}
}
