package pipeline_test

import (
	"os"
	"path/filepath"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
	"parley/engine/view"
)

// The states in testdata are frozen: never write them anew to make this pass.
func TestStoredGamesOpenAndPlayOn(t *testing.T) {
	text, err := os.ReadFile("testdata/stored.toml")
	if err != nil {
		t.Fatal(err)
	}
	s := gametest.Parse(t, string(text))
	for _, method := range privateMethods {
		state, err := os.ReadFile(filepath.Join("testdata", method+".json"))
		if err != nil {
			t.Fatal(err)
		}
		p := gametest.Start(t, s, engine.Options{})
		if p.Game, err = engine.Restore(s, state); err != nil {
			t.Fatal(err)
		}
		if wish := cells(t, p, "Port", view.Bids, "wish"); p.Method() != method || p.Round() != 4 || wish[0] != "7" {
			t.Errorf("%s opens as %s in round %d, with wishes %v", method, p.Method(), p.Round(), wish)
		}
		if deal := flows(t, p.Finish()); deal["Port"]["Jet"][1] != 25 || deal["Mill"]["Gas"][5] != 35 {
			t.Errorf("%s lost a pin or a target: %v", method, deal)
		}
	}
}
