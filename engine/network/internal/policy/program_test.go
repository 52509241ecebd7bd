package policy

import (
	"math"
	"testing"

	"parley/engine/network/internal/shop"
)

// tree is every history of one order at given prices: each machine and day that
// it can choose, and each way that the dice can fall. It shares no work between
// histories, and costs each only at its end.
type tree struct {
	*Shop
	prices shop.Prices
	// latest is the last day worth waiting for, and history the operations so far.
	latest  int
	history []held
}

type held struct{ machine, start, end int }

func (t *tree) price(row, from, until int) (sum float64) {
	for day := from; day < min(until, len(t.prices[row])); day++ {
		sum += t.prices[row][day]
	}
	return sum
}

func (t *tree) cost() float64 {
	o, start, end := &t.Orders[0], t.history[0].start, t.history[len(t.history)-1].end
	cost := ending(t.Shop, o, end) + o.EarlyWeight*float64(max(0, o.IdealStart-start))
	for _, h := range t.history {
		cost += t.price(h.machine, h.start, h.end)
	}
	for _, take := range o.Takes {
		cost -= float64(take.Count) * t.price(len(t.Machines)+take.Pool, 0, start)
	}
	for _, out := range t.Outlets {
		for day := range end + out.Transit {
			cost += out.Price.At(day)
		}
	}
	return cost
}

// expect is the expected cost of the rest if the next operation starts on a day.
func (t *tree) expect(option, start int, then func(ready int) float64) (cost float64) {
	op := &t.Orders[0].Operations[len(t.history)]
	for _, took := range op.Options[option].Duration {
		t.history = append(t.history, held{op.Options[option].Machine, start, start + took.Value})
		if len(t.history) == len(t.Orders[0].Operations) {
			cost += took.Odds * t.cost()
		} else {
			cost += took.Odds * then(start+took.Value+op.Wait)
		}
		t.history = t.history[:len(t.history)-1]
	}
	return cost
}

func (t *tree) best(ready int) float64 {
	least := math.Inf(1)
	for option := range t.Orders[0].Operations[len(t.history)].Options {
		for start := ready; start <= max(ready+1, t.latest); start++ {
			least = min(least, t.expect(option, start, t.best))
		}
	}
	return least
}

// obey is the expected cost of acting as the published actions say.
func (t *tree) obey(actions [][]Action, ready int) float64 {
	for _, a := range actions[len(t.history)] {
		if a.From <= ready && ready <= a.To {
			return t.expect(a.Option, max(ready, a.Start), func(next int) float64 { return t.obey(actions, next) })
		}
	}
	return math.Inf(1)
}

func (m maker) tree(horizon int) *tree {
	t := &tree{Shop: m.shop(1, 3, 2), latest: horizon + 2}
	t.Pools = []Pool{{Stock: 2, Until: horizon, Holding: 2}}
	if m.IntN(2) == 0 {
		t.Orders[0].Takes = []Take{{0, 1 + m.IntN(2)}}
	}
	if m.IntN(2) == 0 {
		t.Outlets = []Outlet{{Transit: m.IntN(2), Price: NewCurve(m.IntN(6), []float64{1, 0.5, 3})}}
	}
	for row := range 3 {
		t.prices = append(t.prices, make([]float64, horizon))
		for day := range horizon {
			t.prices[row][day] = float64(m.IntN(2)) * (12*m.Float64() + t.floor(row, day))
		}
	}
	return t
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*(1+math.Abs(b)) }

func TestTheProgramEqualsEnumeration(t *testing.T) {
	const horizon = 9
	for seed := range uint64(300) {
		tree := newMaker(seed, 3).tree(horizon)
		p := New(tree.Shop, horizon, tree.prices)
		best, obeyed := 0.0, 0.0
		for _, release := range tree.Orders[0].Release {
			best += release.Odds * tree.best(release.Value)
			obeyed += release.Odds * tree.obey(p.Actions(0), release.Value)
		}
		if !near(p.Value(0), best) || !near(obeyed, best) {
			t.Errorf("seed %d: the program gives %v and its actions %v, but the best is %v", seed, p.Value(0), obeyed, best)
		}
	}
}

func TestOnePointOddsGiveTheDeterministicSchedulersCost(t *testing.T) {
	for seed := range uint64(100) {
		s := newMaker(seed, 1).shop(1, 4, 3)
		o := &s.Orders[0]
		plain := shop.Order{
			Release: o.Release.Most(), Due: o.Due.Most(), IdealStart: o.IdealStart,
			LateWeight: o.Weight.Most(), EarlyWeight: o.EarlyWeight, MissPenalty: o.MissPenalty,
		}
		for k, op := range o.Operations {
			plain.Operations = append(plain.Operations, shop.Operation{Wait: op.Wait})
			for _, option := range op.Options {
				plain.Operations[k].Options = append(plain.Operations[k].Options, shop.Option{Machine: option.Machine, Duration: option.Duration.Most()})
			}
		}
		// With one order and no prices, the dual value is that order's program.
		want := shop.New(&shop.Problem{Squared: s.Squared, Machines: s.Machines, Orders: []shop.Order{plain}}, nil, nil).Price(t.Context(), 1)
		p := New(s, s.Horizon(), nil)
		p.Style = s.Style()
		run := NewRun(s, p)
		run.Begin(Throw(seed, 0))
		run.Finish()
		if cost, _ := run.Cost(0); !near(p.Value(0), want) || !near(cost, want) {
			t.Errorf("seed %d: planned %v and dispatched %v, not %v", seed, p.Value(0), cost, want)
		}
	}
}

func TestDiceFallByTheirOdds(t *testing.T) {
	const throws = 20_000
	odds := Days{{1, 0.2}, {2, 0.8}}
	a := Order{Key: 1, Release: odds, Operations: []Operation{{Options: []Option{{0, odds}}}}}
	b := Order{Key: 2, Release: odds}
	var one, sameOrder, twoOrders float64
	for outcome := range throws {
		if d := Throw(3, outcome); d.Release(&a) == 1 {
			one, sameOrder, twoOrders = one+1, sameOrder+float64(2-d.Duration(&a, 0, 0)), twoOrders+float64(2-d.Release(&b))
		}
	}
	for _, share := range []float64{one / throws, sameOrder / one, twoOrders / one} {
		if math.Abs(share-0.2) > 0.02 {
			t.Errorf("a face with odds of 0.2 falls %v of the time", share)
		}
	}
}
