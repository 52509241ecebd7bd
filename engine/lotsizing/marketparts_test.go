package lotsizing

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"testing"

	"parley/engine/internal/model"
)

func TestWagnerWhitinEqualsEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 2000 {
		periods := 1 + random.IntN(7)
		rows := table(4, periods)
		lots, due, rate, setup := rows[0], rows[1], rows[2], rows[3]
		for t := range periods {
			due[t], rate[t], setup[t] = float64(random.IntN(4)), float64(random.IntN(9)-4), float64(random.IntN(6))
		}
		want := math.Inf(1)
		for open := range 1 << periods {
			cost, cheapest := 0.0, math.Inf(1)
			for t := range periods {
				if open>>t&1 == 1 {
					cost, cheapest = cost+setup[t], min(cheapest, rate[t])
				}
				if due[t] > 0 {
					cost += due[t] * cheapest
				}
			}
			want = min(want, cost)
		}
		got, paid := wagnerWhitin(lots, due, rate, setup), 0.0
		for t, lot := range lots {
			if lot > 0 {
				paid += setup[t] + rate[t]*lot
			}
		}
		if got != want || paid != want || sum(lots) != sum(due) {
			t.Fatalf("trial %d: lots %v cost %v, said to be %v; the least is %v", trial, lots, paid, got, want)
		}
	}
}

// sketchedCompany has a random bill of materials, with lead times, stocks and tight capacity.
func sketchedCompany(random *rand.Rand) *company {
	const periods = 7
	c := &company{horizon: horizon{periods, "period"}, name: "A"}
	for range periods {
		c.capacity = append(c.capacity, float64(150+random.IntN(200)))
	}
	for i, name := range []string{"a", "b", "c", "d"} {
		it := item{name: name, holdingCost: float64(1 + random.IntN(5)), setupCost: float64(random.IntN(200)), setupTime: float64(random.IntN(9)),
			unitTime: float64(random.IntN(3)) / 2, leadTime: random.IntN(2), stock: float64(60 * random.IntN(2)), demand: make([]float64, periods)}
		for t := 3; t < periods; t++ {
			it.demand[t] = float64(random.IntN(30))
		}
		if i > 0 {
			it.needs = []need{{c.items[random.IntN(i)].name, float64(1 + random.IntN(2))}}
		}
		c.items = append(c.items, it)
	}
	return c
}

func TestASketchThatIsNotShortIsAPlanAndItsValueTracksItsCost(t *testing.T) {
	random, possible := rand.New(rand.NewPCG(2, 2)), 0
	for trial := range 100 {
		s := sketchedCompany(random).shop(nil)
		k := newSketch(s)
		k.penalty = 1e4
		k.hear(nil)
		a, offset := annealer{sketch: k, random: random, free: []int{0, 1, 2, 3}}, math.NaN()
		for range 30 {
			a.propose(1+random.IntN(s.periods-1), random.IntN(len(s.items)))
			high, low := k.touched(a.flips)
			reached, _ := k.vary(high, low)
			if k.keep(high, reached); k.now[0].short > 0 {
				continue
			}
			possible++
			p, value := k.plan(), 0.0
			if err := s.check(p); err != nil {
				t.Fatalf("trial %d: %v", trial, err)
			}
			for _, stage := range k.now {
				value += stage.value
			}
			if math.Abs(p.Cost-value-offset) > 1e-6*p.Cost {
				t.Fatalf("trial %d: the cost is %v over the value, and was %v over it", trial, p.Cost-value, offset)
			}
			offset = p.Cost - value
		}
	}
	if possible < 300 {
		t.Errorf("only %d sketches were possible", possible)
	}
}

func TestAMemberRefusesMalformedMarketRequests(t *testing.T) {
	c := sketchedCompany(rand.New(rand.NewPCG(3, 3)))
	c.items[0].leadTime, c.items[1].leadTime = 0, 0
	c.links = []link{{name: "a", part: "a", user: "x", maker: "A", taker: "B"}}
	const flows = `"flows":[[0,0,0,0,1,1,1]]`
	m := c.Member(marketName, 1)
	answer := func(request string) error {
		_, err := m.Answer(t.Context(), model.Stance{}, json.RawMessage(request))
		return err
	}
	for _, request := range []string{`{"kind":"open",` + flows + `}`, `{"kind":"revise",` + flows + `,"window":{"from":1,"to":7}}`} {
		if err := answer(request); err != nil {
			t.Fatal(err)
		}
	}
	for _, request := range []string{
		`{"kind":"offer"}`, `{"kind":"can"}`, `{"kind":"confirm"}`, `{"kind":"quote"}`, `{"kind":"stand"}`, `{"kind":"floor"}`,
		`{"kind":"offer","terms":[{}],"tag":"99"}`,
		`{"kind":"floor","rents":[[1]]}`,
		`{"kind":"revise",` + flows + `,"window":{"from":1,"to":8}}`,
		`{"kind":"revise",` + flows + `,"quotes":[{"flow":[1]}]}`,
		`{"kind":"revise",` + flows + `,"weight":-1}`,
	} {
		if answer(request) == nil {
			t.Errorf("%s was answered", request)
		}
	}
}
