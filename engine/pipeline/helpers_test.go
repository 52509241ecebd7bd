package pipeline_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
	"parley/engine/scenario"
)

var privateMethods = []string{"market", "augmented", "penalty", "lagrangian"}

// settings reads "name=value name=value".
func settings(text string) []engine.Setting {
	var all []engine.Setting
	for word := range strings.FieldsSeq(text) {
		name, value, _ := strings.Cut(word, "=")
		all = append(all, engine.Setting{Name: name, Value: value})
	}
	return all
}

// options reads a method with its settings: "augmented turns=parallel".
func options(text string) engine.Options {
	method, rest, _ := strings.Cut(text, " ")
	return engine.Options{Method: method, Seed: 1, Parameters: settings(rest)}
}

func generated(t testing.TB, seed uint64, shape string) *engine.Scenario {
	t.Helper()
	source, err := scenario.Generate("pipeline", seed, settings(shape))
	if err != nil {
		t.Fatal(err)
	}
	return gametest.Parse(t, string(source))
}

func sit(t testing.TB, s *engine.Scenario, seat, method string) *gametest.Player {
	t.Helper()
	o := options(method)
	o.Seat = seat
	return gametest.Start(t, s, o)
}

// flows is a deal's plan by company and product.
func flows(t testing.TB, o engine.Outcome) map[string]map[string][]float64 {
	t.Helper()
	var plan struct {
		Flow map[string]map[string][]float64
	}
	if err := json.Unmarshal(o.Plan, &plan); err != nil || !o.Status.Deal() {
		t.Fatalf("%s, as %s: %v", o.Status, o.Reason, err)
	}
	return plan.Flow
}

func product(name string, low, high float64) string {
	return fmt.Sprintf("[[product]]\nname = %q\nmin_flow = %v\nmax_flow = %v\n", name, low, high)
}

func company(name, side string, trades ...string) string {
	return fmt.Sprintf("[[company]]\nname = %q\nside = %q\n%s", name, side, strings.Join(trades, ""))
}

// trade takes its wish as TOML: a number or a list.
func trade(name string, total float64, wish string, deviation float64) string {
	return fmt.Sprintf("[[company.product]]\nname = %q\ntotal = %v\nwish = %s\ndeviation_cost = %v\n", name, total, wish, deviation)
}

func source(periods, minRun, changeover int, tables ...string) string {
	return fmt.Sprintf("model = \"pipeline\"\nperiods = %d\nmin_run = %d\nchangeover = %d\n%s", periods, minRun, changeover, strings.Join(tables, ""))
}

func mustSay(t testing.TB, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is missing from: %s", phrase, text)
		}
	}
}
