package procurement

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"parley/engine/internal/doc"
	"parley/engine/view"
)

var sheets []doc.Sheet

var template = `model = "procurement"
title = "My reverse auction"

# The line builds one order at a time, from day 0, once all its parts are in.
[[order]]
name = "Pump"
duration = 5                    # days on the line
due = 12                        # the day by which it should be finished
late_cost = 20                  # for each day after that
components = ["motor", "seal"]

[[order]]
name = "Fan"
duration = 4
due = 11
late_cost = 8
components = ["motor"]

# A bid is a delivery day and a price. A floor is the supplier's own cost: it
# stays private, and lets the supplier come down in an auction.
[[supplier]]
name = "Swift"
bids = [
  { order = "Pump", component = "motor", day = 2, price = 90, floor = 68 },
  { order = "Fan", component = "motor", day = 2, price = 55, floor = 41 },
]

[[supplier]]
name = "Steady"
bids = [
  { order = "Pump", component = "motor", day = 7, price = 80, floor = 62 },
  { order = "Pump", component = "seal", day = 3, price = 12 },
  { order = "Fan", component = "motor", day = 7, price = 48, floor = 37 },
]
`

// tabulate lays a plan out as the orders' starts and the awards, both by start day.
func tabulate(encoded json.RawMessage) ([]view.Table, error) {
	var p plan
	if err := json.Unmarshal(encoded, &p); err != nil {
		return nil, fmt.Errorf("reading the plan: %w", err)
	}
	text := func(s string) view.Field { return view.Field{Text: s} }
	number := func(x float64) view.Field { return view.Field{Number: x, IsNumber: true} }
	start := func(name string) int { return *cmp.Or(p.Orders[name].Start, new(0)) }
	names := slices.Sorted(maps.Keys(p.Orders))
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(start(a), start(b)) })
	starts := view.Table{Name: "starts", Columns: []string{"order", "start"}}
	awards := view.Table{Name: "awards", Columns: []string{"order", "component", "supplier", "day", "price"}}
	for _, name := range names {
		o := p.Orders[name]
		if o.Start != nil {
			starts.Rows = append(starts.Rows, []view.Field{text(name), number(float64(*o.Start))})
		}
		for _, component := range slices.Sorted(maps.Keys(o.Awards)) {
			won := o.Awards[component]
			awards.Rows = append(awards.Rows, []view.Field{text(name), text(component), text(won.Supplier), number(float64(won.Day)), number(won.Price)})
		}
	}
	return []view.Table{starts, awards}, nil
}
