package network_test

import (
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

func TestEveryMethodConforms(t *testing.T) {
	for name, options := range map[string]string{
		"rivals":      "orders=3 local=1 operations=2",
		"rush orders": "orders=2 local=1 rush=2 operations=2",
		"one shop":    "tiers=1 orders=0 local=5 operations=3",
	} {
		for _, method := range allMethods {
			t.Run(name+"/"+method, func(t *testing.T) {
				if outcome := gametest.Conforms(t, generated(t, 1, options), quick(method, "")); !outcome.Status.Deal() {
					t.Errorf("%s: %s", outcome.Status, outcome.Reason)
				}
			})
		}
	}
}
