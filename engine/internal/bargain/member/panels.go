package member

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"parley/engine/internal/bargain"
	"parley/engine/internal/model"
	"parley/engine/view"
)

// Panels puts the whole bargain on one screen: the offer to answer, the terms, and the exchange.
func (m *Member) Panels(screen view.Screen) []view.Panel {
	if screen != view.Bids {
		return m.Planner.Panels(screen)
	}
	if !m.opened() {
		return nil
	}
	var panels []view.Panel
	t := m.pending()
	if t != nil {
		panels = append(panels, m.offerPanel(t))
	}
	if len(m.Person.Advice) > 0 {
		panels = append(panels, m.advicePanel())
	}
	if len(m.Agenda.Links) > 0 {
		panels = append(panels, m.termsPanel(t))
	}
	return append(panels, m.exchange())
}

func (m *Member) offerPanel(t *talk) view.Panel {
	last := m.sender(t)
	partner := last.Other(m.Own)
	verb := "offers"
	if last.Turn > 0 && slices.ContainsFunc(m.Log, func(e entry) bool { return e.Offer == t.Offer.ID && e.From == m.Own }) {
		verb = "counters"
	}
	panel := view.Panel{
		Note: bargain.Capital(m.breakdown(t)) + ".",
		Why:  "The score is yours if you accept: what the standing deal gives you, what the new terms save you by your own planner, and the money.",
	}
	if t.Plan == nil {
		panel.Title = fmt.Sprintf("%s %s: you cannot fill it", m.Agenda.Name(partner), verb)
		panel.Note += " Load it to see what it would take."
		panel.Why = bargain.Capital(t.Cause) + `. If another company's terms must change for it, load it and offer that company the change: your answer is then "yes, if".`
	} else {
		panel.Title = fmt.Sprintf("%s %s: you would score %s", m.Agenda.Name(partner), verb, view.Signed(m.Score()+m.net(t)))
		counter := view.Action{Move: bargain.VerbCounter, Blanks: []view.Blank{{Value: model.Exact(0 - last.For(m.Own)), Ask: m.ask(partner)}}}
		for _, p := range t.Offer.Payments {
			if c := p.Other(m.Own); c != partner && c != bargain.Mediator {
				counter.Blanks = append(counter.Blanks, view.Blank{Lead: model.Quote(m.Agenda.Name(c)), Value: model.Exact(0 - p.For(m.Own)), Ask: m.ask(c)})
			}
		}
		panel.Invite(view.Action{Move: bargain.VerbAccept}, counter)
	}
	panel.Invite(view.Action{Move: bargain.VerbReject})
	if len(m.Agenda.Links) > 0 && !m.Agenda.Given {
		panel.Invite(view.Action{Move: bargain.VerbLoad})
	}
	if t.Plan != nil && m.net(t) < 0 {
		panel.Note = fmt.Sprintf("A loss of %s: %s.", view.Number(-m.net(t)), m.breakdown(t))
	}
	if last.Words != "" && last.To == m.Own {
		panel.Note += ` "` + last.Words + `"`
	}
	return panel
}

func (m *Member) ask(partner int) string {
	if partner == bargain.Mediator {
		return "What would you pay? A minus asks for money."
	}
	return fmt.Sprintf("What do you pay %s? A minus asks for money.", m.Agenda.Name(partner))
}

func (m *Member) termsPanel(t *talk) view.Panel {
	if m.Agenda.Given {
		return m.givenPanel()
	}
	agenda := m.agenda()
	layers := []bargain.Layer{{Label: "the deal", Terms: m.Standing.Terms}}
	if t != nil {
		layers = append(layers, bargain.Layer{Label: "their offer", Terms: m.Standing.Terms.With(t.Offer.Terms), Hidden: true})
	}
	panel := view.Panel{
		Title: m.title(),
		Why:   "The standing deal is what holds if nothing more is agreed. Your draft is yours alone until you offer it: change a number, and your planner fits the rest.",
	}
	if !m.Signed {
		layers = append(layers, bargain.Layer{Label: "your draft", Terms: m.current().Terms, Editable: true})
		panel.Note = m.termsNote()
		panel.Invite(m.draftActions()...)
	}
	panel.Grid = agenda.Grid(layers...)
	return panel
}

// givenPanel is for a deal whose terms are given.
func (m *Member) givenPanel() view.Panel {
	panel := view.Panel{Title: "The plan is found, and its payments are open", Note: "Nobody has agreed on the money yet, so the fallback stands."}
	if m.Person.Draft != nil {
		panel.Note += fmt.Sprintf(" The plan is worth %s to you, before money.", view.Signed(m.worth(m.Person.Draft)))
	}
	if !m.Signed {
		panel.Invite(m.draftActions()...)
	}
	return panel
}

// title says what the company deals in, and with whom.
func (m *Member) title() string {
	if m.Agenda.Shared {
		return m.name() + " on the line"
	}
	const listed = 2
	var clauses []string
	for side, phrase := range []string{"sells %s to %s", "buys %s from %s"} {
		var things, partners []string
		for _, link := range m.Agenda.Links {
			if partner := m.Agenda.Name(link.Ends[1-side]); link.Ends[side] == m.Own {
				things, partners = appendNew(things, link.What), appendNew(partners, partner)
			}
		}
		if len(things) > listed {
			things = []string{view.Count(len(things), "part")}
		}
		if len(things) > 0 {
			clauses = append(clauses, fmt.Sprintf(phrase, view.List(things), view.List(partners)))
		}
	}
	title := m.name() + " " + strings.Join(clauses, ", and ")
	if m.Agenda.Dated {
		title += ": when they arrive"
	}
	return title
}

func appendNew(list []string, word string) []string {
	if slices.Contains(list, word) {
		return list
	}
	return append(list, word)
}

func (m *Member) termsNote() string {
	switch out := m.Person.Outgoing; {
	case out != nil && out.Plan != nil:
		return fmt.Sprintf("Ready to send: if it is taken, your score is %s.", view.Signed(m.Score()+m.net(out)))
	case m.passing() != nil:
		return m.draftNote() + ` Offering it says "yes, if".`
	case m.current().Terms.Equal(m.Standing.Terms):
		return "Change a number of your draft to see what that is worth to you."
	}
	return m.draftNote()
}

func (m *Member) draftActions() []view.Action {
	var actions []view.Action
	if partners := m.addressees(); len(partners) > 0 {
		offer := view.Action{Move: bargain.VerbOffer}
		for _, c := range partners {
			amount := 0.0
			if t := m.find(m.Person.Loaded); t != nil {
				if i := bargain.Joining(t.Offer.Payments, m.Own, c); i >= 0 {
					amount = 0 - t.Offer.Payments[i].For(m.Own)
				}
			}
			offer.Blanks = append(offer.Blanks, view.Blank{Lead: model.Quote(m.Agenda.Name(c)), Value: model.Exact(amount), Ask: m.ask(c)})
		}
		actions = append(actions, offer)
	}
	if !m.Agenda.Given {
		actions = append(actions, view.Action{Move: bargain.VerbAdvice})
	}
	return append(actions, view.Action{Move: bargain.VerbDone})
}

// addressees are the companies that the draft may touch.
func (m *Member) addressees() []int {
	changes := m.current().Terms.Against(m.Standing.Terms)
	if !m.Agenda.Shared || changes.Empty() {
		return m.Agenda.Ends(changes, m.Own)
	}
	var others []int
	for c := range m.Agenda.Companies {
		if c != m.Own {
			others = append(others, c)
		}
	}
	return others
}

func (m *Member) advicePanel() view.Panel {
	grid := &view.Grid{Columns: []string{"to you", "to them, maybe", "draft"}}
	for i, plan := range m.Person.Advice {
		number, theirs := strconv.Itoa(i+1), "unknown"
		if guess := m.Mind.guess(m.Standing.Terms, plan.Terms, m.Agenda); guess != 0 {
			theirs = view.Signed(math.Round(guess))
		}
		row := view.Row{Label: number, Cells: []view.Cell{
			{Text: view.Signed(m.worth(&plan)), Why: "What the draft is worth to you, before money."},
			{Text: theirs, Tone: view.Quiet, Why: "A rough guess from the amounts that the others have named for terms like these. Their books are not known."},
			{Text: m.agenda().Describe(m.Standing.Terms, plan.Terms), Why: "Take it as your draft to see it whole."},
		}}
		for j := range row.Cells {
			row.Cells[j].Edit = model.Line(bargain.VerbAdvice, number)
		}
		grid.Rows = append(grid.Rows, row)
	}
	return view.Panel{Title: "Drafts worth trying for " + m.name(), Grid: grid}
}

func (m *Member) exchange() view.Panel {
	panel := view.Panel{Title: "The exchange", Talk: &view.Talk{}, Why: "The offers that " + m.name() + " has made or been made, and their answers, oldest first."}
	for _, e := range m.Log {
		remark := m.Agenda.Remark(e.Event, m.Own)
		switch {
		case e.Score == nil:
		case e.Act == bargain.Struck:
			remark.Act += ". Your score is " + view.Signed(*e.Score)
		default:
			remark.Why = "That would have made your score " + view.Signed(*e.Score) + "."
		}
		panel.Talk.Remarks = append(panel.Talk.Remarks, remark)
	}
	return panel
}

// Words completes the person's moves.
func (m *Member) Words(placeholder string) []string {
	if !m.opened() {
		return nil
	}
	if placeholder != "COMPANY" && !m.Agenda.Given {
		return append(m.agenda().Words(placeholder), m.Planner.Words(placeholder)...)
	}
	var names []string
	for _, c := range slices.Concat(m.addressees(), m.Agenda.Ends(m.Standing.Terms, m.Own)) {
		names = appendNew(names, m.Agenda.Name(c))
	}
	return names
}
