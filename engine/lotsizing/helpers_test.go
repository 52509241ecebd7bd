package lotsizing_test

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
	"parley/engine/scenario"
	"parley/engine/view"
)

// joinery is a chain of three companies.
const joinery = `
model = "lotsizing"
periods = 4
period_name = "week"

[[company]]
name = "Joinery"
capacity = 2917
[[company.item]]
name = "Table"
holding_cost = 6.13
setup_cost = 1373
demand = [300, 240, 400, 280]
needs = { Plank = 2 }

[[company]]
name = "Sawmill"
capacity = 1531
[[company.item]]
name = "Plank"
holding_cost = 2.37
setup_cost = 3119
setup_time = 31
needs = { Log = 0.5 }

[[company]]
name = "Forest"
capacity = 1979
[[company.item]]
name = "Log"
holding_cost = 3.71
setup_cost = 5237
`

// edited is joinery with some texts replaced, given in pairs.
func edited(t testing.TB, pairs ...string) string {
	t.Helper()
	source := joinery
	for i := 0; i < len(pairs); i += 2 {
		if !strings.Contains(source, pairs[i]) {
			t.Fatalf("the scenario has no %q", pairs[i])
		}
		source = strings.Replace(source, pairs[i], pairs[i+1], 1)
	}
	return source
}

func sit(t testing.TB, seat, method string, pairs ...string) *gametest.Player {
	t.Helper()
	return gametest.Start(t, gametest.Parse(t, joinery), engine.Options{Seat: seat, Method: method, Parameters: settings(pairs...)})
}

// settings reads pairs such as "periods=6".
func settings(pairs ...string) []engine.Setting {
	var all []engine.Setting
	for _, pair := range pairs {
		name, value, _ := strings.Cut(pair, "=")
		all = append(all, engine.Setting{Name: name, Value: value})
	}
	return all
}

func generated(t testing.TB, seed int, options ...string) *engine.Scenario {
	t.Helper()
	source, err := scenario.Generate("lotsizing", uint64(seed), settings(options...))
	if err != nil {
		t.Fatal(err)
	}
	return gametest.Parse(t, string(source))
}

func production(t testing.TB, o engine.Outcome) map[string][]float64 {
	t.Helper()
	var plan struct{ Production map[string][]float64 }
	if err := json.Unmarshal(o.Plan, &plan); err != nil || plan.Production == nil {
		t.Fatalf("no plan: %s, as %s", o.Status, o.Reason)
	}
	return plan.Production
}

// row returns the first row of the player's Bids screen that has the label.
func row(t testing.TB, p *gametest.Player, label string) []string {
	t.Helper()
	for _, panel := range p.Screen(p.Seat(), view.Bids) {
		if panel.Grid == nil {
			continue
		}
		for _, r := range panel.Grid.Rows {
			if r.Label != label {
				continue
			}
			texts := make([]string, len(r.Cells))
			for i, cell := range r.Cells {
				texts[i] = cell.Text
			}
			return texts
		}
	}
	t.Fatalf("Bids has no row %q", label)
	return nil
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*max(math.Abs(a), math.Abs(b)) }

func mentions(t testing.TB, got any, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(fmt.Sprint(got), want) {
			t.Errorf("%q is missing from: %v", want, got)
		}
	}
}
