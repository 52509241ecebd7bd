package paper

import (
	"math"
	"slices"
	"testing"

	"parley/engine/procurement/internal/line"
)

func ready(duration, due int, lateCost float64) line.Order {
	return line.Order{Duration: duration, Due: due, LateCost: lateCost, Steps: []line.Step{{}}}
}

func TestLateOrdersRunByCostForEachDayOfWork(t *testing.T) {
	p := line.New([]line.Order{ready(4, 0, 4), ready(2, 0, 6), ready(3, 0, 6), ready(1, 0, 0)})
	want := []int{5, 0, 2, 9}
	var best line.Schedule
	EarlyTardy{}.Improve(t.Context(), p, &best, PassesInCycle, nil)
	if got := ATC.Dispatch(p, make([]int, 4)); !slices.Equal(got, want) || !slices.Equal(best.Starts, want) {
		t.Errorf("apparent tardiness cost gives %v and early/tardy %v, want %v", got, best.Starts, want)
	}
}

func TestOnlyATCHeedsDueDates(t *testing.T) {
	p := line.New([]line.Order{ready(2, 100, 9), ready(3, 3, 1)})
	if heeding, blind := ATC.Dispatch(p, make([]int, 2)), WSPT.Dispatch(p, make([]int, 2)); heeding[1] != 0 || blind[0] != 0 {
		t.Errorf("ATC gives %v and WSPT %v", heeding, blind)
	}
}

func TestDispatchFillsInAroundAFixedOrder(t *testing.T) {
	p := line.New([]line.Order{ready(5, 0, 9), ready(2, 0, 1), ready(3, 0, 1).Fix(3)})
	if got, want := ATC.Dispatch(p, make([]int, 3)), []int{6, 0, 3}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestIntrinsicReleaseWaitsForCheaperParts(t *testing.T) {
	o := line.Order{Duration: 5, Due: 100, LateCost: 1, Steps: []line.Step{{Day: 0, Price: 90}, {Day: 2, Price: 50}, {Day: 40, Price: 10}}}
	for _, global := range []bool{false, true} {
		var immediate, intrinsic, both line.Schedule
		rule, p := EarlyTardy{GlobalRelease: global}, line.New([]line.Order{o})
		rule.Improve(t.Context(), p, &both, 2, nil)
		rule.Release = Immediate
		rule.Improve(t.Context(), p, &immediate, 2, nil)
		rule.Release = Intrinsic
		rule.Improve(t.Context(), p, &intrinsic, 1, nil)
		if immediate.Cost != 90 || intrinsic.Cost != 10 || both.Cost != 10 {
			t.Errorf("global %v: immediate release costs %v, intrinsic %v and both %v", global, immediate.Cost, intrinsic.Cost, both.Cost)
		}
	}
}

func TestTheGlobalWeightIsTheSizeOfTheSlope(t *testing.T) {
	steps := []line.Step{{Day: 0, Price: 20}, {Day: 2, Price: 16}, {Day: 5, Price: 10}}
	if got := slope(steps); math.Abs(got-2) > 1e-12 || slope(steps[:1]) != 0 {
		t.Errorf("slopes %v and %v, want 2 and 0", got, slope(steps[:1]))
	}
}
