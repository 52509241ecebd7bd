package mip

import (
	"math"
	"math/rand/v2"
)

// family is a kind of seeded test model.
type family struct {
	name  string
	build func(r *rand.Rand) *Model
}

var families = []family{
	{"linear", func(r *rand.Rand) *Model { return randomModel(r, shape{size: 30, slack: 5}) }},
	{"mixed", func(r *rand.Rand) *Model { return randomModel(r, shape{size: 14, slack: 5, integers: 0.6}) }},
	{"degenerate", func(r *rand.Rand) *Model { return randomModel(r, shape{size: 40, unit: true, integers: 0.2}) }},
	{"often infeasible", func(r *rand.Rand) *Model { return randomModel(r, shape{size: 12, slack: 2, miss: 6, integers: 0.4}) }},
	{"often unbounded", func(r *rand.Rand) *Model { return randomModel(r, shape{size: 10, slack: 5, open: true}) }},
	{"assignment", func(r *rand.Rand) *Model { return assignment(r, 3+r.IntN(6)) }},
	{"lot sizing", func(r *rand.Rand) *Model { return lotSizing(r, 1+r.IntN(4), 4, 0.7+0.35*r.Float64()) }},
}

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 7)) }

type shape struct {
	size     int
	slack    int     // rows pass a hidden point by up to this; 0 puts it on every one
	miss     int     // and miss it by up to this
	integers float64 // the share of integer variables
	unit     bool    // coefficients and costs are 0 or ±1
	open     bool    // costs may point along a missing bound
}

func randomModel(r *rand.Rand, s shape) *Model {
	m := New()
	m.Offset = float64(r.IntN(3))
	draw := func() float64 {
		if s.unit {
			return float64(r.IntN(3) - 1)
		}
		return float64(r.IntN(19) - 9)
	}
	point := make([]float64, 2+r.IntN(s.size))
	for j := range point {
		point[j] = float64(r.IntN(7) - 2)
		lo, hi, cost := point[j]-float64(r.IntN(4)), point[j]+float64(r.IntN(4)), draw()
		if r.Float64() < s.integers {
			m.AddInt(lo, hi, cost)
			continue
		}
		switch r.IntN(6) {
		case 0, 1:
			hi, cost = Inf, math.Abs(cost)
		case 2:
			lo, cost = -Inf, -math.Abs(cost)
		case 3:
			lo, hi, cost = -Inf, Inf, 0
		}
		if s.open {
			cost = draw()
		}
		m.AddVar(lo, hi, cost)
	}
	for range 1 + r.IntN(s.size) {
		var terms []Term
		at := float64(r.IntN(2*s.miss+1) - s.miss)
		for range 1 + r.IntN(6) {
			t := Term{Var(r.IntN(len(point))), draw()}
			terms, at = append(terms, t), at+t.Coef*point[t.Var]
		}
		lo, hi := at-float64(r.IntN(s.slack+1)), at+float64(r.IntN(s.slack+1))
		switch r.IntN(8) {
		case 0:
			m.AddEQ(at, terms...)
		case 1:
			m.AddRow(lo, hi, terms...)
		case 2, 3, 4:
			m.AddLE(hi, terms...)
		default:
			m.AddGE(lo, terms...)
		}
	}
	return m
}

// distort returns the same problem with rows and continuous variables in units up to 10^±4 apart.
func distort(r *rand.Rand, m *Model) *Model {
	factor := func() float64 { return math.Pow(10, 8*r.Float64()-4) }
	d, units := New(), make([]float64, len(m.cols))
	d.Offset = m.Offset
	for j, c := range m.cols {
		if units[j] = 1; !c.integer {
			units[j] = factor()
		}
		d.SetInteger(d.AddVar(c.lo/units[j], c.hi/units[j], c.cost*units[j]), c.integer)
	}
	for _, row := range m.rows {
		f, sums := factor(), make([]float64, len(m.cols))
		for _, t := range row.terms {
			sums[t.Var] += t.Coef
		}
		i := d.AddRow(row.lo*f, row.hi*f)
		for j, sum := range sums {
			if sum != 0 {
				d.AddTerm(i, Var(j), sum*f*units[j])
			}
		}
	}
	return d
}

// assignment has few distinct costs, so nearly every pivot is a tie.
func assignment(r *rand.Rand, n int) *Model {
	m := New()
	for range 2 * n {
		m.AddEQ(1)
	}
	weight := m.AddLE(float64(4 * n))
	for k := range n * n {
		v := m.AddColumn(0, 1, float64(r.IntN(3)), Entry{Row(k / n), 1}, Entry{Row(n + k%n), 1}, Entry{weight, float64(1 + r.IntN(9))})
		m.SetInteger(v, true)
	}
	return m
}

// lotSizing is one company's items sharing a machine that demand fills to load.
func lotSizing(r *rand.Rand, items, periods int, load float64) *Model {
	m := New()
	capacity := make([]Row, periods)
	for t := range capacity {
		capacity[t] = m.AddLE(float64(items) * 70 / load)
	}
	for range items {
		holding, setup := float64(1+r.IntN(6)), float64(50+r.IntN(400))
		demand, left := make([]float64, periods), 0.0
		for t := range demand {
			demand[t] = float64(20 + r.IntN(80))
			left += demand[t]
		}
		var stock Var
		for t, d := range demand {
			lot, open := m.AddVar(0, Inf, 0), m.AddBinary(setup)
			balance := m.AddEQ(d, lot.Times(1))
			if t > 0 {
				m.AddTerm(balance, stock, 1)
			}
			stock = m.AddColumn(0, Inf, holding, Entry{balance, -1})
			m.AddLE(0, lot.Times(1), open.Times(-left))
			m.AddLE(0, lot.Times(1), open.Times(-d), stock.Times(-1))
			m.AddTerm(capacity[t], lot, 1)
			m.AddTerm(capacity[t], open, 10)
			left -= d
		}
	}
	return m
}
