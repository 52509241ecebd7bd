package network_test

import (
	"encoding/json"
	"strings"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
	"parley/engine/scenario"
)

var (
	privateMethods = []string{"coordinator", "tokens", "contract-net"}
	allMethods     = append([]string{"central"}, privateMethods...)
)

// settings reads words such as "rounds=5".
func settings(words string) []engine.Setting {
	var list []engine.Setting
	for word := range strings.FieldsSeq(words) {
		name, value, _ := strings.Cut(word, "=")
		list = append(list, engine.Setting{Name: name, Value: value})
	}
	return list
}

func generated(t testing.TB, seed uint64, options string) *engine.Scenario {
	t.Helper()
	source, err := scenario.Generate("network", seed, settings(options))
	if err != nil {
		t.Fatal(err)
	}
	return gametest.Parse(t, string(source))
}

// quick keeps a method's searches short.
func quick(method string, more string) engine.Options {
	if method != "contract-net" {
		more = "effort=0.1 rounds=8 " + more
	}
	return engine.Options{Method: method, Seed: 1, Parameters: settings(more)}
}

func seated(t testing.TB, s *engine.Scenario, seat, method string) *gametest.Player {
	t.Helper()
	options := quick(method, "")
	options.Seat = seat
	return gametest.Start(t, s, options)
}

type step struct {
	Machine string
	Start   int
}

// steps reads a deal's plan.
func steps(t testing.TB, o engine.Outcome) map[string][]step {
	t.Helper()
	var plan struct{ Orders map[string][]step }
	if err := json.Unmarshal(o.Plan, &plan); err != nil || !o.Status.Deal() {
		t.Fatalf("%s (%s): %v", o.Status, o.Reason, err)
	}
	return plan.Orders
}

// forge is small enough to solve by eye. Forge's press is wanted for its own
// order and for the axle at once; Spare is free, but slow.
const forge = `model = "network"

[[company]]
name = "Works"
machines = { bench = 1 }

[[company.order]]
name = "cart"
due = 6
late_weight = 7
operations = [{ on = { bench = 2 } }]
needs = [{ from = ["Forge/axle", "Spare/axle"], transit = 1 }]

[[company]]
name = "Forge"
machines = { press = 1 }

[[company.order]]
name = "axle"
operations = [{ on = { press = 3 } }]

[[company.order]]
name = "gate"
due = 4
operations = [{ on = { press = 4 } }]

[[company]]
name = "Spare"
machines = { lathe = 1 }

[[company.order]]
name = "axle"
operations = [{ on = { lathe = 6 } }]
`
