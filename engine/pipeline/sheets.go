package pipeline

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"parley/engine/internal/doc"
	"parley/engine/view"
)

var sheets []doc.Sheet

var template = `# Suppliers and buyers on one shared line.
model = "pipeline"
title = "My pipeline"
periods = 6
min_run = 2      # once a company starts a run, it lasts at least this long
changeover = 1   # idle periods after a company's run ends

[[product]]
name = "Diesel"
min_flow = 10    # a period, when it flows at all
max_flow = 200

[[company]]
name = "Refinery"
side = "supplier"

[[company.product]]
name = "Diesel"
total = 480          # over the horizon, exactly; supply must equal intake
wish = 80            # any per-period value is a number or a list
deviation_cost = 3   # a unit away from the wish
usage_cost = 5       # a period with flow
change_cost = 40     # a period whose flow differs from the one before

[[company]]
name = "Depot"
side = "buyer"

[[company.product]]
name = "Diesel"
total = 480
wish = [40, 40, 120, 120, 120, 40]
deviation_cost = [1, 1, 6, 6, 2, 1]
`

// tabulate lists a plan's flows, one row for each company, product and period.
func tabulate(plan json.RawMessage) ([]view.Table, error) {
	var file planFile
	if err := json.Unmarshal(plan, &file); err != nil {
		return nil, fmt.Errorf("reading the plan: %w", err)
	}
	table := view.Table{Name: "flow", Columns: []string{"company", "product", "period", "flow"}}
	for _, company := range slices.Sorted(maps.Keys(file.Flow)) {
		for _, product := range slices.Sorted(maps.Keys(file.Flow[company])) {
			for t, flow := range file.Flow[company][product] {
				table.Rows = append(table.Rows, []view.Field{
					{Text: company}, {Text: product}, {Number: float64(t + 1), IsNumber: true}, {Number: flow, IsNumber: true},
				})
			}
		}
	}
	return []view.Table{table}, nil
}
