package lotsizing_test

import (
	"fmt"
	"strings"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
	"parley/engine/scenario"
)

func TestABadScenarioGetsFilePlaceAndRemedy(t *testing.T) {
	for name, c := range map[string]struct{ old, new, want string }{
		"a misspelt key":   {"setup_time = 31", "setup_tme = 31", `did you mean "setup_time"`},
		"an unknown key":   {"setup_time = 31", "colour = 31", `unknown key "colour"`},
		"a short list":     {"[300, 240, 400, 280]", "[300, 240, 400]", "4"},
		"a negative cost":  {"2.37", "-2.37", "use a number from 0"},
		"nan":              {"1531", "nan", "number"},
		"a missing part":   {"Log = 0.5", "Logs = 0.5", `did you mean "Log"`},
		"no part at all":   {"Log = 0.5", "Log = 0", "above 0"},
		"a need of itself": {"Log = 0.5", "Plank = 0.5", "remove it from its own needs"},
		"a loop of parts":  {"setup_cost = 5237", "needs = { Table = 1 }\nsetup_cost = 1", "Log needs Table, which needs Plank, which needs Log; remove one"},
		"a seat's name":    {`"Forest"`, `"Observer"`, "call the company something else"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := scenario.Parse("chain.toml", []byte(edited(t, c.old, c.new)))
			line := 1 + strings.Count(joinery[:strings.Index(joinery, c.old)], "\n")
			mentions(t, err, fmt.Sprintf("chain.toml:%d", line), c.want)
		})
	}
}

func TestInfeasibleNamesTheCompanyAndPeriod(t *testing.T) {
	for want, source := range map[string]string{
		"Forest needs a capacity of at least 940 by week 3 and has 930": edited(t, "1979", "310"),
		"Forest is short of 300 Log in week 1":                          edited(t, "5237", "5237\nlead_time = 1"),
		// All the work fits in all, but not with a setup in each of the weeks that it takes.
		"the nearest has Sawmill": edited(t, "1531", "[631, 661, 671, 591]"),
	} {
		for _, method := range []string{"auction", "central"} {
			o := gametest.Solve(t, gametest.Parse(t, source), engine.Options{Method: method})
			if o.Status != engine.Infeasible || o.Plan != nil {
				t.Errorf("%s is %s, as %s", method, o.Status, o.Reason)
			}
			mentions(t, o.Reason, want)
		}
	}
}
