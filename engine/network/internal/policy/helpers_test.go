package policy

import (
	"math/rand/v2"

	"parley/engine/network/internal/shop"
)

// maker draws small shops.
type maker struct {
	*rand.Rand
	// points is the most values in a distribution.
	points int
}

func newMaker(seed uint64, points int) maker { return maker{rand.New(rand.NewPCG(seed, 8)), points} }

func (m maker) days(least int) Days {
	days, left := make(Days, 1+m.IntN(m.points)), 1.0
	for i := range days {
		least += m.IntN(2)
		days[i] = Chance[int]{least + i, left}
		if i+1 < len(days) {
			days[i].Odds *= 0.2 + 0.6*m.Float64()
		}
		left -= days[i].Odds
	}
	return days
}

func (m maker) order(key, operations, types int) Order {
	o := Order{
		Key: uint64(key), Release: m.days(0), Due: m.days(2 * operations), Weight: Certain(float64(1 + m.IntN(5))),
		IdealStart: m.IntN(4), EarlyWeight: float64(m.IntN(3)), MissPenalty: float64(4 * m.IntN(2)),
	}
	if m.points > 1 && m.IntN(2) == 0 {
		o.Weight = Odds[float64]{{0.5, 0.75}, {7, 0.25}}
	}
	for range operations {
		op := Operation{Wait: m.IntN(2)}
		for _, machine := range m.Perm(types)[:1+m.IntN(min(2, types))] {
			op.Options = append(op.Options, Option{machine, m.days(1)})
		}
		o.Operations = append(o.Operations, op)
	}
	return o
}

func (m maker) shop(orders, operations, types int) *Shop {
	s := &Shop{Squared: m.IntN(2) == 0}
	for range types {
		s.Machines = append(s.Machines, shop.Machine{Count: 1})
	}
	for i := range orders {
		s.Orders = append(s.Orders, m.order(i, 1+m.IntN(operations), types))
	}
	return s
}

// ending is the expected cost of ending on a day, from the definition.
func ending(s *Shop, o *Order, end int) float64 {
	cost := 0.0
	for _, due := range o.Due {
		for _, weight := range o.Weight {
			late := float64(end - due.Value)
			if late <= 0 {
				continue
			}
			if s.Squared {
				late *= late
			}
			cost += due.Odds * weight.Odds * (weight.Value*late + o.MissPenalty)
		}
	}
	return cost
}
