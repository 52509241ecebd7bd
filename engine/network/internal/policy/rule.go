package policy

import "math"

// Rule decides which of the operations that are ready gets a free machine.
type Rule interface {
	// Bid ranks starting an operation today on one of its options. It is not
	// willing if it had rather wait; from some day on it must be.
	Bid(order, operation, option, day int) (rank float64, willing bool)
	// yields reports whether a machine had better idle than take the best offer.
	yields(r *Run, best offer, rest []offer, day int) bool
}

// Style is how dispatching reads the policies.
type Style struct {
	// Look is the days that an operation expects to lose if it is passed over.
	Look int `json:"look"`
	// Reserve is the part of a machine's price that an operation must offer. At
	// 1 a machine idles until the policy's very day; at 0 it takes any offer.
	Reserve float64 `json:"reserve,omitempty"`
	// Knacks go by order and operation, and may be fewer.
	Knacks []Knack `json:"knacks,omitempty"`
}

// Style is the one that suits the shop: an operation that is passed over waits
// about as long as two take.
func (s *Shop) Style() Style {
	work, operations := 0.0, 1
	for _, o := range s.Orders {
		for _, op := range o.Operations {
			work, operations = work+op.quickest(), operations+1
		}
	}
	return Style{Look: max(1, int(math.Round(2*work/float64(operations)))), Reserve: 0.25}
}

// Bid offers what the order's program loses by not having the machine today,
// for each day that it would hold it.
func (p *Policy) Bid(order, operation, option, day int) (rank float64, willing bool) {
	g := p.programs[order]
	st := &g.stages[operation-len(g.Done)]
	last := len(st.best) - 1
	i := max(0, min(day-st.first, last-p.Style.Look))
	now, knack := st.after[option][i], p.knack(order, operation)
	rank = knack.factor() * (st.best[min(i+p.Style.Look, last)] - now) / st.mean[option]
	if day-st.first >= last-p.Style.Look {
		return rank, true
	}
	offer := st.best[i+1] - now
	if reserve := p.Style.Reserve + float64(knack.Patience); reserve != 0 {
		offer -= reserve * st.Options[option].rent(p.paid, st.first+i)
	}
	return rank, offer >= -1e-9*math.Abs(now)
}

func (p *Policy) knack(order, operation int) Knack {
	if k := p.programs[order].firstKnack + operation; k < len(p.Style.Knacks) {
		return p.Style.Knacks[k]
	}
	return Knack{}
}

// shopFloor is the dispatch rule that Luh and Feng name, with no prices and no
// programs: weight over processing time, discounted by the critical ratio.
type shopFloor struct {
	*Shop
	// left is, by order and operation, the expected days from its start to the order's end.
	left [][]float64
}

// CriticalRatio returns that rule. It never starts an order at a cost for earliness.
func CriticalRatio(s *Shop) Rule {
	r := &shopFloor{Shop: s}
	for _, o := range s.Orders {
		left := make([]float64, len(o.Operations)+1)
		for k := len(o.Operations) - 1; k >= 0; k-- {
			left[k] = left[k+1] + o.Operations[k].quickest() + float64(o.Operations[k].Wait)
		}
		r.left = append(r.left, left)
	}
	return r
}

func (*shopFloor) yields(*Run, offer, []offer, int) bool { return false }

func (r *shopFloor) Bid(order, operation, option, day int) (rank float64, willing bool) {
	o := &r.Orders[order]
	willing = operation > 0 || o.earliness(day) == 0
	if o.Due == nil {
		return 0, willing
	}
	left, allowed := r.left[order][operation], o.Due.Mean()-float64(day)
	rank = o.Weight.Mean() / o.Operations[operation].Options[option].Duration.Mean() / max(1, allowed/left)
	if r.Squared {
		// Under a square, each day late makes the next one dearer.
		rank *= 1 + 2*max(0, left-allowed)
	}
	return rank, willing
}
