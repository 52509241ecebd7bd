package view

// MarkChanges sets Changed on each cell of now whose text differs from that of
// the cell with the same panel title, row label and column in before.
func MarkChanges(now, before []Panel) {
	grids := make(map[string]*Grid, len(before))
	for _, p := range before {
		if p.Grid != nil {
			grids[p.Title] = p.Grid
		}
	}
	for _, p := range now {
		if old := grids[p.Title]; old != nil && p.Grid != nil {
			markGrid(p.Grid, old)
		}
	}
}

func markGrid(now, before *Grid) {
	// A label may repeat, so equal labels are paired in order.
	rows := make(map[string][][]Cell, len(before.Rows))
	for _, row := range before.Rows {
		rows[row.Label] = append(rows[row.Label], row.Cells)
	}
	for _, row := range now.Rows {
		same := rows[row.Label]
		if len(same) == 0 {
			continue
		}
		rows[row.Label] = same[1:]
		for i := range min(len(row.Cells), len(same[0])) {
			row.Cells[i].Changed = row.Cells[i].Text != "" && row.Cells[i].Text != same[0][i].Text
		}
	}
}
