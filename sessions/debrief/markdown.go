package debrief

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"parley/engine/view"
)

func writeMarkdown(page *bytes.Buffer, r report) error {
	fmt.Fprintf(page, "# %s\n\n%s\n", plain(r.Title), plain(r.Byline))
	for _, s := range r.Sections {
		fmt.Fprintf(page, "\n## %s\n", s.Heading)
		for _, paragraph := range s.Paragraphs {
			fmt.Fprintf(page, "\n%s\n", plain(paragraph))
		}
		for _, p := range s.Panels {
			fmt.Fprintf(page, "\n### %s\n", plain(p.Title))
			if p.Chart != nil && !p.Chart.Points {
				markdownTable(page, sparklines(p.Chart))
			} else if grid := tabulate(p); grid != nil {
				markdownTable(page, grid)
			}
			if p.Note != "" {
				fmt.Fprintf(page, "\n%s\n", plain(p.Note))
			}
		}
	}
	return nil
}

func markdownTable(page *bytes.Buffer, grid *view.Grid) {
	line := func(first string, rest []string) {
		fmt.Fprintf(page, "| %s |", plain(first))
		for _, text := range rest {
			fmt.Fprintf(page, " %s |", plain(text))
		}
		page.WriteString("\n")
	}
	page.WriteString("\n")
	line(grid.Corner, grid.Columns)
	page.WriteString(strings.Repeat("|---", len(grid.Columns)+1) + "|\n")
	for _, row := range grid.Rows {
		texts := make([]string, len(grid.Columns))
		for i := range min(len(texts), len(row.Cells)) {
			texts[i] = row.Cells[i].Text
		}
		line(row.Label, texts)
	}
}

// sparklines draws each series of a chart in a line of block characters.
func sparklines(chart *view.Chart) *view.Grid {
	const longest = 40
	levels := []rune("▁▂▃▄▅▆▇█")
	grid := &view.Grid{Columns: []string{"first", "by " + chart.X, "last"}}
	for _, s := range chart.Series {
		low, high := slices.Min(s.Y), slices.Max(s.Y)
		line := make([]rune, min(len(s.Y), longest))
		for i := range line {
			line[i] = levels[0]
			if value := s.Y[i*(len(s.Y)-1)/max(len(line)-1, 1)]; high > low {
				line[i] = levels[int((value-low)/(high-low)*float64(len(levels)-1)+0.5)]
			}
		}
		grid.Rows = append(grid.Rows, view.Row{Label: s.Name, Cells: []view.Cell{
			{Text: view.Number(s.Y[0])}, {Text: string(line)}, {Text: view.Number(s.Y[len(s.Y)-1])},
		}})
	}
	return grid
}

var markup = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "|", `\|`, "#", `\#`, "~", `\~`, "$", `\$`,
	"<", "&lt;", ">", "&gt;", "&", "&amp;", "://", `\://`, "www.", `www\.`)

// plain puts text on one line and keeps it from being read as markup or a link.
func plain(text string) string {
	text = markup.Replace(strings.Join(strings.Fields(view.Clean(text)), " "))
	if strings.HasPrefix(text, "- ") || strings.HasPrefix(text, "+ ") || strings.HasPrefix(text, "--") {
		return `\` + text
	}
	return text
}
