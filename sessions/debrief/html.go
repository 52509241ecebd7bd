package debrief

import (
	"bytes"
	_ "embed"
	"html/template"
	"math"
	"slices"
	"sync"

	"parley/engine/view"
)

//go:embed page.html
var pageSource string

// The template escapes all text, and the page loads and runs nothing.
var pageTemplate = sync.OnceValues(func() (*template.Template, error) {
	return template.New("page").Funcs(template.FuncMap{
		"plot": newPlot, "table": tabulate, "length": barLength, "tone": toneClass, "wide": wide,
		"schedule": newSchedule, "clean": view.Clean,
	}).Parse(pageSource)
})

func writeHTML(page *bytes.Buffer, r report) error {
	t, err := pageTemplate()
	if err != nil {
		return err
	}
	return t.Execute(page, r)
}

// barLength is a bar's length in percent.
func barLength(bars *view.Bars, bar view.Bar) float64 {
	full := bars.Full
	for _, other := range bars.Bars {
		full = max(full, math.Abs(other.Value))
	}
	if full == 0 {
		return 0
	}
	return rounded(100 * math.Abs(bar.Value) / full)
}

func rounded(x float64) float64 { return math.Round(10*x) / 10 }

func toneClass(tone view.Tone) string {
	switch tone {
	case view.Quiet:
		return "quiet"
	case view.Good:
		return "good"
	case view.Bad:
		return "bad"
	case view.Strong:
		return "strong"
	}
	return ""
}

// wide reports whether a panel needs the page's whole width.
func wide(p view.Panel) bool {
	if p.Grid == nil {
		return p.Chart == nil && p.Bars == nil && p.Chain == nil
	}
	return len(p.Grid.Columns) > 6 || slices.ContainsFunc(p.Grid.Rows, func(row view.Row) bool {
		return slices.ContainsFunc(row.Cells, func(cell view.Cell) bool { return len(cell.Text) > 30 })
	})
}
