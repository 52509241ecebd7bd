package scenario_test

import (
	"bytes"
	"encoding/json"
	"math"
	"regexp"
	"strconv"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
	"parley/examples"
)

var (
	// money matches each model's keys that hold money, with their values.
	money = regexp.MustCompile(`\b(\w+_cost|price|floor|revenue|\w+_weight|\w+_penalty) *= *(\[[^\]]*\]|[\d.]+)`)
	// planPrice is the only money in a plan.
	planPrice = regexp.MustCompile(`"price":[\d.e+-]+`)
	number    = regexp.MustCompile(`\d[\d.]*(e[+-]?\d+)?`)
	// An order's late_weight is 1 unless given, so it has to be given to be scaled.
	orderTable = regexp.MustCompile(`(?m)^\[\[company\.order\]\].*\n(?:[^\[\n].*\n|\n)*`)
)

func scaleNumbers(text []byte, within *regexp.Regexp, factor float64) []byte {
	return within.ReplaceAllFunc(text, func(match []byte) []byte {
		return number.ReplaceAllFunc(match, func(digits []byte) []byte {
			x, _ := strconv.ParseFloat(string(digits), 64)
			return strconv.AppendFloat(nil, x*factor, 'f', -1, 64)
		})
	})
}

func scaleCosts(source string, factor float64) string {
	explicit := orderTable.ReplaceAllFunc([]byte(source), func(order []byte) []byte {
		if bytes.Contains(order, []byte("late_weight =")) {
			return order
		}
		return bytes.Replace(order, []byte("\n"), []byte("\nlate_weight = 1\n"), 1)
	})
	return string(scaleNumbers(explicit, money, factor))
}

func TestThePlanDoesNotDependOnTheUnitOfMoney(t *testing.T) {
	for name, source := range templates(t) {
		for _, method := range gametest.Parse(t, source).Methods() {
			t.Run(name+"/"+method.Name, func(t *testing.T) { checkScales(t, source, method.Name) })
		}
	}
}

func TestAnExamplesPlanDoesNotDependOnTheUnitOfMoney(t *testing.T) {
	for _, name := range examples.Names() {
		// The long examples would take most of the tests' time.
		if source, _ := examples.Source(name); len(source) < 6000 {
			t.Run(name, func(t *testing.T) { checkScales(t, string(source), "") })
		}
	}
}

func checkScales(t *testing.T, source, method string) {
	options := engine.Options{Method: method, Seed: 1}
	base := gametest.Solve(t, gametest.Parse(t, source), options)
	for _, factor := range []float64{1024, 1.0 / 1024} {
		scaled := gametest.Solve(t, gametest.Parse(t, scaleCosts(source, factor)), options)
		if scaled.Status != base.Status || !samePlan(scaleNumbers(scaled.Plan, planPrice, 1/factor), base.Plan) {
			t.Errorf("×%g: %s after %d rounds with\n%s\nnot %s after %d with\n%s", factor, scaled.Status, scaled.Rounds, scaled.Plan, base.Status, base.Rounds, base.Plan)
		} else if base.Cost != nil && !near(*scaled.Cost/factor, *base.Cost) {
			t.Errorf("×%g: the cost is %v, not %v", factor, *scaled.Cost, *base.Cost*factor)
		}
	}
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*max(1, math.Abs(b)) }

func samePlan(a, b json.RawMessage) bool {
	if !bytes.Equal(number.ReplaceAll(a, nil), number.ReplaceAll(b, nil)) {
		return false
	}
	others := number.FindAll(b, -1)
	for i, digits := range number.FindAll(a, -1) {
		x, _ := strconv.ParseFloat(string(digits), 64)
		y, _ := strconv.ParseFloat(string(others[i]), 64)
		if !near(x, y) {
			return false
		}
	}
	return true
}
