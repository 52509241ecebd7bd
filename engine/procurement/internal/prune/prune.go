// Package prune applies the three dominance rules of Sun and Sadeh (2004,
// section 4) to one order's bids.
package prune

import (
	"cmp"
	"slices"

	"parley/engine/procurement/internal/line"
)

// Bid is a delivery day and a price for one component. Of two identical bids,
// the one with the lower ID survives.
type Bid struct {
	ID    int
	Day   int
	Price float64
}

// Rule is why a bid was removed.
type Rule int

// The rules that remove single bids. Rule 3 removes combinations.
const (
	// Dearer is rule 1: another bid is no later and no dearer.
	Dearer Rule = 1
	// TooEarly is rule 2: a cheaper bid still comes by the order's earliest start.
	TooEarly Rule = 2
)

// Removal records that a rule removed Bid in favour of By. Both are IDs.
type Removal struct {
	Bid, By int
	Rule    Rule
}

// Order is what the rules leave of one order's bids.
type Order struct {
	// Kept has each component's surviving bids, by rising day and falling price.
	Kept    [][]Bid
	Removed []Removal
	// Steps are the combinations that survive rule 3: for each day on which a
	// kept bid arrives, every component's latest kept bid up to that day.
	Steps []line.Step
}

// Apply prunes an order, given each component's bids. No list may be empty;
// each is sorted in place.
func Apply(components [][]Bid) Order {
	o := Order{Kept: make([][]Bid, len(components))}
	earliest := 0
	for c, bids := range components {
		o.Kept[c] = o.dropDearer(bids)
		earliest = max(earliest, o.Kept[c][0].Day)
	}
	days := []int{earliest}
	for c := range o.Kept {
		o.Kept[c] = o.dropTooEarly(o.Kept[c], earliest)
		for _, b := range o.Kept[c][1:] {
			days = append(days, b.Day)
		}
	}
	slices.Sort(days)
	for _, day := range slices.Compact(days) {
		step := line.Step{Day: day}
		for c := range o.Kept {
			step.Price += o.Best(c, day).Price
		}
		o.Steps = append(o.Steps, step)
	}
	return o
}

func (o *Order) dropDearer(bids []Bid) []Bid {
	slices.SortFunc(bids, func(a, b Bid) int {
		return cmp.Or(cmp.Compare(a.Day, b.Day), cmp.Compare(a.Price, b.Price), cmp.Compare(a.ID, b.ID))
	})
	kept := []Bid{bids[0]}
	for _, b := range bids[1:] {
		if last := kept[len(kept)-1]; b.Price >= last.Price {
			o.Removed = append(o.Removed, Removal{Bid: b.ID, By: last.ID, Rule: Dearer})
		} else {
			kept = append(kept, b)
		}
	}
	return kept
}

func (o *Order) dropTooEarly(kept []Bid, earliest int) []Bid {
	first := latest(kept, earliest)
	for _, b := range kept[:first] {
		o.Removed = append(o.Removed, Removal{Bid: b.ID, By: kept[first].ID, Rule: TooEarly})
	}
	return kept[first:]
}

// latest is the position of the last bid that arrives by day, or 0 if none does.
func latest(kept []Bid, day int) int {
	k := 0
	for k+1 < len(kept) && kept[k+1].Day <= day {
		k++
	}
	return k
}

// Best is a component's cheapest bid that arrives by day. Before the order's
// earliest start, it is the bid for that start.
func (o *Order) Best(component, day int) Bid {
	return o.Kept[component][latest(o.Kept[component], day)]
}

// Combinations counts the ways to choose a kept bid for every component, which
// is what rule 3 starts from. It is a float because it can pass any integer.
func (o *Order) Combinations() float64 {
	n := 1.0
	for _, kept := range o.Kept {
		n *= float64(len(kept))
	}
	return n
}

// Combination is one kept bid for each component.
type Combination struct {
	Bids []Bid
	// Step is the day on which its last bid comes, and its price.
	line.Step
}

// Beaten lists the first few combinations that rule 3 removes: those with a part
// that could come later, for less, without holding up the order.
func (o *Order) Beaten(most int) []Combination {
	var beaten []Combination
	for choice := make([]int, len(o.Kept)); len(beaten) < most; {
		var x Combination
		for c, k := range choice {
			b := o.Kept[c][k]
			x.Bids, x.Day, x.Price = append(x.Bids, b), max(x.Day, b.Day), x.Price+b.Price
		}
		for c, k := range choice {
			if latest(o.Kept[c], x.Day) != k {
				beaten = append(beaten, x)
				break
			}
		}
		c := 0
		for ; c < len(choice) && choice[c] == len(o.Kept[c])-1; c++ {
			choice[c] = 0
		}
		if c == len(choice) {
			break
		}
		choice[c]++
	}
	return beaten
}
