package lotsizing

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"parley/engine/internal/doc"
	"parley/engine/view"
)

var sheets []doc.Sheet

const template = `model = "lotsizing"
periods = 4

[[company]]
name = "Joinery"
capacity = 120                # a period; one number, or a list with one for each

[[company.item]]
name = "Table"
holding_cost = 3              # a unit, on stock at the end of a period
setup_cost = 90               # in each period with a lot
demand = [30, 20, 40, 25]
needs = { Plank = 2 }         # used up in the period of the lot

[[company]]
name = "Sawmill"
capacity = 200

[[company.item]]
name = "Plank"
holding_cost = 1
setup_cost = 240
`

func tabulate(plan json.RawMessage) ([]view.Table, error) {
	var p published
	if err := json.Unmarshal(plan, &p); err != nil {
		return nil, fmt.Errorf("reading the plan: %w", err)
	}
	table := view.Table{Name: "production", Columns: []string{"item", "period", "lot"}}
	for _, name := range slices.Sorted(maps.Keys(p.Production)) {
		for t, lot := range p.Production[name] {
			table.Rows = append(table.Rows, []view.Field{{Text: name}, {Number: float64(t + 1), IsNumber: true}, {Number: lot, IsNumber: true}})
		}
	}
	return []view.Table{table}, nil
}
