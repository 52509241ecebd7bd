package cli

import (
	"fmt"
	"strings"

	"parley/engine"
	"parley/engine/view"
)

// dealTables returns the plan's tables, the companies' accounts and the totals, or only the one named.
func dealTables(s *engine.Scenario, o engine.Outcome, only string) ([]view.Table, error) {
	tables, err := s.Tabulate(o.Plan)
	if err != nil {
		return nil, err
	}
	tables = append(tables, accountsTable(o.Companies), summaryTable(s, o))
	if only == "" {
		return tables, nil
	}
	var names []string
	for _, table := range tables {
		if strings.EqualFold(table.Name, only) {
			return []view.Table{table}, nil
		}
		names = append(names, table.Name)
	}
	return nil, fmt.Errorf("this deal has no table %q; choose from %s", only, strings.Join(names, ", "))
}

// numberField is empty where there is no figure.
func numberField(x *float64) view.Field {
	if x == nil {
		return view.Field{}
	}
	return view.Field{Number: *x, IsNumber: true}
}

func accountsTable(accounts []engine.Account) view.Table {
	table := view.Table{Name: "companies", Columns: []string{"company", "cost", "alone", "burden", "fallback", "payment", "score"}}
	traded := len(accounts) > 0 && (accounts[0].Margin != nil || accounts[0].Name == engine.Auctioneer)
	if traded {
		table.Columns = []string{"company", "margin", "saving"}
	}
	for _, a := range accounts {
		figures := []*float64{&a.Cost, &a.Alone, &a.Burden, a.Fallback, &a.Payment, a.Score}
		if traded {
			figures = []*float64{a.Margin, a.Saving}
		}
		row := []view.Field{{Text: a.Name}}
		for _, figure := range figures {
			row = append(row, numberField(figure))
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

func summaryTable(s *engine.Scenario, o engine.Outcome) view.Table {
	return view.Table{
		Name:    "summary",
		Columns: []string{"scenario", "model", "method", "status", "rounds", "cost", "bound", "fallback", "unfairness"},
		Rows: [][]view.Field{{
			{Text: s.Title()}, {Text: s.Model()}, {Text: o.Method}, {Text: string(o.Status)}, numberField(new(float64(o.Rounds))),
			numberField(o.Cost), numberField(o.Bound), numberField(o.Fallback), numberField(o.Unfairness),
		}},
	}
}
