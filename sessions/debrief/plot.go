package debrief

import (
	"fmt"
	"math"
	"strings"

	"parley/engine/view"
)

// plot is a chart in the coordinates of its SVG, which is 480 by 220.
type plot struct {
	X      string
	Lines  []plotLine
	XTicks []tick
	YTicks []tick
}

type plotLine struct {
	Name string
	// Style picks the colour and the dashes.
	Style int
	Path  string
	Dots  []dot
}

type dot struct{ X, Y float64 }

type tick struct {
	At    float64
	Label string
}

// axis maps values from low to high onto from to to.
type axis struct{ low, high, from, to float64 }

func (a axis) at(value float64) float64 {
	return rounded(a.from + (value-a.low)/(a.high-a.low)*(a.to-a.from))
}

// ticks widens the axis to round numbers, no closer than least, and returns them.
func (a *axis) ticks(least float64) []tick {
	if a.high-a.low <= 1e-9*math.Abs(a.high) {
		a.low, a.high = min(a.low, 0), max(a.high, 0)+1
	}
	step := max(least, view.RoundUp((a.high-a.low)/5))
	first, last := math.Floor(a.low/step), math.Ceil(a.high/step)
	a.low, a.high = first*step, last*step
	var ticks []tick
	for i := first; i <= last; i++ {
		ticks = append(ticks, tick{a.at(i * step), view.Number(i * step)})
	}
	return ticks
}

func newPlot(chart *view.Chart) plot {
	x, y := axis{math.Inf(1), math.Inf(-1), 60, 465}, axis{math.Inf(1), math.Inf(-1), 185, 10}
	for _, s := range chart.Series {
		for i, value := range s.Y {
			x.low, x.high = min(x.low, s.At(i)), max(x.high, s.At(i))
			y.low, y.high = min(y.low, value), max(y.high, value)
		}
	}
	whole := 1.0
	if chart.Points {
		whole = 0
	}
	p := plot{X: chart.X, XTicks: x.ticks(whole), YTicks: y.ticks(0)}
	for n, s := range chart.Series {
		line := plotLine{Name: s.Name, Style: n % 5}
		var path strings.Builder
		for i, value := range s.Y {
			at := dot{x.at(s.At(i)), y.at(value)}
			if chart.Points || len(s.Y) == 1 {
				line.Dots = append(line.Dots, at)
			} else {
				fmt.Fprintf(&path, "%g,%g ", at.X, at.Y)
			}
		}
		line.Path = path.String()
		p.Lines = append(p.Lines, line)
	}
	return p
}

// schedule is a Gantt chart in percent of its width.
type schedule struct {
	Unit  string
	Ticks []tick
	Lanes []scheduleLane
}

type scheduleLane struct {
	Label string
	Spans []scheduleSpan
}

type scheduleSpan struct {
	view.Span
	Left, Width float64
}

func newSchedule(gantt *view.Gantt) schedule {
	x := axis{0, 1, 0, 100}
	for _, lane := range gantt.Lanes {
		for _, span := range lane.Spans {
			x.low, x.high = min(x.low, span.Start), max(x.high, span.End)
		}
	}
	ticks := x.ticks(1)
	s := schedule{Unit: gantt.Unit, Ticks: ticks[:len(ticks)-1]}
	for _, lane := range gantt.Lanes {
		drawn := scheduleLane{Label: lane.Label}
		for _, span := range lane.Spans {
			drawn.Spans = append(drawn.Spans, scheduleSpan{span, x.at(span.Start), rounded(x.at(span.End) - x.at(span.Start))})
		}
		s.Lanes = append(s.Lanes, drawn)
	}
	return s
}
