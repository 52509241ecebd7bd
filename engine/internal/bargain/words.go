package bargain

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"parley/engine/view"
)

// Describe says in a clause how terms differ from the standing ones: "no Flour on days 2 and 4".
func (a Agenda) Describe(standing, changes Terms) string {
	const most = 3
	if a.Given {
		return "for the plan"
	}
	var clauses []string
	for l, row := range changes.Against(standing) {
		switch {
		case row == nil:
		case a.Dated:
			clauses = append(clauses, a.describeDay(l, standing[l][0], row[0]))
		default:
			clauses = append(clauses, a.describeFlow(l, standing[l], row))
		}
	}
	switch {
	case len(clauses) == 0:
		return "the same terms"
	case len(clauses) > most:
		clauses = append(clauses[:most-1], view.Count(len(clauses)-most+1, "more change"))
	}
	return strings.Join(clauses, "; ")
}

func (a Agenda) describeDay(l int, before, after float64) string {
	link := a.Links[l]
	switch {
	case after == NoOrder:
		return fmt.Sprintf("no %s from %s", link.What, a.Name(link.Ends[0]))
	case before == NoOrder:
		return fmt.Sprintf("%s from %s by %s", link.What, a.Name(link.Ends[0]), a.Calendar.Name(int(after)))
	case after < before:
		return fmt.Sprintf("%s sooner, by %s", link.What, a.Calendar.Name(int(after)))
	}
	return fmt.Sprintf("%s later, by %s", link.What, a.Calendar.Name(int(after)))
}

// describeFlow names the periods that are emptied if there are any, and otherwise those that move most each way.
func (a Agenda) describeFlow(l int, before, after []float64) string {
	var emptied []int
	for t := range after {
		if after[t] == 0 && before[t] > 0 {
			emptied = append(emptied, t)
		}
	}
	what := a.Links[l].What
	if len(emptied) > 0 {
		return fmt.Sprintf("no %s %s", what, a.during(emptied))
	}
	more, rising := rises(before, after)
	less, falling := rises(after, before)
	switch {
	case len(falling) == 0:
		return fmt.Sprintf("%smore %s %s", more, what, a.during(rising))
	case len(rising) == 0:
		return fmt.Sprintf("%sless %s %s", less, what, a.during(falling))
	}
	return fmt.Sprintf("%smore %s %s, %sless %s", more, what, a.during(rising), less, a.during(falling))
}

// rises lists the periods that rise by at least half as much as any does. If that is one, amount is its rise and a space.
func rises(before, after []float64) (amount string, periods []int) {
	most := 0.0
	for t := range after {
		most = max(most, after[t]-before[t])
	}
	for t := range after {
		if most > 0 && after[t]-before[t] >= most/2 {
			periods = append(periods, t)
		}
	}
	if len(periods) == 1 {
		amount = view.Number(most) + " "
	}
	return amount, periods
}

// during names periods with their preposition: "on days 2, 4 and 6".
func (a Agenda) during(periods []int) string {
	const most = 4
	names := []string{a.Calendar.Name(periods[0])}
	if noun, number, _ := strings.Cut(names[0], " "); len(periods) > 1 && number == a.Calendar.Short(periods[0]) {
		names[0] = noun + "s " + number
	}
	for _, t := range periods[1:min(len(periods), most)] {
		names = append(names, a.Calendar.Short(t))
	}
	if len(periods) > most {
		names = append(names, "others")
	}
	if strings.HasPrefix(names[0], "day") {
		return "on " + view.List(names)
	}
	return "in " + view.List(names)
}

// Changes names the first few cells in which terms differ from those before: "day 1 becomes 55".
func (a Agenda) Changes(before, after Terms) string {
	const most = 3
	var cells []string
	for l, row := range after {
		for t, x := range row {
			place := a.Links[l].Name
			switch {
			case Near(x, before[l][t]):
				continue
			case a.Dated:
			case len(a.Links) > 1:
				place += " " + a.during([]int{t})
			default:
				place = a.Calendar.Name(t)
			}
			cells = append(cells, place+" becomes "+a.text(x))
		}
	}
	if len(cells) > most {
		cells = append(cells[:most-1], view.Count(len(cells)-most+1, "other number")+" move")
	}
	return view.List(cells)
}

// Trouble names the cell in which a company would most like an offer to differ,
// as a sentence, or is "" if nowhere. It gives a place and a direction, and no figure.
func (a Agenda) Trouble(offered, liked Terms) string {
	var worst Cell
	gap := 0.0
	for l, row := range offered {
		for t, x := range row {
			// Moving a delivery changes two periods alike, and the one with too little is the one that hurts.
			apart := math.Abs(x - liked[l][t])
			if !a.Dated && x < liked[l][t] {
				apart *= 1.5
			}
			if !Near(x, liked[l][t]) && apart > gap {
				worst, gap = Cell{l, t}, apart
			}
		}
	}
	if gap == 0 {
		return ""
	}
	what, x, wanted := a.Links[worst.Link].What, offered[worst.Link][worst.Period], liked[worst.Link][worst.Period]
	switch {
	case a.Dated && min(x, wanted) == NoOrder:
		return fmt.Sprintf("Who makes the %s is the trouble.", what)
	case a.Dated && x < wanted:
		return fmt.Sprintf("%s is too soon for the %s.", Capital(a.Calendar.Name(int(x))), what)
	case a.Dated:
		return fmt.Sprintf("%s is too late for the %s.", Capital(a.Calendar.Name(int(x))), what)
	case x < wanted:
		return fmt.Sprintf("%s is the trouble: too little %s.", Capital(a.Calendar.Name(worst.Period)), what)
	}
	return fmt.Sprintf("%s is the trouble: too much %s.", Capital(a.Calendar.Name(worst.Period)), what)
}

// Capital begins a sentence with the text.
func Capital(text string) string {
	runes := []rune(text)
	if len(runes) == 0 {
		return ""
	}
	return strings.ToUpper(string(runes[:1])) + string(runes[1:])
}

// Remark words an event for one reader: a company, or the Mediator.
func (a Agenda) Remark(e Event, reader int) view.Remark {
	own := e.From == reader && reader != Mediator
	verb := func(plain string) string {
		if own {
			return plain
		}
		return plain + "s"
	}
	to := "you"
	if e.To != reader || reader == Mediator {
		to = strings.Replace(a.Name(e.To), "The mediator", "the mediator", 1)
	}
	money := fmt.Sprintf("%s %s %s", verb("offer"), to, view.Number(e.Amount))
	if e.Amount < 0 {
		money = fmt.Sprintf("%s %s for %s", verb("ask"), to, view.Number(-e.Amount))
	}
	r := view.Remark{Round: e.Round, From: a.Name(e.From), Words: e.Words}
	if own {
		r.From = "You"
	}
	switch e.Act {
	case Propose:
		r.Act = money
	case Pass:
		r.Act = verb("say") + " yes, if, and " + money
	case Counter:
		r.Act = verb("counter") + ": " + money
	case Struck:
		r.Act, r.Tone = verb("accept")+": a deal", view.Good
	case Reject:
		r.Act, r.Tone = verb("reject"), view.Bad
	case Leave:
		r.Act, r.Tone = verb("leave"), view.Bad
	case Done:
		r.Act, r.Tone = verb("want")+" nothing more", view.Quiet
	case Failed:
		r.From, r.Act, r.Tone = "The offer", "falls through: another company will not have it", view.Bad
	default:
		r.From, r.Act, r.Tone = "The offer", "lapses", view.Quiet
	}
	if e.About != "" {
		r.Act += " (" + e.About + ")"
	}
	return r
}

// Sentence is a remark on one line.
func Sentence(r view.Remark) string {
	line := r.From + " " + r.Act + "."
	if r.Words != "" {
		line += ` "` + r.Words + `"`
	}
	return line
}

// Keep appends to a log, and drops its older half when it is longer than most.
// A log that only grows is cheap to store as differences.
func Keep[T any](log []T, most int, entry T) []T {
	if len(log) >= most {
		log = slices.Clone(log[most/2:])
	}
	return append(log, entry)
}
