package bargain

import (
	"fmt"
	"strings"

	"parley/engine/internal/model"
	"parley/engine/view"
)

// Layer is one set of terms in a table that compares several.
type Layer struct {
	Label string
	// Terms are whole. Hidden leaves out the links on which they equal the first layer's.
	Terms    Terms
	Hidden   bool
	Editable bool
}

// Grid sets layers of terms against the first, which is the standing deal.
// Days go side by side, and quantities by period one under another.
func (a Agenda) Grid(layers ...Layer) *view.Grid {
	grid := &view.Grid{Compares: true}
	if a.Dated {
		grid.Corner = "part"
		for _, layer := range layers {
			grid.Columns = append(grid.Columns, layer.Label)
		}
		for l, link := range a.Links {
			row := view.Row{Label: link.Name}
			for _, layer := range layers {
				row.Cells = append(row.Cells, a.cell(layer, layers[0], Cell{Link: l}))
			}
			grid.Rows = append(grid.Rows, row)
		}
		return grid
	}
	if noun, number, _ := strings.Cut(a.Calendar.Name(0), " "); number == a.Calendar.Short(0) {
		grid.Corner = noun
	}
	for t := range a.Periods {
		grid.Columns = append(grid.Columns, a.Calendar.Short(t))
	}
	for l, link := range a.Links {
		for _, layer := range layers {
			if layer.Hidden && Same(layer.Terms[l], layers[0].Terms[l]) {
				continue
			}
			row := view.Row{Label: layer.Label}
			if len(a.Links) > 1 {
				row.Label = link.Name + ": " + layer.Label
			}
			for t := range a.Periods {
				row.Cells = append(row.Cells, a.cell(layer, layers[0], Cell{l, t}))
			}
			grid.Rows = append(grid.Rows, row)
		}
	}
	return grid
}

func (a Agenda) cell(layer, standing Layer, at Cell) view.Cell {
	link, x, before := a.Links[at.Link], layer.Terms[at.Link][at.Period], standing.Terms[at.Link][at.Period]
	c := view.Cell{Text: a.text(x), Why: fmt.Sprintf("In %s, %s.", layer.Label, a.says(link, at.Period, x))}
	if !Near(x, before) {
		c.Tone = view.Strong
		c.Why += fmt.Sprintf(" In the standing deal, %s.", a.says(link, at.Period, before))
	} else if layer.Label != standing.Label {
		c.Tone = view.Quiet
	}
	switch {
	case !layer.Editable:
	case a.Dated:
		c.Edit, c.Value = model.Line(VerbBid, link.Name), a.Calendar.Word(int(max(0, a.partDay(layer.Terms, at.Link))))
	default:
		c.Edit, c.Value = model.Line(VerbBid, link.Name, a.Calendar.Word(at.Period)), model.Exact(x)
	}
	return c
}

func (a Agenda) text(x float64) string {
	switch {
	case !a.Dated:
		return view.Number(x)
	case x == NoOrder:
		return "-"
	}
	return a.Calendar.Short(int(x))
}

func (a Agenda) says(link Link, period int, x float64) string {
	supplier := a.Name(link.Ends[0])
	switch {
	case a.Shared:
		return fmt.Sprintf("%s moves %s %s %s", supplier, view.Number(x), link.What, a.during([]int{period}))
	case !a.Dated:
		return fmt.Sprintf("%s takes %s %s from %s %s", a.Name(link.Ends[1]), view.Number(x), link.What, supplier, a.during([]int{period}))
	case x == NoOrder:
		return fmt.Sprintf("%s does not make the %s", supplier, link.What)
	}
	return fmt.Sprintf("%s has the %s at %s by %s", supplier, link.What, a.Name(link.Ends[1]), a.Calendar.Name(int(x)))
}

// Words completes the placeholders of the moves that edit a draft.
func (a Agenda) Words(placeholder string) []string {
	switch placeholder {
	case "LINK", "PRODUCT":
		return a.Names()
	case "PERIOD":
		numbers := make([]string, a.Periods)
		for t := range numbers {
			numbers[t] = a.Calendar.Word(t)
		}
		return numbers
	}
	return nil
}

// ReadPayments reads the pairs of an offer move. who is the mover.
func (a Agenda) ReadPayments(move model.Move, who int) ([]Payment, error) {
	var payments []Payment
	args := move.Read()
	for args.More() {
		payments = append(payments, Payment{From: who, To: args.Pick("company", a.Companies), Amount: args.Number("amount", -MostMoney, MostMoney) + 0})
	}
	if err := args.Done(); err != nil {
		return nil, err
	}
	for i, p := range payments {
		switch {
		case p.To == who:
			return nil, fmt.Errorf("you are %s; name the company that you pay or ask", a.Name(who))
		case Joining(payments, who, p.To) != i:
			return nil, fmt.Errorf("%s is named twice", a.Name(p.To))
		}
	}
	return payments, nil
}
