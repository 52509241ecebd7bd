package debrief

import (
	"bytes"
	"encoding/csv"
	"strconv"

	"parley/engine/view"
)

// writeCSV writes one long table, a value a line, to filter or pivot.
func writeCSV(page *bytes.Buffer, r report) error {
	// Without the mark, Excel reads the file in the local code page.
	page.WriteString("\ufeff")
	records := [][]string{{"section", "panel", "line", "row", "column", "value"}, {"title", "", "", "", "", r.Title}, {"game", "", "", "", "", r.Byline}}
	for _, s := range r.Sections {
		for _, paragraph := range s.Paragraphs {
			records = append(records, []string{s.Heading, "", "", "", "", paragraph})
		}
		for _, p := range s.Panels {
			if grid := tabulate(p); grid != nil {
				for line, row := range grid.Rows {
					for i, cell := range row.Cells[:min(len(row.Cells), len(grid.Columns))] {
						records = append(records, []string{s.Heading, p.Title, strconv.Itoa(line + 1), row.Label, grid.Columns[i], cell.Text})
					}
				}
			}
			if p.Note != "" {
				records = append(records, []string{s.Heading, p.Title, "", "", "note", p.Note})
			}
		}
	}
	for _, record := range records {
		for i, text := range record {
			// A figure keeps its sign, so that it can be summed.
			if _, err := strconv.ParseFloat(text, 64); err != nil && text != "-" {
				record[i] = view.Inert(view.Clean(text))
			}
		}
	}
	return csv.NewWriter(page).WriteAll(records)
}
