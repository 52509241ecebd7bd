package procurement_test

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
	"parley/engine/scenario"
	"parley/engine/view"
)

var methods = []string{"search", "auction", "exact", "hybrid", "early-tardy", "anneal", "infinite"}

// settings reads "name=value" pairs.
func settings(pairs ...string) []engine.Setting {
	var all []engine.Setting
	for _, pair := range pairs {
		name, value, _ := strings.Cut(pair, "=")
		all = append(all, engine.Setting{Name: name, Value: value})
	}
	return all
}

func source(t testing.TB, seed int, options ...string) string {
	t.Helper()
	text, err := scenario.Generate("procurement", uint64(seed), settings(options...))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func generated(t testing.TB, seed int, options ...string) *engine.Scenario {
	t.Helper()
	return gametest.Parse(t, source(t, seed, options...))
}

func solve(t testing.TB, s *engine.Scenario, method string, parameters ...string) engine.Outcome {
	t.Helper()
	outcome := gametest.Solve(t, s, engine.Options{Method: method, Parameters: settings(parameters...)})
	if outcome.Status != engine.Agreed {
		t.Fatalf("%s ended %s: %s", method, outcome.Status, outcome.Reason)
	}
	return outcome
}

func play(t testing.TB, example, seat, method string, parameters ...string) *gametest.Player {
	t.Helper()
	return gametest.Start(t, gametest.Example(t, example), engine.Options{Seat: seat, Method: method, Parameters: settings(parameters...)})
}

type purchase struct {
	Supplier string
	Day      int
	Price    float64
}

type plannedOrder struct {
	Start  int
	Awards map[string]purchase
}

func planOf(t testing.TB, outcome engine.Outcome) map[string]plannedOrder {
	t.Helper()
	var plan struct{ Orders map[string]plannedOrder }
	if err := json.Unmarshal(outcome.Plan, &plan); err != nil {
		t.Fatalf("%s (%s) has no plan: %v", outcome.Status, outcome.Reason, err)
	}
	return plan.Orders
}

// cell finds a cell by the start of its panel's title, its row's label and its column.
func cell(t testing.TB, panels []view.Panel, title, label, column string) view.Cell {
	t.Helper()
	for _, p := range panels {
		if p.Grid == nil || !strings.HasPrefix(p.Title, title) {
			continue
		}
		for _, row := range p.Grid.Rows {
			for k, name := range p.Grid.Columns {
				if row.Label == label && name == column {
					return row.Cells[k]
				}
			}
		}
	}
	t.Fatalf("there is no cell %q, %q, %q", title, label, column)
	return view.Cell{}
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-7*max(1, math.Abs(b)) }
