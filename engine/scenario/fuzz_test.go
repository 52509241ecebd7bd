package scenario_test

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode"

	"parley/engine"
	"parley/engine/scenario"
	"parley/engine/view"
)

// fuzzSources are the templates, and an overhaul under uncertainty.
func fuzzSources(f *testing.F) map[string]string {
	sources := templates(f)
	overhaul, err := scenario.Generate("network", 1, []engine.Setting{{Name: "assets", Value: "1"}, {Name: "odds", Value: "0.7"}})
	if err != nil {
		f.Fatal(err)
	}
	sources["uncertain"] = string(overhaul)
	return sources
}

// FuzzScenario checks that any file is refused in plain words or plays its first round.
func FuzzScenario(f *testing.F) {
	for _, source := range fuzzSources(f) {
		f.Add(source, uint8(0))
	}
	f.Fuzz(playsOrIsRefused)
}

var (
	numberValue = regexp.MustCompile(`([=,\[] *)[\d.]+`)
	extremes    = []string{"0", "1", "2", "0.5", "1e-9", "0.001", "7", "100", "2000", "100000", "1e7", "1e9", "1e12", "-1"}
)

// FuzzValues keeps a template's shape and sets its numbers to extremes, so that
// most inputs pass the checks and reach a method. Each two bytes pick a number and its value.
func FuzzValues(f *testing.F) {
	byModel := fuzzSources(f)
	models := slices.Sorted(maps.Keys(byModel))
	for i := range models {
		f.Add(uint8(i), uint8(0), []byte{2, 0, 3, 12, 5, 4})
	}
	f.Fuzz(func(t *testing.T, model, method uint8, edits []byte) {
		source := byModel[models[int(model)%len(models)]]
		for edit := range slices.Chunk(edits[:min(len(edits), 24)&^1], 2) {
			places := numberValue.FindAllStringSubmatchIndex(source, -1)
			at := places[int(edit[0])%len(places)]
			end := at[1] + strings.IndexAny(source[at[1]:], " ,]}\n")
			source = source[:at[3]] + extremes[int(edit[1])%len(extremes)] + source[end:]
		}
		playsOrIsRefused(t, source, method)
	})
}

func playsOrIsRefused(t *testing.T, source string, method uint8) {
	s, err := scenario.Parse("s.toml", []byte(source))
	if err != nil {
		for line := range strings.SplitSeq(err.Error(), "\n") {
			if !strings.HasPrefix(line, "s.toml:") || strings.ContainsFunc(line, unicode.IsControl) || strings.Contains(line, "%!") && !strings.Contains(source, "%") {
				t.Fatalf("the refusal %q has no place, or is not plain text", line)
			}
		}
		return
	}
	// A large scenario may take its time, but it must heed the context.
	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	methods := s.Methods()
	name := methods[int(method)%len(methods)].Name
	if err := firstRound(ctx, s, name); err != nil && !errors.Is(err, context.DeadlineExceeded) && !refusesSize(err) {
		t.Fatalf("%s: %v in\n%s", name, err, source)
	}
}

// refusesSize reports whether a method says that it is not meant for a scenario this large.
func refusesSize(err error) bool { return strings.Contains(err.Error(), "too large") }

func firstRound(ctx context.Context, s *engine.Scenario, method string) error {
	g, err := engine.Start(ctx, s, engine.Options{Method: method, Seat: engine.Observer})
	if err != nil {
		return err
	}
	if !g.Ended() {
		if g, _, err = g.Play(ctx, engine.Move{Seat: engine.Observer, Words: []string{"step"}}); err != nil {
			return err
		}
	}
	if g, err = engine.Restore(s, g.State()); err != nil {
		return err
	}
	// JSON takes no NaN or infinity, so encoding also checks the figures.
	out := json.NewEncoder(io.Discard)
	for _, seat := range s.Seats() {
		for _, screen := range view.Screens() {
			err = errors.Join(err, out.Encode(g.View(seat, screen, nil)))
		}
	}
	return errors.Join(err, out.Encode(g.Outcome()))
}
