package network_test

import (
	"fmt"
	"strings"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
)

func TestALargeNetworkComesCloseToThePooledPlan(t *testing.T) {
	s := generated(t, 4, "orders=16 local=6 operations=2 machines=2 slack=1.3")
	pooled := *gametest.Solve(t, s, quick("central", "effort=0.3 rounds=2")).Cost
	if o := gametest.Solve(t, s, quick("coordinator", "effort=1 rounds=2")); *o.Cost > 1.15*pooled {
		t.Errorf("it costs %v, against %v pooled and %v without talks", *o.Cost, pooled, *o.Fallback)
	}
}

func TestAJointSearchKeepsPinsSecretsAndStartedWork(t *testing.T) {
	for _, method := range []string{"coordinator", "tokens"} {
		options := quick(method, "pass=2 rounds=3")
		options.Seat = "Works"
		p := gametest.Start(t, gametest.Parse(t, strings.Replace(forge, "late_weight = 7", "late_weight = 7919", 1)), options)
		script(p, "choose Spare/axle;request Spare/axle 9")
		p.KeepsSecrets(gametest.Secret{Owner: "Works", Text: "7919"}, gametest.Secret{Owner: "Forge", Text: "gate"})
		if plan := steps(t, p.Finish()); len(plan["Spare/axle"]) == 0 || plan["Works/cart"][0].Start != 9 {
			t.Errorf("%s: %v", method, plan)
		}
		gametest.Conforms(t, generated(t, 3, "orders=2 local=1 rush=1 operations=2 closures=1 operators=1"), quick(method, "pass=2 rounds=3"))
	}
}

func TestACompanysOwnPartsNeedNoLink(t *testing.T) {
	const order = "[[company.order]]\nname = '%s'\noperations = [{ on = { m = %d } }]\n"
	source := "model = 'network'\n[[company]]\nname = 'A'\nmachines = { m = 1 }\n" + fmt.Sprintf(order+order+order, "quick", 2, "slow", 3, "top", 1) +
		"due = 1\nneeds = [{ from = ['A/slow', 'A/quick'] }]\n[[company.event]]\nat = 1\norder = 'top'\ndue = 2"
	for _, method := range allMethods {
		p := seated(t, gametest.Parse(t, source), engine.Auctioneer, method)
		if o := p.Finish(); *o.Cost != 1 || method != "central" && strings.Contains(p.Shown(engine.Auctioneer), "quick") {
			t.Errorf("%s costs %v, or the auctioneer hears of the part", method, *o.Cost)
		}
	}
	p := seated(t, gametest.Parse(t, source), "A", "coordinator")
	script(p, "choose A/slow")
	if plan := steps(t, p.Finish()); len(plan["A/slow"]) == 0 {
		t.Errorf("the choice is lost: %v", plan)
	}
}

func TestTheAuctioneerCanStillSteerACompanysOwnPart(t *testing.T) {
	const order = "[[company.order]]\nname = '%s'\noperations = [{ on = { m = %d } }]\n"
	source := "model = 'network'\n[[company]]\nname = 'A'\nmachines = { m = 1 }\n" + fmt.Sprintf(order+order+order, "quick", 2, "slow", 3, "top", 1) +
		"due = 1\nneeds = [{ from = ['A/slow', 'A/quick'] }]\n"
	for _, events := range []string{"", "[[company.event]]\nat = 1\norder = 'top'\ndue = 2"} {
		p := seated(t, gametest.Parse(t, source+events), engine.Auctioneer, "coordinator")
		for events != "" && !strings.Contains(strings.Join(p.Messages(), ""), `"kind":"begin","stamp":1,"now":1`) && !p.Ended() {
			p.Steps(1)
		}
		if _, err := p.Try(engine.Auctioneer, "price A/none 5"); err == nil || strings.Contains(err.Error(), "quick") {
			t.Errorf("a price on no part gives %v", err)
		}
		script(p, "price A/quick 5")
		script(p, "pin target A/quick 6")
		if plan := steps(t, p.Finish()); plan["A/top"][0].Start != 6 {
			t.Errorf("the pinned date is lost: %v", plan)
		}
	}
}

func TestTheBenchmarkShapesAreSolvedWell(t *testing.T) {
	for _, shape := range []string{"shape=jobshop local=4 types=3 slack=1.2", "shape=flexible local=4 types=3", "shape=jit local=4 types=3 tiers=1", "shape=jit local=4 types=3"} {
		s := generated(t, 1, shape)
		pooled := *gametest.Solve(t, s, quick("central", "effort=0.3 rounds=3")).Cost
		if o := gametest.Solve(t, s, quick("coordinator", "effort=0.3 pass=2 rounds=3")); *o.Cost > 1.1*pooled || *o.Bound > pooled+1e-6 {
			t.Errorf("%s costs %v with the bound %v, and %v pooled", shape, *o.Cost, *o.Bound, pooled)
		}
	}
}

func TestThePublishedMethodsMakeOneDealOnStraightPrices(t *testing.T) {
	for _, method := range []string{"coordinator", "tokens"} {
		options := quick(method, "published=true pass=2")
		gametest.Conforms(t, generated(t, 2, "orders=3 local=2 rush=1 operations=2"), options)
		p := gametest.Start(t, gametest.Parse(t, forge), options)
		p.Steps(4)
		if sent := strings.Join(p.Messages(), ""); strings.Contains(sent, "exchange") || !p.Ended() && strings.Contains(sent[strings.Index(sent, `"kind":"bid"`):], `"kind":"try"`) {
			t.Errorf("%s searches jointly, or repairs before the end", method)
		}
		if o := p.Finish(); !o.Status.Deal() || *o.Bound > 9+1e-9 {
			t.Errorf("%s ends as %s with the bound %v", method, o.Status, *o.Bound)
		}
	}
}

func TestAnyOrderOfCompaniesAndOrdersPlaysToADeal(t *testing.T) {
	// The cart refills a pool and has rival sources, one of which needs a part of its own.
	refill := strings.NewReplacer(
		"{ bench = 1 }\n", "{ bench = 1 }\n[[company.pool]]\nname = 'carts'\nstock = 0\nfrom = ['Works/cart']\n[[company.order]]\nname = 'hire'\ntakes = { carts = 1 }\noperations = [{ on = { bench = 1 } }]\n",
		"{ lathe = 6 } }]", "{ lathe = 6 } }]\nneeds = [{ from = ['Forge/gate'] }]").Replace(forge)
	for seed := range uint64(4) {
		for _, source := range []string{refill, generated(t, seed, "assets=2 odds=0.5").Source(), generated(t, seed, "orders=2 local=1 operations=2").Source()} {
			s, method := gametest.Shuffled(t, gametest.Parse(t, source), seed), allMethods[seed]
			options := quick(method, "")
			if method != "contract-net" {
				options = quick(method, "rounds=3")
			}
			if o := gametest.Solve(t, s, options); !o.Status.Deal() {
				t.Errorf("seed %d, %s: %s (%s)", seed, method, o.Status, o.Reason)
			}
		}
	}
}

// The oven has 18 days of work, which cannot start before day 1, and the bench one more.
func TestABottleneckProvesTheOptimumOfOneClosingOrder(t *testing.T) {
	const part = "[[company.order]]\nname = '%s'\noperations = [{ on = { saw = 1 } }, { on = { oven = %d } }]\n"
	source := "model = 'network'\nlate_power = 1\n[[company]]\nname = 'A'\nmachines = { saw = 1, oven = 1, bench = 1 }\n" +
		fmt.Sprintf(part+part+part, "a", 5, "b", 6, "c", 7) +
		"[[company.order]]\nname = 'top'\ndue = 0\nlate_weight = 1\noperations = [{ on = { bench = 1 } }]\nneeds = [{ from = ['A/a'] }, { from = ['A/b'] }, { from = ['A/c'] }]"
	if o := gametest.Solve(t, gametest.Parse(t, source), engine.Options{}); *o.Cost != 20 || *o.Bound != 20 || o.Rounds > 1 {
		t.Errorf("it costs %v with the bound %v after %d rounds", *o.Cost, *o.Bound, o.Rounds)
	}
}
