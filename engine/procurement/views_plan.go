package procurement

import (
	"fmt"
	"strconv"

	"parley/engine/internal/model"
	"parley/engine/procurement/internal/line"
	"parley/engine/view"
)

func (d desk) daysLate(j int) int { return d.book.line.Orders[j].DaysLate(d.Award.Starts[j]) }

func (d desk) punctuality(j int) string {
	if late := d.daysLate(j); late > 0 {
		return view.Count(late, "day") + " late"
	}
	return "on time"
}

// bought returns what an order's awarded parts cost, and the one that comes last.
func (d desk) bought(j int) (price float64, last bid) {
	o := &d.orders[j]
	for c, id := range d.Award.Bids[o.firstPart:][:len(o.components)] {
		x := d.book.bids[id]
		if price += x.price; c == 0 || x.day > last.day {
			last = x
		}
	}
	return price, last
}

// whyStart says what holds an order to its day, given the order before it on the line or -1.
func (d desk) whyStart(j, before int) string {
	start := d.Award.Starts[j]
	_, last := d.bought(j)
	switch {
	case d.Overrides.isFixed(j):
		return fmt.Sprintf("Its start is fixed by hand on day %d.", start)
	case len(d.orders[j].components) > 0 && last.day == start:
		_, component := d.names(last.part)
		return fmt.Sprintf("It starts on day %d, when its %s comes from %s.", start, component, d.suppliers[last.supplier])
	case before >= 0 && d.Award.Starts[before]+d.orders[before].duration == start:
		return fmt.Sprintf("It is ready on day %d, but %s has the line until day %d.", last.day, d.orderNames[before], start)
	case start == 0:
		return "It starts at once."
	}
	return fmt.Sprintf("It is ready on day %d; the dispatch rule holds it until day %d.", last.day, start)
}

// run is one order's turn on the line.
type run struct {
	order int
	span  view.Span
}

func (d desk) runs() []run {
	var runs []run
	before := -1
	for _, j := range line.Sequence(d.Award.Starts, nil) {
		start := d.Award.Starts[j]
		span := view.Span{
			Label: d.orderNames[j], Start: float64(start), End: float64(start + d.orders[j].duration),
			Why: fmt.Sprintf("%s It is due on day %d and ends %s.", d.whyStart(j, before), d.orders[j].due, d.punctuality(j)),
		}
		if d.daysLate(j) > 0 {
			span.Tone = view.Bad
		}
		runs, before = append(runs, run{j, span}), j
	}
	return runs
}

// lineChart is the whole line in one lane.
func (d desk) lineChart() view.Panel {
	lane, late := view.Lane{Label: "line"}, 0
	for _, r := range d.runs() {
		if lane.Spans = append(lane.Spans, r.span); r.span.Tone == view.Bad {
			late++
		}
	}
	return view.Panel{
		Title: fmt.Sprintf("The line: %d of %s late", late, view.Count(len(d.orders), "order")),
		Gantt: &view.Gantt{Unit: "day", Lanes: []view.Lane{lane}},
	}
}

// gantt gives each order a lane, split at its due date.
func (d desk) gantt() view.Panel {
	gantt := &view.Gantt{Unit: "day"}
	for _, r := range d.runs() {
		inTime, late := r.span, r.span
		due := min(max(float64(d.orders[r.order].due), r.span.Start), r.span.End)
		inTime.End, inTime.Tone, late.Start = due, view.Plain, due
		lane := view.Lane{Label: r.span.Label}
		for _, s := range []view.Span{inTime, late} {
			if s.Start < s.End {
				lane.Spans = append(lane.Spans, s)
			}
		}
		gantt.Lanes = append(gantt.Lanes, lane)
	}
	return view.Panel{Title: "The line, order by order", Gantt: gantt}
}

func (d desk) orderGrid() view.Panel {
	grid := &view.Grid{Columns: []string{"start", "end", "due", "parts", "lateness"}}
	for _, r := range d.runs() {
		j := r.order
		o, day := &d.orders[j], strconv.Itoa(d.Award.Starts[j])
		start := view.Cell{Text: day, Why: r.span.Why, Edit: model.Line("fix", o.name), Value: day, Pin: model.Line("fix", o.name, day)}
		if d.Overrides.isFixed(j) {
			start.Pinned, start.Pin = true, model.Line("unfix", o.name)
		}
		price, _ := d.bought(j)
		lateness := view.Cell{
			Text: money(d.book.line.Orders[j].Lateness(d.Award.Starts[j])), Tone: r.span.Tone,
			Why: fmt.Sprintf("It ends %s, and a late day costs %s.", d.punctuality(j), money(o.lateCost)),
		}
		grid.Rows = append(grid.Rows, view.Row{Label: o.name, Cells: []view.Cell{
			d.moves(start),
			{Text: strconv.Itoa(int(r.span.End)), Why: "It takes " + view.Count(o.duration, "day") + " on the line."},
			{Text: strconv.Itoa(o.due), Why: lateness.Why},
			d.moves(view.Cell{Text: money(price), Why: d.whatIsBought(j), Edit: model.Line("show", o.name)}),
			lateness,
		}})
	}
	panel := view.Panel{Title: "Orders", Grid: grid}
	if d.playing {
		panel.Note = "Edit a start to fix it and re-plan the rest."
	}
	return panel
}

func (d desk) whatIsBought(j int) string {
	o := &d.orders[j]
	if len(o.components) == 0 {
		return "It needs no parts."
	}
	var bids []string
	for c, component := range o.components {
		bids = append(bids, component+" from "+d.book.describe(d.Award.Bids[o.firstPart+c]))
	}
	return "It takes " + view.List(bids) + "."
}
