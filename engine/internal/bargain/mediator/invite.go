package mediator

import (
	"context"
	"errors"
	"slices"

	"parley/engine/internal/bargain"
	"parley/engine/internal/model"
)

// invite gives each engine-played company its one offer of the round, unless it is still in a talk with a person.
func (m *Mediator) invite(ctx context.Context, messenger *model.Messenger) error {
	sender, err := m.sound(ctx, messenger)
	if err != nil {
		return err
	}
	turns := m.turns()
	if sender >= 0 {
		// A sounding takes as long as a few drafts, and a round should take no longer than a key press.
		turns = turns[:1]
	}
	for _, c := range turns {
		if c == sender || m.Seats[c].Played || m.Taken() || slices.ContainsFunc(m.Pending, func(o *offer) bool { return o.has(c) }) {
			continue
		}
		for range drafts {
			draft, err := m.ask(ctx, messenger, c, bargain.Request{Kind: bargain.KindDraft, Closed: m.closed(c)})
			if err != nil {
				return err
			}
			m.Seats[c].Done = draft.Done
			if draft.Act != bargain.Propose {
				break
			}
			o, err := m.complete(ctx, messenger, c, draft.Terms)
			if err != nil {
				return err
			}
			if o != nil {
				if err := m.propose(ctx, messenger, c, o); err != nil {
					return err
				}
				break
			}
		}
	}
	return nil
}

// sound has one of the companies that a sounding touches offer its terms, and returns that company or -1.
func (m *Mediator) sound(ctx context.Context, messenger *model.Messenger) (sender int, err error) {
	sounder, ok := m.Ground.(Sounder)
	if !ok || len(m.Pending) > 0 || slices.ContainsFunc(m.Seats, func(s seat) bool { return s.Played }) {
		return -1, nil
	}
	terms, err := sounder.Sound(ctx, Planners(messenger), m.Standing)
	if terms == nil {
		return -1, err
	}
	changes := terms.Against(m.Standing)
	touched := m.Agenda.Ends(changes, bargain.Mediator)
	if len(touched) == 0 || !m.fresh(changes) {
		return -1, nil
	}
	sender = touched[m.rules.Round%len(touched)]
	o, err := m.draw(ctx, messenger, sender, bargain.Reply{Terms: changes})
	if err != nil {
		return -1, err
	}
	return sender, m.propose(ctx, messenger, sender, o)
}

// drafts is how many an engine-played company may try in a round, to find one that can be completed.
const drafts = 4

// complete makes an offer of an engine-played company's draft, or returns nil if it cannot be made now.
func (m *Mediator) complete(ctx context.Context, messenger *model.Messenger, company int, changes bargain.Terms) (*offer, error) {
	played := func(c int) bool { return m.Seats[c].Played }
	m.Drafted++
	if fitter, ok := m.Ground.(Fitter); ok && !slices.ContainsFunc(m.Agenda.Ends(changes, company), played) {
		draft := Draft{Standing: m.Standing, Changes: changes, Serial: m.Drafted, Spared: m.closed(company)}
		// Every other round the engine's companies see what they can do among themselves.
		for c := range m.Seats {
			if played(c) && m.rules.Round%2 == 0 {
				draft.Spared = append(draft.Spared, c)
			}
		}
		fitted, err := fitter.Fit(ctx, Planners(messenger), draft)
		if fitted == nil {
			return nil, err
		}
		// A person who is needed is asked by the company in between, with "yes, if".
		if fitted = fitted.Against(m.Standing); !slices.ContainsFunc(m.Agenda.Ends(fitted, company), played) {
			changes = fitted
		}
	}
	o, err := m.draw(ctx, messenger, company, bargain.Reply{Terms: changes})
	if err != nil && !errors.Is(err, errUnbalanced) {
		return nil, err
	}
	if o == nil || !o.has(company) || m.reserved(o.Terms) || !m.given() && !m.fresh(o.Terms) {
		return nil, nil
	}
	return o, nil
}

// fresh reports whether terms have not been offered since the last deal, and notes that they now are.
func (m *Mediator) fresh(changes bargain.Terms) bool {
	if slices.Contains(m.Offered, changes.Hash()) {
		return false
	}
	m.Offered = append(m.Offered, changes.Hash())
	return true
}

// propose has a company name the money for its offer, and puts that out.
func (m *Mediator) propose(ctx context.Context, messenger *model.Messenger, company int, o *offer) error {
	o.ID = m.Serial + 1
	priced, err := m.ask(ctx, messenger, company, bargain.Request{Kind: bargain.KindPrice, Offer: m.shown(o, company)})
	if err != nil || priced.Act != bargain.Propose {
		return err
	}
	for _, p := range priced.Payments {
		if i := bargain.Joining(o.Payments, company, p.To); i >= 0 {
			o.Payments[i] = p
		}
	}
	o.Seen = []int{company}
	m.open(o)
	return m.run(ctx, messenger, o)
}

// reserved reports whether terms would change a link that a person is haggling over.
func (m *Mediator) reserved(terms bargain.Terms) bool {
	return slices.ContainsFunc(m.Pending, func(o *offer) bool { return o.Haggled && o.Terms.Overlaps(terms) })
}
