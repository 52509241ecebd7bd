package chain

import (
	"math"
	"slices"
	"strconv"

	"parley/engine/internal/calendar"
	"parley/engine/internal/model"
)

// Horizon is the periods that everyone plans for, and the rules that hold in them.
type Horizon struct {
	Periods int
	// Unit is what the scenario calls a period: "week".
	Unit string
	// Calendar has the periods' labels and dates, if the scenario gives any.
	Calendar calendar.Periods
	Rules
}

// When names a period, counted from 0, for people: "week 3" or "Mar".
func (h Horizon) When(t int) string {
	if h.Calendar.Labelled() {
		return h.Calendar.Name(t)
	}
	return h.Unit + " " + strconv.Itoa(t+1)
}

// During is When with its preposition: "in week 3", "on day 3".
func (h Horizon) During(t int) string {
	if h.Unit == "day" {
		return "on " + h.When(t)
	}
	return "in " + h.When(t)
}

// Numbers lists the periods as moves count them.
func (h Horizon) Numbers() []string {
	numbers := make([]string, h.Periods)
	for t := range numbers {
		numbers[t] = strconv.Itoa(t + 1)
	}
	return numbers
}

// Headings lists the periods as a table's columns name them.
func (h Horizon) Headings() []string {
	headings := make([]string, h.Periods)
	for t := range headings {
		headings[t] = h.Calendar.Short(t)
	}
	return headings
}

// ReadPeriod takes a period from a move, by its number or its label, and counts it from 0.
func (h Horizon) ReadPeriod(args *model.Args) int {
	if !h.Calendar.Labelled() {
		return args.Whole(h.Unit, 1, h.Periods) - 1
	}
	// Labels come first, as a person who sees weeks 40 to 3 means those. Cells write Word, which agrees.
	return args.Pick(h.Unit, slices.Concat(h.Headings(), h.Numbers())) % h.Periods
}

// Word writes a period for a move, so that ReadPeriod reads it back.
func (h Horizon) Word(t int) string {
	return h.Calendar.Short(t)
}

// Fits reports whether there are so many rows of one proper quantity a period.
func (h Horizon) Fits(rows [][]float64, count int) bool {
	for _, row := range rows {
		if len(row) != h.Periods {
			return false
		}
		for _, x := range row {
			if !(x >= 0) || math.IsInf(x, 0) {
				return false
			}
		}
	}
	return len(rows) == count
}

// FewPeriods reports whether the horizon is about as short as the paper's.
func (h Horizon) FewPeriods() bool { return h.Periods <= 6 }
