package member

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"parley/engine/internal/bargain"
	"parley/engine/internal/model"
	"parley/engine/view"
)

// This file holds a person's moves that the mediator hears of.

func (m *Member) offer(_ context.Context, move model.Move) (string, error) {
	payments, err := m.Agenda.ReadPayments(move, m.Own)
	if err != nil {
		return "", err
	}
	draft := *m.current()
	out := &talk{Offer: bargain.Offer{From: m.Own, Terms: draft.Terms.Against(m.Standing.Terms)}, Plan: &draft}
	sent := bargain.Reply{Act: bargain.Propose, Terms: out.Offer.Terms}
	if t := m.passing(); t != nil {
		out.Offer.ID, out.Offer.Payments = t.Offer.ID, slices.Clone(t.Offer.Payments)
		sent = bargain.Reply{Act: bargain.Pass, Offer: t.Offer.ID, Terms: draft.Terms.Against(m.Standing.Terms.With(t.Offer.Terms))}
	}
	if err := m.checkParties(out, payments); err != nil {
		return "", err
	}
	for _, c := range m.Agenda.Ends(sent.Terms, m.Own) {
		if bargain.Joining(slices.Concat(payments, out.Offer.Payments), m.Own, c) < 0 {
			payments = append(payments, bargain.Payment{From: m.Own, To: c})
		}
	}
	for _, p := range payments {
		switch i := bargain.Joining(out.Offer.Payments, m.Own, p.To); {
		case i < 0:
			out.Offer.Payments = append(out.Offer.Payments, p)
		case out.Offer.Payments[i].For(m.Own) == p.For(m.Own):
			continue
		default:
			out.Offer.Payments[i] = p
		}
		sent.Payments = append(sent.Payments, p)
	}
	return m.queue(out, sent), nil
}

// checkParties refuses an offer of nothing, and money for a company that has no part in it.
func (m *Member) checkParties(out *talk, payments []bargain.Payment) error {
	terms := out.Offer.Terms
	if terms.Empty() {
		if !slices.ContainsFunc(payments, func(p bargain.Payment) bool { return p.Amount != 0 }) {
			return errors.New("your draft is the standing deal, so there is nothing to offer; change it first, or ask for advice")
		}
		terms = m.Standing.Terms
	}
	if m.Agenda.Shared {
		return nil
	}
	touched, partners := m.Agenda.Ends(terms, m.Own), m.Agenda.Ends(m.Standing.Terms, m.Own)
	for _, p := range payments {
		switch {
		case slices.Contains(touched, p.To) || bargain.Joining(out.Offer.Payments, m.Own, p.To) >= 0:
		case slices.Contains(partners, p.To):
			return fmt.Errorf("%s has no part in this offer: your draft changes nothing between you", m.Agenda.Name(p.To))
		default:
			return fmt.Errorf("%s has no part in this offer: you share no link", m.Agenda.Name(p.To))
		}
	}
	return nil
}

// queue holds an offer or a counter for the next round, in place of any other.
func (m *Member) queue(out *talk, sent bargain.Reply) string {
	replaced := m.Person.Outgoing != nil
	out.Consent = new(m.net(out))
	m.Person.Outgoing, m.Person.Move, m.Person.Done, m.Person.Advice = out, sent, false, nil
	note := fmt.Sprintf("Your score is %s if it is taken: %s.", view.Signed(m.Score()+m.net(out)), m.breakdown(out))
	if m.net(out) < 0 {
		note += " That is less than the standing deal gives you."
	}
	if replaced {
		return note + " It replaces the one that you had ready."
	}
	return note + " It goes out with the next round."
}

// breakdown says what an offer's terms and money do for the company.
func (m *Member) breakdown(t *talk) string {
	var parts []string
	if t.Plan != nil {
		parts = append(parts, "the terms are worth "+view.Signed(m.worth(t.Plan)))
	}
	for _, p := range t.Offer.Payments {
		name := m.Agenda.Name(p.Other(m.Own))
		switch amount := p.For(m.Own); {
		case p.Has(bargain.Mediator) && amount > 0:
			parts = append(parts, "you receive "+view.Number(amount))
		case p.Has(bargain.Mediator) && amount < 0:
			parts = append(parts, "you pay "+view.Number(-amount))
		case amount > 0:
			parts = append(parts, fmt.Sprintf("%s pays you %s", name, view.Number(amount)))
		case amount < 0:
			parts = append(parts, fmt.Sprintf("you pay %s %s", name, view.Number(-amount)))
		}
	}
	if !slices.ContainsFunc(t.Offer.Payments, func(p bargain.Payment) bool { return p.Amount != 0 }) {
		parts = append(parts, "no money changes hands")
	}
	return view.List(parts)
}

// fillable is the offer to answer, if the company could carry it out as it stands.
func (m *Member) fillable() (*talk, error) {
	t, err := m.answerable()
	if err != nil || t.Plan != nil {
		return t, err
	}
	return nil, fmt.Errorf("you could not fill that offer as it stands (%s); load it as your draft to see what it would take", t.Cause)
}

// withdraw drops a counter to an offer that has now been answered otherwise.
func (m *Member) withdraw(t *talk) {
	if out := m.Person.Outgoing; out != nil && out.Offer.ID == t.Offer.ID {
		m.Person.Outgoing = nil
	}
	t.Waits = false
}

func (m *Member) accept(_ context.Context, move model.Move) (string, error) {
	if err := move.Read().Done(); err != nil {
		return "", err
	}
	t, err := m.fillable()
	if err != nil {
		return "", err
	}
	m.withdraw(t)
	t.Consent, m.Person.Move = new(m.net(t)), bargain.Reply{Act: bargain.Accept, Offer: t.Offer.ID}
	return fmt.Sprintf("You accept, for a score of %s: %s.", view.Signed(m.Score()+m.net(t)), m.breakdown(t)), nil
}

func (m *Member) reject(_ context.Context, move model.Move) (string, error) {
	if err := move.Read().Done(); err != nil {
		return "", err
	}
	t, err := m.answerable()
	if err != nil {
		return "", err
	}
	m.withdraw(t)
	m.Person.Move = bargain.Reply{Act: bargain.Reject, Offer: t.Offer.ID}
	return fmt.Sprintf("You reject the offer. The standing deal stays, and your score at %s.", view.Signed(m.Score())), nil
}

// sender is the party to whom a counter goes: the last to have named an amount.
func (m *Member) sender(t *talk) bargain.Payment {
	last := t.Offer.Payments[0]
	for _, p := range t.Offer.Payments {
		if p.To == m.Own && (last.To != m.Own || p.Turn > last.Turn) {
			last = p
		}
	}
	return last
}

func (m *Member) counterMove(_ context.Context, move model.Move) (string, error) {
	args := move.Read()
	amount := args.Number("amount", -bargain.MostMoney, bargain.MostMoney) + 0
	if !args.More() && args.Done() != nil {
		return "", args.Done()
	}
	others, err := m.Agenda.ReadPayments(model.Move{Verb: move.Verb, Args: move.Args[1:]}, m.Own)
	if err != nil {
		return "", err
	}
	t, err := m.fillable()
	if err != nil {
		return "", err
	}
	out, sent := &talk{Offer: t.Offer, Plan: t.Plan}, bargain.Reply{Act: bargain.Counter, Offer: t.Offer.ID}
	out.Offer.Payments = slices.Clone(t.Offer.Payments)
	sender := m.sender(t).Other(m.Own)
	for n, p := range append([]bargain.Payment{{From: m.Own, To: sender, Amount: amount}}, others...) {
		switch i := bargain.Joining(t.Offer.Payments, m.Own, p.To); {
		case i < 0:
			return "", fmt.Errorf("%s has no part in this offer with you", m.Agenda.Name(p.To))
		case n > 0 && p.To == sender:
			return "", fmt.Errorf("the first amount is the one for %s", m.Agenda.Name(sender))
		case p.For(m.Own) != t.Offer.Payments[i].For(m.Own):
			out.Offer.Payments[i], sent.Payments = p, append(sent.Payments, p)
		}
	}
	if len(sent.Payments) == 0 {
		return "", errors.New("that is the money on offer already; accept it, or name another amount")
	}
	return m.queue(out, sent), nil
}

func (m *Member) done(_ context.Context, move model.Move) (string, error) {
	if err := move.Read().Done(); err != nil {
		return "", err
	}
	note := fmt.Sprintf("You want nothing more, at a score of %s.", view.Signed(m.Score()))
	if m.Person.Outgoing != nil {
		note += " The offer that you had ready is not sent."
	}
	m.Person = person{Done: true, Move: bargain.Reply{Act: bargain.Done}}
	return note, nil
}
