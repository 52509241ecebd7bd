package bargain_test

import (
	"bytes"
	"encoding/json"
	"regexp"
	"sync"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
	"parley/engine/internal/model"
	"parley/engine/scenario"
)

func generated(t *testing.T, model string, settings ...engine.Setting) *engine.Scenario {
	t.Helper()
	source, err := scenario.Generate(model, 1, settings)
	if err != nil {
		t.Fatal(err)
	}
	return gametest.Parse(t, string(source))
}

func TestABargainKeepsToAPlannersOwnRules(t *testing.T) {
	for name, s := range map[string]*engine.Scenario{
		"minimum lots, safety stocks and a holiday": gametest.Example(t, "kitchenware"),
		"closures and operators": generated(t, "network", engine.Setting{Name: "tiers", Value: "2"},
			engine.Setting{Name: "closures", Value: "2"}, engine.Setting{Name: "operators", Value: "2"}),
	} {
		t.Run(name, func(t *testing.T) {
			o := gametest.Conforms(t, s, options("", "deadline=4"))
			if o.Status != engine.Agreed || *o.Score <= 0 {
				t.Errorf("it ends %s, and saves %v", o.Status, *o.Score)
			}
		})
	}
}

// A person who says nothing is never asked to pay for taking up the difference in another's trade.
func TestNobodyOnALineIsAskedToPayForAFavour(t *testing.T) {
	offers := 0
	for _, seat := range []string{"Dairy", "Brickworks"} {
		for p := start(t, "frost-week", seat); !p.Ended(); p.Steps(1) {
			if o := p.offer(); o != nil {
				offers++
				if o.money < 0 {
					t.Errorf("in round %d %s asks %s for %v", p.Round(), o.from, seat, -o.money)
				}
			}
		}
	}
	if offers == 0 {
		t.Error("no offer was made")
	}
}

func TestAPartnerDoesNotOfferAPittanceToUndoWhatItHasJustSold(t *testing.T) {
	p := start(t, "frost-week", "Harbourgas", "style=fair")
	p.do("bid Gas 5 70; bid Gas 1 85; offer Brickworks 400; step")
	bought := p.score()
	if bought <= 0 {
		t.Fatal("day 5 was not sold")
	}
	for ; !p.Ended(); p.Steps(1) {
		if o := p.offer(); o != nil && o.from == "Brickworks" && o.worth < -bought {
			t.Errorf("in round %d it offers %v for terms that cost %v", p.Round(), o.money, -o.worth)
		}
	}
}

func TestEnginePlayedCompaniesFindTheRightSourcesAndTellNoTotalMeanwhile(t *testing.T) {
	s := generated(t, "network", engine.Setting{Name: "tiers", Value: "2"}, engine.Setting{Name: "rivals", Value: "3"}, engine.Setting{Name: "orders", Value: "6"})
	var lock sync.Mutex
	quotes, total := 0, regexp.MustCompile(`"(cost|alone|penalty)":[1-9]`)
	ctx := model.WithTap(t.Context(), func(_ int, request, reply json.RawMessage) {
		lock.Lock()
		defer lock.Unlock()
		if bytes.Contains(request, []byte(`"kind":"sound"`)) {
			quotes += bytes.Count(reply, []byte(`"quote"`))
			if total.Match(reply) {
				t.Errorf("a sounding is answered with %s", reply)
			}
		}
	})
	o, err := engine.Solve(ctx, s, options("", "rounds=20"), nil)
	if err != nil {
		t.Fatal(err)
	}
	best := gametest.Solve(t, s, engine.Options{Method: "central"})
	if quotes == 0 || *o.Score < 0.85**best.Score {
		t.Errorf("with %d quotes they save %v of %v", quotes, *o.Score, *best.Score)
	}
}

func TestTheEnginesCompaniesOnALineStillTradeWhileAPersonSaysNothing(t *testing.T) {
	// Harbourgas gains 1,525 if Brickworks gives way on day 5, and nobody else can spare that day.
	if o := start(t, "frost-week", "Glasshouse").Finish(); *o.Companies[0].Score <= 0 || *o.Score < 900 {
		t.Errorf("they save %v, and Harbourgas scores %v", *o.Score, *o.Companies[0].Score)
	}
}
