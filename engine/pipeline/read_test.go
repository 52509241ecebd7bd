package pipeline_test

import (
	"strings"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
	"parley/engine/scenario"
)

func pair(periods int, low, high, sent, taken float64) string {
	return source(periods, 2, 1, product("Oil", low, high),
		company("Mill", "supplier", trade("Oil", sent, "10", 1)), company("Town", "buyer", trade("Oil", taken, "10", 1)))
}

func TestMistakesAreNamedWithTheirPlace(t *testing.T) {
	sound := pair(4, 5, 20, 40, 40)
	for _, c := range []struct{ source, place, want string }{
		{pair(4, 5, 20, 40, 45), ":5", "totals of Oil do not balance: suppliers deliver 40 and buyers take 45; change a total by 5"},
		{pair(4, 30, 25, 40, 40), ":7", "min_flow is 30, above the max_flow of 25"},
		{pair(4, 0, 20, 40, 40), ":7", "min_flow"},
		{strings.Replace(sound, `"buyer"`, `"supplier"`, 1), "", "every company is on the same side"},
		{strings.Replace(sound, "wish = 10", "wish = [1, 2]", 1), ":15", "wish"},
		{sound + trade("Oil", 0, "0", 1), ":26", "Town lists Oil twice"},
		{sound + trade("Oyl", 0, "0", 1), ":26", "Oyl"},
	} {
		_, err := scenario.Parse("line.toml", []byte(c.source))
		if err == nil {
			t.Fatalf("no error for %q", c.want)
		}
		mustSay(t, err.Error(), "line.toml"+c.place, c.want)
	}
}

func TestTotalsThatCannotFitAreNamedBeforeAnyRound(t *testing.T) {
	both := []string{trade("Jet", 40, "0", 1), trade("Gas", 40, "0", 1)}
	jet, gas := product("Jet", 5, 20), product("Gas", 5, 20)
	for want, text := range map[string]string{
		"Mill has a total of 90 of Oil, but by day 4 the line can carry at most 80": pair(4, 5, 20, 90, 90),
		"at min_flow that already moves 10, which is 2 too much":                    pair(4, 5, 20, 8, 8),
		"Mill needs 5 days": source(4, 2, 1, jet, gas, company("Mill", "supplier", both...), company("Town", "buyer", both...)),
		"the line needs 4 days": source(3, 2, 1, jet, gas, company("A", "supplier", both[0]), company("B", "supplier", both[1]),
			company("C", "buyer", both[0]), company("D", "buyer", both[1])),
		// Each buyer needs three days of its own, as two at once would overfill the line.
		"a full search": source(5, 3, 0, product("Jet", 12, 20), company("Mill", "supplier", trade("Jet", 80, "0", 1)),
			company("C", "buyer", both[0]), company("D", "buyer", both[0])),
	} {
		o := gametest.Solve(t, gametest.Parse(t, text), engine.Options{})
		if mustSay(t, o.Reason, want); o.Status != engine.Infeasible || o.Rounds != 0 {
			t.Errorf("%s: %s after %d rounds", want, o.Status, o.Rounds)
		}
	}
}

func TestGenMakesScenariosWithADeal(t *testing.T) {
	for _, shape := range []string{"periods=4 products=1", "periods=12 products=3", "suppliers=5 buyers=1", "periods=8 suppliers=3 buyers=6", "periods=20 products=5 buyers=1"} {
		for seed := range uint64(3) {
			flows(t, gametest.Solve(t, generated(t, seed, shape), options("market rounds=1")))
		}
	}
}
